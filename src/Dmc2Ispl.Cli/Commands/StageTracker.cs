using System.Diagnostics;
using Dmc2Ispl.Cli.Arguments;
using Dmc2Ispl.Cli.Reporting;
using Dmc2Ispl.Core.Diagnostics;
using Dmc2Ispl.Core.Diagnostics.Messages;
using Dmc2Ispl.Core.Resources;
using Dmc2Ispl.Engines.Planning;

namespace Dmc2Ispl.Cli.Commands;

/// <summary>Follows one piece of work through its stages: what it has reported, and the status that follows.</summary>
internal class StageTracker(Request request, Budget budget) : IReporter
{
    private readonly List<Diagnostic> diagnostics = [];
    private volatile string stage = "";

    public Request Request => request;

    public Budget Budget => budget;

    public IReadOnlyList<Diagnostic> Diagnostics => diagnostics;

    public ExitStatus Status { get; private set; }

    public bool HasFailed => Status != ExitStatus.Done;

    /// <summary>Whether it has failed by more than a limit, after which other properties are still answered.</summary>
    public bool HasError => Status == ExitStatus.Failed;

    protected StageStatistics? Statistics { get; init; }

    protected string Progress => (budget.Question is { } question ? $"{question}: " : "") + (budget.Progress?.Invoke() ?? stage);

    /// <summary>Whatever stops the work becomes a diagnostic, except a cancellation.</summary>
    public void Guard(Action work)
    {
        try
        {
            DeepStack.Run(() =>
            {
                work();
                return true;
            });
        }
        catch (Exception exception) when (!budget.Cancellation.IsCancellationRequested)
        {
            Report(Describe(exception));
        }
    }

    public T Stage<T>(string name, Func<T> work)
    {
        budget.Cancellation.ThrowIfCancellationRequested();
        (stage, budget.Progress) = (name, null);
        var start = Stopwatch.GetTimestamp();
        try
        {
            return work();
        }
        finally
        {
            Statistics?.Add(name, Stopwatch.GetElapsedTime(start));
        }
    }

    public void Report(Diagnostic diagnostic)
    {
        if (request.NoNotes && diagnostic.Severity == Severity.Note)
            return;
        if (request.Strict && diagnostic.Severity == Severity.Warning)
            diagnostic = diagnostic with { Severity = Severity.Error };
        if (diagnostic.IsError)
            Status = Status.OrWorse(diagnostic.Severity == Severity.Limit ? ExitStatus.Limit : ExitStatus.Failed);
        diagnostics.Add(diagnostic);
        Show(diagnostic);
    }

    /// <summary>For a status that needs no message.</summary>
    public void EndWith(ExitStatus status) => Status = Status.OrWorse(status);

    protected virtual void Show(Diagnostic diagnostic)
    {
    }

    private Diagnostic Describe(Exception exception) => exception switch
    {
        LimitException limit => limit.InStage(stage),
        OutOfMemoryException => Describe(budget.OutOfMemory()),
        AggregateException { InnerException: { } inner } => Describe(inner),
        _ => Errors.Internal(exception),
    };
}
