using System.Numerics;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace Dmc2Ispl.Engines.Stabilizer.Decoding;

/// <summary>
/// Mixes a channel into a dense distribution, in place: entry i becomes the sum of weight * entry (i xor mask). The array is cut
/// into tiles. The tiles that the masks lead between form a coset, which is copied aside and needs nothing from any other.
/// </summary>
internal sealed class XorConvolution
{
    /// <summary>The array has at least 2 to this power of entries.</summary>
    public const int LeastRank = 3;

    private const int MostTileRank = 6;

    private readonly int tileRank;
    private readonly int[] pivots;
    private readonly int[] tileStarts;
    private readonly (int Offset, double Weight)[] terms;

    public XorConvolution(int rank, IReadOnlyList<(int Mask, double Weight)> channel)
    {
        tileRank = Math.Min(rank, MostTileRank);
        var rows = new List<int>();
        var keys = channel.Select(term => KeyOf(term.Mask >> tileRank << tileRank, rows)).ToArray();
        pivots = [.. rows.Select(row => row & -row).Order()];
        tileStarts = new int[1 << rows.Count];
        for (var key = 1; key < tileStarts.Length; key++)
            tileStarts[key] = tileStarts[key & (key - 1)] ^ rows[BitOperations.TrailingZeroCount(key)];
        Cosets = 1 << (rank - tileRank - rows.Count);

        // The copy holds each pair of entries twice, the second time swapped, so that an odd mask needs no shuffle of its own.
        terms = [.. channel.Select((term, i) => (keys[i] << tileRank | term.Mask & ((1 << tileRank) - 1), term.Weight))];
    }

    public int Cosets { get; }

    /// <summary>The number of entries in a coset.</summary>
    public int CosetSize => tileStarts.Length << tileRank;

    public void Apply(Span<double> entries, int firstCoset, int endCoset)
    {
        var copy = new Vector128<double>[CosetSize];
        var tileSize = 1 << tileRank;
        for (var coset = firstCoset; coset < endCoset; coset++)
        {
            var start = coset << tileRank;
            foreach (var pivot in pivots)
                start += start & -pivot;
            for (var tile = 0; tile < tileStarts.Length; tile++)
                CopyOut(Pairs(entries.Slice(start ^ tileStarts[tile], tileSize)), copy.AsSpan(tile << tileRank, tileSize));
            for (var tile = 0; tile < tileStarts.Length; tile++)
                MixIn(Pairs(entries.Slice(start ^ tileStarts[tile], tileSize)), copy, tile << tileRank);
        }
    }

    private static Span<Vector128<double>> Pairs(Span<double> entries) => MemoryMarshal.Cast<double, Vector128<double>>(entries);

    private static int KeyOf(int mask, List<int> rows)
    {
        var key = 0;
        for (var i = 0; mask != 0; i++)
        {
            if (i == rows.Count)
                rows.Add(mask);
            if ((mask & rows[i] & -rows[i]) == 0)
                continue;
            mask ^= rows[i];
            key |= 1 << i;
        }
        return key;
    }

    private static void CopyOut(ReadOnlySpan<Vector128<double>> tile, Span<Vector128<double>> copy)
    {
        for (var i = 0; i < tile.Length; i++)
        {
            copy[2 * i] = tile[i];
            copy[2 * i + 1] = Vector128.Shuffle(tile[i], Vector128.Create(1L, 0L));
        }
    }

    // Four sums at once, since each addition has to wait for the one before it.
    private void MixIn(Span<Vector128<double>> tile, Vector128<double>[] copy, int start)
    {
        for (var i = 0; i < tile.Length; i += 4)
        {
            Vector128<double> a = default, b = default, c = default, d = default;
            foreach (var (offset, weight) in terms)
            {
                var from = (start + 2 * i) ^ offset;
                var weights = Vector128.Create(weight);
                a += weights * copy[from];
                b += weights * copy[from ^ 2];
                c += weights * copy[from ^ 4];
                d += weights * copy[from ^ 6];
            }
            tile[i] = a;
            tile[i + 1] = b;
            tile[i + 2] = c;
            tile[i + 3] = d;
        }
    }
}
