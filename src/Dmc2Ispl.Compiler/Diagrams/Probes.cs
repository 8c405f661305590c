using System.Runtime.InteropServices;

namespace Dmc2Ispl.Diagrams;

/// <summary>A level that a probe looks at, and the value it must have there, if any.</summary>
internal readonly record struct Look(int Level, int Value = Look.Any)
{
    public const int Any = -1;
}

/// <summary>
/// Standing questions about a growing set: each is told, once, every combination of values that some state has at its levels.
/// </summary>
/// <remarks>
/// An answer may add rules and probes, provided that they demand the whole combination just found. No node finished earlier can
/// then match them, since it would have shown that combination; so everything cached stays right.
/// </remarks>
internal sealed class Probes(Forest forest, int depth)
{
    private readonly bool[] watched = new bool[depth];
    private readonly Dictionary<Look, List<Probe>> byTop = [];

    // The beginnings of combinations seen so far, as a trie whose nodes are cache tags.
    private readonly Dictionary<Prefix, int> prefixes = [];

    public void Add(IEnumerable<Look> looks, Action<ImmutableArray<Look>> found)
    {
        Look[] sorted = [.. looks];
        Array.Sort(sorted, (a, b) => a.Level - b.Level);
        watched[sorted[0].Level] = true;
        (CollectionsMarshal.GetValueRefOrAddDefault(byTop, sorted[0], out _) ??= [])
            .Add(new(sorted, [.. sorted], forest.Cache.NewTags(1), found));
    }

    public bool Watch(int level) => watched[level];

    /// <summary>Shows the probes whose top is this level the states that have this value, then go on with this node.</summary>
    public void Show(int level, int value, int child)
    {
        // Answers may add to both lists meanwhile, but nothing that an exact probe adds can be a general one.
        ShowTo(new(level), value, child);
        ShowTo(new(level, value), value, child);
    }

    private void ShowTo(Look top, int value, int child)
    {
        if (!byTop.TryGetValue(top, out var probes))
            return;
        for (var i = 0; i < probes.Count; i++)
            Take(probes[i], 0, probes[i].Tag, value, child);
    }

    private void Take(Probe probe, int index, int prefix, int value, int child)
    {
        var level = probe.Looks[index].Level;
        probe.Seen[index] = new(level, value);
        var isLast = index + 1 == probe.Looks.Length;
        var isNew = false;
        if (isLast || probe.Looks[index].Value == Look.Any)
        {
            ref var longer = ref CollectionsMarshal.GetValueRefOrAddDefault(prefixes, new(prefix, value), out var exists);
            isNew = !exists;
            prefix = exists ? longer : longer = forest.Cache.NewTags(1);
        }
        if (!isLast)
            Walk(probe, index + 1, prefix, child, level + 1);
        else if (isNew)
            probe.Found([.. probe.Seen]);
    }

    private void Walk(Probe probe, int index, int prefix, int node, int level)
    {
        if (forest.Cache.TryGet(prefix, node, NodeTable.Empty, out _))
            return;
        var look = probe.Looks[index];
        if (level == look.Level && look.Value != Look.Any)
        {
            if (forest.Nodes.Child(node, look.Value) is var child and not NodeTable.Empty)
                Take(probe, index, prefix, look.Value, child);
            return;
        }
        foreach (var (value, child) in forest.Nodes.Edges(node))
        {
            if (level < look.Level)
                Walk(probe, index, prefix, child, level + 1);
            else
                Take(probe, index, prefix, value, child);
        }
        forest.Cache.Put(prefix, node, NodeTable.Empty, NodeTable.Empty);
    }

    private sealed record Probe(Look[] Looks, Look[] Seen, int Tag, Action<ImmutableArray<Look>> Found);

    private readonly record struct Prefix(int Shorter, int Value);
}
