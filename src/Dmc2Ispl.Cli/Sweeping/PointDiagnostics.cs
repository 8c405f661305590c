using System.Text.RegularExpressions;
using Dmc2Ispl.Core.Diagnostics;
using Dmc2Ispl.Core.Text;

namespace Dmc2Ispl.Cli.Sweeping;

/// <summary>Says once what several points of a sweep have to say, even where their numbers differ.</summary>
internal static partial class PointDiagnostics
{
    private const int MostNamed = 8;

    /// <param name="total">How many points the sweep has.</param>
    public static IEnumerable<Diagnostic> Merged(ImmutableArray<SweepAxis> axes, IEnumerable<PointOutcome> outcomes, int total)
    {
        // Two that one point has are two faults, however alike they read.
        var all =
            from outcome in outcomes
            from alike in outcome.Diagnostics.GroupBy(each => (each.Code, each.Span, Numbers().Replace(each.Message, "")))
            from each in alike.Index()
            group (outcome.Point.Settings, Diagnostic: each.Item) by (alike.Key, each.Index);
        foreach (var same in all)
        {
            var first = same.First().Diagnostic;
            var points = same.Select(each => Describe(axes, each.Settings)).ToList();
            var where = same.Any(each => each.Diagnostic.Message != first.Message)
                ? $"At {points[0]}. With other numbers, also at {Quoting.Some(points.Skip(1), "; ", MostNamed)}."
                : points.Count == total && total > 1 ? "At every point."
                : $"At {Quoting.Some(points, "; ", MostNamed)}.";
            var namesItsPoint = points is [var only] && first.Span is null
                && first.Message.Contains($" {only};", StringComparison.Ordinal);
            yield return namesItsPoint ? first : first with { Notes = first.Notes.Insert(0, where) };
        }
    }

    public static string Describe(IEnumerable<SweepAxis> axes, IEnumerable<SweepValue> settings) =>
        string.Join(", ", axes.Zip(settings, (axis, value) => $"{axis.Name}={value.Text}"));

    // With the plural of the noun that follows.
    [GeneratedRegex(@"-?\d[\d.]*(?:[eE][-+]?\d+)?|s\b")]
    private static partial Regex Numbers();
}
