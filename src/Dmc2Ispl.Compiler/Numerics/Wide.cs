using System.Runtime.CompilerServices;

namespace Dmc2Ispl.Numerics;

/// <summary>A number of about 31 digits, as the sum of two doubles (Dekker).</summary>
internal readonly record struct Wide(double High, double Low) : IPrecise<Wide>
{
    public static double Resolution => 1e-29;

    public static int Slowness => 1;

    public double Rounded => High;

    public static implicit operator Wide(double value) => new(value, 0);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Wide operator -(Wide a, Wide b) => a + new Wide(-b.High, -b.Low);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Wide operator +(Wide a, Wide b)
    {
        var (high, low) = (Sum(a.High, b.High), Sum(a.Low, b.Low));
        var rough = Tidy(high.High, high.Low + low.High);
        return Tidy(rough.High, rough.Low + low.Low);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Wide operator *(Wide a, Wide b)
    {
        var product = a.High * b.High;
        return Tidy(product, Math.FusedMultiplyAdd(a.High, b.High, -product) + ((a.High * b.Low) + (a.Low * b.High)));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Wide operator /(Wide a, Wide b)
    {
        var first = a.High / b.High;
        return Tidy(first, (a - (b * first)).High / b.High);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Wide Sum(double a, double b)
    {
        var sum = a + b;
        var fromB = sum - a;
        return new(sum, a - (sum - fromB) + (b - fromB));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Wide Tidy(double large, double small)
    {
        var sum = large + small;
        return new(sum, small - (sum - large));
    }
}
