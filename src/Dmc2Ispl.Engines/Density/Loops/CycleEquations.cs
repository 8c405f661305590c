using System.Runtime.InteropServices;
using Dmc2Ispl.Engines.Density.States;

namespace Dmc2Ispl.Engines.Density.Loops;

/// <summary>A cycle's equations as sparse rows, from which nodes are taken out, and what is needed to put them back.</summary>
internal sealed class CycleEquations
{
    private readonly WorkCounter work;
    private readonly EquationRow[] nodes;
    private readonly int[] placeInRow;
    private readonly List<int> eliminated = [];

    public CycleEquations(ICycle cycle, WorkCounter work)
    {
        work.Reserve(cycle.Count, 400L * cycle.Count);
        this.work = work;
        nodes = new EquationRow[cycle.Count];
        placeInRow = new int[cycle.Count];
        for (var index = 0; index < nodes.Length; index++)
        {
            work.SpendEntries(1 + (cycle.ArcsOf(index).Length / 2));
            nodes[index] = new(cycle.IsDiagonal(index), cycle.ArcsOf(index).Length);
        }
        foreach (var (exit, (leak, spill)) in cycle.ExitNodes.Zip(cycle.Outflows))
        {
            nodes[exit].Leak = leak;
            nodes[exit].Spill = spill;
        }
        foreach (var end in cycle.DeadEnds)
            nodes[end].Leak = nodes[end].Spill = ExtendedComplex.One;
        for (var index = 0; index < nodes.Length; index++)
        {
            work.SpendEntries(1);
            foreach (var (target, term) in cycle.ArcsOf(index))
                Add(index, target, term.Value);
        }
    }

    public int Count => nodes.Length;

    public int Eliminated => eliminated.Count;

    public long Spent { get; private set; }

    public long Stored { get; private set; }

    /// <summary>The order of the least pivot so far.</summary>
    public long LeastPivot { get; private set; }

    public EquationRow this[int index] => nodes[index];

    /// <summary>
    /// 1 less what comes back to the node. The trace is kept, so on the diagonal that is the sum of what goes elsewhere (as for
    /// Grassmann, Taksar and Heyman), and a slow loop costs no digits.
    /// </summary>
    public ExtendedComplex Pivot(int index)
    {
        var node = nodes[index];
        if (!node.IsDiagonal)
            return ExtendedComplex.One - node.Return;
        var sum = node.Leak;
        foreach (var (target, weight) in node.Row)
            sum += nodes[target].IsDiagonal ? weight : ExtendedComplex.Zero;
        return sum;
    }

    /// <summary>Passes what stands at each node on to those that were taken out later, or not at all.</summary>
    public void Forward(ExtendedComplex[] values)
    {
        foreach (var index in eliminated)
        {
            foreach (var (target, weight) in values[index].IsZero ? [] : CollectionsMarshal.AsSpan(nodes[index].Row))
                values[target] += values[index] * weight;
        }
        work.SpendEntries((Stored + nodes.Length) / 4);
    }

    public void Backward(ExtendedComplex[] values)
    {
        for (var i = eliminated.Count - 1; i >= 0; i--)
        {
            var (node, sum) = (nodes[eliminated[i]], values[eliminated[i]]);
            foreach (var (source, weight) in node.Column)
                sum += values[source] * weight;
            // What a slow node and its pivot have both lost scales all that follows alike, so it must not count twice.
            values[eliminated[i]] = (sum.IsNoise ? sum : sum.WithLoss(sum.Loss / node.PivotLoss)) * node.Scale;
        }
        work.SpendEntries((Stored + nodes.Length) / 4);
    }

    public void Eliminate(int index, ExtendedComplex pivot)
    {
        var node = nodes[index];
        node.Scale = ExtendedComplex.One / pivot;
        node.PivotLoss = pivot.Loss;
        LeastPivot = Math.Min(LeastPivot, pivot.Order);
        node.Leak *= node.Scale;
        node.Spill *= node.Scale;
        foreach (ref var entry in CollectionsMarshal.AsSpan(node.Row))
        {
            entry.Weight *= node.Scale;
            nodes[entry.Node].UserCount--;
        }
        node.Row.RemoveAll(entry => entry.Weight.IsZero);
        List<WeightedNode> column = new(node.UserCount);
        foreach (var user in node.Users!)
        {
            if (nodes[user].Users is not null && Substitute(index, user) is { IsZero: false } share)
                column.Add(new(user, share));
        }
        node.Column = [.. column];
        node.Users = null;
        eliminated.Add(index);
        Spent++;
        work.SpendEntries(4);
    }

    private ExtendedComplex Substitute(int index, int user)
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
        Spent += row.Length / 8;
        if (share.IsZero)
            return share;
        nodes[user].Leak += (share * node.Leak).FromTermsUpToOne();
        nodes[user].Spill += (share * node.Spill).FromTermsUpToOne();
        foreach (var (target, weight) in CollectionsMarshal.AsSpan(node.Row))
            Add(user, target, (share * weight).FromTermsUpToOne());
        Spent += node.Row.Count;
        work.SpendEntries(((row.Length / 8) + node.Row.Count) / 2);
        return share;
    }

    // A place that is left over from another row is found out by the node that stands there.
    private void Add(int index, int target, ExtendedComplex weight)
    {
        var row = CollectionsMarshal.AsSpan(nodes[index].Row);
        if (target == index)
        {
            nodes[index].Return += weight;
        }
        else if (placeInRow[target] < row.Length && row[placeInRow[target]].Node == target)
        {
            row[placeInRow[target]].Weight += weight;
        }
        else
        {
            placeInRow[target] = row.Length;
            nodes[index].Row.Add(new(target, weight));
            nodes[target].Users!.Add(index);
            nodes[target].UserCount++;
            Stored++;
        }
    }

    internal record struct WeightedNode(int Node, ExtendedComplex Weight);

    internal sealed class EquationRow(bool isDiagonal, int arcs)
    {
        public bool IsDiagonal => isDiagonal;

        /// <summary>What it passes to the other nodes that are left.</summary>
        public List<WeightedNode> Row { get; } = new(arcs);

        /// <summary>The nodes whose rows have had it. Null once it is taken out.</summary>
        public List<int>? Users { get; set; } = [];

        public int UserCount { get; set; }

        /// <summary>What the nodes that were left passed to it, when it was taken out.</summary>
        public WeightedNode[] Column { get; set; } = [];

        /// <summary>What it passes to itself.</summary>
        public ExtendedComplex Return { get; set; }

        /// <summary>This and <see cref="Spill"/> are as in <see cref="ICycle.Outflows"/>.</summary>
        public ExtendedComplex Leak { get; set; }

        public ExtendedComplex Spill { get; set; }

        /// <summary>1 over its pivot.</summary>
        public ExtendedComplex Scale { get; set; }

        public float PivotLoss { get; set; }
    }
}
