using Dmc2Ispl.Resources;
using Dmc2Ispl.Text;

namespace Dmc2Ispl.Ensembles;

/// <summary>Solves a cycle by taking its nodes out one by one, the cheapest first. Those left with no pivot are traps.</summary>
internal sealed class Elimination
{
    // Under 2^-40, a pivot may be the rounding of an angle, and under 2^-64 a leak may be its square.
    private const int LeastSurePivot = -40, LeastSureLeak = -64;

    // A pivot that is further under its row would magnify errors.
    private const int BitsUnderItsRow = 20;

    private readonly Work work;
    private readonly Equations nodes;
    private readonly PriorityQueue<int, long> queue = new();
    private readonly List<int> putOff = [];
    private readonly bool isClassical, keepsCoherence;
    private int eliminatedAtLastTry;
    private Traps? traps;

    // Large pivots go first, so that the nodes that are left for the traps describe them well.
    private int leastPivot;

    public Elimination(Cycle cycle, Work work)
    {
        (this.work, nodes, keepsCoherence) = (work, new(cycle, work), cycle.KeepsCoherence);
        isClassical = Enumerable.Range(0, cycle.Count).All(cycle.IsDiagonal);
        leastPivot = keepsCoherence ? -2 : LeastSurePivot;
        queue.EnqueueRange(Enumerable.Range(0, cycle.Count).Select(index => (index, Cost(index))));
    }

    public bool IsDone { get; private set; }

    /// <summary>Whether some states never leave.</summary>
    public bool HasTraps => putOff.Count > 0;

    /// <summary>True once it is done.</summary>
    public bool Advance(long allowance)
    {
        for (var until = nodes.Spent + allowance; !IsDone && nodes.Spent < until && nodes.Stored < work.Budget[Limit.Solved];)
        {
            if (!queue.TryDequeue(out var index, out var cost))
                TryAgain();
            else if (Cost(index) > cost)
                queue.Enqueue(index, Cost(index));
            else if (nodes.Pivot(index) is var pivot && pivot.Order >= leastPivot && IsSteady(index, pivot))
                nodes.Eliminate(index, pivot);
            else
                putOff.Add(index);
        }
        return IsDone;
    }

    /// <summary>Each node's sum over all rounds, but for what never leaves.</summary>
    public Scalar[] Visits(Scalar[] start)
    {
        // A classical trap has nodes of its own. A quantum one shares them with states that do leave.
        if (HasTraps && !isClassical)
            (traps ??= new(nodes, putOff, work)).Remove(start);
        nodes.Forward(start);
        putOff.ForEach(index => start[index] = Scalar.Zero);
        nodes.Backward(start);
        return start;
    }

    // Markowitz's count of the entries that taking it out may make, then its number.
    private long Cost(int index) => (Math.Min((long)nodes[index].UserCount * nodes[index].Row.Count, int.MaxValue) << 32) + index;

    private bool IsSteady(int index, Scalar pivot) =>
        nodes[index].Row.TrueForAll(entry => entry.Weight.Order < pivot.Order + BitsUnderItsRow);

    private void TryAgain()
    {
        work.SpendEntries(putOff.Count);
        if (leastPivot > LeastSurePivot)
            leastPivot--;
        else if (nodes.Eliminated == eliminatedAtLastTry)
            IsDone = !TakeOutSlowNodes();
        eliminatedAtLastTry = nodes.Eliminated;
        if (IsDone)
            return;
        queue.EnqueueRange(putOff.Select(index => (index, Cost(index))));
        putOff.Clear();
    }

    // What is left when no pivot is sure is very slow, or never leaves. False if none of it leaves.
    private bool TakeOutSlowNodes()
    {
        var leaking = Leaking();
        if (leaking.Count == 0
            || (keepsCoherence && nodes.HasCancelled && new Traps(nodes, putOff, work).Decay().Order < LeastSureLeak))
            return false;
        foreach (var index in leaking.Where(index => nodes[index].IsDiagonal))
        {
            if (nodes.Pivot(index) is var pivot && !pivot.IsNoise && IsSteady(index, pivot))
                nodes.Eliminate(index, pivot);
        }
        if (putOff.RemoveAll(index => nodes[index].Users is null) == 0)
            throw new LimitException(Errors.QuantumLoopTooSlow());
        return true;
    }

    private List<int> Leaking()
    {
        var leaking = putOff.FindAll(index => !nodes[index].Spill.IsNoise);
        HashSet<int> found = [.. leaking];
        for (var i = 0; i < leaking.Count; i++)
        {
            var target = leaking[i];
            foreach (var user in nodes[target].Users!)
            {
                if (nodes[user].Users is not null
                    && nodes[user].Row.Exists(entry => entry.Node == target && !entry.Weight.IsNoise) && found.Add(user))
                    leaking.Add(user);
            }
        }
        return leaking;
    }
}
