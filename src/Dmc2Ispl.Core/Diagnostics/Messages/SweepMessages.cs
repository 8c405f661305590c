using Dmc2Ispl.Core.Text;

namespace Dmc2Ispl.Core.Diagnostics.Messages;

internal static partial class Errors
{
    /// <param name="matches">How many results the words fit.</param>
    public static Diagnostic NoSuchResult(string option, string words, int matches, string choices) => new(
        "DMC1910", Severity.Error, null,
        $"{option} needs one result, and {Quoting.Code(words)} names {(matches == 0 ? "none" : $"{matches}")}.",
        choices.Length == 0
            ? "The file has no query or formula."
            : $"Give the name from a `let`, or the number of a line: {choices}.");

    public static Diagnostic NoCrossing(string finding, string hint) =>
        new("DMC1911", Severity.Error, null, $"--solve has found no solution. {finding}.", hint);
}

internal static partial class Notes
{
    public static Diagnostic RepeatedDefine(string name, string value) => new(
        "DMC1900", Severity.Note, null,
        $"-D sets {Quoting.Code(name)} more than once, and only the last counts: {Quoting.Code(value)}.",
        "To check several values, give `sweep` a list, as in -D n=2,4,8.");

    public static Diagnostic OutputIsCsv(string output) => new(
        "DMC1901", Severity.Note, null, $"'{output}' gets CSV, whatever its name says.",
        "A sweep writes CSV, or a plot if the name ends in .svg.");

    public static Diagnostic RowsKept(int finished, int total, string file) =>
        new("DMC1902", Severity.Note, null, $"The finished rows, {finished} of {total}, are in '{file}'.");

    public static Diagnostic RowsNotKept(string file, string reason) => new(
        "DMC1903", Severity.Note, null, $"Cannot write '{file}', so an interruption would lose the finished rows. {reason}.");

    public static Diagnostic SearchEnded(string finding, IEnumerable<string> caveats) =>
        new("DMC1912", Severity.Note, null, finding) { Notes = [.. caveats] };
}
