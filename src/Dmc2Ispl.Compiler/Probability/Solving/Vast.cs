using System.Numerics;
using Dmc2Ispl.Numerics;

namespace Dmc2Ispl.Probability.Solving;

/// <summary>A floating-point number of about 290 digits, for loops that are too slow for <see cref="Wide"/>.</summary>
internal readonly struct Vast : IPrecise<Vast>
{
    private const int Bits = 960, BitsOfADouble = 52;

    private readonly BigInteger mantissa;
    private readonly int exponent;

    private Vast(BigInteger mantissa, int exponent)
    {
        var excess = (int)mantissa.GetBitLength() - Bits;
        (this.mantissa, this.exponent) = (mantissa >> excess, exponent + excess);
    }

    public static double Resolution => 1e-270;

    public static int Slowness => 30;

    public double Rounded => Math.ScaleB((double)mantissa, exponent);

    public static implicit operator Vast(double value)
    {
        var exponent = value == 0 ? 0 : Math.ILogB(value) - BitsOfADouble;
        return new((long)Math.ScaleB(value, -exponent), exponent);
    }

    public static Vast operator +(Vast a, Vast b) =>
        a.mantissa.IsZero ? b
        : b.mantissa.IsZero ? a
        : a.exponent < b.exponent ? b + a
        : new(a.mantissa + (b.mantissa >> (a.exponent - b.exponent)), a.exponent);

    public static Vast operator -(Vast a, Vast b) => a + new Vast(-b.mantissa, b.exponent);

    public static Vast operator *(Vast a, Vast b) => new(a.mantissa * b.mantissa, a.exponent + b.exponent);

    public static Vast operator /(Vast a, Vast b) => new((a.mantissa << Bits) / b.mantissa, a.exponent - b.exponent - Bits);
}
