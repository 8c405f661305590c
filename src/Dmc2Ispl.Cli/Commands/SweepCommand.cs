using Dmc2Ispl.Cli.Files;
using Dmc2Ispl.Cli.Sweeping;
using Dmc2Ispl.Core.Diagnostics;
using Dmc2Ispl.Core.Diagnostics.Messages;
using Dmc2Ispl.Core.Resources;
using Dmc2Ispl.Core.Text;
using Dmc2Ispl.Engines.Planning;
using Dmc2Ispl.Engines.StateSpace.Models;
using Dmc2Ispl.Frontend.Binding;

namespace Dmc2Ispl.Cli.Commands;

/// <summary>Checks a file for each combination of values, on all cores.</summary>
internal sealed class SweepCommand(FileRun run, ImmutableArray<SweepAxis> axes, SourceText source)
{
    private int finished;

    public static void Run(FileRun run) => run.Produce(
        () => ReadAxes(run) is { } axes && run.Read() is { } source ? new SweepCommand(run, axes, source).Sweep() : null,
        keepsPartial: true);

    private static bool IsPlot(FileRun run) =>
        string.Equals(Path.GetExtension(run.Request.Output), ".svg", StringComparison.OrdinalIgnoreCase);

    private static ImmutableArray<SweepAxis>? ReadAxes(FileRun run)
    {
        ImmutableArray<SweepAxis> axes = [.. run.Request.Defines
            .Select(define => run.Accept(SweepAxis.Read(define.Key, define.Value, text => FrontEnd.Evaluate(text, run.Budget))))
            .OfType<SweepAxis>()];
        if (run.HasFailed)
            return null;
        if (axes.Aggregate(1.0, (count, axis) => count * axis.Values.Length) > SweepAxis.MostPoints)
            run.Report(Errors.TooManyPoints(SweepAxis.MostPoints));
        else if (IsPlot(run) && axes[SweepPlot.AxisAcross(axes)].Values.FirstOrDefault(value => value.Number is null) is { } odd)
            run.Report(Errors.BadUsage($"A plot needs numbers to go across, and '{odd.Text}' is none by itself."));
        return run.HasFailed ? null : axes;
    }

    // A cell holds one number. These sentences have none, so that all the points share one note.
    private static string? Omitted(ReportedValue figures) => figures switch
    {
        { Within: not null } => "not all its digits are sure",
        { Endless: > 0 } => "that leaves out runs that never end",
        { Estimate.Log10: not null } or { Complement: not null, Number: 1 } => "it is nearer to 0 or 1 than a cell can show",
        _ => null,
    };

    private BufferedOutput? Sweep()
    {
        var combinations = axes.Aggregate<SweepAxis, List<ImmutableArray<SweepValue>>>(
            [[]], (sofar, axis) => [.. sofar.SelectMany(_ => axis.Values, (settings, value) => settings.Add(value))]);
        var outcomes = run.Stage("sweeping", () => CheckAll(combinations));
        Report(outcomes);
        if (Array.TrueForAll(outcomes, outcome => outcome.HasFailed))
            return null;
        var table = new SweepTable(axes, [.. outcomes.Select(outcome => outcome.Point)]);
        if (!IsPlot(run))
            return BufferedOutput.OfText(table.WriteCsv);
        var svg = run.Accept(run.Stage("drawing", () => SweepPlot.Draw(table)));
        return svg is null ? null : BufferedOutput.OfText(writer => writer.WriteLine(svg));
    }

    private PointOutcome[] CheckAll(List<ImmutableArray<SweepValue>> combinations)
    {
        run.Budget.Progress = () => $"{Volatile.Read(ref finished)} of {combinations.Count} points";
        var outcomes = new PointOutcome[combinations.Count];
        var next = -1;
        var workers = Enumerable.Range(0, Math.Min(Environment.ProcessorCount, outcomes.Length))
            .Select(_ => Task.Factory.StartNew(
            () => DeepStack.Run(() =>
            {
                for (int i; (i = Interlocked.Increment(ref next)) < outcomes.Length; Interlocked.Increment(ref finished))
                    outcomes[i] = Check(combinations[i]);
                return true;
            }),
            run.Budget.Cancellation, TaskCreationOptions.LongRunning, TaskScheduler.Default)).ToArray();
        Task.WaitAll(workers);

        // The points share the memory. One that ran out of it gets it all, so that the table does not depend on timing.
        for (var i = 0; i < outcomes.Length && workers.Length > 1; i++)
        {
            if (outcomes[i].MetMemoryLimit)
                outcomes[i] = Check(combinations[i]);
        }
        return outcomes;
    }

    private PointOutcome Check(ImmutableArray<SweepValue> settings)
    {
        var tracker = new StageTracker(run.Request, run.Budget.WithOwnClock());
        List<SweepCell> cells = [];
        tracker.Guard(() =>
        {
            var defines = axes.Zip(settings).ToDictionary(pair => pair.First.Name, pair => pair.Second.Text);
            if (run.Bind(tracker, source, defines) is not { } network)
                return;
            using var verifier = new Verifier(network, tracker.Budget, run.Request.CheckOptions, tracker);
            if (!verifier.Validate())
                return;
            verifier.Remark();
            foreach (var property in network.Properties.TakeWhile(_ => !tracker.HasError))
            {
                if (verifier.Decide(property) is not { } result)
                    continue;
                cells.Add(SweepCell.Of(result));
                if (result is ValueResult { Figures: var figures } && Omitted(figures) is { } what)
                    tracker.Report(Notes.TableOmits(property.Span, what));
            }
        });
        var metMemoryLimit = tracker.Diagnostics.Any(diagnostic => diagnostic.Code == Limit.Memory.Code);
        var hasFailed = tracker.HasError || (tracker.HasFailed && cells.TrueForAll(cell => cell.Value is null));
        return new(new(settings, hasFailed ? [] : [.. cells]), hasFailed, metMemoryLimit, tracker.Diagnostics);
    }

    // What several points have to say is said once, with their values.
    private void Report(PointOutcome[] outcomes)
    {
        const int MostNamed = 8;
        var all = outcomes.SelectMany(
            outcome => outcome.Diagnostics, (outcome, diagnostic) => (Outcome: outcome, Diagnostic: diagnostic));
        foreach (var same in all.GroupBy(each => (each.Diagnostic.Code, each.Diagnostic.Span, each.Diagnostic.Message)))
        {
            var diagnostic = same.First().Diagnostic;
            var points = same.Select(
                each => string.Join(", ", axes.Zip(each.Outcome.Point.Settings, (axis, value) => $"{axis.Name}={value.Text}")));
            var where = same.Count() == outcomes.Length && outcomes.Length > 1
                ? "At every point."
                : $"At {Quoting.Some(points, "; ", MostNamed)}.";
            run.Report(diagnostic with { Notes = diagnostic.Notes.Insert(0, where) });
        }
    }

    private sealed record PointOutcome(
        SweepPoint Point, bool HasFailed, bool MetMemoryLimit, IReadOnlyList<Diagnostic> Diagnostics);
}
