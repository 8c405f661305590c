namespace Dmc2Ispl.Frontend.Binding;

internal static class Sequences
{
    /// <summary>Unlike <c>All</c>, it tries every item, because each may have an error to report.</summary>
    public static bool Every<T>(this IEnumerable<T> items, Func<T, bool> isRight) =>
        items.Aggregate(true, (soFar, item) => isRight(item) && soFar);

    /// <summary>Null if any item is. It goes through them all even so, because each may have an error to report.</summary>
    public static ImmutableArray<T>? AllOrNull<T>(this IEnumerable<T?> items)
        where T : class
    {
        var all = ImmutableArray.CreateBuilder<T>();
        var isComplete = true;
        foreach (var item in items)
        {
            if (item is null)
                isComplete = false;
            else
                all.Add(item);
        }
        return isComplete ? all.DrainToImmutable() : null;
    }
}
