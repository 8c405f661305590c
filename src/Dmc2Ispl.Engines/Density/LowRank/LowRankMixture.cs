using System.Numerics;
using Dmc2Ispl.Engines.Circuits;
using Dmc2Ispl.Engines.Density.States;

namespace Dmc2Ispl.Engines.Density.LowRank;

/// <summary>
/// A few unit vectors for some qubits, the first of which is an index's lowest bit. In the mixed state the qubits give way to one
/// number, the handle, which says which vector they are in.
/// </summary>
internal sealed class LowRankMixture(Wire handle, Wire[] qubits, WorkCounter work)
{
    // Further apart than rounding takes two vectors, and far closer than any value can show.
    private const double SameWithin = 1e-13, Buckets = 1e7;

    // Rounding leaves squared lengths of about 1e-30 where there should be none, and more after many gates.
    private const double LeastChance = 1e-21, RoundingChance = 1e-28;

    private readonly Dictionary<long, List<int>> byFingerprint = [];

    public Wire Handle => handle;

    public Wire[] Qubits => qubits;

    public List<Complex[]> Vectors { get; } = [];

    /// <summary>How many entries a table of the vectors would have, at most.</summary>
    public double Entries => Vectors.Sum(vector => Math.Pow(vector.Length - vector.AsSpan().Count(Complex.Zero), 2));

    /// <summary>
    /// Takes a vector, and gives its squared length and the number of its direction; -1 if it is too short to count.
    /// </summary>
    public (int Number, double Chance) Add(Complex[] vector)
    {
        work.Spend(200 + (12L * vector.Length));
        var chance = VectorArithmetic.Dot(vector, vector).Real;
        work.Risks.HasCoherence = true;
        if (chance <= LeastChance)
        {
            work.Risks.HasDropped |= chance > RoundingChance;
            return (-1, 0);
        }
        var (scale, blend) = (1 / Math.Sqrt(chance), Complex.Zero);
        for (var i = 0; i < vector.Length; i++)
        {
            var hash = RowInterner.Hash([i + 1]);
            blend += (vector[i] *= scale) * new Complex((int)hash, (int)(hash >> 32));
        }
        // Two equal vectors on the two sides of a boundary stay apart, which only costs time.
        var fingerprint = (long)(blend.Magnitude / int.MaxValue * Buckets);
        byFingerprint.TryAdd(fingerprint, []);
        foreach (var known in byFingerprint[fingerprint])
        {
            if (AreParallel(Vectors[known], vector))
                return (known, chance);
        }
        byFingerprint[fingerprint].Add(Vectors.Count);
        work.Reserve(Vectors.Count, 0);
        Vectors.Add(vector);
        return (Vectors.Count - 1, chance);
    }

    private bool AreParallel(Complex[] first, Complex[] second)
    {
        work.Spend(8L * first.Length);
        var (phase, distance) = (VectorArithmetic.Dot(first, second), 0.0);
        for (var i = 0; i < first.Length; i++)
        {
            var difference = second[i] - (phase * first[i]);
            distance += (difference.Real * difference.Real) + (difference.Imaginary * difference.Imaginary);
        }
        return distance <= SameWithin * SameWithin;
    }
}
