using Dmc2Ispl.Core.Text;

namespace Dmc2Ispl.Core.Diagnostics.Messages;

internal static partial class Errors
{
    private const string SeeHelp = "`dmc2ispl --help` lists the commands and options.";

    public static Diagnostic BadUsage(string message, string? hint = null) =>
        new("DMC0701", Severity.Error, null, message, hint ?? SeeHelp);

    public static Diagnostic UnknownArgument(string kind, string word, string? nearest) =>
        BadUsage($"There is no {kind} '{word}'.", nearest is null ? null : $"Did you mean '{nearest}'?");

    public static Diagnostic CannotRead(string reason, string? meant = null) =>
        new("DMC0702", Severity.Error, null, $"Cannot read this file. {reason}.",
            meant is null ? null : $"Did you mean {meant}?");

    public static Diagnostic FolderAsInput() =>
        new("DMC0703", Severity.Error, null, "This is a folder, not a DMC file.", "`check` takes many files: FOLDER/*.dmc.");

    public static Diagnostic CannotWrite(string destination, string reason) =>
        new("DMC0704", Severity.Error, null, $"Cannot write {destination}. {reason}.");

    public static Diagnostic OutputIsInput(string output) =>
        new("DMC0705", Severity.Error, null, $"Writing '{output}' would overwrite the input, or a file that it includes.",
            "Give -o another name.");

    public static Diagnostic NoAgentToDraw(string name, string? nearest) => new(
        "DMC0706", Severity.Error, null, $"--agent names '{name}', who is not in this network.",
        nearest is null ? null : $"Did you mean '{nearest}'?");

    public static Diagnostic DotFailed(string reason) => new(
        "DMC0707", Severity.Error, null, $"Graphviz cannot make the picture. {reason}.",
        "An output name that ends in .dot needs no other program.");

    public static Diagnostic McmasDisagrees(string subject, string theirs, string ours, TextSpan? span = null) => new(
        "DMC0708", Severity.Error, span, $"MCMAS and dmc2ispl DISAGREE on {subject}: MCMAS says {theirs}, dmc2ispl says {ours}.",
        "One of the two programs has a bug, so trust neither result. Please report it with this file.");

    public static Diagnostic TooManyPoints(int most) => new(
        "DMC0711", Severity.Error, null, $"This sweep has more than {most} points.",
        "Take larger steps, or share the values out among several runs, as with GNU parallel.");

    public static Diagnostic CannotPlot(int lines, int most) => new(
        "DMC0712", Severity.Error, null,
        lines == 0
            ? "The file has no query or formula to plot."
            : $"The plot would have {lines} lines, and only {most} stay readable.",
        lines == 0
            ? null
            : "The last constant with several values goes across, and each value of the others gets its own lines.");

    public static Diagnostic NoFormulaOnLine(int line, List<int> lines) => new(
        "DMC0713", Severity.Error, null, $"Line {line} has no formula or query.",
        lines.Count == 0
            ? "Without --line, the chart shows a run that ends."
            : $"The nearest is on line {lines.MinBy(each => Math.Abs(each - line))}.");

    public static Diagnostic Interrupted() => new("DMC0709", Severity.Error, null, "Interrupted before the work was done.");

    public static Diagnostic Internal(Exception exception) => new(
        "DMC0710", Severity.Error, null,
        "Internal error; please report it with this input. "
        + $"{exception.GetType().Name}: {exception.Message.ReplaceLineEndings(" ")}");
}
