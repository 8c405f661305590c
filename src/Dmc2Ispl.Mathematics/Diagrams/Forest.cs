using System.Runtime.CompilerServices;
using Dmc2Ispl.Core.Resources;
using static Dmc2Ispl.Mathematics.Diagrams.NodeTable;

namespace Dmc2Ispl.Mathematics.Diagrams;

/// <summary>
/// Multi-valued decision diagrams that share their nodes. Level 0 is the top. Operations take and give node numbers, which
/// <see cref="Collect"/> may free. A diagram that must outlast a collection has to be held as a <see cref="StateSet"/>.
/// </summary>
internal sealed class Forest
{
    private const int EdgesInATick = 16, StepsForAnEdge = 10;

    private readonly List<WeakReference<StateSet>> sets = [];
    private readonly int unionTag, intersectTag, subtractTag;
    private readonly long leastCollected;
    private long collectAt;
    private Edge[] pending = new Edge[64];

    /// <param name="collectFrom">Fewer nodes than this are not worth a collection.</param>
    public Forest(Budget budget, long collectFrom = 1 << 22)
    {
        Budget = budget;
        Nodes = new(budget);
        Cache = new(Nodes, budget);
        (unionTag, intersectTag, subtractTag) = (Cache.NewTags(1), Cache.NewTags(1), Cache.NewTags(1));
        collectAt = leastCollected = collectFrom;
    }

    public Budget Budget { get; }

    public NodeTable Nodes { get; }

    public OperationCache Cache { get; }

    public RuleSets Rules => field ??= new(this);

    /// <summary>
    /// So many levels are a short way. What lies further apart is spread, moved or shared, to keep rules short.
    /// </summary>
    public int Nearby { get; init; } = 24;

    /// <summary>Up to so many combinations of values are listed one by one.</summary>
    public int FewCases { get; init; } = 512;

    /// <summary>The height of the stack of edges whose nodes are still being built.</summary>
    public int Mark { get; private set; }

    public bool ShouldCollect => Nodes.Weight > collectAt;

    /// <summary>The states that have one of the given values, in ascending order, at each level.</summary>
    public StateSet Product(IReadOnlyList<ImmutableArray<int>> values, LevelEncoding? coding = null)
    {
        var node = End;
        for (var level = values.Count - 1; level >= 0; level--)
        {
            var mark = Mark;
            foreach (var value in values[level])
                Push(value, node);
            node = Build(mark);
        }
        return Hold(node, coding);
    }

    public StateSet Only(ReadOnlySpan<int> state, LevelEncoding? coding = null)
    {
        state = coding is { IsPlain: false } ? coding.Encode(state) : state;
        var node = End;
        for (var level = state.Length - 1; level >= 0; level--)
            node = Nodes.Intern([new(state[level], node)]);
        return Hold(node, coding);
    }

    /// <summary>Ends an operation. It is a moment when no bare node number is in use, so dead nodes may go.</summary>
    public StateSet Hold(int node, LevelEncoding? coding = null)
    {
        var set = Keep(node, coding);
        if (ShouldCollect)
            Collect([]);
        return set;
    }

    /// <summary>Like <see cref="Hold"/>, for the middle of an operation: it frees nothing.</summary>
    public StateSet Keep(int node, LevelEncoding? coding = null)
    {
        var set = new StateSet(this, node, coding is { IsPlain: false } ? coding : null);
        if (sets.Count == sets.Capacity)
        {
            sets.RemoveAll(weak => !weak.TryGetTarget(out _));
            sets.EnsureCapacity(2 * sets.Count);
        }
        sets.Add(new(set));
        return set;
    }

