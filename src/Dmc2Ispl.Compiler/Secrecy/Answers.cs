using Dmc2Ispl.Ensembles;
using Dmc2Ispl.Resources;
using Dmc2Ispl.Secrecy.Programs;
using Dmc2Ispl.Text;

namespace Dmc2Ispl.Secrecy;

internal static class Answers
{
    /// <summary>The bounds that are promised lie at most this far apart.</summary>
    public const double Accuracy = 1e-6;

    // The certificates take the ensemble's operators as exact. This is room for their rounding.
    private const double Rounding = 1e-11;

    /// <summary>
    /// The value is the decimal with the fewest digits between the bounds, so it shows none that are only noise.
    /// </summary>
    public static EndAnswer Of(Bracket bounds, TextSpan span)
    {
        // A bound that is no number proves nothing.
        var lower = double.MaxNumber(0, Math.Min(1, bounds.Lower * (1 - Rounding)));
        var upper = double.MinNumber(1, Math.Max(0, bounds.Upper * (1 + Rounding)));
        if (Math.Abs(upper - lower) > Accuracy)
            throw new LimitException(Errors.BoundsDoNotMeet(span, lower, upper));
        var middle = (lower + upper) / 2;
        var value = Enumerable.Range(0, 16).Select(digits => Math.Round(middle, digits))
            .FirstOrDefault(rounded => rounded >= lower && rounded <= upper, middle);
        return new(value) { Bounds = (lower, upper) };
    }
}
