using System.Numerics;
using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.LinearAlgebra.Complex;
using Amplitudes = MathNet.Numerics.LinearAlgebra.Vector<System.Numerics.Complex>;

namespace Dmc2Ispl.Tests.Twin.Ends;

/// <summary>Density matrices of all qubits together. Their traces are probabilities.</summary>
internal static class Densities
{
    public static Matrix<Complex> Of(Amplitudes state) => state.OuterProduct(state.Conjugate());

    public static double Weight(this Matrix<Complex> rho) => rho.Trace().Real;

    /// <summary>KρK†, for the K that is the small matrix at these positions.</summary>
    public static Matrix<Complex> After(this Matrix<Complex> rho, Matrix<Complex> small, int[] positions) =>
        rho.Times(small, positions).ConjugateTranspose().Times(small, positions);

    /// <summary>The state of the qubits at these positions, in this order.</summary>
    public static Matrix<Complex> Reduced(this Matrix<Complex> rho, int[] positions)
    {
        var (own, rests) = Offsets(positions, rho.RowCount);
        return DenseMatrix.Create(own.Length, own.Length,
            (row, column) => rests.Aggregate(Complex.Zero, (sum, rest) => sum + rho[rest | own[row], rest | own[column]]));
    }

    private static DenseMatrix Times(this Matrix<Complex> rho, Matrix<Complex> small, int[] positions)
    {
        var (size, entries) = (rho.RowCount, rho.AsColumnMajorArray());
        var (own, rests) = Offsets(positions, size);
        var product = new Complex[entries.Length];
        foreach (var (to, from, factor) in small.EnumerateIndexed().Where(entry => entry.Item3 != Complex.Zero))
        {
            for (var column = 0; column < entries.Length; column += size)
            {
                foreach (var rest in rests)
                    product[column + rest + own[to]] += factor * entries[column + rest + own[from]];
            }
        }
        return new(size, size, product);
    }

    private static (int[] Own, int[] Rests) Offsets(int[] positions, int size)
    {
        var count = BitOperations.Log2((uint)size);
        return (All(positions), All(Indices.Except(positions, count)));

        int[] All(int[] some) => [.. Enumerable.Range(0, 1 << some.Length).Select(value => Indices.Spread(value, some, count))];
    }
}
