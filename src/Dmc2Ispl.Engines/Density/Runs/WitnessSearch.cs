using Dmc2Ispl.Core.Diagnostics;
using Dmc2Ispl.Core.Diagnostics.Messages;
using Dmc2Ispl.Core.Resources;
using Dmc2Ispl.Engines.Circuits;
using Dmc2Ispl.Engines.Density.States;
using Dmc2Ispl.Language.Networks;
using Dmc2Ispl.Language.Properties;
using Dmc2Ispl.Language.Semantics;

namespace Dmc2Ispl.Engines.Density.Runs;

/// <summary>Finds a run to an error or a deadlock that a walk has shown to be possible, without exploring.</summary>
internal sealed class WitnessSearch(Network network, Budget budget)
{
    // A run is worth some seconds. The diagnostic stands without it.
    private const long MostWork = 20_000;
    private const int WidestAligned = 48, MostListed = 24, MostWaiting = 6;

    /// <summary>The first error on a run that meets one. A later one may only follow from it.</summary>
    public Diagnostic OfFault(ReachedError fault)
    {
        if (Find(toDeadlock: false) is not { Error: { } error } replay)
            return fault.Diagnostic with { Notes = ["A run gets there, but it would take too long to pick one out."] };
        return error with { Notes = Notes(replay) };
    }

    public Diagnostic OfDeadlock()
    {
        var replay = Find(toDeadlock: true);
        var stuck = network.Agents.Where(agent => replay?.NextOf(agent)?.Event.Peer() is not null).ToList();
        if (replay is null || stuck.Count == 0)
            return Warnings.DeadlockSomewhere();
        var warning = Warnings.Deadlock(replay.NextOf(stuck[0])!.Span, Some([.. stuck.Select(Waiting)], "; ", MostWaiting));
        return warning with { Notes = Notes(replay) };

        string Waiting(Agent agent)
        {
            var (next, peer) = (replay.NextOf(agent)!, network[replay.NextOf(agent)!.Event.Peer()!.Value]);
            var finished = replay.NextOf(peer) is null ? ", who has finished," : "";
            return $"{agent.Name} waits for {peer.Name}{finished} at {next.Text}";
        }
    }

    private static string Some(List<string> items, string separator, int most) =>
        string.Join(separator, items.Count <= most ? items : [.. items[..(most - 1)], $"and {items.Count - most + 1} more"]);

    private RunReplay? Find(bool toDeadlock)
    {
        var chosen = Limit.All.ToDictionary(
            limit => limit, limit => limit == Limit.Work ? Math.Min(budget[limit], MostWork) : budget[limit]);
        var bounded = new Budget(chosen, budget.Cancellation);
        try
        {
            // To an observer nothing that she sets is needless, so every outcome is drawn.
            var builder = new CircuitBuilder(network, bounded, network.Agents.Select(agent => agent.Id));
            HashSet<Wire> required = toDeadlock ? [builder.Truth(new DeadlockAtom { Span = default, Text = "" })] : [];
            var purpose = new EvolutionGoal { Traces = true, KeepsEndless = !toDeadlock, Required = required };
            var walk = new DensityEvolution(network, builder.Finish(required, withChecks: !toDeadlock), purpose, bounded).Run();
            if (walk.Ensemble.IsEmpty || (!toDeadlock && walk.Fault is null))
                return null;
            var replay = new RunReplay(network, walk.Ensemble.Trails.Outcomes(TrailOf(walk.Ensemble)), walk.Ensemble.Work);
            foreach (var agent in walk.Fault?.Agent is { } culprit ? [culprit] : network.Agents.Select(agent => agent.Id))
                replay.Advance(agent);
            return replay;
        }
        catch (LimitException)
        {
            return null;
        }
    }

    // Every wire is dropped by now, so one run is left.
    private static int TrailOf(FactoredDensity ensemble)
    {
        foreach (var (key, _) in ensemble.Rest.Table)
            return ensemble.Rest.ColumnOf(DensityFactor.View) is var view and >= 0 ? key[view] : 0;
        return 0;
    }

    private ImmutableArray<string> Notes(RunReplay replay)
    {
        var inputs = replay.Inputs.Count == 0
            ? ""
            : $", with {Some([.. replay.Inputs.Select(input => $"{NameOf(input.Register)} = {input.Value}")], ", ", MostListed)}";
        var count = replay.Steps.Count;
        if (count == 0)
            return [$"This happens at the start{inputs}."];
        var excerpt = new RunExcerpt(
            replay.Steps.ConvertAll(step => new StepOutcome(InstructionAt(step.Actor), step.Outcome, step.Probability)), budget);
        var shown = excerpt.Shown(cited: []).ConvertAll(index => (Index: index, Item: replay.Steps[index]));
        var width =
            shown.Select(each => Events(each.Item).Length).Where(length => length <= WidestAligned).DefaultIfEmpty().Max();
        var lines = shown.ConvertAll(each =>
            $"  {$"{each.Index + 1}".PadLeft($"{count}".Length)}. {Events(each.Item).PadRight(width)}"
            + $"  line {network.Source.LineOf(InstructionAt(each.Item.Actor).Span.Start)}"
            + (each.Item.Results.Count == 0 ? "" : $": {Some(each.Item.Results, "; ", MostWaiting)}"));
        for (var row = shown.Count - 1; row > 0; row--)
        {
            if (shown[row].Index > shown[row - 1].Index + 1)
                lines.Insert(row, $"  ... {excerpt.DescribeGap(shown[row - 1].Index + 1, shown[row].Index)}");
        }
        return [$"A run that gets there{inputs}:", .. lines];
    }

    private string NameOf(RegisterDeclaration register) => $"{network[register.Owner].Name}.{register.Name}";

    private Instruction InstructionAt(ProgramPoint site) => network[site.Agent].Instructions[site.Place];

    private string Events(TakenStep step) =>
        string.Join(", ", new[] { step.Actor, step.Partner }.OfType<ProgramPoint>()
            .Select(site => $"{network[site.Agent].Name}: {InstructionAt(site).Text}"));
}
