namespace Dmc2Ispl.Core.Diagnostics.Messages;

internal static partial class Errors
{
    private const string WithoutMcmas = "Without --mcmas, check needs no other program.";

    public static Diagnostic McmasNotFound(string? chosen) => new(
        "DMC0601",
        Severity.Error,
        null,
        string.IsNullOrEmpty(chosen)
            ? "MCMAS was not found: there is no mcmas on the PATH, and $MCMAS is not set."
            : $"MCMAS was not found: $MCMAS is '{chosen}', and there is no such program.",
        $"Set MCMAS to the path of its executable. {WithoutMcmas}");

    public static Diagnostic McmasNotStarted(string program, string reason) =>
        new("DMC0602", Severity.Error, null, $"MCMAS could not be started from '{program}': {reason}.", WithoutMcmas);

    public static Diagnostic McmasFailed(int status, IEnumerable<string> output) => new(
        "DMC0603",
        Severity.Error,
        null,
        status switch
        {
            // A process that a signal ends has the status 128 plus the signal's number.
            128 + 9 => "MCMAS was killed by signal 9, perhaps because it ran out of memory.",
            > 128 and <= 128 + 64 => $"MCMAS crashed with signal {status - 128}.",
            _ => $"MCMAS failed with exit status {status}.",
        },
        WithoutMcmas)
    { Notes = LastWordsOfMcmas(output) };

    public static Diagnostic McmasGarbled(string what, IEnumerable<string> output) =>
        new("DMC0604", Severity.Error, null, $"MCMAS {what}, so its run cannot be trusted.", WithoutMcmas)
        { Notes = LastWordsOfMcmas(output) };

    private static ImmutableArray<string> LastWordsOfMcmas(IEnumerable<string> output) =>
        [.. output.TakeLast(5)
            .Select(line => $"mcmas: {string.Concat(line.Take(200).Select(c => char.IsControl(c) ? ' ' : c))}")];
}
