using System.Collections;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Dmc2Ispl.Resources;

namespace Dmc2Ispl.Diagrams;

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

    private const int InitialSize = 1 << 9;

    private Node[] nodes = new Node[InitialSize];
    private Edge[] edges = new Edge[InitialSize];
    private Slot[] slots = new Slot[2 * InitialSize];
    private int edgeCount;
    private int firstFree;

    /// <summary>One more than the highest node number.</summary>
    public int Extent { get; private set; } = End + 1;

    public int Count { get; private set; }

    /// <summary>Grows with the memory in use.</summary>
    public long Weight => Count + (edgeCount / 4L);

    /// <summary>The span stays valid while the node lives, because arrays are replaced and never rearranged.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ReadOnlySpan<Edge> Edges(int node)
    {
        ref var entry = ref nodes[node];
        return entry.Count == 1 ? new ReadOnlySpan<Edge>(in entry.Only) : edges.AsSpan(entry.Only.Child, entry.Count);
    }

    public int Child(int node, int value)
    {
        var list = Edges(node);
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
        var hash = Hash(list);
        var mask = slots.Length - 1;
        var at = hash & mask;
        for (; slots[at].Node != Empty; at = (at + 1) & mask)
        {
            if (slots[at].Hash == hash && MemoryMarshal.AsBytes(Edges(slots[at].Node)).SequenceEqual(MemoryMarshal.AsBytes(list)))
                return slots[at].Node;
        }
        var node = Store(list);
        slots[at] = new(hash, node);
        if (++Count > slots.Length / 8 * 5)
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
            live[node] = true;
            liveEdges += nodes[node].Count > 1 ? nodes[node].Count : 0;
            foreach (var edge in Edges(node))
                roots.Push(edge.Child);
        }

        var kept = Allocate<Edge>(Math.Max(InitialSize, 2 * liveEdges));
        (Count, edgeCount, firstFree) = (0, 0, Empty);
        for (var node = Extent - 1; node > End; node--)
        {
            if (!live[node])
            {
                nodes[node] = new() { Only = new(firstFree, 0) };
                firstFree = node;
                continue;
            }
            Count++;
            if (nodes[node].Count == 1)
                continue;
            Edges(node).CopyTo(kept.AsSpan(edgeCount));
            nodes[node].Only = new(0, edgeCount);
            edgeCount += nodes[node].Count;
        }
        edges = kept;
        Rehash(slots.Length, live);
        return live;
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
        var node = firstFree;
        if (node != Empty)
        {
            firstFree = nodes[node].Only.Value;
        }
        else
        {
            if (Extent == nodes.Length)
                nodes = Grown(nodes, Extent + 1L);
            node = Extent++;
        }

        if (list.Length == 1)
        {
            nodes[node] = new() { Count = 1, Only = list[0] };
            return node;
        }
        if ((long)edgeCount + list.Length > edges.Length)
            edges = Grown(edges, (long)edgeCount + list.Length);
        list.CopyTo(edges.AsSpan(edgeCount));
        nodes[node] = new() { Count = list.Length, Only = new(0, edgeCount) };
        edgeCount += list.Length;
        return node;
    }

    private void Rehash(long size, BitArray? live)
    {
        var old = slots;
        slots = Allocate<Slot>(size);
        var mask = slots.Length - 1;
        foreach (var slot in old)
        {
            if (slot.Node == Empty || (live is not null && !live[slot.Node]))
                continue;
            var at = slot.Hash & mask;
            while (slots[at].Node != Empty)
                at = (at + 1) & mask;
            slots[at] = slot;
        }
    }

    private T[] Grown<T>(T[] array, long needed)
    {
        var grown = Allocate<T>(Math.Max(needed, 2L * array.Length));
        array.CopyTo(grown, 0);
        return grown;
    }

    private T[] Allocate<T>(long length)
    {
        if (length > Array.MaxLength)
            throw budget.Exceeded(Limit.Memory, "The decision diagrams have outgrown the largest possible table");
        budget.RequireMemory(length * Unsafe.SizeOf<T>(), "the decision diagrams");
        return new T[length];
    }

    // Most nodes have one edge, which stands in Only. Otherwise Only.Child is where the edges start; in a free node,
    // Only.Value is the next free one.
    private struct Node
    {
        public int Count;
        public Edge Only;
    }

    private readonly record struct Slot(int Hash, int Node);
}
