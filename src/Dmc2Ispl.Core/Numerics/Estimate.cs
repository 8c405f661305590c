namespace Dmc2Ispl.Core.Numerics;

/// <summary>A query's value, with how far the true one may lie from it and the digits that one double cannot hold.</summary>
internal sealed record Estimate(double Value)
{
    /// <summary>Under this a double soon loses its digits, and then is 0.</summary>
    public const double Least = 1e-300;

    /// <summary>The true value is at most this much lower.</summary>
    public double Below { get; init; }

    /// <summary>The true value is at most this much higher.</summary>
    public double Above { get; init; }

    /// <summary>One less the value. Where it was summed by itself, it has digits that the value lacks.</summary>
    public double Complement { get; init; } = 1 - Value;

    /// <summary>Only for a positive value under <see cref="Least"/>.</summary>
    public double? Log10 { get; init; }

    public double Error => Math.Max(Below, Above);

    /// <summary>Whether it is near 1, and known to be less.</summary>
    public bool IsJustUnderOne => Complement > Above && Complement < 1e-6;

    /// <summary>A probability, whose error cannot take it past 0 or 1.</summary>
    public static Estimate OfProbability(double value, double complement, double error) =>
        new(value) { Complement = complement, Below = Math.Min(error, value), Above = Math.Min(error, complement) };

    /// <summary>The value less another number, with all its digits near 1 too.</summary>
    public double Minus(double other) => Value is > 0.5 and <= 1 ? 1 - other - Complement : Value - other;
}
