using System.Globalization;
using System.Numerics;
using Dmc2Ispl.Core.Numerics;
using Dmc2Ispl.Export.Common;

namespace Dmc2Ispl.Export.Prism;

/// <summary>Writes a move's probabilities so that they add up to exactly 1, which PRISM's exact engine demands.</summary>
internal static class PrismDistribution
{
    private const int LargestDenominator = 65_536;

    // Rounding alone, so that a loop that is seldom left does not magnify the change.
    private const double Match = 1e-14;

    public static SequenceKey<string> Spell(IReadOnlyList<double> probabilities) =>
        new(probabilities.Count == 1 ? ["1"] : Fractions(probabilities) ?? Decimals(probabilities));

    private static ImmutableArray<string>? Fractions(IReadOnlyList<double> probabilities)
    {
        var texts = ImmutableArray.CreateBuilder<string>();
        (BigInteger Top, BigInteger Bottom) sum = (0, 1);
        foreach (var probability in probabilities)
        {
            if (ProbabilityText.Fraction(probability, LargestDenominator, Match) is not var (top, bottom))
                return null;
            texts.Add($"{top}/{bottom}");
            var common = sum.Bottom / BigInteger.GreatestCommonDivisor(sum.Bottom, bottom) * bottom;
            sum = ((sum.Top * (common / sum.Bottom)) + (top * (common / bottom)), common);
        }
        return sum.Top == sum.Bottom ? texts.ToImmutable() : null;
    }

    // Each has 14 digits, however small it is, and the likeliest takes what is left.
    private static ImmutableArray<string> Decimals(IReadOnlyList<double> probabilities)
    {
        var rounded = probabilities.Select(probability => probability.ToString("E13", CultureInfo.InvariantCulture).Split('E'))
            .Select(parts => (
                Digits: BigInteger.Parse(parts[0].Remove(1, 1), CultureInfo.InvariantCulture),
                Places: 13 - int.Parse(parts[1], CultureInfo.InvariantCulture)))
            .ToList();
        var places = rounded.Max(each => each.Places);
        var scaled = rounded.ConvertAll(each => each.Digits * BigInteger.Pow(10, places - each.Places));
        scaled[scaled.IndexOf(scaled.Max())] += BigInteger.Pow(10, places) - scaled.Aggregate(BigInteger.Add);
        return [.. scaled.Select(each => "0." + each.ToString(CultureInfo.InvariantCulture).PadLeft(places, '0').TrimEnd('0'))];
    }
}
