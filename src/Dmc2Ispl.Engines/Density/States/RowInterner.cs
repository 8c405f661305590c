using System.Numerics;

namespace Dmc2Ispl.Engines.Density.States;

/// <summary>Numbers rows of one width, in the order in which they are first added.</summary>
internal sealed class RowInterner(int width, WorkCounter work, int capacity = 4)
{
    // Against the limit on entries, a wider row counts as several.
    private const int CellsOfAnEntry = 12;

    private int[] cells = new int[width * RoomFor(capacity)];
    private int[] buckets = new int[2 * RoomFor(capacity)];

    public int Width => width;

    public int Count { get; private set; }

    public ReadOnlySpan<int> this[int index] => cells.AsSpan(index * width, width);

    public static ulong Hash(ReadOnlySpan<int> row)
    {
        ulong hash = 0;
        foreach (var cell in row)
            hash = (BitOperations.RotateLeft(hash, 23) + (uint)cell) * 0x9E3779B97F4A7C15;
        return (hash ^ (hash >> 32)) * 0xD6E8FEB86659FD93;
    }

    /// <summary>The row's number, which is the old <see cref="Count"/> if it is new.</summary>
    public int Add(ReadOnlySpan<int> row)
    {
        var bucket = Find(row);
        if (buckets[bucket] > 0)
            return buckets[bucket] - 1;
        if (2 * Count == buckets.Length)
        {
            Grow();
            bucket = Find(row);
        }
        row.CopyTo(cells.AsSpan(Count * width));
        buckets[bucket] = ++Count;
        return Count - 1;
    }

    /// <summary>Negative if it has not been added.</summary>
    public int IndexOf(ReadOnlySpan<int> row) => buckets[Find(row)] - 1;

    private static int RoomFor(int rows) => (int)BitOperations.RoundUpToPowerOf2((uint)Math.Max(rows, 1));

    private int Find(ReadOnlySpan<int> row)
    {
        var mask = buckets.Length - 1;
        var bucket = (int)(Hash(row) >> 32) & mask;
        while (buckets[bucket] > 0 && !this[buckets[bucket] - 1].SequenceEqual(row))
            bucket = (bucket + 1) & mask;
        return bucket;
    }

    private void Grow()
    {
        work.Reserve(Count * (1L + (width / CellsOfAnEntry)), 2L * Count * (width + 2) * sizeof(int));
        Array.Resize(ref cells, 2 * Count * width);
        buckets = new int[4 * Count];
        for (var index = 0; index < Count; index++)
            buckets[Find(this[index])] = index + 1;
    }
}
