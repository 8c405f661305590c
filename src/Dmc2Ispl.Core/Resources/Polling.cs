namespace Dmc2Ispl.Core.Resources;

internal static class Polling
{
    /// <summary>The same items, with a poll before each, for a query that groups all of them before it returns.</summary>
    public static IEnumerable<T> Polled<T>(this IEnumerable<T> items, Budget budget)
    {
        foreach (var item in items)
        {
            budget.Poll();
            yield return item;
        }
    }
}
