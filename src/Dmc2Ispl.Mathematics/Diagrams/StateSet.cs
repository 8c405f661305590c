namespace Dmc2Ispl.Mathematics.Diagrams;

/// <summary>An immutable set of states, each a value for every level. Operands must be over the same levels.</summary>
/// <param name="coding">With one, the states that go in and come out have a value for every variable instead.</param>
internal sealed class StateSet(Forest forest, int root, LevelEncoding? coding)
{
    public Forest Forest => forest;

    public LevelEncoding? Coding => coding;

    public int Root => root;

    public bool IsEmpty => root == NodeTable.Empty;

    public static StateSet operator |(StateSet a, StateSet b) => a.With(a.Forest.Union(a.Root, b.Root));

    public static StateSet operator &(StateSet a, StateSet b) => a.With(a.Forest.Intersect(a.Root, b.Root));

    public static StateSet operator -(StateSet a, StateSet b) => a.With(a.Forest.Subtract(a.Root, b.Root));

    /// <summary>Ends an operation whose result is over the same levels.</summary>
    public StateSet With(int node) => forest.Hold(node, coding);

    public bool SetEquals(StateSet other) => root == other.Root;

    public bool Contains(ReadOnlySpan<int> state)
    {
        var (nodes, node) = (forest.Nodes, root);
        foreach (var digit in coding is null ? state : coding.Encode(state))
        {
            if (node == NodeTable.Empty)
                break;
            node = nodes.Child(node, digit);
        }
        return node != NodeTable.Empty;
    }

    /// <summary>The states in the order of the diagram, for sets known to be small.</summary>
    public IEnumerable<ImmutableArray<int>> States()
    {
        List<(int Node, int Index)> path = [];
        var node = root;
        while (node != NodeTable.Empty)
        {
            for (; node != NodeTable.End; node = forest.Nodes.Edges(node)[0].Child)
                path.Add((node, 0));
            forest.Budget.Poll();
            ImmutableArray<int> digits = [.. path.Select(at => forest.Nodes.Edges(at.Node)[at.Index].Value)];
            yield return coding?.Decode(digits.AsSpan()) ?? digits;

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
