using System.Runtime.CompilerServices;
using Dmc2Ispl.Core.Diagnostics.Messages;
using Dmc2Ispl.Core.Resources;
using Dmc2Ispl.Engines.Density.Accuracy;

namespace Dmc2Ispl.Engines.Density;

/// <summary>Counts what one pass over a circuit takes, and stops it at a limit with the cause.</summary>
internal sealed class WorkCounter(Budget budget) : WorkMeter(budget)
{
    // Finding an entry and adding a product to it, in operations on doubles.
    private const int StepsForAnEntry = 100;

    public RoundingRisks Risks { get; } = new();

    public void SpendEntries(long entries) => Spend(entries * StepsForAnEntry);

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
        if (held > Budget[Limit.Solved])
            throw Budget.Exceeded(Limit.Solved, $"There are too many cases to keep apart for {Subject()}");
        if (bytes / sizeof(int) > Array.MaxLength)
            throw new LimitException(Errors.DensityTooLarge(Subject()));
        if (bytes > LeastBytesWorthReserving)
            Budget.RequireMemory(bytes, Subject());
    }
}
