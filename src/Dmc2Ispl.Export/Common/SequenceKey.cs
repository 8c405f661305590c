namespace Dmc2Ispl.Export.Common;

/// <summary>A sequence that is equal to any other with the same items, so that it can be a key.</summary>
internal sealed class SequenceKey<T>(ImmutableArray<T> items) : IEquatable<SequenceKey<T>>
    where T : IEquatable<T>
{
    private int hash;

    public ImmutableArray<T> Items => items;

    public SequenceKey<T> Where(Func<T, bool> keep) => items.All(keep) ? this : new([.. items.Where(keep)]);

    public bool Equals(SequenceKey<T>? other) => other is not null && items.AsSpan().SequenceEqual(other.Items.AsSpan());

    public override bool Equals(object? obj) => Equals(obj as SequenceKey<T>);

    public override int GetHashCode()
    {
        if (hash != 0)
            return hash;
        var combined = new HashCode();
        foreach (var item in items)
            combined.Add(item);
        return hash = combined.ToHashCode();
    }
}

internal static class SequenceKey
{
    public static SequenceKey<T> ToRow<T>(this IEnumerable<T> items)
        where T : IEquatable<T> => new([.. items]);
}
