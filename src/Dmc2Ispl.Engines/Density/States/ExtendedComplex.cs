using System.Numerics;
using System.Runtime.CompilerServices;
using Dmc2Ispl.Core.Numerics;

namespace Dmc2Ispl.Engines.Density.States;

/// <summary>
/// A complex number of 31 digits that never underflows. An entry of a density operator is a square of amplitudes, so it takes
/// twice a double's digits to tell an unlikely outcome from an impossible one; and a condition may be as unlikely as 2^-10000.
/// </summary>
internal readonly struct ExtendedComplex
{
    public static readonly ExtendedComplex Zero, One = 1.0;

    private const int Step = 256;
    private const double Up = 1.157920892373162e77, Down = 1 / Up, Largest = 3.402823669209385e38, Least = 1 / Largest;

    // Gates come as doubles. So where amplitudes should cancel, 1e-16 is left of them, and 1e-32 of their squares.
    private const float FaintLoss = 1e13f, NoiseLoss = 1e22f, VanishingLoss = 1e29f;
    private const double Tiny = 1e-21;

    // A long run of unlikely outcomes cancels at each, but mostly scales the error with the value. So sums that leave more than
    // rounding never make a number noise, however many they are. They stop at a loss that asks for a second evolution.
    private const float MostMildLoss = 1e12f;

    private readonly DoubleDouble real, imaginary;
    private readonly int steps;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private ExtendedComplex(DoubleDouble real, DoubleDouble imaginary, int steps, float loss)
    {
        this.real = real;
        this.imaginary = imaginary;
        this.steps = steps;
        Loss = loss;
    }

    /// <summary>How many times larger the terms were that cancelled to leave it. It is 1 if nothing has cancelled.</summary>
    public float Loss { get; }

    /// <summary>Whether so much has cancelled that, off the diagonal, it may be nothing but the rounding of a gate.</summary>
    public bool IsFaint => Loss > FaintLoss;

    /// <summary>Whether so many mild cancellations have added up that <see cref="Loss"/> no longer follows them.</summary>
    public bool IsLossCapped => Loss == MostMildLoss;

    public bool IsZero => real.High == 0 && imaginary.High == 0;

    /// <summary>For a probability: whether it is 0, or may be what rounding has left of 0.</summary>
    public bool IsNoise => IsZero || Loss > NoiseLoss;

    /// <summary>Whether it is more than rounding, and yet could be lost in a sum with 1.</summary>
    public bool IsTiny => (steps < 0 || (steps == 0 && Size < Tiny)) && !IsFaint && !IsZero;

    public bool IsPossible => real.High > 0 && !IsNoise;

    /// <summary>The logarithm of its size to base 2, roughly. For zero it is very low, yet safe to add to.</summary>
    public long Order => IsZero ? long.MinValue / 4 : Math.ILogB(Size) + ((long)Step * steps);

    public double Real => Unscaled(real.High);

    /// <summary>The natural logarithm of the real part.</summary>
    public double Log => Math.Log(real.High) + ((double)Step * steps * Math.Log(2));

    public Complex Rounded => new(Unscaled(real.High), Unscaled(imaginary.High));

    public ExtendedComplex Conjugate => new(real, Negated(imaginary), steps, Loss);

    private double Size => Math.Abs(real.High) + Math.Abs(imaginary.High);

    public static implicit operator ExtendedComplex(double value) => Scaled(value, 0, 0, 1);

    public static implicit operator ExtendedComplex(Complex value) => Scaled(value.Real, value.Imaginary, 0, 1);

    public static ExtendedComplex operator -(in ExtendedComplex a) => new(Negated(a.real), Negated(a.imaginary), a.steps, a.Loss);

    public static ExtendedComplex operator -(in ExtendedComplex a, in ExtendedComplex b) => a + -b;

    public static ExtendedComplex operator +(in ExtendedComplex a, in ExtendedComplex b)
    {
        if (a.IsZero)
            return b;
        if (b.IsZero)
            return a;
        if (a.steps != b.steps)
            return a.steps > b.steps ? Unequal(a, b) : Unequal(b, a);
        var real = a.real + b.real;
        var imaginary = a.imaginary.High == 0 ? b.imaginary : a.imaginary + b.imaginary;
        var terms = double.MaxNative(a.Size * a.Loss, b.Size * b.Loss);
        var size = Math.Abs(real.High) + Math.Abs(imaginary.High);
        if (terms > size * MostMildLoss && size * FaintLoss > a.Size && Math.Max(a.Loss, b.Loss) <= MostMildLoss)
            return Scaled(real, imaginary, a.steps, MostMildLoss);
        if (terms >= size * VanishingLoss)
            return Zero;
        var least = a.Loss > NoiseLoss && b.Loss > NoiseLoss ? Math.Min(a.Loss, b.Loss) : 1;
        return Scaled(real, imaginary, a.steps, float.MaxNative(least, (float)(terms / size)));
    }

    public static ExtendedComplex operator *(in ExtendedComplex a, in ExtendedComplex b)
    {
        var steps = a.steps + b.steps;
        var loss = float.MaxNative(a.Loss, b.Loss);
        if (b.imaginary.High == 0)
            return Scaled(a.real * b.real, a.imaginary.High == 0 ? default : a.imaginary * b.real, steps, loss);
        return a.imaginary.High == 0
            ? Scaled(a.real * b.real, a.real * b.imaginary, steps, loss)
            : Scaled(
                (a.real * b.real) - (a.imaginary * b.imaginary), (a.real * b.imaginary) + (a.imaginary * b.real), steps, loss);
    }

    /// <summary>
    /// The divisor counts as exact: its error is a factor of all that it divides, which no later sum magnifies.
    /// </summary>
    public static ExtendedComplex operator /(in ExtendedComplex a, in ExtendedComplex b)
    {
        var square = (b.real * b.real) + (b.imaginary * b.imaginary);
        return a * Scaled(b.real / square, Negated(b.imaginary) / square, -b.steps, 1);
    }

    /// <summary>The product of entries of two independent states. Two roundings off the diagonal make one on it.</summary>
    public static ExtendedComplex Joint(in ExtendedComplex a, in ExtendedComplex b) =>
        a.IsFaint && b.IsFaint ? (a * b).WithLoss(Math.Max(2 * NoiseLoss, Math.Max(a.Loss, b.Loss))) : a * b;

    /// <summary>The difference of two results. A plain one would vanish where much has cancelled in them.</summary>
    public static ExtendedComplex Difference(in ExtendedComplex a, in ExtendedComplex b) => a.WithLoss(1) - b.WithLoss(1);

    public ExtendedComplex WithLoss(double loss) => new(real, imaginary, steps, (float)Math.Clamp(loss, 1, VanishingLoss));

    /// <summary>The same number, where the terms that it came from are known to be no larger than 1.</summary>
    public ExtendedComplex FromTermsUpToOne() => steps >= 0 && Size * Loss > 1 ? WithLoss(steps == 0 ? 1 / Size : 1) : this;

    private static ExtendedComplex Unequal(in ExtendedComplex large, in ExtendedComplex small) => large.steps > small.steps + 1
        ? large
        : large + new ExtendedComplex(Times(small.real, Down), Times(small.imaginary, Down), large.steps, small.Loss);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static ExtendedComplex Scaled(DoubleDouble real, DoubleDouble imaginary, int steps, float loss)
    {
        var size = Math.Abs(real.High) + Math.Abs(imaginary.High);
        return size is >= Least and <= Largest ? new(real, imaginary, steps, loss)
            : size == 0 ? default
            : Rescaled(real, imaginary, steps, loss, size < Least);
    }

    private static ExtendedComplex Rescaled(DoubleDouble real, DoubleDouble imaginary, int steps, float loss, bool isSmall) =>
        Scaled(Times(real, isSmall ? Up : Down), Times(imaginary, isSmall ? Up : Down), steps + (isSmall ? -1 : 1), loss);

    private static DoubleDouble Times(DoubleDouble a, double powerOfTwo) => new(a.High * powerOfTwo, a.Low * powerOfTwo);

    private static DoubleDouble Negated(DoubleDouble a) => new(-a.High, -a.Low);

    private double Unscaled(double part) => steps == 0 ? part : Math.ScaleB(part, Step * Math.Clamp(steps, -16, 16));
}
