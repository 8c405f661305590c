using Dmc2Ispl.Cli.Commands;
using Dmc2Ispl.Core.Diagnostics;
using Dmc2Ispl.Core.Diagnostics.Messages;
using Dmc2Ispl.Core.Resources;
using Dmc2Ispl.Engines.Planning;
using Dmc2Ispl.Language.Networks;
using Dmc2Ispl.Language.Properties;

namespace Dmc2Ispl.Cli.Sweeping;

/// <summary>What has come of one point. It has no cells if it has failed.</summary>
/// <param name="Columns">Those of the file at this point; none if it could not be read.</param>
internal sealed record PointOutcome(
    SweepPoint Point, ImmutableArray<SweepColumn> Columns, bool HasFailed, IReadOnlyList<Diagnostic> Diagnostics);

/// <summary>Checks one file with given values of its constants, on all cores.</summary>
internal sealed class PointChecker : IDisposable
{
    private readonly FileRun run;
    private readonly ImmutableArray<SweepAxis> axes;
    private readonly CancellationTokenSource stop;
    private readonly Budget budget;
    private readonly ReaderWriterLockSlim memory = new();

    public PointChecker(FileRun run, ImmutableArray<SweepAxis> axes)
    {
        this.run = run;
        this.axes = axes;
        stop = CancellationTokenSource.CreateLinkedTokenSource(run.Budget.Cancellation);
        budget = new(run.Request.Limits, stop.Token);
    }

    public bool IsStopped => stop.IsCancellationRequested;

    /// <summary>Gives up the points that are left, since nobody would get their rows.</summary>
    public void Stop() => stop.Cancel();

    /// <summary>Does the work for each index below the count, starting them in order.</summary>
    public void InParallel(int count, Action<int> work)
    {
        var next = -1;
        Task[] workers = [.. Enumerable.Range(0, Math.Min(Environment.ProcessorCount, count)).Select(_ => Task.Factory.StartNew(
            () => DeepStack.Run(Work), CancellationToken.None, TaskCreationOptions.LongRunning, TaskScheduler.Default))];
        try
        {
            Task.WaitAll(workers, CancellationToken.None);
        }
        catch (AggregateException) when (IsStopped)
        {
            // The points that were under way have been unwound.
        }
        run.Budget.Cancellation.ThrowIfCancellationRequested();

        bool Work()
        {
            for (int i; !IsStopped && (i = Interlocked.Increment(ref next)) < count;)
                work(i);
            return true;
        }
    }

    /// <summary>Only reads the file, which is quick, and tells its columns.</summary>
    /// <param name="look">Gets the network, unless the file has an error.</param>
    public PointOutcome Survey(ImmutableArray<SweepValue> settings, Action<Network>? look = null) =>
        Attempt(settings, (network, _) =>
        {
            look?.Invoke(network);
            return [];
        });

    /// <param name="wanted">Picks the properties to decide, if not all.</param>
    public PointOutcome Check(ImmutableArray<SweepValue> settings, Func<Network, Result<Property>>? wanted = null) =>
        Attempt(settings, (network, tracker) => wanted is null ? Decide(network, network.Properties, tracker)
            : tracker.Accept(wanted(network)) is { } one ? Decide(network, [one], tracker)
            : []);

    public void Dispose()
    {
        stop.Dispose();
        memory.Dispose();
    }

    // A cell holds one number. These sentences have none, so that all the points share one note.
    private static string? Omitted(ReportedValue figures) => figures switch
    {
        { Within: not null } => "not all its digits are sure",
        { Endless: > 0 } => "that leaves out runs that never end",
        { Estimate.Log10: not null } or { Complement: not null, Number: 1 } => "it is nearer to 0 or 1 than a cell can show",
        _ => null,
    };

    // The cells are by the places of their properties in the file.
    private Dictionary<int, SweepCell> Decide(Network network, IEnumerable<Property> wanted, StageTracker tracker)
    {
        Dictionary<int, SweepCell> cells = [];
        using var verifier = new Verifier(network, tracker.Budget, run.Request.CheckOptions, tracker);
        if (!verifier.Validate())
            return cells;
        verifier.Remark();
        var asked = wanted.ToHashSet(ReferenceEqualityComparer.Instance);
        foreach (var (place, property) in network.Properties.Index().TakeWhile(_ => !tracker.HasError))
        {
            if (!asked.Contains(property) || verifier.Decide(property) is not { } result || SweepCell.Of(result) is not { } cell)
                continue;
            cells[place] = cell;
            if (result is ValueResult { Figures: var figures } && Omitted(figures) is { } what)
                tracker.Report(Notes.TableOmits(property.Span, what));
        }
        return cells;
    }

    // The points share the memory. One that runs out of it gets it all, so that the table does not depend on timing.
    private PointOutcome Attempt(
        ImmutableArray<SweepValue> settings, Func<Network, StageTracker, Dictionary<int, SweepCell>> work)
    {
        var outcome = Holding(memory.EnterReadLock, memory.ExitReadLock);
        return Environment.ProcessorCount > 1 && outcome.Diagnostics.Any(diagnostic => diagnostic.Code == Limit.Memory.Code)
            ? Holding(memory.EnterWriteLock, memory.ExitWriteLock)
            : outcome;

        PointOutcome Holding(Action enter, Action exit)
        {
            enter();
            try
            {
                return Once(settings, work);
            }
            finally
            {
                exit();
            }
        }
    }

    private PointOutcome Once(ImmutableArray<SweepValue> settings, Func<Network, StageTracker, Dictionary<int, SweepCell>> work)
    {
        var tracker = new StageTracker(run.Request, budget.WithOwnClock());
        ImmutableArray<SweepColumn> columns = [];
        Dictionary<SweepColumn, SweepCell> cells = [];
        tracker.Guard(() =>
        {
            var defines = axes.Zip(settings).ToDictionary(pair => pair.First.Name, pair => pair.Second.Text);
            if (run.Bind(tracker, run.Source!, defines) is not { } network)
                return;
            columns = SweepColumn.AllOf(network);
            cells = work(network, tracker).ToDictionary(each => columns[each.Key], each => each.Value);
        });
        if (tracker.HasError)
            cells.Clear();
        return new(new(settings, cells), columns, tracker.HasFailed && cells.Count == 0, tracker.Diagnostics);
    }
}
