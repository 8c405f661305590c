using System.Numerics;
using Dmc2Ispl.Core.Resources;
using Dmc2Ispl.Engines.Circuits;
using Dmc2Ispl.Mathematics.Quantum;
using Dmc2Ispl.Mathematics.Quantum.Kernels;
using Dmc2Ispl.Mathematics.Quantum.Vectors;

namespace Dmc2Ispl.Engines.Outcomes;

/// <summary>
/// Unit vectors over the qubits that are alive at one point of a search. Those that one operation makes are the same object if
/// they are the same state.
/// </summary>
internal sealed class LiveVectors(Budget budget, WorkMeter cost)
{
    // Well above rounding, and so far below the tolerance that merging cannot add up to a change of verdict.
    private const double Alike = 1e-11, BucketWidth = 1e-8;

    // A smaller part of a mixed state is not scaled up to a unit vector, since its rounding would pass for a state of its own.
    private const double LeastShare = 1e-3;

    private readonly List<Wire> qubits = [];
    private readonly Dictionary<long, List<LiveVector>> buckets = [];
    private Complex[] probe = [];

    /// <summary>Begins an operation, and gives the bit of each of its qubits. Those that are new get the highest.</summary>
    public int[] Begin(ImmutableArray<Wire> wires)
    {
        buckets.Clear();
        qubits.AddRange(wires.Where(wire => !qubits.Contains(wire)));
        budget.Require(Limit.EntangledQubits, qubits.Count,
            "The flow method finds no order of the events that keeps few qubits in use at once");
        return [.. wires.Select(wire => 1 << qubits.IndexOf(wire))];
    }

    public void Remove(Wire qubit) => qubits.Remove(qubit);

    /// <summary>The amplitudes after an operator, and their squared length.</summary>
    public (Complex[] Amplitudes, double Chance) Apply(LiveVector vector, Kraus kraus, int[] bits)
    {
        Complex[]? sum = null;
        foreach (var (coefficient, product) in kraus.Terms)
        {
            var term = Widened(vector.Amplitudes);
            foreach (var matrix in product)
            {
                matrix.ApplyTo(term, bits);
                cost.Add(term.Length);
            }
            for (var i = 0; i < term.Length && kraus.Terms.Length > 1; i++)
                term[i] = (coefficient * term[i]) + (sum?[i] ?? 0);
            sum = term;
        }
        return (sum!, Squared(sum));
    }

    /// <summary>The state that these amplitudes stand for.</summary>
    /// <param name="length">Their length, against that of the likeliest outcome.</param>
    public LiveVector After(LiveVector before, Complex[] amplitudes, double squared, double length = 1) =>
        Named(amplitudes, squared, before.Share, before.Magnification / length);

    /// <summary>
    /// The vector with a state in the place of |0...0> on some qubits; with no state, only its new qubits are added.
    /// </summary>
    public LiveVector Load(LiveVector before, Complex[]? state, int[] bits)
    {
        var vector = before.Amplitudes;
        var (loaded, all) = (Widened(vector), bits.Sum());
        for (var value = (state?.Length ?? 0) - 1; value >= 0; value--)
        {
            cost.Add(bits.Length);
            var offset = 0;
            for (var i = 0; i < bits.Length; i++)
                offset |= ((value >> (bits.Length - 1 - i)) & 1) * bits[i];
            for (var rest = 0; rest < vector.Length; rest = ((rest | all) + 1) & ~all)
                loaded[rest | offset] = vector[rest] * state![value];
        }
        return After(before, loaded, Squared(loaded));
    }

