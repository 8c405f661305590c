using System.Globalization;
using Dmc2Ispl.Core.Diagnostics;
using Dmc2Ispl.Core.Diagnostics.Messages;

namespace Dmc2Ispl.Export.Mcmas;

/// <summary>What MCMAS found.</summary>
/// <param name="Verdicts">One for each formula, in order.</param>
/// <param name="States">The number of reachable states as MCMAS prints it, to six digits: <c>24</c>, <c>1.28625e+08</c>.</param>
internal sealed record McmasReport(ImmutableArray<bool> Verdicts, string States)
{
    private const string VerdictStart = "Formula number ", CountStart = "number of reachable states = ";
    private const string True = ", is TRUE in the model", False = ", is FALSE in the model";

    /// <summary>Believes a run only if it is whole and clean. MCMAS also exits with 0 when it has checked nothing.</summary>
    public static Result<McmasReport> Read(McmasOutput output, int formulae)
    {
        var lines = $"{output.Out}\n{output.Error}"
            .Split('\n', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries);
        var verdicts = Array.FindAll(lines, line => line.StartsWith(VerdictStart, StringComparison.Ordinal));
        var counts = Array.FindAll(lines, line => line.StartsWith(CountStart, StringComparison.Ordinal));
        var warning = Array.Find(lines, line => line.StartsWith("warning", StringComparison.OrdinalIgnoreCase));
        var error =
            output.ExitCode != 0 ? Errors.McmasFailed(output.ExitCode, lines)
            : warning is not null ? Errors.McmasGarbled("printed a warning", [warning])
            : verdicts.Length != formulae ? Errors.McmasGarbled($"gave {verdicts.Length} of {formulae} verdicts", lines)
            : !verdicts.Index().All(line => IsVerdict(line.Item, line.Index + 1))
                ? Errors.McmasGarbled("gave a verdict that is unreadable or out of order", verdicts)
            : counts is not [var count] || !IsPositive(count[CountStart.Length..])
                ? Errors.McmasGarbled("counted no reachable states", lines)
            : null;
        if (error is not null)
            return new(null, [error]);
        var truths = verdicts.Select(line => line.EndsWith(True, StringComparison.Ordinal));
        return new(new([.. truths], counts[0][CountStart.Length..]), []);
    }

    private static bool IsVerdict(string line, int number) =>
        line.StartsWith($"{VerdictStart}{number}:", StringComparison.Ordinal)
        && (line.EndsWith(True, StringComparison.Ordinal) || line.EndsWith(False, StringComparison.Ordinal));

    // MCMAS counts in a double, which prints as "inf" past 1e308.
    private static bool IsPositive(string count) =>
        count == "inf" || (double.TryParse(count, CultureInfo.InvariantCulture, out var value) && value >= 1);
}

/// <summary>How a run of MCMAS ended, and what it printed.</summary>
internal sealed record McmasOutput(int ExitCode, string Out, string Error);
