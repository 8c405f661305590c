using System.Runtime.InteropServices;
using static Dmc2Ispl.Diagrams.NodeTable;

namespace Dmc2Ispl.Diagrams;

/// <summary>
/// What a node has at a few levels below it. Lists of looks that end alike share their cached results, so a thousand questions
/// about one far level walk the way there once.
/// </summary>
internal sealed class Views(Forest forest)
{
    private readonly List<Link> links = [default];
    private readonly List<int> tags = [0];
    private readonly Dictionary<Link, int> numbers = [];

    /// <summary>A number for looks that ascend by level.</summary>
    public int Register(ReadOnlySpan<Look> looks)
    {
        var list = 0;
        for (var i = looks.Length - 1; i >= 0; i--)
        {
            var link = new Link(looks[i], list);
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
    public int Of(int node, int level, int list)
    {
        if (node == Empty || list == 0)
            return node == Empty ? Empty : End;
        if (forest.Cache.TryGet(tags[list], node, Empty, out var result))
            return result;
        var (look, rest) = links[list];
        if (look.Level > level)
            return forest.Cache.Put(tags[list], node, Empty, OfAll(forest.Nodes.Edges(node), level + 1, list));
        var mark = forest.Mark;
        if (look.Value != Look.Any)
            forest.Push(look.Value, Of(forest.Nodes.Child(node, look.Value), level + 1, rest));
        foreach (var (value, child) in look.Value == Look.Any ? forest.Nodes.Edges(node) : [])
            forest.Push(value, Of(child, level + 1, rest));
        return forest.Cache.Put(tags[list], node, Empty, forest.Build(mark));
    }

    // Joining by halves keeps a wide node from costing the square of its width.
    private int OfAll(ReadOnlySpan<Edge> edges, int level, int list) => edges.Length == 1
        ? Of(edges[0].Child, level, list)
        : forest.Union(OfAll(edges[..(edges.Length / 2)], level, list), OfAll(edges[(edges.Length / 2)..], level, list));

    private readonly record struct Link(Look Look, int Rest);
}
