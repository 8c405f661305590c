using Dmc2Ispl.Core.Text;

namespace Dmc2Ispl.Core.Diagnostics.Messages;

// Tables, and arithmetic on the results of queries.
internal static partial class Errors
{
    public static Diagnostic NoSuchEntry(TextSpan span, string table, double index, int count) => new(
        "DMC1650", Severity.Error, span, $"The table {Quoting.Code(table)} has no entry {Quoting.Whole(index)}.",
        count == 0 ? "It is empty." : $"Its entries are numbered from 0 to {count - 1}.");

    public static Diagnostic TableTakesOneIndex(TextSpan span, string table) => new(
        "DMC1651", Severity.Error, span, $"{Quoting.Code(table)} is a table, and takes one index.",
        $"Its first entry is {Quoting.Code($"{table}[0]")}.");

    public static Diagnostic DefinesATable(string table) => new(
        "DMC1652", Severity.Error, null, $"-D sets {Quoting.Code(table)}, which is a table.",
        "-D sets numbers. Make an entry a constant of its own, and set that.");

    public static Diagnostic UnknownResult(TextSpan span, string name, bool isVariable, IEnumerable<string> names) => new(
        "DMC1660", Severity.Error, span, $"No `let` names a result {Quoting.Code(name)}, and there is no such constant.",
        isVariable
            ? $"`Value` does not read variables. Ask about this one first: {Quoting.Code($"let m = Mean=? [{name}];")}"
            : DidYouMean(name, names) ?? "A result gets its name by `let T = Mean=? [time];`.");

    public static Diagnostic ResultHidesConstant(TextSpan span, string name) => new(
        "DMC1661", Severity.Error, span, $"{Quoting.Code(name)} is a constant or a loop variable, so it cannot name a result.");

    public static Diagnostic CircularValue(TextSpan query) =>
        new("DMC1662", Severity.Error, query, "This value depends on itself.");

    public static Diagnostic ValueUndefined(TextSpan query) => new(
        "DMC1663", Severity.Error, query, "With the results that were found, this arithmetic has no value.",
        "It divides by zero, leaves a function's domain, or subtracts an infinite result.");

    public static Diagnostic ValueTooUncertain(TextSpan query) => new(
        "DMC1664", Severity.Limit, query, "The results are not known closely enough for this arithmetic.",
        "It divides by one that may be 0, takes its logarithm, compares two that may be equal, or overflows. "
        + "No option helps.");
}
