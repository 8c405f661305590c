using System.Globalization;

namespace Dmc2Ispl.Core.Numerics;

internal static class ProbabilityText
{
    /// <summary>Under this, nine decimals hold fewer than six digits.</summary>
    public const double Small = 1e-4;

    private const int LargestDenominator = 10_000;

    // Two fractions of that size lie at least 1e-8 apart, so a match this close is seldom chance.
    private const double Match = 1e-12;

    /// <summary>The value that reads as this one does with so many significant digits.</summary>
    public static double Significant(double value, int digits) =>
        double.Parse(value.ToString($"G{digits}", CultureInfo.InvariantCulture), CultureInfo.InvariantCulture);

    /// <summary>The number between two bounds that has the fewest digits, so that it shows none that are only noise.</summary>
    public static double Shortest(double lower, double upper)
    {
        var middle = (lower + upper) / 2;
        return Enumerable.Range(1, 15).Select(digits => Significant(middle, digits)).Prepend(0)
            .FirstOrDefault(rounded => rounded >= lower && rounded <= upper, middle);
    }

    /// <summary>Six digits at most: <c>1.58783e-6</c>.</summary>
    public static string Scientific(double value) => value.ToString("0.#####e0", CultureInfo.InvariantCulture);

    /// <summary>Nine decimals at most, or six digits of a small distance from 0 or 1.</summary>
    public static string Decimal(double value) => Decimal(Rounding(value));

    public static string Decimal(Estimate estimate) => estimate switch
    {
        { Log10: { } log } => PowerOfTen(log),
        { Value: > 0 and < Small } => Scientific(estimate.Value),
        { IsJustUnderOne: true } => $"1 - {Scientific(ComplementOf(estimate))}",
        _ => estimate.Value.ToString("0.#########", CultureInfo.InvariantCulture),
    };

    /// <summary>The digits of the complement that its error leaves.</summary>
    public static double ComplementOf(Estimate estimate) =>
        Shortest(estimate.Complement - estimate.Above, estimate.Complement + estimate.Below);

    /// <summary><c>0.125 (1/8)</c></summary>
    public static string WithFraction(double value) => WithFraction(Rounding(value));

    public static string WithFraction(Estimate estimate) =>
        Fraction(estimate.Value, LargestDenominator, Match) is var (top, bottom)
            ? $"{Decimal(estimate)} ({top}/{bottom})"
            : Decimal(estimate);

    /// <summary>The simplest fraction that lies this close to a probability, unless that is 0 or 1.</summary>
    public static (int Top, int Bottom)? Fraction(double value, int largestDenominator, double match)
    {
        // The convergents of its continued fraction are the only candidates.
        (double Top, double Bottom) before = (1, 0), last = (0, 1);
        for (var rest = value; last.Bottom <= largestDenominator && rest > 0;)
        {
            var whole = Math.Floor(1 / rest);
            rest = (1 / rest) - whole;
            (before, last) = (last, ((whole * last.Top) + before.Top, (whole * last.Bottom) + before.Bottom));
            if (last.Bottom > 1 && last.Bottom <= largestDenominator && Math.Abs((last.Top / last.Bottom) - value) <= match)
                return ((int)last.Top, (int)last.Bottom);
        }
        return null;
    }

    private static Estimate Rounding(double value) => Estimate.OfProbability(value, 1 - value, 1e-15 * value);

    private static string PowerOfTen(double log)
    {
        var exponent = Math.Floor(log);
        var mantissa = Math.Round(Math.Pow(10, log - exponent), 5);
        return mantissa < 10
            ? string.Create(CultureInfo.InvariantCulture, $"{mantissa}e{exponent}")
            : string.Create(CultureInfo.InvariantCulture, $"1e{exponent + 1}");
    }
}
