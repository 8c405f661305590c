using Dmc2Ispl.Core.Text;

namespace Dmc2Ispl.Core.Diagnostics.Messages;

internal static partial class Warnings
{
    public static Diagnostic VacuousImplication(TextSpan left) => new(
        "DMC0451", Severity.Warning, left,
        "This is false in every initial configuration, so the formula holds whatever stands after the ->.",
        "To speak of every moment, write AG (... -> ...).");
}

internal static partial class Notes
{
    public static Diagnostic EmptyPremise(TextSpan left, bool isAtStart) => new(
        "DMC0452", Severity.Note, left,
        $"This premise {(isAtStart ? "does not hold at the start" : "never holds here")}, "
            + "so the -> is true whatever stands after it.",
        isAtStart
            ? "To speak of every moment, write AG (... -> ...)."
            : "EF, with the premise after it, asks whether a run makes it true.");

    public static Diagnostic TrueAtStart(TextSpan span, string op) => new(
        "DMC0455", Severity.Note, span,
        $"What follows {op} is already true at the start, so this says nothing of what the protocol does.",
        $"To ask about the end, write {op} ({{done}} and ...).");

    public static Diagnostic TooCloseToTell(TextSpan query) => new(
        "DMC0461", Severity.Note, query,
        "This value and its expect are too close to tell apart with the digits that are known, so it counts as met.",
        "That does not show that it is met. Near 1, ask for the chance of the opposite, which keeps more digits.");

    public static Diagnostic TableOmits(TextSpan query, string what) => new(
        "DMC0462", Severity.Note, query, $"The sweep gives the bare value of this query, but {what}.",
        "check, with these values after -D, gives the figures.");
}
