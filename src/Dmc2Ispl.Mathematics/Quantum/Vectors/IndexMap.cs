using System.Numerics;

namespace Dmc2Ispl.Mathematics.Quantum.Vectors;

/// <summary>Moves the bits of an index: bit i becomes the mask <c>images[i]</c>, which is 0 for a bit that is dropped.</summary>
internal sealed class IndexMap
{
    private readonly long[] images;

    public IndexMap(long[] images)
    {
        this.images = images;
        Low = new long[VectorBlocks.LengthFor(images.Length)];
        for (var i = 1; i < Low.Length; i++)
            Low[i] = Low[i & (i - 1)] | images[BitOperations.TrailingZeroCount(i)];
    }

    public int BitCount => images.Length;

    /// <summary>The images of the indices in the first block.</summary>
    public long[] Low { get; }

    public long this[long index]
    {
        get
        {
            var image = 0L;
            for (; index != 0; index &= index - 1)
                image |= images[BitOperations.TrailingZeroCount(index)];
            return image;
        }
    }

    public static long All(int bitCount) => (1L << bitCount) - 1;

    /// <summary>The first qubit of a vector is the most significant bit of its index.</summary>
    public static long OfPosition(int position, int qubitCount) => 1L << (qubitCount - 1 - position);

    /// <summary>Spreads an index over <paramref name="bits"/>.</summary>
    public static IndexMap Spread(long bits)
    {
        var images = new long[long.PopCount(bits)];
        for (var i = 0; bits != 0; bits &= bits - 1)
            images[i++] = bits & -bits;
        return new(images);
    }

    /// <summary>Keeps only <paramref name="bits"/> of an index, and closes the gaps.</summary>
    public static IndexMap Pack(long bits, int bitCount)
    {
        var images = new long[bitCount];
        for (var next = 1L; bits != 0; bits &= bits - 1, next <<= 1)
            images[BitOperations.TrailingZeroCount(bits)] = next;
        return new(images);
    }

    /// <summary>From an index over the qubits <paramref name="from"/> to one over the same qubits in another order.</summary>
    public static IndexMap Reorder(IReadOnlyList<QubitId> from, ReadOnlySpan<QubitId> to)
    {
        var images = new long[from.Count];
        for (var i = 0; i < from.Count; i++)
            images[from.Count - 1 - i] = OfPosition(to.IndexOf(from[i]), to.Length);
        return new(images);
    }
}
