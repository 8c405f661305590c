using Dmc2Ispl.Core.Numerics;
using Dmc2Ispl.Core.Text;
using Dmc2Ispl.Mathematics.Markov;

namespace Dmc2Ispl.Language.Properties;

/// <summary>A top-level formula or query. Its text is as written, on one line, without <c>expect</c> and the semicolon.</summary>
internal abstract record Property(string Text, TextSpan Span);

/// <summary>A property of the configurations, in every order of steps.</summary>
internal abstract record ModelProperty(Formula Formula, string Text, TextSpan Span) : Property(Text, Span);

internal sealed record Claim(Formula Formula, bool Expected, string Text, TextSpan Span) : ModelProperty(Formula, Text, Span);

/// <summary><c>Pmin=? [F formula]</c> or <c>Pmax=? [F formula]</c>.</summary>
internal sealed record ReachabilityQuery(Extreme Extreme, Formula Formula, Expectation? Expected, string Text, TextSpan Span)
    : ModelProperty(Formula, Text, Span);

internal enum ExpectedRelation { Equal, AtMost, AtLeast }

/// <summary>How a value stands to an <c>expect</c>. One that is undecided counts as met.</summary>
internal enum Fulfilment { Met, Undecided, Missed }

internal sealed record Expectation(ExpectedRelation Comparison, double Value)
{
    // The gap between doubles just under 1.
    private const double LastDigit = 1.2e-16;

    /// <summary>
    /// Above 0 where the file states a number too near 0 or 1 for a double, such as <c>1 - 2^-64</c>. The value is then 0 or 1,
    /// and the number lies between them, at most this far from it.
    /// </summary>
    public double LostPart { get; init; }

    /// <param name="tolerance">Relative above 1. Near 0 and 1 it shrinks.</param>
    public Fulfilment Judge(Estimate found, double tolerance)
    {
        if (double.IsPositiveInfinity(Value) || double.IsPositiveInfinity(found.Value))
        {
            var side = found.Value < Value ? ExpectedRelation.AtMost : ExpectedRelation.AtLeast;
            return found.Value == Value || Comparison == side ? Fulfilment.Met : Fulfilment.Missed;
        }
        var (excess, slack) = (found.Minus(Value), Slack(tolerance));
        var lowest = excess - found.Below - (Value == 0 ? LostPart : 0);
        var highest = excess + found.Above + (Value == 1 ? LostPart : 0);
        var least = Comparison == ExpectedRelation.AtMost ? double.NegativeInfinity : -slack;
        var most = Comparison == ExpectedRelation.AtLeast ? double.PositiveInfinity : slack;
        return highest < least || lowest > most ? Fulfilment.Missed
            : lowest >= least && highest <= most ? Fulfilment.Met
            : Fulfilment.Undecided;
    }

    /// <summary>As a report gives it: <c>&lt;= 0.25</c>.</summary>
    public override string ToString() =>
        Comparison switch { ExpectedRelation.AtMost => "<= ", ExpectedRelation.AtLeast => ">= ", _ => "" }
        + (LostPart > 0 ? (Value == 0 ? "just over 0" : "just under 1")
            : double.IsPositiveInfinity(Value) ? "inf"
            : Value is > 0 and < ProbabilityText.Small or > 1 - 1e-6 and < 1 ? ProbabilityText.Decimal(AsEstimate())
            : Quoting.Number(Value));

    private Estimate AsEstimate() => Estimate.OfProbability(Value, 1 - Value, LastDigit * Value);

    private double Slack(double tolerance)
    {
        if (Value is 0 or 1)
            return LostPart > 0 ? 0 : tolerance;
        var distance = Math.Min(Math.Abs(Value), Math.Abs(Value - 1));
        var shrunk = (distance / (Comparison == ExpectedRelation.Equal ? 2 : 1000)) + (LastDigit * Math.Abs(Value));
        return Math.Min(tolerance * Math.Max(1, Math.Abs(Value)), shrunk);
    }
}
