using System.Runtime.CompilerServices;
using Dmc2Ispl.Core.Diagnostics.Messages;
using Dmc2Ispl.Core.Resources;

namespace Dmc2Ispl.Mathematics.Markov;

/// <summary>A query's large tables ask the budget before they are made, and before they double.</summary>
internal static class TableGrowth
{
    /// <summary>A table with fewer entries is left to the budget's own polling.</summary>
    public const int LeastLarge = 1 << 16;

    // A hash code, a link and a bucket.
    private const int OverheadOfEntry = 3 * sizeof(int);

    public static void Append<T>(this Budget budget, List<T> list, T item)
    {
        if (list.Count == list.Capacity && list.Count >= LeastLarge)
            RequireDouble(budget, list.Count, Unsafe.SizeOf<T>());
        list.Add(item);
    }

    public static T[] ForEachState<T>(this Budget budget, DecisionProcess process)
    {
        if (process.StateCount >= LeastLarge)
            budget.RequireMemory((long)process.StateCount * Unsafe.SizeOf<T>(), DecisionProcess.Purpose);
        return new T[process.StateCount];
    }

    /// <summary>Call before adding an entry.</summary>
    public static void RequireRoomIn<TKey, TValue>(this Budget budget, Dictionary<TKey, TValue> table)
        where TKey : notnull
    {
        if (table.Count == table.Capacity && table.Count >= LeastLarge)
            RequireDouble(budget, table.Count, Unsafe.SizeOf<KeyValuePair<TKey, TValue>>() + OverheadOfEntry);
    }

    private static void RequireDouble(Budget budget, int count, int bytesEach)
    {
        if (count > Array.MaxLength / 2)
            throw new LimitException(Errors.QueryOutgrowsTables());
        budget.RequireMemory(2L * count * bytesEach, DecisionProcess.Purpose);
    }
}
