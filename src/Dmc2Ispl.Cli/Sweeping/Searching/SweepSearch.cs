using System.Collections.Concurrent;
using Dmc2Ispl.Cli.Arguments;
using Dmc2Ispl.Core.Diagnostics;
using Dmc2Ispl.Core.Diagnostics.Messages;
using Dmc2Ispl.Core.Numerics;
using Dmc2Ispl.Core.Text;

namespace Dmc2Ispl.Cli.Sweeping.Searching;

/// <summary>
/// <c>--maximise</c>, <c>--minimise</c> or <c>--solve</c>: looks over the range of one constant, narrows in, and says how much
/// that shows. On the way it decides only the result that it is about.
/// </summary>
internal sealed class SweepSearch(SearchGoal goal, SearchRange range)
{
    private const double NegligibleError = 1e-9;

    private Probes? probes;
    private bool isVerdict;

    public string Option => goal.Option;

    /// <summary>How many values the present search has tried.</summary>
    public int Tried => probes?.Count ?? 0;

    public ImmutableArray<SweepValue> FirstOf(ImmutableArray<SweepAxis> axes, ImmutableArray<SweepValue> settings) =>
        At(axes, settings, range.First);

    /// <summary>The row of the value that it finds, with these values of the other constants.</summary>
    /// <param name="mention">Gets the points on the way that have failed.</param>
    public PointOutcome Run(
        PointChecker checker, ImmutableArray<SweepAxis> axes, ImmutableArray<SweepValue> settings, Action<PointOutcome> mention)
    {
        ConcurrentDictionary<double, PointOutcome> failures = [];
        var tried = probes = new(Evaluate);
        var scan = range.Scan();
        checker.InParallel(scan.Count, i => _ = tried[scan[i]]);
        var found = tried.Positions.Count == 0 ? null
            : goal.Kind == SearchKind.Solve ? LevelCrossing.Run(range, tried, new(isVerdict ? 0.5 : goal.Level))
            : GoldenSection.Run(range, tried, goal.Kind == SearchKind.Maximise ? 1 : -1);
        foreach (var (_, failure) in failures.OrderBy(each => each.Key))
            mention(failure);
        if (found is null)
        {
            var empty = new SweepPoint(settings, new Dictionary<SweepColumn, SweepCell>());
            return new(empty, [], HasFailed: true, tried.Positions.Count == 0 ? [] : [NoCrossing(tried)]);
        }
        var outcome = checker.Check(At(axes, settings, found.Position));
        var finding = goal.Kind == SearchKind.Solve ? Crossing(found, tried) : Optimum(found, tried);
        return outcome with { Diagnostics = [.. outcome.Diagnostics, finding] };

        Estimate? Evaluate(double position)
        {
            var point = checker.Check(At(axes, settings, position), goal.Find);
            if (point.Point.Cells.ToList() is not [var (column, cell)])
            {
                failures[position] = point with { Diagnostics = [.. point.Diagnostics.Where(each => each.IsError)] };
                return null;
            }
            isVerdict = column.IsVerdict;
            return cell.Estimate;
        }
    }

    private static string ResultAt(Probes tried, double position) =>
        tried[position]!.Value is var value && double.IsFinite(value) ? Quoting.Number(value) : "inf";

    private ImmutableArray<SweepValue> At(ImmutableArray<SweepAxis> axes, ImmutableArray<SweepValue> settings, double position) =>
        settings.SetItem(axes.TakeWhile(axis => axis.Name != range.Name).Count(), range.At(position));

    private string Setting(double position) => $"{range.Name}={range.At(position).Text}";

    private bool HasSeenAll(Probes tried) => range.IsWhole && tried.Positions.Count > range.Last - range.First;

    private Diagnostic Optimum(Found found, Probes tried)
    {
        var (best, hill) = goal.Kind == SearchKind.Maximise ? ("highest", "peak") : ("lowest", "dip");
        var at = Setting(found.Position);
        List<string> caveats = [];
        if (found.Position == range.First || found.Position == range.Last)
            caveats.Add("That is an end of the range, so a better value may lie beyond it.");
        var ties = tried.Positions.FindAll(each => Probes.Compare(tried[each]!, tried[found.Position]!) == 0);
        if (ties.Count > 1)
            caveats.Add($"Its result cannot be told from others between {Setting(ties[0])} and {Setting(ties[^1])}.");
        if (!HasSeenAll(tried))
        {
            caveats.Add((found.Rivals > 0 ? $"There is more than one {hill}, and only this one was followed. " : "")
                + $"This is a local optimum: another {hill} between the values tried is not ruled out.");
        }
        return Notes.SearchEnded(
            $"Among {range.Description}, {goal.Subject} is {best} at {at}; {Effort(found, tried)}.", caveats);
    }

    private Diagnostic Crossing(Found found, Probes tried)
    {
        var level = Quoting.Number(goal.Level);
        var change = isVerdict ? $"turns {(tried[found.After]!.Value == 1 ? "true" : "false")}"
            : found.Position == found.Before ? $"leaves {level}"
            : $"reaches {level}";
        List<string> caveats = [];
        if (found.Rivals > 0)
            caveats.Add("It does so, or is at that level, elsewhere in the range too. Narrow the range to find those places.");
        if (!isVerdict && Probes.Compare(tried[found.Position]!, new(goal.Level)) != 0)
            caveats.Add($"It is {ResultAt(tried, found.Before)} at the one, and {ResultAt(tried, found.After)} at the other.");
        else if (tried[found.Position]!.Error is > NegligibleError and var error)
            caveats.Add(
                $"There it is known only to {ProbabilityText.Scientific(error)}, so the true crossing may lie further out.");
        if (!HasSeenAll(tried))
            caveats.Add("Further crossings between the values tried are not ruled out.");
        return Notes.SearchEnded(
            $"Among {range.Description}, {goal.Subject} {change} between {Setting(found.Before)} and {Setting(found.After)}; "
                + $"{Effort(found, tried)}.",
            caveats);
    }

    private string Effort(Found found, Probes tried) => HasSeenAll(tried) ? "all were tried"
        : $"{tried.Positions.Count} were tried{(found.IsCutShort ? ", until a value without a result ended the search" : "")}";

    private Diagnostic NoCrossing(Probes tried)
    {
        var (first, last) = (tried.Positions[0], tried.Positions[^1]);
        var side = Probes.Compare(tried[first]!, new(isVerdict ? 0.5 : goal.Level));
        var state = isVerdict ? (side > 0 ? "true" : "false")
            : $"{(side > 0 ? "above " : side < 0 ? "below " : "")}{Quoting.Number(goal.Level)}";
        var ends = isVerdict ? ""
            : $"It is {ResultAt(tried, first)} at {Setting(first)}, and {ResultAt(tried, last)} at {Setting(last)}. ";
        var isWholeOnly = range is { IsWhole: true, Listed.IsEmpty: true };
        return Errors.NoCrossing(
            $"Among {range.Description}, {goal.Subject} is {state} at all {tried.Positions.Count} that were tried",
            $"{ends}Try another range{(isWholeOnly ? ", or write an end with a point, as in 0:2.0, for all numbers" : "")}.");
    }
}
