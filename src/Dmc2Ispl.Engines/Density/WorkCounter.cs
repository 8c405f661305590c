using System.Runtime.CompilerServices;
using Dmc2Ispl.Core.Diagnostics.Messages;
using Dmc2Ispl.Core.Resources;
using Dmc2Ispl.Engines.Density.Accuracy;

namespace Dmc2Ispl.Engines.Density;

/// <summary>Counts what one pass over a circuit takes, and stops it at a limit with the cause.</summary>
internal sealed class WorkCounter(Budget budget)
{
    // Finding an entry and adding a product to it, in operations on doubles.
    private const int StepsForAnEntry = 100;
    private const int StepsBetweenLooks = 1 << 16, LooksBetweenWeighings = 16, LeastWorthReserving = 1 << 20;

    private long nextLook, looks;

    public Budget Budget => budget;

    public RoundingRisks Doubts { get; } = new();

    public long Steps { get; private set; }

    /// <summary>What is large just now, as words that follow "for".</summary>
    public Func<string> Subject { get; set; } = () => "this query";

    public void SpendEntries(long entries) => Spend(entries * StepsForAnEntry);

    public void Spend(long steps)
    {
        if ((Steps += steps) < nextLook)
            return;
        nextLook = Steps + StepsBetweenLooks;
        budget.Cancellation.ThrowIfCancellationRequested();
        budget.Tick();
        if (++looks % LooksBetweenWeighings == 0)
            budget.RequireMemory(0, Subject());
        if (Steps / 1_000_000 > budget[Limit.Work])
            throw budget.Exceeded(Limit.Work, $"The exact value takes too long for {Subject()}");
    }

    /// <summary>Adds to a list that may grow large.</summary>
    public void Append<T>(List<T> list, T item)
    {
        if (list.Count == list.Capacity)
            Reserve(0, 2L * list.Count * Unsafe.SizeOf<T>());
        list.Add(item);
    }

    /// <summary>Call before making room for more entries than the <paramref name="held"/> that there are.</summary>
    public void Reserve(long held, long bytes)
    {
        if (held > budget[Limit.Solved])
            throw budget.Exceeded(Limit.Solved, $"There are too many cases to keep apart for {Subject()}");
        if (bytes / sizeof(int) > Array.MaxLength)
            throw new LimitException(Errors.EnsembleTooLarge(Subject()));
        if (bytes > LeastWorthReserving)
            budget.RequireMemory(bytes, Subject());
    }
}
