using System.Collections;
using System.Runtime.CompilerServices;
using Dmc2Ispl.Core.Resources;

namespace Dmc2Ispl.Mathematics.Diagrams;

/// <summary>Results of operations on two nodes. An entry overwrites whatever had its slot, so the size stays bounded.</summary>
internal sealed class OperationCache(NodeTable nodes, Budget budget)
{
    private const int EntryBytes = 16;
    private const long MostEntriesPerNode = 4;

    // In a deep diagram each lost entry loses those below it, so a table that is overwritten again and again must grow in any
    // case.
    private const int MostTurnovers = 3;

    // An eighth of the memory limit at most.
    private readonly long maxEntries = Math.Clamp(budget[Limit.Memory], 0, 1 << 13) * ((1 << 20) / 8 / EntryBytes);
    private CacheEntry[] entries = new CacheEntry[1 << 10];
    private int storesSinceGrowth;
    private int turnovers;
    private int lastTag;

    /// <summary>The first of some numbers that no other operation uses.</summary>
    public int NewTags(int count)
    {
        lastTag = checked(lastTag + count);
        return lastTag - count + 1;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool TryGet(int tag, int a, int b, out int result)
    {
        ref var entry = ref entries[SlotOf(tag, a, b)];
        result = entry.Result;
        return entry.Tag == tag && entry.A == a && entry.B == b;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Put(int tag, int a, int b, int result)
    {
        entries[SlotOf(tag, a, b)] = new(tag, a, b, result);
        if (++storesSinceGrowth > entries.Length)
            Grow();
        budget.Tick();
        return result;
    }

    public void KeepOnly(BitArray live)
    {
        foreach (ref var entry in entries.AsSpan())
        {
            if (!live[entry.A] || !live[entry.B] || !live[entry.Result])
                entry = default;
        }
    }

    private void Grow()
    {
        storesSinceGrowth = 0;
        var isAmple = 2L * entries.Length > Math.Max(1 << 20, MostEntriesPerNode * nodes.Extent);
        if (2L * entries.Length > maxEntries || (isAmple && ++turnovers < MostTurnovers))
            return;
        turnovers = 0;
        var old = entries;
        entries = HugePages.NewTable<CacheEntry>(2L * old.Length, budget, NodeTable.Purpose);
        foreach (var entry in old)
        {
            if (entry.Tag != 0)
                entries[SlotOf(entry.Tag, entry.A, entry.B)] = entry;
        }
    }

    // Nodes made one after another are used one after another, so the first node is left unmixed: their entries share cache
    // lines.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int SlotOf(int tag, int a, int b)
    {
        var mixed = (((ulong)(uint)tag << 32) | (uint)b) * 0x9E3779B97F4A7C15;
        mixed = (mixed ^ (mixed >> 32)) * 0xBF58476D1CE4E5B9;
        return ((int)(mixed >> 32) + a) & (entries.Length - 1);
    }

    private readonly record struct CacheEntry(int Tag, int A, int B, int Result);
}
