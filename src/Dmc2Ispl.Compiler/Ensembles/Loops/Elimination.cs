using System.Runtime.InteropServices;
using Dmc2Ispl.Resources;
using Dmc2Ispl.Text;

namespace Dmc2Ispl.Ensembles;

/// <summary>
/// Solves a cycle by taking its nodes out one by one, the cheapest first. The trace is kept, so on the diagonal the chance of not
/// coming back is a sum (as for Grassmann, Taksar and Heyman), and a slow loop costs no digits.
/// </summary>
internal sealed class Elimination
{
    // Under 2^-40, a pivot may be the rounding of an angle. One far under its row would magnify errors.
    private const int LeastSureOrder = -40, BitsUnderItsRow = 20;

    // A leak under 2^-64 may be the square of a rounding, if some sum has lost this many bits.
    private const int LeastSureLeak = -64, BitsCancelled = 20;

    private readonly Work work;
    private readonly Node[] nodes;
    private readonly int[] placeInRow;
    private readonly PriorityQueue<int, long> queue = new();
    private readonly List<int> eliminated = [], putOff = [];
    private readonly bool isClassical, keepsCoherence;
    private bool hasCancelled;
    private int eliminatedAtLastTry;

    // Large pivots go first, so that the nodes that are left for the traps describe them well.
    private int leastOrder;
    private long spent, stored;
    private Traps? traps;

    public Elimination(Cycle cycle, Work work)
    {
        work.Reserve(cycle.Count, 400L * cycle.Count);
        (this.work, nodes, placeInRow) = (work, new Node[cycle.Count], new int[cycle.Count]);
        for (var index = 0; index < nodes.Length; index++)
            nodes[index] = new(cycle.IsDiagonal(index), cycle.ArcsOf(index).Length);
        foreach (var (door, (leak, spill)) in cycle.Doors.Zip(cycle.Outflows))
            (nodes[door].Leak, nodes[door].Spill) = (leak, spill);
        for (var index = 0; index < nodes.Length; index++)
        {
            foreach (var (target, term) in cycle.ArcsOf(index))
                Add(index, target, term.Value);
        }
        isClassical = Array.TrueForAll(nodes, node => node.IsDiagonal);
        keepsCoherence = cycle.KeepsCoherence;
        leastOrder = keepsCoherence ? -2 : LeastSureOrder;
        queue.EnqueueRange(Enumerable.Range(0, nodes.Length).Select(index => (index, Cost(index))));
    }

    public bool IsDone { get; private set; }

    /// <summary>Whether some states never leave.</summary>
    public bool HasTraps => putOff.Count > 0;

