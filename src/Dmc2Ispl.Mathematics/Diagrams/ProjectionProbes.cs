using System.Runtime.InteropServices;

namespace Dmc2Ispl.Mathematics.Diagrams;

/// <summary>A level that a probe looks at, and the value it must have there, if any.</summary>
internal readonly record struct LevelTest(int Level, int Value = LevelTest.Any)
{
    public const int Any = -1;
}

/// <summary>
/// Standing questions about a growing set: each is told, once, every combination of values that some state has at its levels.
/// </summary>
/// <remarks>
/// An answer may add rules and probes, provided that they demand the whole combination just found. No node finished earlier can
/// then match them, since it would have shown that combination; so everything cached stays right. An answer comes in the middle
/// of an operation, so it must not call <see cref="Forest.Hold"/>.
/// </remarks>
internal sealed class ProjectionProbes(Forest forest, int depth)
{
    private const int WidestView = 64;

    private readonly bool[] watched = new bool[depth];
    private readonly Dictionary<LevelTest, List<EdgeVisitor>> byTop = [];
    private readonly ProjectionCache views = new(forest, WidestView), wholeViews = new(forest, int.MaxValue);

    // The beginnings of combinations seen so far, as a trie whose nodes are cache tags.
    private readonly Dictionary<Prefix, int> prefixes = [];

    private delegate void EdgeVisitor(int value, int child);

    public void Add(IEnumerable<LevelTest> looks, Action<ImmutableArray<LevelTest>> found)
    {
        var sorted = Sorted(looks);
        var probe = new Probe(sorted, [.. sorted], forest.Cache.NewTags(1), found);
        Put(sorted[0], (value, child) => Take(probe, 0, probe.Tag, value, child, inView: false));
    }

    /// <summary>
    /// Where combinations are too many to list: the new ones come as a node, with a level for each look, ascending.
    /// </summary>
    public void AddInBulk(IEnumerable<LevelTest> looks, Action<int> found)
    {
        var sorted = Sorted(looks);
        var (rest, seen) = (wholeViews.Register(sorted.AsSpan(1)), forest.Keep(NodeTable.Empty));
        Put(sorted[0], (value, child) =>
        {
            var below = wholeViews.Of(child, sorted[0].Level + 1, rest)!.Value;
            var fresh = forest.Subtract(below, forest.Nodes.Child(seen.Root, value));
            if (fresh == NodeTable.Empty)
                return;
            fresh = forest.Nodes.Intern([new(value, fresh)]);
            seen = forest.Keep(forest.Union(seen.Root, fresh));
            found(fresh);
        });
    }

    /// <summary>Tells which targets of a search stand below a value.</summary>
    public void Add(LevelTest top, LevelSearch search, Action<LevelTest> found)
    {
        if (search.LastLevel <= top.Level)
            return;
        HashSet<int> seen = [];
        Put(top, (_, child) =>
        {
            foreach (var edge in forest.Nodes.Edges(search.In(child, top.Level + 1)))
            {
                if (seen.Add(edge.Value))
                    found(search.Targets[edge.Value]);
            }
        });
    }

    public bool Watch(int level) => watched[level];

    /// <summary>Shows the probes whose top is this level the states that have this value, then go on with this node.</summary>
    public void Show(int level, int value, int child)
    {
        // Answers may add to both lists meanwhile, but nothing that an exact probe adds can be a general one.
        ShowTo(new(level), value, child);
        ShowTo(new(level, value), value, child);
    }

    private static LevelTest[] Sorted(IEnumerable<LevelTest> looks)
    {
        LevelTest[] sorted = [.. looks];
        Array.Sort(sorted, (a, b) => a.Level - b.Level);
        return sorted;
    }

    private void Put(LevelTest top, EdgeVisitor question)
    {
        watched[top.Level] = true;
        (CollectionsMarshal.GetValueRefOrAddDefault(byTop, top, out _) ??= []).Add(question);
    }

    private void ShowTo(LevelTest top, int value, int child)
    {
        if (!byTop.TryGetValue(top, out var questions))
            return;
        for (var i = 0; i < questions.Count; i++)
            questions[i](value, child);
    }

    // Before a long way down, the walk changes over to a view, which has only the levels that it looks at.
    private void Take(Probe probe, int index, int prefix, int value, int child, bool inView)
    {
        var level = probe.Looks[index].Level;
        probe.Seen[index] = new(level, value);
        var isLast = index + 1 == probe.Looks.Length;
        var isNew = false;
        if (isLast || probe.Looks[index].Value == LevelTest.Any)
        {
            ref var longer = ref CollectionsMarshal.GetValueRefOrAddDefault(prefixes, new(prefix, value), out var exists);
            isNew = !exists;
            prefix = exists ? longer : longer = forest.Cache.NewTags(1);
        }
        if (isLast)
        {
            if (isNew)
                probe.Found([.. probe.Seen]);
            return;
        }
        var next = probe.Looks[index + 1].Level;
        if (!inView && next - level > forest.Nearby
            && views.Of(child, level + 1, views.Register(probe.Looks.AsSpan(index + 1))) is { } view)
        {
            (child, inView) = (view, true);
        }
        if (child != NodeTable.Empty)
            Walk(probe, index + 1, prefix, child, inView ? next : level + 1, inView);
    }

    private void Walk(Probe probe, int index, int prefix, int node, int level, bool inView)
    {
        var kind = inView ? NodeTable.End : NodeTable.Empty;
        if (forest.Cache.TryGet(prefix, node, kind, out _))
            return;
        var look = probe.Looks[index];
        if (level == look.Level && look.Value != LevelTest.Any)
        {
            if (forest.Nodes.Child(node, look.Value) is var child and not NodeTable.Empty)
                Take(probe, index, prefix, look.Value, child, inView);
            return;
        }
        foreach (var (value, child) in forest.Nodes.Edges(node))
        {
            if (level < look.Level)
                Walk(probe, index, prefix, child, level + 1, inView);
            else
                Take(probe, index, prefix, value, child, inView);
        }
        forest.Cache.Put(prefix, node, kind, NodeTable.Empty);
    }

    private sealed record Probe(LevelTest[] Looks, LevelTest[] Seen, int Tag, Action<ImmutableArray<LevelTest>> Found);

    private readonly record struct Prefix(int Shorter, int Value);
}
