using Dmc2Ispl.Core.Resources;
using Dmc2Ispl.Engines.StateSpace.Models;
using Dmc2Ispl.Mathematics.Diagrams;

namespace Dmc2Ispl.Engines.Outcomes;

/// <summary>What a layer of arcs stands for.</summary>
internal enum LayerKind
{
    /// <summary>Cases join, or part in a way that nobody sees.</summary>
    Silent,

    /// <summary>A draw. One that has not been made yet may still go any way.</summary>
    Draw,

    /// <summary>Whether a step has been taken.</summary>
    Cut,
}

/// <summary>The cases of a search, layer by layer, with the arcs between them.</summary>
internal sealed class DrawGraph(Budget budget)
{
    private const int BytesPerArc = 12;

    private readonly List<DrawArc> arcs = [];
    private readonly List<(LayerKind Kind, int FirstArc, int Cases)> layers = [];

    /// <summary>Begins the arcs out of this many cases. They must be added in the order of those.</summary>
    public void Begin(LayerKind kind, int cases) => layers.Add((kind, arcs.Count, cases));

    public void Add(int from, int value, int to)
    {
        if (arcs.Count == arcs.Capacity)
            budget.RequireMemory(2L * BytesPerArc * arcs.Count, "the outcomes of the flow method");
        arcs.Add(new(from, value, to));
    }

    /// <summary>
    /// The values of the draws and cuts on the ways to these last cases, with one level for each layer that is not silent.
    /// </summary>
    public StateSet Diagram(Forest forest, IEnumerable<bool> wanted)
    {
        int[] below = [.. wanted.Select(isWanted => isWanted ? NodeTable.End : NodeTable.Empty)];
        List<Edge> edges = [];
        var arc = arcs.Count - 1;
        foreach (var (kind, firstArc, cases) in Enumerable.Reverse(layers))
        {
            var nodes = new int[cases];
            while (arc >= firstArc)
            {
                var from = arcs[arc].From;
                edges.Clear();
                for (; arc >= firstArc && arcs[arc].From == from; arc--)
                {
                    budget.Tick();
                    edges.Add(new(arcs[arc].Value, below[arcs[arc].To]));
                    if (kind == LayerKind.Draw)
                        edges.Add(new(DrawVariable.NotDrawn, below[arcs[arc].To]));
                }
                nodes[from] = kind == LayerKind.Silent
                    ? edges.Aggregate(NodeTable.Empty, (union, edge) => forest.Union(union, edge.Child))
                    : Node(forest, edges);
            }
            below = nodes;
        }
        return forest.Hold(below[0]);
    }

    private static int Node(Forest forest, List<Edge> edges)
    {
        edges.Sort((a, b) => a.Value - b.Value);
        var mark = forest.Mark;
        for (var i = 0; i < edges.Count;)
        {
            var (value, child) = edges[i++];
            for (; i < edges.Count && edges[i].Value == value; i++)
                child = forest.Union(child, edges[i].Child);
            forest.Push(value, child);
        }
        return forest.Build(mark);
    }

    private readonly record struct DrawArc(int From, int Value, int To);
}
