using System.Numerics;
using System.Runtime.InteropServices;

namespace Dmc2Ispl.Mathematics.Diagrams;

/// <summary>What one pass over a diagram tells about its set.</summary>
internal static class DiagramCounts
{
    public static BigInteger Count(this StateSet set)
    {
        if (set.IsEmpty)
            return 0;
        // Going down level by level keeps only two levels' large numbers in memory.
        Dictionary<int, PathCounts> paths = new() { [set.Root] = new(1, 0) }, below = [];
        while (!paths.ContainsKey(NodeTable.End))
        {
            foreach (var (node, count) in paths)
            {
                set.Forest.Budget.Poll();
                foreach (var edge in set.Forest.Nodes.Edges(node))
                {
                    ref var sum = ref CollectionsMarshal.GetValueRefOrAddDefault(below, edge.Child, out var exists);
                    sum = exists ? sum.Plus(count) : count;
                }
            }
            (paths, below) = (below, paths);
            below.Clear();
        }
        return paths[NodeTable.End].Number << paths[NodeTable.End].Doublings;
    }

    public static int NodeCount(this StateSet set) => Levels(set).Sum(level => level.Count);

    /// <summary>Whether some level has more nodes than this.</summary>
    public static bool IsWiderThan(this StateSet set, int width)
    {
        HashSet<int> level = [set.Root], below = [];
        while (level.Count > 0 && level.Count <= width)
        {
            foreach (var node in level)
            {
                foreach (var edge in set.Forest.Nodes.Edges(node))
                    below.Add(edge.Child);
            }
            (level, below) = (below, level);
            below.Clear();
        }
        return level.Count > width;
    }

    /// <summary>For each variable, the values that it has in some state, ascending.</summary>
    public static ImmutableArray<ImmutableArray<int>> Values(this StateSet set) =>
        set.Coding?.Decode(set.Digits()) ?? set.Digits();

    /// <summary>For each level, the values that some state has there, ascending.</summary>
    public static ImmutableArray<ImmutableArray<int>> Digits(this StateSet set)
    {
        var result = ImmutableArray.CreateBuilder<ImmutableArray<int>>();
        HashSet<int> values = [];
        foreach (var level in Levels(set))
        {
            foreach (var node in level)
            {
                foreach (var edge in set.Forest.Nodes.Edges(node))
                    values.Add(edge.Value);
            }
            int[] sorted = [.. values];
            Array.Sort(sorted);
            result.Add(ImmutableCollectionsMarshal.AsImmutableArray(sorted));
            values.Clear();
        }
        return result.ToImmutable();
    }

    /// <summary>The state of a non-empty set with the least sum of cost(variable, value); the first in order on ties.</summary>
    public static ImmutableArray<int> Cheapest(this StateSet set, Func<int, int, int> cost) => set.Coding is { } coding
        ? coding.Decode(CheapestPath(
            set, (level, digit) => coding.ValueAt(level, digit) is { } value ? cost(coding[level].Variable, value) : 0).AsSpan())
        : CheapestPath(set, cost);

    private static ImmutableArray<int> CheapestPath(StateSet set, Func<int, int, int> cost)
    {
        var nodes = set.Forest.Nodes;
        // One more than the least cost below each node, so that 0 means not yet known.
        var known = new int[nodes.Extent];
        known[NodeTable.End] = 1;

        int Least(int node, int level)
        {
            if (known[node] != 0)
                return known[node];
            var least = int.MaxValue;
            foreach (var (value, child) in nodes.Edges(node))
                least = Math.Min(least, cost(level, value) + Least(child, level + 1));
            return known[node] = least;
        }

        Least(set.Root, 0);
        var state = ImmutableArray.CreateBuilder<int>();
        for (var node = set.Root; node != NodeTable.End;)
        {
            var edges = nodes.Edges(node);
            var i = 0;
            while (cost(state.Count, edges[i].Value) + known[edges[i].Child] != known[node])
                i++;
            state.Add(edges[i].Value);
            node = edges[i].Child;
        }
        return state.ToImmutable();
    }

    private static IEnumerable<List<int>> Levels(StateSet set)
    {
        var seen = new System.Collections.BitArray(set.Forest.Nodes.Extent);
        List<int> level = [set.Root], below = [];
        while (level[0] > NodeTable.End)
        {
            set.Forest.Budget.Poll();
            yield return level;
            foreach (var node in level)
            {
                foreach (var edge in set.Forest.Nodes.Edges(node))
                {
                    if (!seen[edge.Child])
                        below.Add(edge.Child);
                    seen[edge.Child] = true;
                }
            }
            (level, below) = (below, level);
            below.Clear();
        }
    }

    // Most sums only double a number, at a bit that may have either value, and that should not copy thousands of digits.
    private readonly record struct PathCounts(BigInteger Number, int Doublings)
    {
        public PathCounts Plus(PathCounts other)
        {
            if (this == other)
                return new(Number, Doublings + 1);
            var shared = Math.Min(Doublings, other.Doublings);
            return new((Number << (Doublings - shared)) + (other.Number << (other.Doublings - shared)), shared);
        }
    }
}
