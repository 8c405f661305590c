using System.Diagnostics;
using Dmc2Ispl.Core.Diagnostics;
using Dmc2Ispl.Core.Text;
using Dmc2Ispl.Engines.Planning;
using Dmc2Ispl.Engines.StateSpace.Models;
using Dmc2Ispl.Mathematics.Diagrams;

namespace Dmc2Ispl.Cli.Reporting;

/// <summary>The table of <c>--stats</c> for one file.</summary>
internal sealed class StageStatistics
{
    private const int MostSubjects = 6;

    private readonly OrderedDictionary<string, (TimeSpan Time, long PeakBytes)> stages = [];
    private string? sizes;

    public PlanLog Plan { get; } = new();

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
        // Questions that went the same way share their lines.
        foreach (var alike in Plan.Entries.GroupBy(
            entry => string.Join('\n', entry.Fates.Select(each => (each.Engine, each.Fate)))))
        {
            var subjects = Quoting.Some(alike.Select(entry => entry.Subject).Distinct(), ", ", MostSubjects);
            writer.WriteLine($"  engines for {DiagnosticPrinter.Harmless(subjects)}:");
            foreach (var fates in alike.SelectMany(entry => entry.Fates).GroupBy(each => each.Engine))
            {
                var steps = fates.Sum(each => each.Steps) is > 0 and var sum ? $" ({sum / 1e6:F1} million steps)" : "";
                writer.WriteLine($"    {fates.Key,-12}{DiagnosticPrinter.Harmless(fates.First().Fate)}{steps}");
            }
        }
    }
}