    /// <summary>True once it is done.</summary>
    public bool Advance(long allowance)
    {
        for (var until = spent + allowance; !IsDone && spent < until && stored < work.Budget[Limit.Solved];)
        {
            if (!queue.TryDequeue(out var index, out var cost))
                TryAgain();
            else if (Cost(index) > cost)
                queue.Enqueue(index, Cost(index));
            else if (Pivot(index) is var pivot && pivot.Order >= leastOrder && IsSteady(index, pivot))
                Eliminate(index, pivot);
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
            (traps ??= new(this, putOff, nodes.Length, work)).Remove(start);
        Forward(start);
        putOff.ForEach(index => start[index] = Scalar.Zero);
        Backward(start);
        return start;
    }

    /// <summary>Passes what stands at each node on to those that were taken out later, or not at all.</summary>
    public void Forward(Scalar[] values)
    {
        foreach (var index in eliminated)
        {
            foreach (var (target, weight) in values[index].IsZero ? [] : CollectionsMarshal.AsSpan(nodes[index].Row))
                values[target] += values[index] * weight;
        }
        work.SpendEntries((stored + nodes.Length) / 4);
    }

    public void Backward(Scalar[] values)
    {
        for (var i = eliminated.Count - 1; i >= 0; i--)
        {
            var (node, sum) = (nodes[eliminated[i]], values[eliminated[i]]);
            foreach (var (source, weight) in node.Column)
                sum += values[source] * weight;
            values[eliminated[i]] = sum * node.Scale;
        }
        work.SpendEntries((stored + nodes.Length) / 4);
    }

    // Markowitz's count of the entries that taking it out may make, then its number.
    private long Cost(int index) => (Math.Min((long)nodes[index].UserCount * nodes[index].Row.Count, int.MaxValue) << 32) + index;

    private Scalar Pivot(int index)
    {
        var node = nodes[index];
        if (!node.IsDiagonal)
            return Scalar.One - node.Return;
        var sum = node.Leak;
        foreach (var (target, weight) in node.Row)
            sum += nodes[target].IsDiagonal ? weight : Scalar.Zero;
        return sum;
    }

    private bool IsSteady(int index, Scalar pivot) =>
        nodes[index].Row.TrueForAll(entry => entry.Weight.Order < pivot.Order + BitsUnderItsRow);

    // What is left when no pivot is sure is very slow, or never leaves.
    private void TryAgain()
    {
        if (leastOrder > LeastSureOrder)
        {
            leastOrder--;
        }
        else if (eliminated.Count == eliminatedAtLastTry && !(IsDone = Leaking().Count == 0 || OnlyTurns()))
        {
            foreach (var index in Leaking().Where(index => nodes[index].IsDiagonal))
            {
                if (Pivot(index) is var pivot && !pivot.IsNoise && IsSteady(index, pivot))
                    Eliminate(index, pivot);
            }
            if (putOff.RemoveAll(index => nodes[index].Users is null) == 0)
                throw new LimitException(Errors.QuantumLoopTooSlow());
        }
        eliminatedAtLastTry = eliminated.Count;
        spent += putOff.Count;
        if (IsDone)
            return;
        queue.EnqueueRange(putOff.Select(index => (index, Cost(index))));
        putOff.Clear();
    }

    private bool OnlyTurns()
    {
        if (!keepsCoherence || !hasCancelled)
            return false;
        var places = putOff.Index().ToDictionary(each => each.Item, each => each.Index);
        return new Traps(this, putOff, nodes.Length, work).Decay(trap =>
        {
            var change = new Scalar[putOff.Count];
            change[trap] = -Pivot(putOff[trap]);
            nodes[putOff[trap]].Row.ForEach(entry => change[places[entry.Node]] = entry.Weight);
            return change;
        }).Order < LeastSureLeak;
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
                if (nodes[user].Users is not null && nodes[user].Row.Exists(entry => entry.Node == target && !entry.Weight.IsNoise) && found.Add(user))
                    leaking.Add(user);
            }
        }
        return leaking;
    }

    private void Eliminate(int index, Scalar pivot)
    {
        var (node, before) = (nodes[index], spent);
        node.Scale = Scalar.One / pivot;
        (node.Leak, node.Spill) = (node.Leak * node.Scale, node.Spill * node.Scale);
        foreach (ref var entry in CollectionsMarshal.AsSpan(node.Row))
        {
            entry.Weight *= node.Scale;
            nodes[entry.Node].UserCount--;
        }
        node.Row.RemoveAll(entry => entry.Weight.IsZero);
        List<Entry> column = new(node.UserCount);
        foreach (var user in node.Users!)
        {
            if (nodes[user].Users is not null && Substitute(index, user) is { IsZero: false } share)
                column.Add(new(user, share));
        }
        (node.Column, node.Users) = ([.. column], null);
        eliminated.Add(index);
        work.SpendEntries(4 + ((++spent - before) / 2));
    }

    private Scalar Substitute(int index, int user)
    {
        var node = nodes[index];
        var row = CollectionsMarshal.AsSpan(nodes[user].Row);
        for (var i = 0; i < row.Length; i++)
            placeInRow[row[i].Node] = i;
        var place = placeInRow[index];
        var share = row[place].Weight;
        row[place] = row[^1];
        placeInRow[row[place].Node] = place;
        nodes[user].Row.RemoveAt(row.Length - 1);
        spent += row.Length / 8;
        if (share.IsZero)
            return share;
        nodes[user].Leak += share * node.Leak;
        nodes[user].Spill = Sum(nodes[user].Spill, share * node.Spill);
        foreach (var (target, weight) in CollectionsMarshal.AsSpan(node.Row))
            Add(user, target, share * weight);
        spent += node.Row.Count;
        return share;
    }

    // A place that is left over from another row is found out by the node that stands there.
    private void Add(int index, int target, Scalar weight)
    {
        var row = CollectionsMarshal.AsSpan(nodes[index].Row);
        if (target == index)
        {
            nodes[index].Return += weight;
        }
        else if (placeInRow[target] < row.Length && row[placeInRow[target]].Node == target)
        {
            row[placeInRow[target]].Weight = Sum(row[placeInRow[target]].Weight, weight);
        }
        else
        {
            placeInRow[target] = row.Length;
            nodes[index].Row.Add(new(target, weight));
            nodes[target].Users!.Add(index);
            nodes[target].UserCount++;
            stored++;
        }
    }

    private Scalar Sum(Scalar a, Scalar b)
    {
        var sum = a + b;
        hasCancelled = hasCancelled || (!sum.IsZero && sum.Order < a.Order - BitsCancelled);
        return sum;
    }

    private record struct Entry(int Node, Scalar Weight);

    private sealed class Node(bool isDiagonal, int arcs)
    {
        public bool IsDiagonal => isDiagonal;

        /// <summary>What it passes to the other nodes that are left.</summary>
        public List<Entry> Row { get; } = new(arcs);

        /// <summary>The nodes whose rows have had it. Null once it is taken out.</summary>
        public List<int>? Users { get; set; } = [];

        public int UserCount { get; set; }

        /// <summary>What the nodes that were left passed to it, when it was taken out.</summary>
        public Entry[] Column { get; set; } = [];

        public Scalar Return { get; set; }

        public Scalar Leak { get; set; }

        public Scalar Spill { get; set; }

        public Scalar Scale { get; set; }
    }
}
