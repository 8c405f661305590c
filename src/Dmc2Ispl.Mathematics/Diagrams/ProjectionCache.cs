using System.Runtime.InteropServices;
using static Dmc2Ispl.Mathematics.Diagrams.NodeTable;

namespace Dmc2Ispl.Mathematics.Diagrams;

/// <summary>
/// What a node has at a few levels below it. Lists of looks that end alike share their cached results, so a thousand questions
/// about one far level walk the way there once.
/// </summary>
/// <param name="widest">
/// Joining sets of values costs their size at every node, so past this many at one level it gives up.
/// </param>
internal sealed class ProjectionCache(Forest forest, int widest)
{
    // The cache holds only nodes. No view is this one, since no value is negative.
    private readonly StateSet tooWide = forest.Keep(forest.Nodes.Intern([new(-1, End)]));
    private readonly List<TestList> links = [default];
    private readonly List<int> tags = [0];
    private readonly Dictionary<TestList, int> numbers = [];

    /// <summary>A number for looks that ascend by level.</summary>
    public int Register(ReadOnlySpan<LevelTest> looks)
    {
        var list = 0;
        for (var i = looks.Length - 1; i >= 0; i--)
        {
            var link = new TestList(looks[i], list);
            ref var number = ref CollectionsMarshal.GetValueRefOrAddDefault(numbers, link, out var exists);
            list = exists ? number : number = links.Count;
            if (exists)
                continue;
            links.Add(link);
            tags.Add(forest.Cache.NewTags(1));
        }
        return list;
    }

    /// <summary>The combinations that the node's states have there, as a diagram with a level for each look.</summary>
    public int? Of(int node, int level, int list) => Find(node, level, list) is var view && view != tooWide.Root ? view : null;

    private int Find(int node, int level, int list)
    {
        if (node == Empty || list == 0)
            return node == Empty ? Empty : End;
        if (forest.Cache.TryGet(tags[list], node, Empty, out var result))
            return result;
        var (look, rest) = links[list];
        if (look.Level > level)
            return forest.Cache.Put(tags[list], node, Empty, OfAll(forest.Nodes.Edges(node), level + 1, list));
        var mark = forest.Mark;
        if (look.Value != LevelTest.Any)
            forest.Push(look.Value, Find(forest.Nodes.Child(node, look.Value), level + 1, rest));
        foreach (var (value, child) in look.Value == LevelTest.Any ? forest.Nodes.Edges(node) : [])
            forest.Push(value, Find(child, level + 1, rest));
        result = forest.Build(mark);
        foreach (var edge in forest.Nodes.Edges(result))
            result = edge.Child == tooWide.Root ? edge.Child : result;
        return forest.Cache.Put(tags[list], node, Empty, Checked(result));
    }

    // Joining by halves keeps a wide node from costing the square of its width.
    private int OfAll(ReadOnlySpan<Edge> edges, int level, int list)
    {
        if (edges.Length == 1)
            return Find(edges[0].Child, level, list);
        var first = OfAll(edges[..(edges.Length / 2)], level, list);
        var second = first == tooWide.Root ? first : OfAll(edges[(edges.Length / 2)..], level, list);
        return second == tooWide.Root ? second : Checked(forest.Union(first, second));
    }

    private int Checked(int view) => forest.Nodes.Edges(view).Length > widest ? tooWide.Root : view;

    private readonly record struct TestList(LevelTest Look, int Rest);
}
