using System.Diagnostics;
using Dmc2Ispl.Core.Diagnostics;
using Dmc2Ispl.Engines.StateSpace.Models;
using Dmc2Ispl.Mathematics.Diagrams;

namespace Dmc2Ispl.Cli.Reporting;

/// <summary>The table of <c>--stats</c> for one file.</summary>
internal sealed class StageStatistics
{
    private readonly OrderedDictionary<string, (TimeSpan Time, long PeakBytes)> stages = [];
    private string? sizes;

    /// <summary>A stage that comes again, as for each formula, adds to its row.</summary>
    public void Add(string stage, TimeSpan time)
    {
        using var process = Process.GetCurrentProcess();
        stages[stage] = (stages.GetValueOrDefault(stage).Time + time, process.PeakWorkingSet64);
    }

    public void Measure(Model model) => sizes = (model.HasSubstates ? $"{model.Substates.All.Count} substates, " : "")
        + $"{model.RuleCount} rules, {model.Space.Reachable.NodeCount()} nodes";

    public void Write(TextWriter writer, string fileName)
    {
        writer.WriteLine($"{DiagnosticPrinter.Harmless(fileName)}: {sizes ?? "no model"}");
        writer.WriteLine($"  {"stage",-12}{"time",12}{"peak memory",14}");
        foreach (var (stage, (time, bytes)) in stages)
            writer.WriteLine($"  {stage,-12}{time.TotalMilliseconds,9:F1} ms{bytes / 1048576.0,11:F1} MB");
    }
}
