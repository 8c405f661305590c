using System.Numerics;

namespace Dmc2Ispl.Mathematics.Binary;

/// <summary>
/// A growing basis of a subspace of so few dimensions that a vector's coefficients fit in one word, its key. A new row takes
/// the next bit, so earlier keys stay right.
/// </summary>
internal sealed class SmallBasis
{
    public const int MostRank = 62;

    private readonly List<SparseBits> rows = [];
    private readonly List<int> pivots = [];

    public int Rank => rows.Count;

    /// <summary>Whether it has outgrown a word, after which keys mean nothing.</summary>
    public bool Overflows => Rank > MostRank;

    public ImmutableArray<SparseBits> Rows => [.. rows];

    /// <summary>The image of a key under the linear map that takes each bit to its entry of <paramref name="images"/>.</summary>
    public static ulong Map(ulong key, ReadOnlySpan<ulong> images)
    {
        var image = 0UL;
        for (; key != 0; key &= key - 1)
            image ^= images[BitOperations.TrailingZeroCount(key)];
        return image;
    }

    /// <summary>Takes rows from the vector until it has no pivot, and gives the key of what was taken.</summary>
    public ulong Reduce(ref SparseBits vector)
    {
        var key = 0UL;
        for (var i = 0; i < rows.Count && !vector.IsZero; i++)
        {
            if (!vector.Contains(pivots[i]))
                continue;
            vector ^= rows[i];
            key |= 1UL << i;
        }
        return key;
    }

    /// <summary>The vector's key, after adding a row if that is needed.</summary>
    public ulong Include(SparseBits vector)
    {
        var key = Reduce(ref vector);
        return vector.IsZero ? key : key | Append(vector, vector.First);
    }

    /// <summary>Adds a reduced vector as a row, with one of its coordinates as the pivot, and gives its key.</summary>
    public ulong Append(SparseBits reduced, int pivot)
    {
        if (Overflows)
            return 0;
        rows.Add(reduced);
        pivots.Add(pivot);
        return 1UL << (Rank - 1);
    }
}
