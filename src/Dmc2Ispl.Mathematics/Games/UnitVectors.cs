using System.Numerics;
using MathNet.Numerics.Distributions;

namespace Dmc2Ispl.Mathematics.Games;

/// <summary>The little linear algebra that the see-saw needs, in place on short arrays.</summary>
internal static class UnitVectors
{
    /// <summary>Uniform on the sphere.</summary>
    public static Complex[] Random(int length, Random random)
    {
        Complex[] vector =
            [.. Enumerable.Range(0, length).Select(_ => new Complex(Normal.Sample(random, 0, 1), Normal.Sample(random, 0, 1)))];
        Normalise(vector);
        return vector;
    }

    public static Complex Inner(Complex[] left, Complex[] right)
    {
        var sum = Complex.Zero;
        for (var i = 0; i < left.Length; i++)
            sum += Complex.Conjugate(left[i]) * right[i];
        return sum;
    }

    public static void Add(Complex[] target, Complex factor, Complex[] other)
    {
        for (var i = 0; i < target.Length; i++)
            target[i] += factor * other[i];
    }

    /// <summary>Gives the length that it had.</summary>
    public static double Normalise(Complex[] vector)
    {
        var length = Math.Sqrt(Inner(vector, vector).Real);
        for (var i = 0; length > 0 && i < vector.Length; i++)
            vector[i] /= length;
        return length;
    }

    /// <summary>Of the Hermitian matrix with this diagonal and this entry above it.</summary>
    public static (double First, Complex Second) TopEigenvector(double first, Complex above, double second)
    {
        var angle = Math.Atan2(2 * above.Magnitude, first - second) / 2;
        return (Math.Cos(angle), Complex.FromPolarCoordinates(Math.Sin(angle), -above.Phase));
    }
}
