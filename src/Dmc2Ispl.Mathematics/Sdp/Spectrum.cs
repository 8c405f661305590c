using System.Numerics;
using Dmc2Ispl.Core.Resources;
using MathNet.Numerics.Providers.LinearAlgebra;

namespace Dmc2Ispl.Mathematics.Sdp;

/// <summary>The eigenvalues of a Hermitian matrix, and its orthonormal eigenvectors as columns in the same order.</summary>
internal sealed record Spectrum(double[] Values, ComplexMatrix Vectors)
{
    public static Spectrum Of(ComplexMatrix hermitian, Budget budget)
    {
        // The library takes three arrays of the matrix's size, and the vectors are a fourth.
        ComplexMatrix.Reserve(2 * hermitian.Rows, budget);
        try
        {
            return hermitian.Norm > 0
                ? Interruptible.Run(hermitian.Rows, () => ByMathNet(hermitian), budget.Cancellation)
                : Trivial();
        }
        catch (MathNet.Numerics.NonConvergenceException)
        {
            // No proof rests on a spectrum that it has not checked, so the bounds will only be poor.
            return Trivial();
        }

        Spectrum Trivial() => new(new double[hermitian.Rows], ComplexMatrix.Identity(hermitian.Rows));
    }

    public static ComplexMatrix Root(ComplexMatrix positive, Budget budget) =>
        Of(positive, budget).Map(value => Math.Sqrt(Math.Max(value, 0)));

    /// <summary>The matrix with the same eigenvectors, and this function of each eigenvalue.</summary>
    public ComplexMatrix Map(Func<double, double> function)
    {
        double[] mapped = [.. Values.Select(function)];
        return (ComplexMatrix.Of(Vectors.Rows, Values.Length, (i, j) => Vectors[i, j] * mapped[j]) * Vectors.Adjoint())
            .Symmetrise();
    }

    /// <summary>The eigenvectors whose eigenvalues pass the test, as columns.</summary>
    public ComplexMatrix Span(Func<double, bool> test)
    {
        int[] chosen = [.. Enumerable.Range(0, Values.Length).Where(index => test(Values[index]))];
        return ComplexMatrix.Of(Vectors.Rows, chosen.Length, (i, j) => Vectors[i, chosen[j]]);
    }

    // MathNet stores by columns.
    private static Spectrum ByMathNet(ComplexMatrix hermitian)
    {
        var (side, provider) = (hermitian.Rows, ManagedLinearAlgebraProvider.Instance);
        var values = new Complex[side];
        ComplexMatrix vectors;
        if (hermitian.Imaginary is null)
        {
            var found = new double[side * side];
            provider.EigenDecomp(true, side, hermitian.Real, found, values, new double[side * side]);
            vectors = ComplexMatrix.Of(side, side, (i, j) => found[(j * side) + i]);
        }
        else
        {
            var found = new Complex[side * side];
            Complex[] entries = [.. Enumerable.Range(0, side * side).Select(at => hermitian[at % side, at / side])];
            for (var i = 0; i < side; i++)
                found[(i * side) + i] = 1;
            provider.EigenDecomp(true, side, entries, found, values, new Complex[side * side]);
            vectors = ComplexMatrix.Of(side, side, (i, j) => found[(j * side) + i]);
        }
        return new([.. values.Select(each => each.Real)], vectors);
    }
}
