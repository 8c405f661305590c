using System.Numerics;
using Dmc2Ispl.Core.Resources;

namespace Dmc2Ispl.Mathematics.Binary;

/// <summary>Gaussian elimination over GF(2), a row at a time. The pivot of a row is its least coordinate.</summary>
internal sealed class RowEchelon(int width, WorkMeter work)
{
    private readonly SparseBits[] rows = new SparseBits[width];
    private readonly ulong[] pivots = new ulong[BitKernels.WordsFor(width)];
    private readonly ulong[] scratch = new ulong[BitKernels.WordsFor(width)];

    public int Rank { get; private set; }

    /// <summary>
    /// The rows whose pivots are at least <paramref name="first"/>. They span the vectors that are zero before it.
    /// </summary>
    public IEnumerable<SparseBits> RowsFrom(int first) => rows.Skip(first).Where(row => !row.IsZero);

    public void Add(SparseBits vector)
    {
        var row = Reduce(vector);
        // Many vectors with one first coordinate would each be reduced by all before them, unless the latest takes that row.
        if (!vector.IsZero && vector.Size <= rows[vector.First].Size + 1 && !rows[vector.First].IsZero)
            rows[vector.First] = vector;
        if (row.IsZero)
            return;
        rows[row.First] = row;
        pivots[row.First >> 6] |= 1UL << row.First;
        Rank++;
    }

    /// <summary>The one vector without pivots that differs from this by a sum of rows. It is a linear function.</summary>
    public SparseBits Reduce(SparseBits vector)
    {
        if (Rank == 0 || !vector.Overlaps(pivots))
            return vector;
        vector.AddTo(scratch);
        var first = vector.First >> 6;
        var last = vector.Last >> 6;
        var steps = 0L;
        for (var place = first; place <= last; place++)
        {
            while ((scratch[place] & pivots[place]) is not 0 and var met)
            {
                var row = rows[(place << 6) + BitOperations.TrailingZeroCount(met)];
                row.AddTo(scratch);
                last = Math.Max(last, row.Last >> 6);
                steps += 24 + row.Size;
            }
        }
        var used = scratch.AsSpan(first..(last + 1));
        var rest = SparseBits.FromDense(used, first);
        used.Clear();
        work.Add(steps + used.Length);
        return rest;
    }
}
