using Dmc2Ispl.Core.Diagnostics;
using Dmc2Ispl.Core.Diagnostics.Messages;
using Dmc2Ispl.Core.Resources;
using Dmc2Ispl.Engines.Circuits;
using Dmc2Ispl.Engines.Density.States;
using Dmc2Ispl.Language.Networks;
using Dmc2Ispl.Language.Properties;
using Dmc2Ispl.Language.Semantics;

namespace Dmc2Ispl.Engines.Density.Runs;

/// <summary>Finds a run to an error or a deadlock that an evolution has shown to be possible, without exploring.</summary>
internal sealed class WitnessSearch(Network network, Budget budget)
{
    // A run is worth some seconds. The diagnostic stands without it.
    private const long MostWork = 20_000;

    /// <summary>The first error on a run that meets one. A later one may only follow from it.</summary>
    public Diagnostic OfFault(ReachedError fault)
    {
        if (Find(toDeadlock: false) is not { Error: { } error } replay)
            return fault.Diagnostic with { Notes = ["A run gets there, but it would take too long to pick one out."] };
        return replay.Explain(error, budget);
    }

    public Diagnostic OfDeadlock()
    {
        var replay = Find(toDeadlock: true);
        var stuck = replay?.Waiting() ?? [];
        return stuck.Count == 0 ? Warnings.DeadlockSomewhere() : replay!.Explain(RunTranscript.Deadlock(network, stuck), budget);
    }

    private RunReplay? Find(bool toDeadlock)
    {
        var bounded = budget.Another((Limit.Work, MostWork));
        try
        {
            // To an observer nothing that she sets is needless, so every outcome is drawn.
            var builder = new CircuitBuilder(network, bounded, network.Agents.Select(agent => agent.Id));
            HashSet<Wire> required = toDeadlock ? [builder.Truth(new DeadlockAtom { Span = default, Text = "" })] : [];
            var goal = new EvolutionGoal { Traces = true, KeepsEndless = !toDeadlock, Required = required };
            var evolution = new DensityEvolution(network, builder.Finish(required, withChecks: !toDeadlock), goal, bounded).Run();
            if (evolution.Density.IsEmpty || (!toDeadlock && evolution.Fault is null))
                return null;
            var replay = new RunReplay(
                network, evolution.Density.Histories.Outcomes(HistoryOf(evolution.Density)), evolution.Density.Work);
            foreach (var agent in evolution.Fault?.Agent is { } culprit ? [culprit] : network.Agents.Select(agent => agent.Id))
                replay.Advance(agent);
            return replay;
        }
        catch (LimitException)
        {
            return null;
        }
    }

    // Every wire is dropped by now, so one run is left.
    private static int HistoryOf(FactoredDensity density)
    {
        foreach (var (key, _) in density.Rest.Table)
            return density.Rest.ColumnOf(DensityFactor.View) is var view and >= 0 ? key[view] : 0;
        return 0;
    }
}
