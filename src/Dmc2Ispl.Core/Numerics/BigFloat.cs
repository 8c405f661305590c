using System.Numerics;

namespace Dmc2Ispl.Core.Numerics;

/// <summary>
/// A floating-point number of about 290 digits, for loops that are left too rarely for a <see cref="DoubleDouble"/>. Without it,
/// a query on a loop with a choice that is left once in 10^20 rounds is refused (<c>rare-queries</c> in the benchmarks).
/// </summary>
internal readonly struct BigFloat : IExtendedFloat<BigFloat>
{
    private const int Bits = 960, BitsOfADouble = 52;

    private readonly BigInteger mantissa;
    private readonly int exponent;

    private BigFloat(BigInteger mantissa, int exponent)
    {
        var excess = (int)mantissa.GetBitLength() - Bits;
        (this.mantissa, this.exponent) = (mantissa >> excess, exponent + excess);
    }

    public static double Resolution => 1e-270;

    public static int Slowness => 30;

    public double Rounded => Math.ScaleB((double)mantissa, exponent);

    public static implicit operator BigFloat(double value)
    {
        var exponent = value == 0 ? 0 : Math.ILogB(value) - BitsOfADouble;
        return new((long)Math.ScaleB(value, -exponent), exponent);
    }

    public static BigFloat operator +(BigFloat a, BigFloat b) =>
        a.mantissa.IsZero ? b
        : b.mantissa.IsZero ? a
        : a.exponent < b.exponent ? b + a
        : new(a.mantissa + (b.mantissa >> (a.exponent - b.exponent)), a.exponent);

    public static BigFloat operator -(BigFloat a, BigFloat b) => a + new BigFloat(-b.mantissa, b.exponent);

    public static BigFloat operator *(BigFloat a, BigFloat b) => new(a.mantissa * b.mantissa, a.exponent + b.exponent);

    public static BigFloat operator /(BigFloat a, BigFloat b) =>
        new((a.mantissa << Bits) / b.mantissa, a.exponent - b.exponent - Bits);
}
