using System.Runtime.CompilerServices;
using Dmc2Ispl.Core.Resources;

namespace Dmc2Ispl.Mathematics.Diagrams;

/// <summary>A table that grows a shelf at a time, because doubling one array needs three times its memory for a moment.</summary>
internal struct ChunkedArray<T>(Budget budget)
    where T : unmanaged
{
    private const int Shift = 20, Size = 1 << Shift;
    private const string Purpose = NodeTable.Purpose;

    private T[][] shelves = [new T[1 << 9]];

    /// <summary>Where the next entry would go.</summary>
    public int End { get; private set; }

    public readonly ref T this[int address]
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => ref shelves[address >> Shift][address & (Size - 1)];
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public readonly Span<T> Slice(int address, int count) => shelves[address >> Shift].AsSpan(address & (Size - 1), count);

    /// <summary>Makes room for some entries side by side, and gives their address.</summary>
    public int Append(int count)
    {
        if (End >> Shift == shelves.Length || (End & (Size - 1)) + count > shelves[^1].Length)
            Grow(count);
        End += count;
        return End - count;
    }

    private void Grow(int count)
    {
        // The first shelf starts small.
        if (End + (long)count <= Size)
        {
            var grown = HugePages.NewTable<T>(Math.Clamp(2 * shelves[0].Length, End + count, Size), budget, Purpose);
            shelves[0].CopyTo(grown, 0);
            shelves[0] = grown;
            return;
        }
        // Entries too many for one shelf get a longer one, and the addresses of several.
        var spanned = ((count - 1) >> Shift) + 1;
        if ((long)(shelves.Length + spanned) << Shift > int.MaxValue)
            throw budget.Beyond(Limit.Memory, $"No table is large enough for {Purpose}", "A table holds 2^31 entries at most");
        End = shelves.Length << Shift;
        shelves =
            [.. shelves, HugePages.NewTable<T>(Math.Max(count, Size), budget, Purpose),
                .. Enumerable.Repeat<T[]>([], spanned - 1)];
    }
}
