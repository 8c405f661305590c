using Dmc2Ispl.Core.Diagnostics;
using Dmc2Ispl.Core.Diagnostics.Messages;
using Dmc2Ispl.Core.Resources;

namespace Dmc2Ispl.Cli.Editing;

/// <summary>What the server was started with, and the small limits that it works under.</summary>
/// <param name="Chosen">The limits that the user has set.</param>
internal sealed record EditorOptions(IReadOnlyDictionary<Limit, long> Chosen)
{
    public const int DefaultSeconds = 10;

    // Time bounds the rest. These keep a keystroke quick, and the editor's neighbours in memory.
    private static readonly ImmutableArray<(Limit Limit, long Value)> Small =
        [(Limit.FileSize, 4), (Limit.Events, 200_000), (Limit.EntangledQubits, 22), (Limit.Memory, 1_024)];

    public double Seconds { get; init; } = DefaultSeconds;

    public bool WantsNotes { get; init; } = true;

    public bool IsStrict { get; init; }

    public static long DefaultOf(Limit limit) =>
        Small.Where(each => each.Limit == limit).Select(each => each.Value).Append(limit.Default).Min();

    /// <summary>Whatever stopped the work, as a diagnostic; null if it ran to its end.</summary>
    /// <param name="sharesMemory">Memory is measured for the whole process, so a check that fills it must not stop this.</param>
    /// <exception cref="OperationCanceledException">The caller has cancelled it.</exception>
    public Diagnostic? Attempt(Action<Budget> work, bool sharesMemory, CancellationToken cancellation)
    {
        using var clock = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        clock.CancelAfter(TimeSpan.FromSeconds(Seconds));
        var budget = NewBudget(sharesMemory, clock.Token);
        try
        {
            work(budget);
            return null;
        }
        catch (Exception exception)
        {
            cancellation.ThrowIfCancellationRequested();
            return exception.GetBaseException() switch
            {
                LimitException limit => limit.Diagnostic,
                OperationCanceledException => Errors.OutOfTime(Seconds),
                OutOfMemoryException => budget.OutOfMemory().Diagnostic,
                var fault => Errors.Internal(fault),
            };
        }
    }

    public Budget NewBudget(bool sharesMemory = true, CancellationToken cancellation = default)
    {
        var limits = Chosen.ToDictionary();
        foreach (var (limit, _) in Small)
            limits.TryAdd(limit, DefaultOf(limit));
        if (sharesMemory)
            limits.Remove(Limit.Memory);
        return new(limits, cancellation);
    }
}
