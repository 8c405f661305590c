using System.Runtime.InteropServices;
using Dmc2Ispl.Mathematics.Diagrams;
using Dmc2Ispl.Mathematics.Markov;
using static Dmc2Ispl.Mathematics.Diagrams.NodeTable;

namespace Dmc2Ispl.Engines.Mdp;

/// <summary>
/// Functions from configurations to probabilities, as diagrams with one more level, whose value numbers the probability.
/// A configuration that a diagram lacks has probability 0.
/// </summary>
/// <param name="noiseBits">Numbers that differ only in so many last bits count as one, or rounding would split nodes.</param>
internal sealed class ValueDiagrams(Forest forest, LevelEncoding coding, int noiseBits)
{
    private readonly List<double> probabilities = [];
    private readonly Dictionary<long, int> numbers = [];
    private readonly Dictionary<double, int> scaleTags = [];
    private readonly int oneTag = forest.Cache.NewTags(1), sumTag = forest.Cache.NewTags(1), maxTag = forest.Cache.NewTags(1);

    public StateSet OneOn(StateSet set) => forest.Hold(One(set.Root));

    public double At(StateSet function, ReadOnlySpan<int> configuration)
    {
        var node = function.Root;
        for (var level = 0; level < coding.Depth && node != Empty; level++)
            node = forest.Nodes.Child(node, coding.DigitAt(level, configuration[coding[level].Variable]));
        return node == Empty ? 0 : ValueOf(node);
    }

    /// <summary>The first configuration of a non-empty set at which the function is greatest.</summary>
    public ImmutableArray<int> GreatestIn(StateSet function, StateSet set)
    {
        var part = forest.Hold(Scale(function.Root, set.Root, 1));
        if (part.IsEmpty)
            return set.States().First();
        var values = part.Values();
        var (last, best) = (values.Length - 1, values[^1].MaxBy(number => probabilities[number]));
        return coding.Decode(part.Cheapest((level, value) => level == last && value != best ? 1 : 0).AsSpan());
    }

    /// <summary>The sum of two functions, or the greater at each configuration.</summary>
    public int Join(int a, int b, bool adding)
    {
        if (a > b)
            (a, b) = (b, a);
        if (a == Empty || (a == b && !adding))
            return b;
        var left = forest.Nodes.Edges(a);
        if (left[0].Child == End)
            return adding ? Leaf(ValueOf(a) + ValueOf(b)) : ValueOf(a) > ValueOf(b) ? a : b;
        var tag = adding ? sumTag : maxTag;
        if (forest.Cache.TryGet(tag, a, b, out var known))
            return known;
        var mark = forest.Mark;
        var right = forest.Nodes.Edges(b);
        while (!left.IsEmpty || !right.IsEmpty)
        {
            var value = Math.Min(left.IsEmpty ? int.MaxValue : left[0].Value, right.IsEmpty ? int.MaxValue : right[0].Value);
            forest.Push(value, Join(Take(ref left, value), Take(ref right, value), adding));
        }
        return forest.Cache.Put(tag, a, b, forest.Build(mark, a, b));
    }

    /// <summary>A multiple of the function inside a set, and 0 outside.</summary>
    public int Scale(int function, int set, double factor)
    {
        ref var tag = ref CollectionsMarshal.GetValueRefOrAddDefault(scaleTags, factor, out var exists);
        return Scale(function, set, factor, exists ? tag : tag = forest.Cache.NewTags(1));
    }

    private static int Take(ref ReadOnlySpan<Edge> edges, int value)
    {
        if (edges.IsEmpty || edges[0].Value != value)
            return Empty;
        var child = edges[0].Child;
        edges = edges[1..];
        return child;
    }

    private int Scale(int function, int set, double factor, int tag)
    {
        if (function == Empty || set == Empty)
            return Empty;
        if (set == End)
            return Leaf(factor * ValueOf(function));
        if (forest.Cache.TryGet(tag, function, set, out var known))
            return known;
        var mark = forest.Mark;
        foreach (var (value, child) in forest.Nodes.Edges(function))
            forest.Push(value, Scale(child, forest.Nodes.Child(set, value), factor, tag));
        return forest.Cache.Put(tag, function, set, forest.Build(mark, function, function));
    }

    private int One(int set)
    {
        if (set is Empty or End)
            return set == End ? Leaf(1) : Empty;
        if (forest.Cache.TryGet(oneTag, set, Empty, out var known))
            return known;
        var mark = forest.Mark;
        foreach (var (value, child) in forest.Nodes.Edges(set))
            forest.Push(value, One(child));
        return forest.Cache.Put(oneTag, set, Empty, forest.Build(mark));
    }

    private double ValueOf(int leaf) => probabilities[forest.Nodes.Edges(leaf)[0].Value];

    private int Leaf(double probability)
    {
        var rounded = (BitConverter.DoubleToInt64Bits(probability) + (1L << noiseBits >> 1)) >> noiseBits;
        if (!numbers.TryGetValue(rounded, out var number))
        {
            forest.Budget.RequireRoomIn(numbers);
            numbers[rounded] = number = probabilities.Count;
            forest.Budget.Append(probabilities, probability);
        }
        return forest.Nodes.Intern([new(number, End)]);
    }
}
