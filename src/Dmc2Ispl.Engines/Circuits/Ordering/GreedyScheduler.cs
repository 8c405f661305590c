using Dmc2Ispl.Core.Resources;
using Dmc2Ispl.Engines.Circuits.States;

namespace Dmc2Ispl.Engines.Circuits.Ordering;

/// <summary>
/// One greedy pass over a circuit. Again and again it finishes the open line that can be finished with the least growth. So it
/// follows the wires, and the order of the file only breaks ties.
/// </summary>
/// <param name="mindsHints">
/// Whether adjacency hints compete with wires, or have their turn only when no wire can be finished.
/// </param>
/// <param name="ageing">What a line gains each time that it is passed over. If it is negative, the pass goes depth first.</param>
/// <param name="mostLeftOpen">A line whose finishing would leave more weight open than this goes on by single operations.</param>
internal sealed class GreedyScheduler(DependencyGraph graph, bool mindsHints, double ageing, int mostLeftOpen, Budget budget)
{
    private const int CandidatesAtEachEnd = 12;
    private const int NearReach = 64, FarReach = 4096, FarSearchPerOperation = 16;

    private readonly PartialSchedule schedule = new(graph, budget);
    private readonly DependencyGraph.Pin[] pins = graph.Pins;
    private readonly int[] operationStamps = new int[graph.Operations.Count];
    private readonly int[] passedOver = new int[graph.Weights.Length];
    private readonly PendingOperation[] visits = new PendingOperation[graph.Weights.Length];
    private readonly List<int> cone = [], touched = [];
    private int stamp, firstLeft;
    private long searched;

    /// <summary>Null if it has given up, since it is already wider than the ceiling.</summary>
    public PartialSchedule? Run(int seed, double ceiling)
    {
        if (seed != PartialSchedule.None)
            schedule.Pull(seed);
        while (schedule.Order.Count < graph.Operations.Count)
        {
            budget.Tick();
            if (schedule.Peak > ceiling)
                return null;
            if (!Advance(NearReach, finish: true) && !Advance(NearReach, finish: false) && !AdvanceFar())
                schedule.Pull(FirstLeft());
        }
        return schedule;
    }

    // A far search mostly fails, so it gets only a share of the work.
    private bool AdvanceFar()
    {
        if (searched > (long)FarSearchPerOperation * (schedule.Order.Count + FarReach))
            return false;
        return Advance(FarReach, finish: true) || Advance(FarReach, finish: false);
    }

    private int FirstLeft()
    {
        // Steps go first, so that an initial state is never opened for its own sake.
        var count = graph.Operations.Count;
        while (schedule.IsDone(firstLeft % count) || (firstLeft < count && IsSource(graph.Operations[firstLeft])))
            firstLeft++;
        return firstLeft % count;

        static bool IsSource(Operation operation) =>
            operation is LoadState or MpsSite { Mps.Mismatch: null } or Instrument { At: null, Qubits: [] }
                or Computation { Inputs: [] };
    }

    private bool Advance(int reach, bool finish)
    {
        var (best, least) = (PartialSchedule.None, double.PositiveInfinity);
        Consider(schedule.OpenWires);
        if (mindsHints || best == PartialSchedule.None)
            Consider(schedule.OpenHints);
        if (best == PartialSchedule.None)
            return false;
        passedOver[best] = 0;
        foreach (var target in Targets(best, reach, finish).ToList())
            schedule.Pull(target);
        return true;

        void Consider(LinkedList<int> lines)
        {
            var node = lines.First;
            for (var i = 0; node is not null; node = node.Next, i++)
            {
                if (i == CandidatesAtEachEnd && lines.Count > 2 * CandidatesAtEachEnd)
                {
                    node = lines.Last!;
                    for (var back = 1; back < CandidatesAtEachEnd; back++)
                        node = node.Previous!;
                }
                if (Growth(node.Value, reach, finish) is not { } growth)
                    continue;
                var score = growth - (ageing * passedOver[node.Value]++);
                if (score < least)
                {
                    best = node.Value;
                    least = score;
                }
            }
        }
    }

    private IEnumerable<int> Targets(int line, int reach, bool finish)
    {
        for (int pin = schedule.Head(line), count = 0; pin != PartialSchedule.None
            && count <= reach; pin = schedule.Next(pin), count++)
        {
            yield return pins[pin].Operation;
            if (!finish || pins[pin].Clears)
                break;
        }
    }

    // How much more is open once the line's next operation, or all its operations, have run; null if that takes too many. What is
    // opened only on the way counts too, or the end of the circuit would be taken in one gulp.
    private int? Growth(int line, int reach, bool finish)
    {
        stamp++;
        cone.Clear();
        touched.Clear();
        if (finish && graph.IsKept[line])
            return null;
        foreach (var target in Targets(line, reach, finish))
            Include(target);
        for (var i = 0; i < cone.Count && cone.Count <= reach; i++)
        {
            budget.Tick();
            foreach (var pin in graph.PinsOf(cone[i]))
            {
                ref var visit = ref visits[pin.Line];
                if (visit.Stamp != stamp)
                {
                    visit = new() { Stamp = stamp, Cursor = schedule.Head(pin.Line) };
                    touched.Add(pin.Line);
                }
                visit.Count++;
                if (pin.Rank >= visit.Rank)
                {
                    visit.Rank = pin.Rank;
                    visit.Clears = pin.Clears;
                }
                for (; pins[visit.Cursor].Rank < pin.Rank && cone.Count <= reach; visit.Cursor = schedule.Next(visit.Cursor))
                    Include(pins[visit.Cursor].Operation);
            }
        }
        searched += reach == FarReach ? cone.Count : 0;
        if (cone.Count > reach)
            return null;
        var (growth, opened) = (0, 0);
        foreach (var each in touched)
        {
            var closes = visits[each].Clears || (visits[each].Count == schedule.Left(each) && !graph.IsKept[each]);
            growth += graph.Weights[each] * ((closes ? 0 : 1) - (schedule.IsOpen(each) ? 1 : 0));
            opened += schedule.IsOpen(each) ? 0 : graph.Weights[each];
        }
        return finish && growth > mostLeftOpen ? null : growth + opened;
    }

    private void Include(int operation)
    {
        if (operationStamps[operation] != stamp)
            cone.Add(operation);
        operationStamps[operation] = stamp;
    }

    // What one search knows of a line: the first pin not yet included, and how many of its pins are, up to which rank.
    private record struct PendingOperation(int Stamp, int Cursor, int Count, int Rank, bool Clears);
}
