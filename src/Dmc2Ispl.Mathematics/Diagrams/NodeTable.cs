using System.Collections;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Dmc2Ispl.Core.Resources;

namespace Dmc2Ispl.Mathematics.Diagrams;

internal readonly record struct Edge(int Value, int Child);

/// <summary>
/// The nodes of all diagrams, each stored once. A node lists its non-empty children by ascending value. No level is skipped, so
/// a node need not store its level, and the same table holds diagrams over any choice of variables.
/// </summary>
internal sealed class NodeTable(Budget budget)
{
    public const int Empty = 0;

    /// <summary>Where every path ends.</summary>
    public const int End = 1;

    /// <summary>What a message says that memory was wanted for.</summary>
    public const string Purpose =
        "the decision diagrams of exploring and checking, which grow fast where many values depend on each other";

    private const int Freed = -1;

    private ChunkedArray<StoredNode> nodes = WithTerminals(budget);
    private ChunkedArray<Edge> edges = new(budget);
    private HashSlot[] slots = new HashSlot[1 << 10];
    private int slotsUsed;
    private int firstFree;

    /// <summary>One more than the highest node number.</summary>
    public int Extent => nodes.End;

    public int Count { get; private set; }

    /// <summary>Grows with the memory in use.</summary>
    public long Weight => Count + (edges.End / 4L);

    /// <summary>The span stays valid while the node lives, because shelves are replaced and never rearranged.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ReadOnlySpan<Edge> Edges(int node)
    {
        ref var entry = ref nodes[node];
        return entry.Count == 1 ? new ReadOnlySpan<Edge>(in entry.Only) : edges.Slice(entry.Only.Child, entry.Count);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Child(int node, int value)
    {
        ref var entry = ref nodes[node];
        if (entry.Count == 1)
            return entry.Only.Value == value ? entry.Only.Child : Empty;
        var list = edges.Slice(entry.Only.Child, entry.Count);
        // Most values count up from 0, and then stand at their own index.
        return (uint)value < (uint)list.Length && list[value].Value == value ? list[value].Child : Search(list, value);
    }

    private static int Search(ReadOnlySpan<Edge> list, int value)
    {
        int low = 0, high = list.Length - 1;
        while (low <= high)
        {
            var middle = (low + high) >>> 1;
            var edge = list[middle];
            if (edge.Value == value)
                return edge.Child;
            if (edge.Value < value)
                low = middle + 1;
            else
                high = middle - 1;
        }
        return Empty;
    }

    public int Intern(ReadOnlySpan<Edge> list)
    {
        if (list.IsEmpty)
            return Empty;
        var newest = list[0].Child;
        foreach (var edge in list)
            newest = Math.Max(newest, edge.Child);
        var first = nodes[newest].FirstParent;
        if (first == Empty)
        {
            first = Store(list);
            return nodes[newest].FirstParent = first;
        }
        return first != Freed && Same(Edges(first), list) ? first : InternByHash(list);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static bool Same(ReadOnlySpan<Edge> a, ReadOnlySpan<Edge> b)
    {
        if (a.Length != b.Length)
            return false;
        for (var i = 0; i < a.Length; i++)
        {
            if (a[i].Child != b[i].Child || a[i].Value != b[i].Value)
                return false;
        }
        return true;
    }

    private int InternByHash(ReadOnlySpan<Edge> list)
    {
        var hash = Hash(list);
        var mask = slots.Length - 1;
        var at = hash & mask;
        for (; slots[at].Node != Empty; at = (at + 1) & mask)
        {
            if (slots[at].Hash == hash && Same(Edges(slots[at].Node), list))
                return slots[at].Node;
        }
        var node = Store(list);
        slots[at] = new(hash, node);
        if (++slotsUsed > slots.Length / 8 * 5)
            Rehash(2L * slots.Length, live: null);
        return node;
    }

    /// <summary>Frees every node that no root reaches, and says which are left. Those keep their numbers.</summary>
    public BitArray KeepOnly(Stack<int> roots)
    {
        var live = new BitArray(Extent) { [Empty] = true, [End] = true };
        long liveEdges = 0;
        while (roots.TryPop(out var node))
        {
            if (live[node])
                continue;
            budget.Cancellation.ThrowIfCancellationRequested();
            live[node] = true;
            liveEdges += nodes[node].Count > 1 ? nodes[node].Count : 0;
            foreach (var edge in Edges(node))
                roots.Push(edge.Child);
        }

        // Moving the edges takes their memory twice over, so it must free a good part.
        var compact = liveEdges < edges.End / 3 * 2;
        var kept = compact ? new ChunkedArray<Edge>(budget) : edges;
        (Count, firstFree) = (0, Empty);
        for (var number = Extent - 1; number >= End; number--)
        {
            ref var node = ref nodes[number];
            if (!live[number])
            {
                (node, firstFree) = (new() { Only = new(firstFree, 0) }, number);
                continue;
            }
            Count += number == End ? 0 : 1;
            if (node.FirstParent > 0 && !live[node.FirstParent])
                node.FirstParent = Freed;
            if (compact && node.Count > 1)
                node.Only = new(0, Copy(Edges(number), ref kept));
        }
        edges = kept;
        Rehash(slots.Length, live);
        return live;
    }

    private static int Copy(ReadOnlySpan<Edge> list, ref ChunkedArray<Edge> into)
    {
        var address = into.Append(list.Length);
        list.CopyTo(into.Slice(address, list.Length));
        return address;
    }

    private static int Hash(ReadOnlySpan<Edge> list)
    {
        ulong hash = 0;
        foreach (var word in MemoryMarshal.Cast<Edge, ulong>(list))
        {
            hash = (hash + word) * 0x9E3779B97F4A7C15;
            hash ^= hash >> 29;
        }
        return (int)((hash * 0xBF58476D1CE4E5B9) >> 32);
    }

    private int Store(ReadOnlySpan<Edge> list)
    {
        budget.Tick();
        Count++;
        var node = firstFree;
        if (node != Empty)
            firstFree = nodes[node].Only.Value;
        else
            node = nodes.Append(1);
        nodes[node] = new() { Count = list.Length, Only = list.Length == 1 ? list[0] : new(0, Copy(list, ref edges)) };
        return node;
    }

    private void Rehash(long size, BitArray? live)
    {
        var old = slots;
        slots = HugePages.NewTable<HashSlot>(size, budget, Purpose);
        var mask = slots.Length - 1;
        slotsUsed = 0;
        foreach (var slot in old)
        {
            if (slot.Node == Empty || (live is not null && !live[slot.Node]))
                continue;
            var at = slot.Hash & mask;
            while (slots[at].Node != Empty)
                at = (at + 1) & mask;
            slots[at] = slot;
            slotsUsed++;
        }
    }

    private static ChunkedArray<StoredNode> WithTerminals(Budget budget)
    {
        var nodes = new ChunkedArray<StoredNode>(budget);
        nodes.Append(End + 1);
        return nodes;
    }

    // Most nodes have one edge, which stands in Only. Otherwise Only.Child is where the edges start; in a free node,
    // Only.Value is the next free one.
    private struct StoredNode
    {
        public int Count;
        public Edge Only;

        // The first node that had this one as its highest-numbered child. It is not in the hash table: most nodes are built
        // on a child just made, and this spares them a look-up far away in memory.
        public int FirstParent;
    }

    private readonly record struct HashSlot(int Hash, int Node);
}
