using Dmc2Ispl.Text;

namespace Dmc2Ispl.Networks;

/// <summary>A top-level formula or query. Its text is as written, on one line, without <c>expect</c> and the semicolon.</summary>
internal abstract record Property(string Text, TextSpan Span);

/// <summary>A property of the configurations, in every order of steps.</summary>
internal abstract record ModelProperty(Formula Formula, string Text, TextSpan Span) : Property(Text, Span);

internal sealed record Claim(Formula Formula, bool Expected, string Text, TextSpan Span) : ModelProperty(Formula, Text, Span);

internal enum Extreme { Min, Max }

/// <summary><c>Pmin=? [F formula]</c> or <c>Pmax=? [F formula]</c>.</summary>
internal sealed record Query(Extreme Extreme, Formula Formula, Expectation? Expected, string Text, TextSpan Span)
    : ModelProperty(Formula, Text, Span);

internal enum Comparison { Equal, AtMost, AtLeast }

internal sealed record Expectation(Comparison Comparison, double Value)
{
    /// <summary>The tolerance is relative above 1.</summary>
    public bool IsMetBy(double found, double tolerance)
    {
        var slack = tolerance * Math.Max(1, Math.Abs(Value));
        return (Comparison == Comparison.AtMost || found >= Value - slack)
            && (Comparison == Comparison.AtLeast || found <= Value + slack);
    }

    /// <summary>Whether a figure above 0 is missed by more than a factor of two, as the tolerance lets a tiny one be.</summary>
    public bool IsFarFrom(double found) => Value > 0
        && ((Comparison != Comparison.AtMost && found < Value / 2) || (Comparison != Comparison.AtLeast && found > 2 * Value));
}