    /// <summary>
    /// What is left without a qubit: one state, or two that span its mixed one. Only that span decides what is still possible.
    /// </summary>
    public LiveVector[] Without(LiveVector before, int bit)
    {
        var vector = before.Amplitudes;
        var (large, small) = (New(vector.Length / 2), New(vector.Length / 2));
        for (var i = 0; i < large.Length; i++)
        {
            large[i] = vector[i + (i & -bit)];
            small[i] = vector[i + (i & -bit) + bit];
        }
        if (Squared(large) < Squared(small))
            (large, small) = (small, large);
        var weight = Squared(large);
        if (Apart(small, large, Dot(large, small) / weight) <= Tolerance.Equal * Tolerance.Equal)
            return [After(before, large, weight)];
        var ratio = Math.Sqrt(Squared(small) / weight);
        if (before.Share * ratio >= LeastShare || ratio > 0.5)
        {
            return
            [
                After(before, large, weight),
                Named(small, Squared(small), Math.Max(LeastShare, before.Share * ratio), before.Magnification / ratio),
            ];
        }
        // As if the qubit were found in |+> or |->: the same mixed state, from two parts of about the same length.
        for (var i = 0; i < large.Length; i++)
        {
            var sum = large[i] + small[i];
            small[i] = large[i] - small[i];
            large[i] = sum;
        }
        return [After(before, large, Squared(large)), After(before, small, Squared(small))];
    }

    private Complex[] Widened(Complex[] vector)
    {
        var widened = New(1 << qubits.Count);
        vector.CopyTo(widened, 0);
        return widened;
    }

    private Complex[] New(int length)
    {
        const int Large = 1 << 12;
        if (length >= Large)
            budget.RequireMemory(16L * length, "the states of the flow method");
        cost.Add(length);
        return new Complex[length];
    }

    // The overlap with a fixed unit vector moves no further than the state does, so an equal one is in this bucket or the next.
    private LiveVector Named(Complex[] vector, double squared, double share, double magnification)
    {
        var scale = 1 / Math.Sqrt(squared);
        for (var i = 0; i < vector.Length; i++)
            vector[i] *= scale;
        if (probe.Length < vector.Length)
            Lengthen(vector.Length);
        var print = Dot(vector, probe).Magnitude / Math.Sqrt(vector.Length);
        for (var bucket = BucketOf(print - (2 * Alike)); bucket <= BucketOf(print + (2 * Alike)); bucket++)
        {
            foreach (var known in buckets.GetValueOrDefault(bucket) ?? [])
            {
                if (Apart(vector, known.Amplitudes, Dot(known.Amplitudes, vector)) > Alike * Alike)
                {
                    cost.Add(vector.Length);
                    continue;
                }
                known.Share = Math.Max(known.Share, share);
                if (magnification < known.Magnification)
                {
                    known.Amplitudes = vector;
                    known.Magnification = magnification;
                }
                return known;
            }
        }
        if (!buckets.TryGetValue(BucketOf(print), out var list))
            buckets[BucketOf(print)] = list = [];
        // With no qubit left, there is nothing to be wrong.
        list.Add(vector.Length == 1 ? new(vector) : new(vector) { Share = share, Magnification = magnification });
        return list[^1];

        static long BucketOf(double print) => (long)(print / BucketWidth);
    }

    private void Lengthen(int length)
    {
        probe = New(length);
        for (var i = 0; i < length; i++)
        {
            budget.Tick();
            probe[i] = Complex.FromPolarCoordinates(SplitMix.AwayFromZero((ulong)i), i * (double)i);
        }
    }

    private static double Squared(ReadOnlySpan<Complex> vector)
    {
        var sum = 0.0;
        foreach (var amplitude in vector)
            sum += amplitude.SquaredMagnitude();
        return sum;
    }

    private static Complex Dot(Complex[] bra, Complex[] ket)
    {
        var sum = Complex.Zero;
        for (var i = 0; i < bra.Length; i++)
            sum += Complex.Conjugate(bra[i]) * ket[i];
        return sum;
    }

    // The squared distance of one vector from a multiple of another.
    private static double Apart(Complex[] vector, Complex[] other, Complex factor)
    {
        var sum = 0.0;
        for (var i = 0; i < vector.Length; i++)
            sum += (vector[i] - (factor * other[i])).SquaredMagnitude();
        return sum;
    }
}
