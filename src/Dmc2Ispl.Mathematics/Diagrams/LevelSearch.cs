using static Dmc2Ispl.Mathematics.Diagrams.NodeTable;

namespace Dmc2Ispl.Mathematics.Diagrams;

/// <summary>
/// Finds which of some tests, each of one level, a node has states for. It finds the value of a spread variable.
/// </summary>
internal sealed class LevelSearch
{
    private readonly Forest forest;
    private readonly int tag;
    private readonly Dictionary<LevelTest, int> indices = [];

    /// <param name="targets">At least one.</param>
    public LevelSearch(Forest forest, ImmutableArray<LevelTest> targets)
    {
        (this.forest, tag, Targets) = (forest, forest.Cache.NewTags(1), targets);
        foreach (var (index, target) in targets.Index())
            (indices[target], LastLevel) = (index, Math.Max(LastLevel, target.Level));
    }

    public ImmutableArray<LevelTest> Targets { get; }

    public int LastLevel { get; }

    /// <summary>A node whose values are the indices of the targets found.</summary>
    public int In(int node, int level)
    {
        if (level > LastLevel)
            return Empty;
        if (forest.Cache.TryGet(tag, node, Empty, out var known))
            return known;
        return forest.Cache.Put(tag, node, Empty, InAll(forest.Nodes.Edges(node), level));
    }

    private int InAll(ReadOnlySpan<Edge> edges, int level)
    {
        if (edges is not [var (value, child)])
            return forest.Union(InAll(edges[..(edges.Length / 2)], level), InAll(edges[(edges.Length / 2)..], level));
        var here = indices.TryGetValue(new(level, value), out var index) ? forest.Nodes.Intern([new(index, End)]) : Empty;
        return forest.Union(here, In(child, level + 1));
    }
}
