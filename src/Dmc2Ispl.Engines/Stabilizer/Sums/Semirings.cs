namespace Dmc2Ispl.Engines.Stabilizer.Sums;

/// <summary>Weights that multiply along a run and add over runs. The default value is zero.</summary>
internal interface ISemiring<T> where T : struct, ISemiring<T>
{
    static abstract T One { get; }

    bool IsZero { get; }

    static abstract T operator +(T a, T b);

    static abstract T operator *(T a, T b);
}

/// <summary>
/// The expectation semiring: a probability, and the sum over the same runs of probability times a total. The positive and the
/// negative terms of that are kept apart, to show how much of them cancels.
/// </summary>
internal readonly record struct FirstMoment(ScaledDouble Mass, ScaledDouble Gains, ScaledDouble Losses) : ISemiring<FirstMoment>
{
    public static FirstMoment One => new(ScaledDouble.One, default, default);

    public bool IsZero => Mass.IsZero;

    public static FirstMoment operator +(FirstMoment a, FirstMoment b) =>
        new(a.Mass + b.Mass, a.Gains + b.Gains, a.Losses + b.Losses);

    public static FirstMoment operator *(FirstMoment a, FirstMoment b) =>
        new(a.Mass * b.Mass, (a.Mass * b.Gains) + (a.Gains * b.Mass), (a.Mass * b.Losses) + (a.Losses * b.Mass));

    /// <summary>One term of the total, for sure.</summary>
    public static FirstMoment Of(ScaledDouble value, double factor) =>
        value * new ScaledDouble(factor) is var term && term.IsNegative
        ? One with { Losses = default(ScaledDouble) - term }
        : One with { Gains = term };
}

/// <summary>A probability, split by whether none of some alternatives is true or at least one is.</summary>
internal readonly record struct NoneOrSome(ScaledDouble None, ScaledDouble Some) : ISemiring<NoneOrSome>
{
    public static NoneOrSome One => new(ScaledDouble.One, default);

    public bool IsZero => None.IsZero && Some.IsZero;

    public static NoneOrSome operator +(NoneOrSome a, NoneOrSome b) => new(a.None + b.None, a.Some + b.Some);

    public static NoneOrSome operator *(NoneOrSome a, NoneOrSome b) =>
        new(a.None * b.None, a.None * b.Some + a.Some * (b.None + b.Some));
}