    /// <summary>Frees the nodes that no set, no unfinished node and none of <paramref name="inUse"/> reaches.</summary>
    public void Collect(IEnumerable<int> inUse)
    {
        // Only the runtime knows which sets are still in use.
        GC.Collect();
        var roots = new Stack<int>(inUse);
        foreach (var weak in sets)
        {
            if (weak.TryGetTarget(out var set))
                roots.Push(set.Root);
        }
        foreach (var edge in Since(0))
            roots.Push(edge.Child);
        Cache.KeepOnly(Nodes.KeepOnly(roots));
        collectAt = Math.Max(leastCollected, 5 * Nodes.Weight / 2);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Push(int value, int child)
    {
        if (child == Empty)
            return;
        if (Mark == pending.Length)
            Array.Resize(ref pending, 2 * Mark);
        pending[Mark++] = new(value, child);
    }

    /// <summary>Takes the edges pushed since the mark off the stack. The next push overwrites them.</summary>
    public ReadOnlySpan<Edge> Pop(int mark)
    {
        var list = Since(mark);
        Mark = mark;
        CountEdges(list.Length);
        return list;
    }

    public int Build(int mark) => Nodes.Intern(Pop(mark));

    public int Union(int a, int b)
    {
        if (a > b)
            (a, b) = (b, a);
        if (a == Empty || a == b)
            return b;
        if (Cache.TryGet(unionTag, a, b, out var known))
            return known;
        var mark = Mark;
        var right = Nodes.Edges(b);
        var j = 0;
        foreach (var (value, child) in Nodes.Edges(a))
        {
            for (; j < right.Length && right[j].Value < value; j++)
                Push(right[j].Value, right[j].Child);
            Push(value, j < right.Length && right[j].Value == value ? Union(child, right[j++].Child) : child);
        }
        for (; j < right.Length; j++)
            Push(right[j].Value, right[j].Child);
        return Cache.Put(unionTag, a, b, Build(mark, a, b));
    }

    public int Intersect(int a, int b)
    {
        if (a > b)
            (a, b) = (b, a);
        if (a == Empty || a == b)
            return a;
        if (Cache.TryGet(intersectTag, a, b, out var known))
            return known;
        var mark = Mark;
        var (narrow, wide) = Nodes.Edges(a).Length <= Nodes.Edges(b).Length ? (a, b) : (b, a);
        CountEdges(Nodes.Edges(narrow).Length);
        foreach (var (value, child) in Nodes.Edges(narrow))
            Push(value, Intersect(child, Nodes.Child(wide, value)));
        return Cache.Put(intersectTag, a, b, Build(mark, a, b));
    }

    public int Subtract(int a, int b)
    {
        if (a == Empty || a == b)
            return Empty;
        if (b == Empty)
            return a;
        if (Cache.TryGet(subtractTag, a, b, out var known))
            return known;
        var mark = Mark;
        var right = Nodes.Edges(b);
        var isNarrow = Nodes.Edges(a).Length < right.Length / 8;
        CountEdges(Nodes.Edges(a).Length);
        var j = 0;
        foreach (var (value, child) in Nodes.Edges(a))
        {
            while (!isNarrow && j < right.Length && right[j].Value < value)
                j++;
            var taken = isNarrow ? Nodes.Child(b, value) : j < right.Length && right[j].Value == value ? right[j].Child : Empty;
            Push(value, Subtract(child, taken));
        }
        return Cache.Put(subtractTag, a, b, Build(mark, a, a));
    }

    /// <summary>
    /// A result is often one of the operands, whose edges are at hand: that saves a look-up in the large table.
    /// </summary>
    public int Build(int mark, int likely, int alsoLikely)
    {
        var list = Pop(mark);
        if (list.IsEmpty)
            return Empty;
        return Same(list, Nodes.Edges(likely)) ? likely : Same(list, Nodes.Edges(alsoLikely)) ? alsoLikely : Nodes.Intern(list);
    }

    // The tick of a new node or a cache entry stands for a few edges. A node may have a million, and be neither.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void CountEdges(int count)
    {
        if (count > EdgesInATick)
            Budget.Count((long)StepsForAnEdge * count);
    }

    private ReadOnlySpan<Edge> Since(int mark) => pending.AsSpan(mark, Mark - mark);
}
