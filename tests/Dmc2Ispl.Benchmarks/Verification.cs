using System.Globalization;
using System.Numerics;
using System.Text.Json;

namespace Dmc2Ispl.Benchmarks;

/// <summary>A time counts only with the right answer. Each method gives what is wrong, or null.</summary>
internal static class Verification
{
    public static string? OfCheck(Run run, Workload workload)
    {
        // Status 1 says only that a formula is false.
        if (run.Status is not (0 or 1))
            return run.Failure;
        if (workload.Configurations is { } count && CountOf(run) != count)
            return "wrong count";
        if (workload.Results.IsEmpty)
            return run.Status == 0 ? null : "not as expected";
        using var json = JsonDocument.Parse(run.Output);
        var results = json.RootElement.GetProperty("formulae").EnumerateArray().ToList();
        var right = results.Count == workload.Results.Length
            && results.Zip(workload.Results).All(pair => pair.Second.Value is { } value
            ? Math.Abs(pair.First.GetProperty(pair.First.TryGetProperty("value", out _) ? "value" : "probability")
                .GetDouble() - value) <= 1e-9
            : pair.First.GetProperty("holds").GetBoolean() == pair.Second.Holds);
        return right ? null : "wrong verdict";
    }

    /// <summary>For the report for people, whose verdicts stand third on the lines that start with "line".</summary>
    public static string? OfText(Run run, Workload workload) => run.Status is not (0 or 1) ? run.Failure
        : run.Output.Split('\n').Where(line => line.StartsWith("  line ", StringComparison.Ordinal))
            .Select(line => (bool?)(line.Split(' ', StringSplitOptions.RemoveEmptyEntries)[2] == "TRUE"))
            .SequenceEqual(workload.Results.Select(result => result.Holds)) ? null
        : "wrong verdict";

    public static BigInteger? CountOf(Run run) =>
        run.Status is 0 or 1 && JsonElement.Parse(run.Output).TryGetProperty("configurations", out var count)
            ? BigInteger.Parse(count.GetString()!, CultureInfo.InvariantCulture)
            : null;

    public static string? OfMcmas(Run run, Workload workload)
    {
        if (run.Status != 0)
            return run.WasCut ? null : $"MCMAS ended with status {run.Status}";
        var lines = run.Output.Split('\n', StringSplitOptions.TrimEntries);
        var verdicts = lines.Where(line => line.StartsWith("Formula number", StringComparison.Ordinal))
            .Select(line => (bool?)line.EndsWith("is TRUE in the model", StringComparison.Ordinal));
        if (!verdicts.SequenceEqual(workload.Results.Select(result => result.Holds)))
            return "wrong verdict in MCMAS";
        // MCMAS prints six digits of its count.
        var count = lines.FirstOrDefault(line => line.StartsWith("number of reachable states =", StringComparison.Ordinal));
        return double.TryParse(count?.Split('=')[1], CultureInfo.InvariantCulture, out var states)
            && (workload.Configurations is not { } known || Math.Abs(states / (double)known - 1) < 1e-5)
                ? null : "wrong count in MCMAS";
    }
}
