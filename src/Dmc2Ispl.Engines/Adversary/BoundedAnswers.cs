using Dmc2Ispl.Core.Diagnostics.Messages;
using Dmc2Ispl.Core.Numerics;
using Dmc2Ispl.Core.Resources;
using Dmc2Ispl.Core.Text;
using Dmc2Ispl.Engines.Density;
using Dmc2Ispl.Language.Properties;
using Dmc2Ispl.Mathematics.Sdp;

namespace Dmc2Ispl.Engines.Adversary;

internal static class BoundedAnswers
{
    /// <summary>The bounds that are promised lie at most this far apart.</summary>
    public const double Accuracy = 1e-6;

    // The certificates take the density operators as exact. This is room for their rounding, and for printing 12 digits.
    private const double Rounding = 2e-11;

    // Under this a double soon loses its digits, and then is 0.
    private const double Least = 1e-300;

    public static EndAnswer Impossible => new(0) { Bounds = (0, 0) };

    /// <summary>
    /// The value is the decimal with the fewest digits between the bounds, so it shows none that are only noise.
    /// </summary>
    public static EndAnswer Of(ValueBounds bounds, TextSpan span)
    {
        // A bound that is no number proves nothing.
        var lower = bounds.Lower > Least ? Math.Min(1, bounds.Lower * (1 - Rounding)) : 0;
        var upper = double.MinNumber(1, Math.Max(Least, bounds.Upper * (1 + Rounding)));
        if (Math.Abs(upper - lower) > Accuracy)
            throw new LimitException(Errors.BoundsDoNotMeet(span, lower, upper));
        return new(ProbabilityText.Shortest(lower, upper)) { Bounds = (lower, upper) };
    }

    /// <summary>The same for a value whose error is not relative, to the accuracy that its query promises.</summary>
    public static EndAnswer Within(ValueBounds bounds, EndQuery query, double least = 0, double most = double.PositiveInfinity)
    {
        var room = Rounding * (1 + (double.IsFinite(bounds.Lower) ? Math.Abs(bounds.Lower) : 0));
        var (lower, upper) = (double.MaxNumber(least, bounds.Lower - room), double.MinNumber(most, bounds.Upper + room));
        return Math.Abs(upper - lower) <= query.Tolerance
            ? new(ProbabilityText.Shortest(lower, upper)) { Bounds = (lower, upper) }
            : throw new LimitException(Errors.BoundsStayApart(query.Span, lower, upper, query.Tolerance));
    }
}
