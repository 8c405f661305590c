using Dmc2Ispl.Text;

namespace Dmc2Ispl.Networks;

/// <summary>A top-level formula or query. Its text is as written, on one line, without <c>expect</c> and the semicolon.</summary>
internal abstract record Property(Formula Formula, string Text, TextSpan Span);

internal sealed record Claim(Formula Formula, bool Expected, string Text, TextSpan Span) : Property(Formula, Text, Span);

internal enum Extreme { Min, Max }

/// <summary><c>Pmin=? [F formula]</c> or <c>Pmax=? [F formula]</c>.</summary>
internal sealed record Query(Extreme Extreme, Formula Formula, Expectation? Expected, string Text, TextSpan Span)
    : Property(Formula, Text, Span);

internal enum Comparison { Equal, AtMost, AtLeast }

internal sealed record Expectation(Comparison Comparison, double Value);
