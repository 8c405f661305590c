namespace Dmc2Ispl.Engines.Stabilizer.Sums;

/// <summary>
/// A double with a wider exponent. The chance that thousands of checks all pass is far below the least double, and a result
/// that is conditional on it is still an ordinary number. So nothing underflows, and zero means impossible.
/// </summary>
internal readonly struct ScaledDouble : ISemiring<ScaledDouble>
{
    private const int Step = 512;
    private static readonly double Up = Math.ScaleB(1, Step);
    private static readonly double Down = Math.ScaleB(1, -Step);
    private static readonly double Most = Math.ScaleB(1, Step / 2);
    private static readonly double Least = Math.ScaleB(1, -Step / 2);

    // The value is mantissa * 2^(Step * scale). A mantissa that is not 0 lies between Least and Most.
    private readonly double mantissa;
    private readonly long scale;

    public ScaledDouble(double value, long scale = 0)
    {
        for (; Math.Abs(value) < Least && value != 0; scale--)
            value *= Up;
        for (; Math.Abs(value) > Most && double.IsFinite(value); scale++)
            value *= Down;
        mantissa = value;
        this.scale = scale;
    }

    public static ScaledDouble One => new(1);

    public bool IsZero => mantissa == 0;

    public bool IsNegative => mantissa < 0;

    public double Log10 => Math.Log10(mantissa) + scale * Step * Math.Log10(2);

    public static ScaledDouble operator *(ScaledDouble a, ScaledDouble b) => new(a.mantissa * b.mantissa, a.scale + b.scale);

    public static ScaledDouble operator /(ScaledDouble a, ScaledDouble b) => new(a.mantissa / b.mantissa, a.scale - b.scale);

    public static ScaledDouble operator -(ScaledDouble a, ScaledDouble b) => a + new ScaledDouble(-b.mantissa, b.scale);

    public static ScaledDouble operator +(ScaledDouble a, ScaledDouble b) =>
        a.scale == b.scale ? new(a.mantissa + b.mantissa, a.scale)
        : a.IsZero ? b
        : b.IsZero ? a
        : a.scale > b.scale ? Unaligned(a, b) : Unaligned(b, a);

    public static ScaledDouble PowerOfHalf(int exponent) => new(Math.ScaleB(1, -(exponent % Step)), -(exponent / Step));

    /// <summary>The nearest double, which may be 0 for a value that is not.</summary>
    public double ToDouble() => Math.ScaleB(mantissa, Step * (int)Math.Clamp(scale, -4, 4));

    private static ScaledDouble Unaligned(ScaledDouble large, ScaledDouble small) =>
        large.scale == small.scale + 1 ? new(large.mantissa + small.mantissa * Down, large.scale) : large;
}
