using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Dmc2Ispl.Mathematics.Binary;

/// <summary>
/// An immutable vector over GF(2), or the set of its coordinates that are 1. Only words that are not zero are kept, so the few
/// detectors near a fault cost little among millions, and a dense vector still has 64 entries to a word. The default is zero.
/// </summary>
internal readonly struct SparseBits : IEquatable<SparseBits>
{
    private const int MostOnStack = 256;

    // The words, and then their places in ascending order. Null for zero.
    private readonly ulong[]? data;

    private SparseBits(ReadOnlySpan<ulong> words, ReadOnlySpan<ulong> places) =>
        data = words.IsEmpty ? null : [.. words, .. places];

    private SparseBits(ulong[] data) => this.data = data;

    public bool IsZero => data is null;

    /// <summary>The number of words that it keeps, which is the cost of arithmetic on it.</summary>
    public int Size => data is null ? 0 : data.Length >> 1;

    public int Count
    {
        get
        {
            var count = 0;
            foreach (var word in Words)
                count += BitOperations.PopCount(word);
            return count;
        }
    }

    /// <summary>The least coordinate of a vector that is not zero.</summary>
    public int First => ((int)Places[0] << 6) + BitOperations.TrailingZeroCount(Words[0]);

    /// <summary>The greatest coordinate of a vector that is not zero.</summary>
    public int Last => ((int)Places[^1] << 6) + BitOperations.Log2(Words[^1]);

    private ReadOnlySpan<ulong> Words => data.AsSpan(0, Size);

    private ReadOnlySpan<ulong> Places => data.AsSpan(Size);

    public static SparseBits operator ^(SparseBits left, SparseBits right) => Merge(left, right, union: false);

    public static SparseBits operator |(SparseBits left, SparseBits right) => Merge(left, right, union: true);

    public static bool operator ==(SparseBits left, SparseBits right) => left.Equals(right);

    public static bool operator !=(SparseBits left, SparseBits right) => !left.Equals(right);

    public static SparseBits Unit(int coordinate) => new([1UL << coordinate], [(ulong)(coordinate >> 6)]);

    /// <summary>The set of these coordinates, which may come in any order.</summary>
    public static SparseBits Of(IEnumerable<int> coordinates)
    {
        var words = new List<ulong>();
        var places = new List<ulong>();
        foreach (var coordinate in coordinates.Order())
        {
            if (places.Count == 0 || places[^1] != (ulong)(coordinate >> 6))
            {
                places.Add((ulong)(coordinate >> 6));
                words.Add(0);
            }
            words[^1] |= 1UL << coordinate;
        }
        return new(CollectionsMarshal.AsSpan(words), CollectionsMarshal.AsSpan(places));
    }

    /// <summary>The binary digits of a number, with the least at the coordinate <paramref name="start"/>.</summary>
    public static SparseBits Digits(int number, int start)
    {
        var shifted = (UInt128)(uint)number << (start & 63);
        return FromDense([(ulong)shifted, (ulong)(shifted >> 64)], start >> 6);
    }

    /// <param name="firstPlace">How many words of zeros come before these.</param>
    public static SparseBits FromDense(ReadOnlySpan<ulong> dense, int firstPlace = 0)
    {
        var room = dense.Length;
        var buffer = 2 * room <= MostOnStack ? stackalloc ulong[2 * room] : new ulong[2 * room];
        var size = 0;
        for (var i = 0; i < room; i++)
        {
            buffer[size] = dense[i];
            buffer[room + size] = (ulong)(firstPlace + i);
            size += dense[i] == 0 ? 0 : 1;
        }
        return new(buffer[..size], buffer.Slice(room, size));
    }

    public bool Contains(int coordinate) => (WordAt((ulong)(coordinate >> 6)) >> coordinate & 1) == 1;

    /// <summary>The least coordinate that both have, or -1.</summary>
    public int FirstShared(SparseBits other)
    {
        for (var i = 0; i < Size; i++)
        {
            var shared = Words[i] & other.WordAt(Places[i]);
            if (shared != 0)
                return ((int)Places[i] << 6) + BitOperations.TrailingZeroCount(shared);
        }
        return -1;
    }

    public bool IsSubsetOf(SparseBits other)
    {
        for (var i = 0; i < Size; i++)
        {
            if ((Words[i] & ~other.WordAt(Places[i])) != 0)
                return false;
        }
        return true;
    }

    public bool Overlaps(ReadOnlySpan<ulong> dense)
    {
        for (var i = 0; i < Size; i++)
        {
            if ((Words[i] & dense[(int)Places[i]]) != 0)
                return true;
        }
        return false;
    }

    public void AddTo(Span<ulong> dense)
    {
        var words = Words;
        var places = Places;
        if (IsUnbroken(places))
        {
            BitKernels.Add(dense[(int)places[0]..], words);
            return;
        }
        for (var i = 0; i < words.Length; i++)
            dense[(int)places[i]] ^= words[i];
    }

    public int[] ToArray()
    {
        var coordinates = new int[Count];
        var next = 0;
        foreach (var coordinate in this)
            coordinates[next++] = coordinate;
        return coordinates;
    }

    public BitEnumerator GetEnumerator() => new(data ?? []);

    public bool Equals(SparseBits other) => data.AsSpan().SequenceEqual(other.data);

    public override bool Equals(object? obj) => obj is SparseBits other && Equals(other);

    public override int GetHashCode()
    {
        var hash = 0UL;
        foreach (var word in data.AsSpan())
        {
            hash = (hash ^ word) * 0x9E3779B97F4A7C15;
            hash ^= hash >> 29;
            hash *= 0xBF58476D1CE4E5B9;
            hash ^= hash >> 32;
        }
        return (int)hash;
    }

    public override string ToString() => $"{{{string.Join(", ", ToArray())}}}";

    private static bool IsUnbroken(ReadOnlySpan<ulong> places) =>
        places.Length > 3 && places[^1] - places[0] == (ulong)(places.Length - 1);

    [SkipLocalsInit]
    private static SparseBits Merge(SparseBits left, SparseBits right, bool union)
    {
        if (left.data is not { } a)
            return right;
        if (right.data is not { } b)
            return left;
        var aSize = left.Size;
        var bSize = right.Size;
        if (!union && aSize > 3 && left.Places.SequenceEqual(right.Places))
            return SumOfAligned(a, right.Words);
        var room = aSize + bSize;
        var buffer = 2 * room <= MostOnStack ? stackalloc ulong[MostOnStack] : new ulong[2 * room];
        var size = 0;
        for (int i = 0, j = 0; i < aSize || j < bSize;)
        {
            var aPlace = i < aSize ? a[aSize + i] : ulong.MaxValue;
            var bPlace = j < bSize ? b[bSize + j] : ulong.MaxValue;
            var aWord = aPlace <= bPlace ? a[i++] : 0;
            var bWord = bPlace <= aPlace ? b[j++] : 0;
            var word = union ? aWord | bWord : aWord ^ bWord;
            buffer[size] = word;
            buffer[room + size] = Math.Min(aPlace, bPlace);
            size += word == 0 ? 0 : 1;
        }
        return new(buffer[..size], buffer.Slice(room, size));
    }

    // Dense vectors mostly have the same places, and then their words add up side by side.
    private static SparseBits SumOfAligned(ulong[] left, ReadOnlySpan<ulong> right)
    {
        ulong[] sum = [.. left];
        BitKernels.Add(sum, right);
        var words = sum.AsSpan(0, right.Length);
        if (!words.Contains(0UL))
            return new(sum);
        var places = sum.AsSpan(right.Length);
        var size = 0;
        for (var i = 0; i < words.Length; i++)
        {
            places[size] = places[i];
            words[size] = words[i];
            size += words[i] == 0 ? 0 : 1;
        }
        return new(words[..size], places[..size]);
    }

    private ulong WordAt(ulong place) => Places.BinarySearch(place) is >= 0 and var found ? data![found] : 0;

    /// <summary>The coordinates that are 1, in ascending order.</summary>
    internal struct BitEnumerator(ulong[] data)
    {
        private int next;
        private int start;
        private ulong rest;

        public int Current { get; private set; }

        public bool MoveNext()
        {
            if (rest == 0)
            {
                if (2 * next == data.Length)
                    return false;
                start = (int)data[(data.Length >> 1) + next] << 6;
                rest = data[next++];
            }
            Current = start + BitOperations.TrailingZeroCount(rest);
            rest &= rest - 1;
            return true;
        }
    }
}
