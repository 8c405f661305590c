namespace Dmc2Ispl.Diagrams;

/// <summary>An immutable set of states, each a value for every level. Operands must be over the same levels.</summary>
internal sealed class StateSet(Forest forest, int root)
{
    public Forest Forest => forest;

    public int Root => root;

    public bool IsEmpty => root == NodeTable.Empty;

    public static StateSet operator |(StateSet a, StateSet b) => a.Forest.Hold(a.Forest.Union(a.Root, b.Root));

    public static StateSet operator &(StateSet a, StateSet b) => a.Forest.Hold(a.Forest.Intersect(a.Root, b.Root));

    public static StateSet operator -(StateSet a, StateSet b) => a.Forest.Hold(a.Forest.Subtract(a.Root, b.Root));

    public bool SetEquals(StateSet other) => root == other.Root;

    public bool Contains(ReadOnlySpan<int> state)
    {
        var node = root;
        for (var level = 0; level < state.Length && node != NodeTable.Empty; level++)
            node = forest.Nodes.Child(node, state[level]);
        return node != NodeTable.Empty;
    }

    /// <summary>The states in ascending order, for sets known to be small.</summary>
    public IEnumerable<ImmutableArray<int>> States()
    {
        List<(int Node, int Index)> path = [];
        var node = root;
        while (node != NodeTable.Empty)
        {
            for (; node != NodeTable.End; node = forest.Nodes.Edges(node)[0].Child)
                path.Add((node, 0));
            yield return [.. path.Select(at => forest.Nodes.Edges(at.Node)[at.Index].Value)];

            node = NodeTable.Empty;
            while (path.Count > 0 && path[^1].Index + 1 == forest.Nodes.Edges(path[^1].Node).Length)
                path.RemoveAt(path.Count - 1);
            if (path.Count > 0)
            {
                path[^1] = (path[^1].Node, path[^1].Index + 1);
                node = forest.Nodes.Edges(path[^1].Node)[path[^1].Index].Child;
            }
        }
        GC.KeepAlive(this);
    }
}
