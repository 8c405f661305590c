using System.Numerics;
using System.Runtime.InteropServices;

namespace Dmc2Ispl.Mathematics.Binary;

/// <summary>Arithmetic on dense vectors over GF(2), with 64 entries to a word.</summary>
internal static class BitKernels
{
    public static int WordsFor(int bits) => (int)((bits + 63L) >> 6);

    public static void Add(Span<ulong> sum, ReadOnlySpan<ulong> term)
    {
        var sums = MemoryMarshal.Cast<ulong, Vector<ulong>>(sum[..term.Length]);
        var terms = MemoryMarshal.Cast<ulong, Vector<ulong>>(term);
        for (var i = 0; i < terms.Length; i++)
            sums[i] ^= terms[i];
        for (var i = terms.Length * Vector<ulong>.Count; i < term.Length; i++)
            sum[i] ^= term[i];
    }

    /// <summary>For a vector whose other words are zero.</summary>
    public static bool Dot(ReadOnlySpan<ulong> left, ReadOnlySpan<ulong> right, ReadOnlySpan<int> words)
    {
        var total = 0UL;
        foreach (var word in words)
            total ^= left[word] & right[word];
        return (BitOperations.PopCount(total) & 1) == 1;
    }

    public static bool Dot(ReadOnlySpan<ulong> left, ReadOnlySpan<ulong> right)
    {
        var lefts = MemoryMarshal.Cast<ulong, Vector<ulong>>(left);
        var rights = MemoryMarshal.Cast<ulong, Vector<ulong>>(right);
        var total = 0UL;
        if (lefts.Length > 0)
        {
            var lanes = Vector<ulong>.Zero;
            for (var i = 0; i < lefts.Length; i++)
                lanes ^= lefts[i] & rights[i];
            for (var lane = 0; lane < Vector<ulong>.Count; lane++)
                total ^= lanes[lane];
        }
        for (var i = lefts.Length * Vector<ulong>.Count; i < left.Length; i++)
            total ^= left[i] & right[i];
        return (BitOperations.PopCount(total) & 1) == 1;
    }
}
