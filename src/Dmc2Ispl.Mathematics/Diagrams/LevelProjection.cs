using static Dmc2Ispl.Mathematics.Diagrams.NodeTable;

namespace Dmc2Ispl.Mathematics.Diagrams;

/// <summary>Moves between sets over all levels and sets over a chosen few, which are given in ascending order.</summary>
internal sealed class LevelProjection(Forest forest, ImmutableArray<int> levels)
{
    private readonly int firstTag = forest.Cache.NewTags(3);

    /// <summary>The combinations of values that the set's states have at the chosen levels.</summary>
    public StateSet Of(StateSet set) => forest.Hold(Project(set.Root, 0, 0));

    /// <summary>The states of the set whose values at the chosen levels are among the combinations.</summary>
    public StateSet Matching(StateSet set, StateSet combinations) =>
        set.With(Filter(set.Root, combinations.Root, 0, 0, keep: true));

    public StateSet NotMatching(StateSet set, StateSet combinations) =>
        set.With(Filter(set.Root, combinations.Root, 0, 0, keep: false));

    private int Project(int node, int level, int index)
    {
        if (node == Empty || index == levels.Length)
            return node == Empty ? Empty : End;
        if (forest.Cache.TryGet(firstTag, node, Empty, out var result))
            return result;
        if (levels[index] == level)
        {
            var mark = forest.Mark;
            foreach (var (value, child) in forest.Nodes.Edges(node))
                forest.Push(value, Project(child, level + 1, index + 1));
            result = forest.Build(mark);
        }
        else
        {
            result = ProjectAll(forest.Nodes.Edges(node), level + 1, index);
        }
        return forest.Cache.Put(firstTag, node, Empty, result);
    }

    // Joining by halves keeps a wide node from costing the square of its width.
    private int ProjectAll(ReadOnlySpan<Edge> edges, int level, int index) => edges.Length == 1
        ? Project(edges[0].Child, level, index)
        : forest.Union(
            ProjectAll(edges[..(edges.Length / 2)], level, index), ProjectAll(edges[(edges.Length / 2)..], level, index));

    private int Filter(int node, int pattern, int level, int index, bool keep)
    {
        if (node == Empty || pattern is Empty or End)
            return pattern == End == keep ? node : Empty;
        var tag = firstTag + (keep ? 1 : 2);
        if (forest.Cache.TryGet(tag, node, pattern, out var known))
            return known;
        var mark = forest.Mark;
        var chosen = levels[index] == level;
        foreach (var (value, child) in forest.Nodes.Edges(node))
        {
            forest.Push(value, chosen
                ? Filter(child, forest.Nodes.Child(pattern, value), level + 1, index + 1, keep)
                : Filter(child, pattern, level + 1, index, keep));
        }
        return forest.Cache.Put(tag, node, pattern, forest.Build(mark, node, node));
    }
}
