using static Dmc2Ispl.Mathematics.Diagrams.NodeTable;

namespace Dmc2Ispl.Mathematics.Diagrams;

/// <summary>
/// Sets of rules as nodes of the forest, so that rules share their endings as well as their beginnings. A rule is a path whose
/// edges number its updates, by ascending level, and then say that it has ended. <see cref="Forest.Union"/> joins two such sets.
/// </summary>
internal sealed class RuleSets(Forest forest)
{
    public const int Ended = 0;

    private readonly List<LevelUpdate> updates = [new(int.MaxValue, 0, 0)];
    private readonly Dictionary<LevelUpdate, int> numbers = [];
    private readonly int withTag = forest.Cache.NewTags(1), reverseTag = forest.Cache.NewTags(1);

    /// <summary>One rule, which demands nothing and changes nothing.</summary>
    public int Idle => forest.Nodes.Intern([new(Ended, End)]);

    public LevelUpdate this[int number] => updates[number];

    /// <summary>Each of the rules with one more update, at a level that none of them mentions.</summary>
    public int With(LevelUpdate update, int rules) => With(NumberOf(update), rules);

    /// <summary>The rules that undo these.</summary>
    public int Reverse(int rules)
    {
        if (rules is Empty or End)
            return rules;
        if (forest.Cache.TryGet(reverseTag, rules, Empty, out var known))
            return known;
        var edges = forest.Nodes.Edges(rules).ToArray();
        foreach (ref var edge in edges.AsSpan())
        {
            var (level, from, to) = updates[edge.Value];
            edge = new(edge.Value == Ended ? Ended : NumberOf(new(level, to, from)), Reverse(edge.Child));
        }
        Array.Sort(edges, (a, b) => a.Value - b.Value);
        return forest.Cache.Put(reverseTag, rules, Empty, forest.Nodes.Intern(edges));
    }

    private int NumberOf(LevelUpdate update)
    {
        if (numbers.TryAdd(update, updates.Count))
            updates.Add(update);
        return numbers[update];
    }

    private int With(int number, int rules)
    {
        var level = updates[number].Level;
        var anyAbove = false;
        foreach (var edge in forest.Nodes.Edges(rules))
            anyAbove |= updates[edge.Value].Level < level;
        if (!anyAbove)
            return Before(number, rules);
        var key = Before(number, End);
        if (forest.Cache.TryGet(withTag, rules, key, out var known))
            return known;

        var mark = forest.Mark;
        foreach (var (value, child) in forest.Nodes.Edges(rules))
            forest.Push(value, updates[value].Level < level ? With(number, child) : Empty);
        var above = forest.Build(mark);
        foreach (var (value, child) in forest.Nodes.Edges(rules))
            forest.Push(value, updates[value].Level < level ? Empty : child);
        return forest.Cache.Put(withTag, rules, key, forest.Union(above, Before(number, forest.Build(mark))));
    }

    private int Before(int number, int rules) => rules == Empty ? Empty : forest.Nodes.Intern([new(number, rules)]);
}
