namespace Dmc2Ispl.Text;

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

    public static Diagnostic MetByTolerance(TextSpan query, double found, double expected) => new(
        "DMC0453", Severity.Note, query,
        $"The value {Quoting.Number(found)} is far from {Quoting.Number(expected)}, "
            + "and counts as expected only because both are so small.",
        "expect allows a difference of 1e-9, or of 1e-6 for Guess and Attack. Compare the value itself.");
}
