using System.Runtime.InteropServices;

namespace Dmc2Ispl.Core.Collections;

/// <summary>Compares arrays by their numbers, in dictionary order.</summary>
internal sealed class SequenceComparer : IEqualityComparer<int[]>, IComparer<int[]>
{
    public static readonly SequenceComparer Instance = new();

    public bool Equals(int[]? x, int[]? y) => x.AsSpan().SequenceEqual(y);

    public int Compare(int[]? x, int[]? y) => x.AsSpan().SequenceCompareTo(y);

    public int GetHashCode(int[] numbers)
    {
        var hash = default(HashCode);
        hash.AddBytes(MemoryMarshal.AsBytes(numbers.AsSpan()));
        return hash.ToHashCode();
    }
}
