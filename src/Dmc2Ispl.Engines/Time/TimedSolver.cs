using Dmc2Ispl.Core.Diagnostics;
using Dmc2Ispl.Core.Diagnostics.Messages;
using Dmc2Ispl.Core.Resources;
using Dmc2Ispl.Engines.Circuits.States;
using Dmc2Ispl.Engines.Density;
using Dmc2Ispl.Engines.Density.Accuracy;
using Dmc2Ispl.Engines.Density.States;
using Dmc2Ispl.Language.Networks;
using Dmc2Ispl.Language.Properties;
using Dmc2Ispl.Language.Semantics;

namespace Dmc2Ispl.Engines.Time;

/// <summary>Answers <c>P</c>, <c>Mean</c> and <c>Fidelity</c> for a network that waits or has races.</summary>
internal sealed class TimedSolver(Network network, Budget budget)
{
    // Most queries of a file need the same graph.
    private (HashSet<RegisterId> Needed, TallyId? Tally, TimedGraph Graph)? latest;

    /// <summary>The first error that a run meets under the rule for ties, or else the warning that one can deadlock.</summary>
    public ImmutableArray<Diagnostic> Validate()
    {
        var graph = GraphFor([], null);
        var warnsOfDeadlock = !network.Properties.OfType<EndQuery>().SelectMany(query => query.Atoms())
            .Concat(network.ModelAtoms).Any(atom => atom is DeadlockAtom);
        if (!Enumerable.Range(0, graph.Count).Any(IsBad))
            return [];

        var work = new WorkCounter(budget);
        var system = new PauliSystem(graph, new(network, graph, work, isPerturbed: false), work);
        system.Complete();
        var flow = new MassFlow(system, stopsAtTicks: false, work, isPerturbed: false);
        foreach (var (node, mass) in system.Start())
            flow.Add(node, mass);
        List<int> reached = [];
        flow.Run((int node, in ExtendedComplex mass) =>
        {
            if (system.IsIdentity(node) && IsBad(node) && mass.IsPossible)
                reached.Add(node);
        });
        return reached.Count == 0
            ? []
            : [Explain(reached.MinBy(state => (graph.PauseAt(state) != Pause.Fault, state)), system, work)];

        bool IsBad(int state) => graph.PauseAt(state) == Pause.Fault
            || (warnsOfDeadlock && graph.PauseAt(state) == Pause.End && !graph.IsDone(state));
    }

    public Result<EndAnswer> Solve(EndQuery query)
    {
        try
        {
            return Answer(query);
        }
        catch (LimitException limit)
        {
            throw limit.At(query.Span);
        }
    }

    private Result<EndAnswer> Answer(EndQuery query)
    {
        var unknowns = new HaarAverage(network, (query.Question as FidelityToInitial)?.Initial ?? []);
        var target = query.Question switch
        {
            FidelityTo fidelity => TargetFactor.Of(fidelity.Qubits, LiteralFactors.Split(fidelity.State)),
            FidelityToInitial fidelity => TargetFactor.Of(fidelity, unknowns, new(budget)),
            _ => null,
        };
        if (target is null && query.Question is FidelityToInitial)
            return new(null, [Errors.BeganEntangled(query.Span)]);
        var graph = GraphFor([.. query.Expressions().SelectMany(DeferredBits.IdsIn)], (query.Question as MeanOfTally)?.Tally);
        return new AnswerReader(query, Evolve(isPerturbed: false)).Answer(() => Evolve(isPerturbed: true).Sums);

        EvolvedEnds Evolve(bool isPerturbed) =>
            new TimedEvolution(unknowns.Network, graph, query, target, new(budget), isPerturbed).Run();
    }

    private TimedGraph GraphFor(HashSet<RegisterId> needed, TallyId? tally)
    {
        if (latest is var (known, counted, graph) && known.SetEquals(needed) && counted == tally)
            return graph;

        // The old one may be large, and is let go first.
        latest = null;
        latest = (needed, tally, new(network, needed, tally, new(budget)));
        return latest.Value.Graph;
    }

    private Diagnostic Explain(int state, PauliSystem system, WorkCounter work)
    {
        var (graph, log) = (system.Graph, new TimedRunLog(network, budget));
        var edges = new TimedWitness(system, work).To(state);
        if (edges.Count == 0)
            throw new LimitException(Errors.QuantumLoopTooSlow());
        edges.ForEach(edge => graph.Replay(edge, log));
        var stuck = network.Agents.Select(agent => graph.Stepper.PlaceOf(agent.Id.Value))
            .Where(at => at.Place < network[at.Agent].End);
        return log.Explain(graph.Stepper.Machine.Fault?.Diagnostic ?? RunTranscript.Deadlock(network, [.. stuck]));
    }
}
