namespace Dmc2Ispl.Mathematics.Diagrams;

internal static class Cofactor
{
    /// <summary>The states that have a value at a level, with that level left out.</summary>
    public static StateSet Given(this StateSet set, int level, int value)
    {
        var forest = set.Forest;
        Dictionary<int, int> known = [];
        return set.IsEmpty ? set : forest.Hold(Cut(set.Root, level));

        int Cut(int node, int levelsLeft)
        {
            if (levelsLeft == 0)
                return forest.Nodes.Child(node, value);
            if (known.TryGetValue(node, out var result))
                return result;
            var mark = forest.Mark;
            foreach (var edge in forest.Nodes.Edges(node))
                forest.Push(edge.Value, Cut(edge.Child, levelsLeft - 1));
            return known[node] = forest.Build(mark);
        }
    }

    /// <summary>The same states with one level moved to the top.</summary>
    /// <param name="known">Earlier results for the same level.</param>
    public static int Lift(this Forest forest, int node, int level, Dictionary<int, int> known)
    {
        if (level == 0)
            return node;
        if (known.TryGetValue(node, out var result))
            return result;
        foreach (var (value, child) in forest.Nodes.Edges(node))
        {
            var (lifted, mark) = (forest.Lift(child, level - 1, known), forest.Mark);
            foreach (var (top, rest) in forest.Nodes.Edges(lifted))
                forest.Push(top, forest.Nodes.Intern([new(value, rest)]));
            result = forest.Union(result, forest.Build(mark));
        }
        return known[node] = result;
    }
}
