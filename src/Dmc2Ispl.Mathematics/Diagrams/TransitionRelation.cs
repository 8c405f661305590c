using System.Runtime.InteropServices;

namespace Dmc2Ispl.Mathematics.Diagrams;

/// <summary>A rule's demand on one level, and what it leaves there.</summary>
internal readonly record struct LevelUpdate(int Level, int From, int To);

/// <summary>
/// Sparse rules, kept as one trie for each top level. A fork tests one level; rules with the same beginning that go on at a
/// deeper level hang from its chain of alternatives. The forks made for <see cref="RuleSets"/> are shared, and never change.
/// </summary>
internal sealed class TransitionRelation(Forest forest, int depth)
{
    public const int None = 0;

    /// <summary>The fork where a rule has ended: the levels below stay as they are.</summary>
    public const int Done = 1;

    private const int ArcsWorthAnIndex = 8;
    private const int AnyValue = -1;

    private readonly int[] roots = new int[depth];
    private readonly List<TrieNode> forks = [default, new() { Level = int.MaxValue, IsShared = true }];
    private readonly List<TrieArc> arcs = [default];
    private readonly Dictionary<ArcKey, int> index = [];

    // The shared fork for each node of a set of rules, and those sets, so that the nodes keep their numbers.
    private readonly Dictionary<int, int> shared = [];
    private readonly List<StateSet> kept = [];

    public int Depth => depth;

    public int RootAt(int level) => roots[level];

    public TrieNode ForkAt(int fork) => forks[fork];

    public TrieArc ArcAt(int arc) => arcs[arc];

    /// <summary>Adds a rule: at least one update, by ascending level.</summary>
    public void Add(ReadOnlySpan<LevelUpdate> rule)
    {
        var fork = Root(rule[0].Level);
        for (var i = 0; i < rule.Length; i++)
        {
            var arc = FindArc(fork, rule[i].From, rule[i].To);
            if (arc == None)
                arc = NewArc(fork, rule[i].From, rule[i].To);
            var chain = Join(arcs[arc].Target, i + 1 < rule.Length ? rule[i + 1].Level : int.MaxValue, out fork);
            CollectionsMarshal.AsSpan(arcs)[arc].Target = chain;
        }
    }

    /// <summary>Adds a node of <see cref="RuleSets"/> that holds all the rules which its owner has added before.</summary>
    /// <param name="owner">Any number above 0.</param>
    public void Add(int rules, int owner)
    {
        foreach (var (number, rest) in forest.Nodes.Edges(rules))
        {
            var (level, from, to) = forest.Rules[number];
            var (target, arc) = (ForkFor(rest), FindArc(Root(level), from, to, owner));
            arc = arc == None ? NewArc(Root(level), from, to, owner) : arc;
            CollectionsMarshal.AsSpan(arcs)[arc].Target = target;
        }
    }

    /// <summary>The shared fork for a node of <see cref="RuleSets"/>.</summary>
    public int ForkFor(int rules)
    {
        if (!shared.ContainsKey(rules))
            kept.Add(forest.Keep(rules));
        return Share(rules);
    }

    /// <summary>The first arc for a value. The others for that value follow it directly.</summary>
    public int FirstArc(int fork, int from) => FindArc(fork, from, AnyValue);

    /// <summary>The next arc for the same value.</summary>
    public int NextArc(int arc) => arcs[arc].Next is var next && arcs[next].From == arcs[arc].From ? next : None;

    private int Root(int level) => roots[level] != None ? roots[level] : roots[level] = NewFork(level, None);

    private int Share(int rules)
    {
        if (shared.TryGetValue(rules, out var chain))
            return chain;
        foreach (var (number, rest) in forest.Nodes.Edges(rules))
        {
            var (level, from, to) = forest.Rules[number];
            chain = Join(chain, level, out var fork);
            if (fork == Done)
                continue;
            var (target, arc) = (Share(rest), NewArc(fork, from, to));
            CollectionsMarshal.AsSpan(arcs)[arc].Target = target;
            CollectionsMarshal.AsSpan(forks)[fork].IsShared = true;
        }
        return shared[rules] = chain;
    }

    private int FindArc(int fork, int from, int to, int owner = 0)
    {
        if (forks[fork].ArcCount >= ArcsWorthAnIndex)
            return index.GetValueOrDefault(new(fork, from, to, owner));
        var arc = forks[fork].FirstArc;
        while (arc != None && (arcs[arc].From != from || (to != AnyValue && (arcs[arc].To != to || arcs[arc].Owner != owner))))
            arc = arcs[arc].Next;
        return arc;
    }

    private int NewArc(int fork, int from, int to, int owner = 0)
    {
        forest.Budget.Poll();
        var (arc, first) = (arcs.Count, FirstArc(fork, from));
        ref var parent = ref CollectionsMarshal.AsSpan(forks)[fork];
        arcs.Add(new() { From = from, To = to, Owner = owner, Next = first == None ? parent.FirstArc : arcs[first].Next });
        if (first == None)
            parent.FirstArc = arc;
        else
            CollectionsMarshal.AsSpan(arcs)[first].Next = arc;

        if (++parent.ArcCount > ArcsWorthAnIndex)
        {
            Index(fork, arc);
        }
        else if (parent.ArcCount == ArcsWorthAnIndex)
        {
            for (var each = parent.FirstArc; each != None; each = arcs[each].Next)
                Index(fork, each);
        }
        return arc;
    }

    private void Index(int fork, int arc)
    {
        index.TryAdd(new(fork, arcs[arc].From, AnyValue, 0), arc);
        index.Add(new(fork, arcs[arc].From, arcs[arc].To, arcs[arc].Owner), arc);
    }

    // Finds or inserts the fork for a level in a chain of alternatives, and gives the chain's new head.
    private int Join(int chain, int level, out int fork)
    {
        if (chain == None || forks[chain].Level > level)
            return fork = level == int.MaxValue ? Done : NewFork(level, chain);
        if (forks[chain].Level == level)
            return fork = chain;
        var rest = Join(forks[chain].Alternative, level, out fork);
        CollectionsMarshal.AsSpan(forks)[chain].Alternative = rest;
        return chain;
    }

    private int NewFork(int level, int alternative)
    {
        forks.Add(new() { Level = level, Alternative = alternative, Tag = forest.Cache.NewTags(1) });
        return forks.Count - 1;
    }

    internal struct TrieNode
    {
        public int Level;
        public int Alternative;
        public int FirstArc;
        public int ArcCount;
        public bool IsShared;

        /// <summary>The cache tag of its images.</summary>
        public int Tag;
    }

    internal struct TrieArc
    {
        public int From;
        public int To;
        public int Target;
        public int Next;
        public int Owner;
    }

    private readonly record struct ArcKey(int Fork, int From, int To, int Owner);
}
