using Dmc2Ispl.Cli.Files;
using Dmc2Ispl.Cli.Sweeping;
using Dmc2Ispl.Cli.Sweeping.Plotting;
using Dmc2Ispl.Cli.Sweeping.Searching;
using Dmc2Ispl.Core.Diagnostics.Messages;
using Dmc2Ispl.Engines.Planning;
using Dmc2Ispl.Frontend.Binding;

namespace Dmc2Ispl.Cli.Commands;

/// <summary>
/// Checks a file for each combination of values. What can go wrong with the output is found out before the work.
/// </summary>
internal sealed class SweepCommand(FileRun run, PointChecker checker, SweepTable table, PartialFile? partial)
{
    private static readonly string[] OtherFormats = [".json", ".xlsx", ".xls", ".ods", ".tsv", ".html", ".jpg", ".jpeg", ".eps"];

    private bool IsPlot => Extension(run) == ".svg";

    private bool Prints => !IsPlot && OutputFile.IsStandard(run.Request.Output, run.Host);

    public static void Run(FileRun run)
    {
        PartialFile? partial = null;
        try
        {
            if (run.Produce(Sweep, keepsPartial: true))
                partial?.Remove();
        }
        finally
        {
            partial?.Dispose();
        }

        BufferedOutput? Sweep()
        {
            if (OtherFormats.Contains(Extension(run)))
                run.Report(Notes.OutputIsCsv(run.Request.Output!));
            if (ReadAxes(run, out var search) is not { } axes || run.Read() is null)
                return null;
            partial = OutputFile.IsPlainFile(run.Request.Output, run.Host) ? new(run.Request.Output!, run.Host) : null;
            using var checker = new PointChecker(run, axes);
            var command = new SweepCommand(run, checker, new(axes), partial);
            return search is null ? command.CheckAll() : command.SearchAll(search);
        }
    }

    private static string? Extension(FileRun run) => Path.GetExtension(run.Request.Output)?.ToLowerInvariant();

    private static ImmutableArray<SweepAxis>? ReadAxes(FileRun run, out SweepSearch? search)
    {
        double? Evaluate(string text) => FrontEnd.Evaluate(text, run.Budget);

        var goal = run.Request.Search is { } asked ? run.Accept(SearchGoal.Read(asked, Evaluate)) : null;
        var range = goal is null ? null : run.Accept(SearchRange.Read(run.Request.Defines, Evaluate));
        search = range is null ? null : new(goal!, range);
        if (run.HasFailed)
            return null;

        // The searched constant is swept no further. Its range stands in a row for which no value is found.
        ImmutableArray<SweepAxis> axes = [.. run.Request.Defines
            .Select(define => define.Key == range?.Name
                ? new(range.Name, [new(define.Value, null)])
                : run.Accept(SweepAxis.Read(define.Key, define.Value, Evaluate)))
            .OfType<SweepAxis>()];
        if (axes.Aggregate(1.0, (count, axis) => count * axis.Values.Length) > SweepAxis.MostPoints)
            run.Report(Errors.TooManyPoints(SweepAxis.MostPoints));
        return run.HasFailed ? null : axes;
    }

    private BufferedOutput? CheckAll()
    {
        if (IsPlot && table.Axes[SweepAxis.LastVarying(table.Axes)].Values.FirstOrDefault(each => each.Number is null) is { } odd)
        {
            run.Report(Errors.BadUsage($"A plot needs numbers to go across, and '{odd.Text}' is none by itself."));
            return null;
        }
        var points = SweepAxis.Combinations(table.Axes);
        var surveyed = run.Stage("parsing", () => Survey(points));
        if (IsPlot && surveyed.Any(outcome => outcome is { HasFailed: false }) && SweepPlot.Fault(table) is { } fault)
        {
            run.Report(fault);
            return null;
        }
        var rows = new RowWriter(run, table, points.Count, partial, Prints);
        return Fill(rows, "sweeping", () =>
        {
            run.Budget.Progress = () => $"{rows.Finished} of {points.Count} points";
            checker.InParallel(
                points.Count, i => Add(rows, i, surveyed[i] is { HasFailed: true } failed ? failed : checker.Check(points[i])));
            return points.Count;
        });
    }

    private BufferedOutput? SearchAll(SweepSearch search)
    {
        if (IsPlot)
        {
            run.Report(Errors.BadUsage($"{search.Option} gives a table, and no plot.", "Give -o a name that ends in .csv."));
            return null;
        }
        var points = SweepAxis.Combinations(table.Axes);
        var mayDiffer = true;
        var first = checker.Survey(
            search.FirstOf(table.Axes, points[0]), network => mayDiffer = network.HasRepeatedProperties);
        if (!mayDiffer)
            table.Include(first.Columns);
        var rows = new RowWriter(run, table, points.Count, partial, Prints) { Holds = mayDiffer };
        return Fill(rows, "searching", () =>
        {
            run.Budget.Progress = () => $"search {rows.Finished + 1} of {points.Count}, {search.Tried} values tried";
            for (var i = 0; i < points.Count && !checker.IsStopped; i++)
                Add(rows, i, search.Run(checker, table.Axes, points[i], rows.Mention));
            return points.Count;
        });
    }

    // The header comes first, so the columns must be known. One point tells them, unless a `for` makes properties.
    private PointOutcome?[] Survey(List<ImmutableArray<SweepValue>> points)
    {
        var surveyed = new PointOutcome?[points.Count];
        var next = 0;
        var mayDiffer = false;
        do
            surveyed[next] = checker.Survey(points[next], network => mayDiffer = network.HasRepeatedProperties);
        while (surveyed[next++]!.HasFailed && next < points.Count);
        if (mayDiffer)
            checker.InParallel(points.Count - next, i => surveyed[next + i] = checker.Survey(points[next + i]));
        foreach (var outcome in surveyed.OfType<PointOutcome>())
            table.Include(outcome.Columns);
        return surveyed;
    }

    private void Add(RowWriter rows, int index, PointOutcome outcome)
    {
        rows.Add(index, outcome);
        if (!rows.IsWanted)
            checker.Stop();
    }

    // The work gives the number of rows that it was to make.
    private BufferedOutput? Fill(RowWriter rows, string stage, Func<int> work)
    {
        if (partial is not null && run.IsInput(partial.Name))
            return null;
        try
        {
            using var onSignal = run.Budget.Cancellation.Register(rows.Close);
            if (run.Stage(stage, work) > rows.Finished)
                run.EndWith(ExitStatus.PipeClosed);
        }
        finally
        {
            rows.Close();
        }
        if (!rows.HasResult || Prints)
            return null;
        return run.Stage(IsPlot ? "drawing" : "printing", () => BufferedOutput.OfText(writer =>
        {
            foreach (var line in IsPlot
                ? [SweepPlot.Draw(table, [.. rows.Points])]
                : rows.Points.Select(table.Row).Prepend(table.Header))
                writer.WriteLine(line);
        }));
    }
}
