using System.Globalization;

namespace Dmc2Ispl.Numerics;

internal static class ProbabilityText
{
    private const int LargestDenominator = 10_000;

    // Two fractions of that size lie at least 1e-8 apart, so a match this close is seldom chance.
    private const double Match = 1e-12;

    /// <summary>The value that reads as this one does with so many significant digits.</summary>
    public static double Significant(double value, int digits) =>
        double.Parse(value.ToString($"G{digits}", CultureInfo.InvariantCulture), CultureInfo.InvariantCulture);

    /// <summary>Nine decimals at most. Only an exact 0 or 1 reads as one.</summary>
    public static string Decimal(double value)
    {
        var text = value.ToString(value is > 0 and < 1e-6 ? "0.###e0" : "0.#########", CultureInfo.InvariantCulture);
        return text == "1" && value < 1 ? "1.000000000" : text;
    }

    /// <summary><c>0.125 (1/8)</c></summary>
    public static string WithFraction(double value) =>
        Fraction(value, LargestDenominator, Match) is var (top, bottom) ? $"{Decimal(value)} ({top}/{bottom})" : Decimal(value);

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
}
