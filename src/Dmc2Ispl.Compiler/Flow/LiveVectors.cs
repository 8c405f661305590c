using System.Numerics;
using Dmc2Ispl.Circuits;
using Dmc2Ispl.Quantum;
using Dmc2Ispl.Resources;

namespace Dmc2Ispl.Flow;

/// <summary>
/// Unit vectors over the qubits that are alive at one point of a walk. Those that one operation makes are the same array if they
/// are the same state.
/// </summary>
internal sealed class LiveVectors(Budget budget)
{
    // Well above rounding, and so far below the tolerance that merging cannot add up to a change of verdict.
    private const double Alike = 1e-11, BucketWidth = 1e-8;

    private readonly List<Wire> qubits = [];
    private readonly Dictionary<long, List<Complex[]>> buckets = [];
    private Complex[] probe = [];

    /// <summary>The number of amplitudes that it has gone through.</summary>
    public long Work { get; private set; }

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

    /// <summary>The state after an operator, and its squared length. Null if that is no more than the least.</summary>
    public (Complex[] Vector, double Chance)? Apply(Complex[] vector, Kraus kraus, int[] bits, double least)
    {
        Complex[]? sum = null;
        foreach (var (coefficient, product) in kraus.Terms)
        {
            var term = Widened(vector);
            foreach (var matrix in product)
                Apply(term, matrix, bits);
            for (var i = 0; i < term.Length && kraus.Terms.Length > 1; i++)
                term[i] = (coefficient * term[i]) + (sum?[i] ?? 0);
            sum = term;
        }
        var chance = Squared(sum);
        return chance <= least ? null : (Named(sum!, chance), chance);
    }

    /// <summary>
    /// The vector with a state in the place of |0...0> on some qubits; with no state, only its new qubits are added.
    /// </summary>
    public Complex[] Load(Complex[] vector, Complex[]? state, int[] bits)
    {
        var (loaded, all) = (Widened(vector), bits.Sum());
        for (var value = (state?.Length ?? 0) - 1; value >= 0; value--)
        {
            var offset = 0;
            for (var i = 0; i < bits.Length; i++)
                offset |= ((value >> (bits.Length - 1 - i)) & 1) * bits[i];
            for (var rest = 0; rest < vector.Length; rest = ((rest | all) + 1) & ~all)
                loaded[rest | offset] = vector[rest] * state![value];
        }
        return Named(loaded, Squared(loaded));
    }

    /// <summary>
    /// What is left without a qubit: one state, or two that span its mixed one. Only that span decides what is still possible.
    /// </summary>
    public Complex[][] Without(Complex[] vector, int bit)
    {
        var (large, small) = (New(vector.Length / 2), New(vector.Length / 2));
        for (var i = 0; i < large.Length; i++)
            (large[i], small[i]) = (vector[i + (i & -bit)], vector[i + (i & -bit) + bit]);
        if (Squared(large) < Squared(small))
            (large, small) = (small, large);
        var weight = Squared(large);
        return Apart(small, large, Dot(large, small) / weight) <= Tolerance.Equal * Tolerance.Equal
            ? [Named(large, weight)]
            : [Named(large, weight), Named(small, Squared(small))];
    }

    private void Apply(Complex[] vector, ControlledMatrix gate, int[] bits)
    {
        var (controls, target, (a, b, c, d)) = (0, bits[gate.Target], gate.Matrix);
        foreach (var control in gate.Controls)
            controls |= bits[control];
        var fixedBits = controls | target;
        for (var rest = 0; rest < vector.Length; rest = ((rest | fixedBits) + 1) & ~fixedBits)
        {
            ref Complex zero = ref vector[rest | controls], one = ref vector[rest | fixedBits];
            (zero, one) = ((a * zero) + (b * one), (c * zero) + (d * one));
        }
        Work += vector.Length;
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
        Work += length;
        return new Complex[length];
    }

    // The overlap with a fixed unit vector moves no further than the state does, so an equal one is in this bucket or the next.
    private Complex[] Named(Complex[] vector, double squared)
    {
        var scale = 1 / Math.Sqrt(squared);
        for (var i = 0; i < vector.Length; i++)
            vector[i] *= scale;
        if (probe.Length < vector.Length)
            probe = [.. Enumerable.Range(0, vector.Length)
                .Select(i => Complex.FromPolarCoordinates(Noise.AwayFromZero((ulong)i), i * (double)i))];
        var print = Dot(vector, probe).Magnitude / Math.Sqrt(vector.Length);
        for (var bucket = BucketOf(print - (2 * Alike)); bucket <= BucketOf(print + (2 * Alike)); bucket++)
        {
            foreach (var known in buckets.GetValueOrDefault(bucket) ?? [])
            {
                if (Apart(vector, known, Dot(known, vector)) <= Alike * Alike)
                    return known;
            }
        }
        if (!buckets.TryGetValue(BucketOf(print), out var list))
            buckets[BucketOf(print)] = list = [];
        list.Add(vector);
        return vector;

        static long BucketOf(double print) => (long)(print / BucketWidth);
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
