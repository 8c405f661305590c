using System.Numerics;
using Dmc2Ispl.Mathematics.Quantum;
using Dmc2Ispl.Mathematics.Quantum.Kernels;

namespace Dmc2Ispl.Engines.Density.LowRank;

/// <summary>
/// Arithmetic on whole vectors. The explorer's engine will not do here: it rounds to the nearest known state within 1e-9 after
/// every step, which is all the error that an end query may have.
/// </summary>
internal sealed class VectorArithmetic(WorkCounter work)
{
    private const long StepsForAPair = 8;
    private const int ShortSum = 64;

    public Complex[] New(int qubits)
    {
        work.Spend(4L << qubits);
        work.Reserve(0, 16L << qubits);
        return new Complex[1L << qubits];
    }

    public static int QubitsOf(Complex[] vector) => BitOperations.Log2((uint)vector.Length);

    /// <summary>The operator's image, without its weight.</summary>
    /// <param name="bits">For each of the operator's positions, its bit in an index.</param>
    public Complex[] Image(Kraus kraus, int[] bits, Complex[] vector)
    {
        Complex[]? sum = null;
        foreach (var (coefficient, product) in kraus.Terms)
        {
            var image = New(QubitsOf(vector));
            for (var i = 0; i < image.Length; i++)
                image[i] = coefficient * vector[i];
            Apply(product, bits, image);
            for (var i = 0; sum is not null && i < image.Length; i++)
                image[i] += sum[i];
            sum = image;
        }
        return sum!;
    }

    public void Apply(ImmutableArray<ControlledMatrix> product, int[] bits, Span<Complex> vector)
    {
        Span<int> masks = stackalloc int[bits.Length];
        for (var i = 0; i < bits.Length; i++)
            masks[i] = 1 << bits[i];
        foreach (var gate in product)
            work.Spend(StepsForAPair * (1L + gate.ApplyTo(vector, masks)));
    }

    /// <summary>What is left where one bit has a value, without that bit.</summary>
    public Complex[] Half(Complex[] vector, int bit, int value)
    {
        var (half, low) = (New(QubitsOf(vector) - 1), (1 << bit) - 1);
        for (var i = 0; i < half.Length; i++)
            half[i] = vector[((i & ~low) << 1) | (value << bit) | (i & low)];
        return half;
    }

    /// <summary>The first has the low bits.</summary>
    public Complex[] Product(Complex[] low, Complex[] high)
    {
        var product = New(QubitsOf(low) + QubitsOf(high));
        for (var i = 0; i < high.Length; i++)
        {
            for (var j = 0; j < low.Length; j++)
                product[(i * low.Length) + j] = high[i] * low[j];
        }
        return product;
    }

    /// <summary>In halves, so that rounding grows with the number of qubits and not with the length.</summary>
    public static Complex Dot(ReadOnlySpan<Complex> bra, ReadOnlySpan<Complex> ket)
    {
        if (bra.Length > ShortSum)
            return Dot(bra[..(bra.Length / 2)], ket[..(bra.Length / 2)]) + Dot(bra[(bra.Length / 2)..], ket[(bra.Length / 2)..]);
        var sum = Complex.Zero;
        for (var i = 0; i < bra.Length; i++)
            sum += Complex.Conjugate(bra[i]) * ket[i];
        return sum;
    }
}
