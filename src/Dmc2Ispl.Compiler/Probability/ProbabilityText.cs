using System.Globalization;

namespace Dmc2Ispl.Probability;

internal static class ProbabilityText
{
    private const int LargestDenominator = 10_000;

    // Two fractions of that size lie at least 1e-8 apart, so a match this close is seldom chance.
    private const double Match = 1e-12;

    /// <summary>Nine decimals at most. Only an exact 0 or 1 reads as one.</summary>
    public static string Decimal(double value)
    {
        var text = value.ToString(value is > 0 and < 1e-6 ? "0.###e0" : "0.#########", CultureInfo.InvariantCulture);
        return text == "1" && value < 1 ? "1.000000000" : text;
    }

    /// <summary><c>0.125 (1/8)</c></summary>
    public static string WithFraction(double value) =>
        Fraction(value) is { } fraction ? $"{Decimal(value)} ({fraction})" : Decimal(value);

    // The convergents of its continued fraction are the only candidates.
    private static string? Fraction(double value)
    {
        (double Top, double Bottom) before = (1, 0), last = (0, 1);
        for (var rest = value; last.Bottom <= LargestDenominator && rest > 0;)
        {
            var whole = Math.Floor(1 / rest);
            rest = (1 / rest) - whole;
            (before, last) = (last, ((whole * last.Top) + before.Top, (whole * last.Bottom) + before.Bottom));
            if (last.Bottom is > 1 and <= LargestDenominator && Math.Abs((last.Top / last.Bottom) - value) <= Match)
                return string.Create(CultureInfo.InvariantCulture, $"{last.Top}/{last.Bottom}");
        }
        return null;
    }
}
