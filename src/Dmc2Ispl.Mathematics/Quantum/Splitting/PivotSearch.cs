using System.Runtime.Intrinsics;
using Dmc2Ispl.Mathematics.Quantum.Vectors;

namespace Dmc2Ispl.Mathematics.Quantum.Splitting;

/// <summary>
/// Guesses a vector's factors with no search over subsets. Qubits are freed one at a time, the rest staying as in the pivot p.
/// A group B found so far survives if ψ[x]·ψ[p] = ψ[x on B, p elsewhere]·ψ[p on B, x elsewhere] all over the new half of
/// the slice; the groups that fail join the new qubit.
/// </summary>
/// <param name="vector">It must be held in memory.</param>
/// <param name="tolerance">How far from a product the whole unit vector may be.</param>
/// <param name="cancellation">Looked at between chunks.</param>
internal sealed class PivotSearch(StateVector vector, double tolerance, CancellationToken cancellation)
{
    // Within the tolerance of a product, no single amplitude can miss the identity by this many tolerances.
    private const double ProofMargin = 32;
    private const int FewestQubitsToProbe = 8;

    private readonly Multiplier overPivot = new(vector[vector.Pivot].Reciprocal());
    private readonly double squaredProof = ProofMargin * tolerance * vector.Norm * (ProofMargin * tolerance * vector.Norm);

    // Where the last group failed. In a sparse vector the next is likely to fail there too, and nowhere else.
    private long witness;

    /// <summary>
    /// The least relative error of a group that the last run joined to another without proof. If it is infinite, the vector
    /// has no finer factors than that run's groups.
    /// </summary>
    public double LeastDoubt { get; private set; }

    /// <summary>Groups of bits. One survives if its error, relative to the slice's length, is within the threshold.</summary>
    public List<long> Run(double threshold)
    {
        LeastDoubt = double.PositiveInfinity;
        List<long> groups = [];
        for (var bit = 1L; bit < vector.Length; bit <<= 1)
        {
            long joined = bit, free = bit - 1;
            for (var i = groups.Count - 1; i >= 0; i--)
            {
                var error = RelativeError(groups[i], free, bit);
                if (error <= threshold)
                {
                    // A factor of the slice can stay at the pivot from here on, so the tests shrink geometrically.
                    free &= ~groups[i];
                    continue;
                }
                LeastDoubt = Math.Min(LeastDoubt, error);
                joined |= groups[i];
                groups.RemoveAt(i);
            }
            groups.Add(joined);
        }
        return groups;
    }

    private double RelativeError(long group, long free, long bit)
    {
        var count = (int)long.PopCount(free);
        if (count >= FewestQubitsToProbe && FailsAtAProbe(group, free, bit))
            return double.PositiveInfinity;
        var total = count < FewestQubitsToProbe ? Scan(group, free, bit) : ScanChunks(group, free, bit);
        if (total.Witness == 0)
            return Math.Sqrt(total.SquaredError / (total.SquaredNorm + vector[vector.Pivot].SquaredMagnitude()));
        witness = total.Witness;
        return double.PositiveInfinity;
    }

    // An entangled vector nearly always shows it at one of these few places, which saves reading the rest.
    private bool FailsAtAProbe(long group, long free, long bit)
    {
        for (var bits = group; bits != 0; bits &= bits - 1)
        {
            if (FailsAt(bits & -bits) || FailsAt((long)SplitMix.Mix((ulong)bits)))
                return true;
        }
        return FailsAt(free) || FailsAt(witness);

        bool FailsAt(long flips) => Scan(group, 0, (flips & free) | bit).Witness != 0;
    }

    private GroupEvidence ScanChunks(long group, long free, long bit)
    {
        var spread = IndexMap.Spread(free);
        var failed = false;
        var total = default(GroupEvidence);
        foreach (var tally in VectorBlocks.MapChunks(1L << spread.BitCount, ScanChunk, cancellation))
        {
            if (tally.Witness != 0)
                return tally;
            total = new(total.SquaredError + tally.SquaredError, total.SquaredNorm + tally.SquaredNorm, 0);
        }
        return total;

        GroupEvidence ScanChunk(long from, long to)
        {
            var tally = Volatile.Read(ref failed) ? default : Scan(group, spread[to - from - 1], spread[from] | bit);
            if (tally.Witness != 0)
                Volatile.Write(ref failed, true);
            return tally;
        }
    }

    /// <summary>Tests each index that differs from the pivot in all the flipped bits and in any of the free ones.</summary>
    private GroupEvidence Scan(long group, long free, long flipped)
    {
        ref var amplitudes = ref Simd.First(vector.Block(0, 1));
        var (pivot, scale, proof) = (vector.Pivot, overPivot, Vector128.Create(squaredProof));
        // Indices rise, which memory likes, and their differences from the pivot still take every value.
        var first = (pivot ^ flipped) & ~free;
        long pivotInside = pivot & group, pivotOutside = pivot & ~group, choice = 0;
        Vector128<double> errors = default, squares = default;
        do
        {
            var x = first | choice;
            var amplitude = amplitudes.At((nint)x);
            var inside = scale.Times(amplitudes.At((nint)((x & group) | pivotOutside)));
            var error = amplitude - Simd.Multiply(inside, amplitudes.At((nint)((x & ~group) | pivotInside)));
            error *= error;
            if (Vector128.GreaterThanAny(error, proof))
                return new(0, 0, x ^ pivot);
            errors += error;
            squares += amplitude * amplitude;
            choice = (choice - free) & free;
        }
        while (choice != 0);
        return new(errors[0] + errors[1], squares[0] + squares[1], 0);
    }

    /// <summary>A witness other than 0 is the difference from the pivot of an index that proves entanglement.</summary>
    private readonly record struct GroupEvidence(double SquaredError, double SquaredNorm, long Witness);
}
