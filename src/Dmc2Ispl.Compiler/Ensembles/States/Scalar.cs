using System.Numerics;
using System.Runtime.CompilerServices;
using Dmc2Ispl.Numerics;

namespace Dmc2Ispl.Ensembles;

/// <summary>
/// A complex number of 31 digits that never underflows. An entry of a density operator is a square of amplitudes, so it takes
/// twice a double's digits to tell an unlikely outcome from an impossible one; and a condition may be as unlikely as 2^-10000.
/// </summary>
internal readonly struct Scalar
{
    public static readonly Scalar Zero, One = 1.0;

    private const int Step = 256;
    private const double Up = 1.157920892373162e77, Down = 1 / Up, Largest = 3.402823669209385e38, Least = 1 / Largest;

    // Gates come as doubles. So where amplitudes should cancel, 1e-16 is left of them, and 1e-32 of their squares.
    private const double FaintShare = 1e-13, VanishingShare = 1e-20;
    private const int NoiseOrder = -73;

    private readonly Wide real, imaginary;
    private readonly int steps;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Scalar(Wide real, Wide imaginary, int steps, bool isFaint) =>
        (this.real, this.imaginary, this.steps, IsFaint) = (real, imaginary, steps, isFaint);

    /// <summary>Whether it stems from a sum that nearly cancelled, and so may be nothing but rounding.</summary>
    public bool IsFaint { get; }

    public bool IsZero => real.High == 0 && imaginary.High == 0;

    /// <summary>For a probability: whether it is 0, or is what rounding has left of 0.</summary>
    public bool IsNoise => IsZero || (IsFaint && Order < NoiseOrder);

    public bool IsPossible => real.High > 0 && !IsNoise;

    /// <summary>The logarithm of its size to base 2, roughly. For zero it is very low, yet safe to add to.</summary>
    public long Order => IsZero ? long.MinValue / 4 : Math.ILogB(Size) + ((long)Step * steps);

    public double Real => Unscaled(real.High);

    /// <summary>The natural logarithm of the real part.</summary>
    public double Log => Math.Log(real.High) + ((double)Step * steps * Math.Log(2));

    public Complex Rounded => new(Unscaled(real.High), Unscaled(imaginary.High));

    public Scalar Conjugate => new(real, Negated(imaginary), steps, IsFaint);

    private double Size => Math.Abs(real.High) + Math.Abs(imaginary.High);

    public static implicit operator Scalar(double value) => Scaled(value, 0, 0, false);

    public static implicit operator Scalar(Complex value) => Scaled(value.Real, value.Imaginary, 0, false);

    public static Scalar operator -(in Scalar a) => new(Negated(a.real), Negated(a.imaginary), a.steps, a.IsFaint);

    public static Scalar operator -(in Scalar a, in Scalar b) => a + -b;

    public static Scalar operator +(in Scalar a, in Scalar b)
    {
        if (a.IsZero)
            return b;
        if (b.IsZero)
            return a;
        if (a.steps != b.steps)
            return a.steps > b.steps ? Unequal(a, b) : Unequal(b, a);
        var real = a.real + b.real;
        var imaginary = a.imaginary.High == 0 ? b.imaginary : a.imaginary + b.imaginary;
        var (left, right, size) = (a.Size, b.Size, Math.Abs(real.High) + Math.Abs(imaginary.High));
        if (size > FaintShare * left)
            return Scaled(real, imaginary, a.steps, a.IsFaint == b.IsFaint ? a.IsFaint : left > right ? a.IsFaint : b.IsFaint);
        return size <= VanishingShare * left || (a.IsFaint && b.IsFaint) ? Zero : Scaled(real, imaginary, a.steps, true);
    }

    public static Scalar operator *(in Scalar a, in Scalar b)
    {
        var (steps, isFaint) = (a.steps + b.steps, a.IsFaint || b.IsFaint);
        if (b.imaginary.High == 0)
            return Scaled(a.real * b.real, a.imaginary.High == 0 ? default : a.imaginary * b.real, steps, isFaint);
        return a.imaginary.High == 0
            ? Scaled(a.real * b.real, a.real * b.imaginary, steps, isFaint)
            : Scaled(
                (a.real * b.real) - (a.imaginary * b.imaginary), (a.real * b.imaginary) + (a.imaginary * b.real), steps, isFaint);
    }

    public static Scalar operator /(in Scalar a, in Scalar b)
    {
        var square = (b.real * b.real) + (b.imaginary * b.imaginary);
        return a * Scaled(b.real / square, Negated(b.imaginary) / square, -b.steps, b.IsFaint);
    }

    private static Scalar Unequal(in Scalar large, in Scalar small) => large.steps > small.steps + 1
        ? large
        : large + new Scalar(Times(small.real, Down), Times(small.imaginary, Down), large.steps, small.IsFaint);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Scalar Scaled(Wide real, Wide imaginary, int steps, bool isFaint)
    {
        var size = Math.Abs(real.High) + Math.Abs(imaginary.High);
        return size is >= Least and <= Largest ? new(real, imaginary, steps, isFaint)
            : size == 0 ? default
            : Rescaled(real, imaginary, steps, isFaint, size < Least);
    }

    private static Scalar Rescaled(Wide real, Wide imaginary, int steps, bool isFaint, bool isSmall) =>
        Scaled(Times(real, isSmall ? Up : Down), Times(imaginary, isSmall ? Up : Down), steps + (isSmall ? -1 : 1), isFaint);

    private static Wide Times(Wide a, double powerOfTwo) => new(a.High * powerOfTwo, a.Low * powerOfTwo);

    private static Wide Negated(Wide a) => new(-a.High, -a.Low);

    private double Unscaled(double part) => steps == 0 ? part : Math.ScaleB(part, Step * Math.Clamp(steps, -16, 16));
}
