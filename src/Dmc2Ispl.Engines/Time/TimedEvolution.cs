using Dmc2Ispl.Engines.Density;
using Dmc2Ispl.Engines.Density.Accuracy;
using Dmc2Ispl.Engines.Density.Loops;
using Dmc2Ispl.Engines.Density.States;
using Dmc2Ispl.Language.Networks;
using Dmc2Ispl.Language.Properties;

namespace Dmc2Ispl.Engines.Time;

/// <summary>
/// Follows a timed network to its ends for one query. Up to the last time that the query compares with, it goes forwards from
/// tick to tick. What is left then is solved as a whole, since the query can tell no later times apart.
/// </summary>
internal sealed class TimedEvolution
{
    private readonly EndQuery query;
    private readonly TimedGraph graph;
    private readonly WorkCounter work;
    private readonly bool isPerturbed;
    private readonly PauliSystem system;
    private readonly EndReader ends;

    // What arrives at each later time: probabilities, and the same weighted by the total so far.
    private readonly Dictionary<long, Arrivals> arrivals = [];
    private readonly PriorityQueue<long, long> times = new();
    private readonly long lastTime;
    private long now;
    private ExtendedComplex trapped;
    private bool hasEndless;

    /// <param name="target">For a fidelity, the states that its factors project onto.</param>
    public TimedEvolution(
        Network network, TimedGraph graph, EndQuery query, List<TargetFactor>? target, WorkCounter work, bool isPerturbed)
    {
        this.query = query;
        this.graph = graph;
        this.work = work;
        this.isPerturbed = isPerturbed;
        var maps = new AdjointMaps(network, graph, work, isPerturbed);
        system = new(graph, maps, work);
        ends = new(query, system, target is null ? null : TargetFactor.Observable(target, maps, work), work);
        system.Complete();
        var bounds = query.Expressions().SelectMany(BoundsIn);
        lastTime = (long)Math.Clamp(Math.Floor(bounds.DefaultIfEmpty(-1).Max()) + 1, 0, 1e18);
    }

    public EvolvedEnds Run()
    {
        At(0).Chances.AddRange(system.Start());
        var byTicks = lastTime > 0 ? new MassFlow(system, stopsAtTicks: true, work, isPerturbed) : null;
        while (times.TryDequeue(out now, out _))
        {
            work.SpendEntries(4);
            if (now > 0)
                work.Budget.Progress = () => $"tick {now} of {lastTime}";
            arrivals.Remove(now, out var present);
            Pass(now < lastTime ? byTicks! : new(system, stopsAtTicks: false, work, isPerturbed), present!);
        }

        // Each tick repeats the rounding of the gates.
        work.Risks.HasSlowLoop |= now >> CycleSolver.BitsOfASlowLoop > 0;
        return new(ends.Sums, work.Risks, hasEndless, trapped);
    }

    private static IEnumerable<double> BoundsIn(Expression expression) => expression switch
    {
        Binary { Left: ElapsedTime, Right: Literal bound } => [bound.Value],
        Binary { Left: Literal bound, Right: ElapsedTime } => [bound.Value],
        _ => expression.Operands().SelectMany(BoundsIn),
    };

    private Arrivals At(long time)
    {
        time = Math.Min(time, lastTime);
        if (arrivals.TryGetValue(time, out var known))
            return known;
        times.Enqueue(time, time);
        return arrivals[time] = new([], []);
    }

    // Totals come after the chances, which add to them.
    private void Pass(MassFlow flow, Arrivals present)
    {
        present.Chances.ForEach(each => flow.Add(each.Node, each.Mass));
        flow.Run((int node, in ExtendedComplex mass) =>
        {
            ends.AddChance(node, mass, now);
            var stops = flow.StopsAt(node);
            foreach (var number in stops || query.Question is MeanOf or MeanOfTally ? system.ArcsOf(node) : [])
            {
                ref readonly var arc = ref system.Arc(number);
                var (then, passed) = (stops ? At(now + graph.Edges[arc.Edge].Ticks) : present, mass * arc.Weight);
                work.Spend(50);
                if (stops)
                    work.Append(then.Chances, (arc.Target, passed));
                if (AmountOf(arc.Edge) is { IsZero: false } amount)
                    work.Append(then.Totals, (arc.Target, passed * amount));
            }
        });
        trapped += flow.Trapped;
        hasEndless |= flow.HasEndless;

        present.Totals.ForEach(each => flow.Add(each.Node, each.Mass));
        flow.Run((int node, in ExtendedComplex mass) =>
        {
            ends.AddTotal(node, mass, now);
            foreach (var number in flow.StopsAt(node) ? system.ArcsOf(node) : [])
            {
                ref readonly var arc = ref system.Arc(number);
                work.Append(At(now + graph.Edges[arc.Edge].Ticks).Totals, (arc.Target, mass * arc.Weight));
            }
        });
    }

    private ExtendedComplex AmountOf(int edge) =>
        query.Question is MeanOf { Value: ElapsedTime } ? graph.Edges[edge].Ticks : graph.AmountOf(edge);

    private sealed record Arrivals(List<(int Node, ExtendedComplex Mass)> Chances, List<(int Node, ExtendedComplex Mass)> Totals);
}
