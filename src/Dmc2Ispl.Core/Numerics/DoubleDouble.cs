using System.Runtime.CompilerServices;

namespace Dmc2Ispl.Core.Numerics;

/// <summary>A number of about 31 digits, as the sum of two doubles (Dekker).</summary>
internal readonly record struct DoubleDouble(double High, double Low) : IExtendedFloat<DoubleDouble>
{
    public static double Resolution => 1e-29;

    public static int Slowness => 1;

    public double Rounded => High;

    public static implicit operator DoubleDouble(double value) => new(value, 0);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static DoubleDouble operator -(DoubleDouble a, DoubleDouble b) => a + new DoubleDouble(-b.High, -b.Low);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static DoubleDouble operator +(DoubleDouble a, DoubleDouble b)
    {
        var (high, low) = (Sum(a.High, b.High), Sum(a.Low, b.Low));
        var rough = Tidy(high.High, high.Low + low.High);
        return Tidy(rough.High, rough.Low + low.Low);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static DoubleDouble operator *(DoubleDouble a, DoubleDouble b)
    {
        var product = a.High * b.High;
        return Tidy(product, Math.FusedMultiplyAdd(a.High, b.High, -product) + ((a.High * b.Low) + (a.Low * b.High)));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static DoubleDouble operator /(DoubleDouble a, DoubleDouble b)
    {
        var first = a.High / b.High;
        return Tidy(first, (a - (b * first)).High / b.High);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static DoubleDouble Sum(double a, double b)
    {
        var sum = a + b;
        var fromB = sum - a;
        return new(sum, a - (sum - fromB) + (b - fromB));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static DoubleDouble Tidy(double large, double small)
    {
        var sum = large + small;
        return new(sum, small - (sum - large));
    }
}
