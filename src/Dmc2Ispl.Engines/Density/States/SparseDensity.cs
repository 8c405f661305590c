using System.Runtime.CompilerServices;

namespace Dmc2Ispl.Engines.Density.States;

/// <summary>
/// The entries of a mixed state that are not zero. A key has a cell for each wire: a number's value, or for a qubit twice its
/// bit in the row of the density operator plus its bit in the column.
/// </summary>
internal sealed class SparseDensity(int width, WorkCounter work, int capacity = 4)
{
    // A guess at the size is only worth a small allocation.
    private const int MostAtFirst = 1 << 14;

    // What these leave of the 16 digits of gates and amounts is more than any result shows.
    private const float SmallLoss = 1e8f, SmallLossOfATotal = 1e4f;

    private readonly RowInterner keys = new(width, work, Math.Min(capacity, MostAtFirst / (1 + (width / 16))));
    private ExtendedComplex[] values = new ExtendedComplex[Math.Clamp(capacity, 1, MostAtFirst)];

    public int Width => keys.Width;

    /// <summary>Entries that have cancelled count too.</summary>
    public int Count => keys.Count;

    public ExtendedComplex this[ReadOnlySpan<int> key] =>
        keys.IndexOf(key) is >= 0 and var index ? values[index] : ExtendedComplex.Zero;

    public static bool IsDiagonal(int cell) => cell is 0 or 3;

    public static bool IsDiagonal(ReadOnlySpan<int> key, ReadOnlySpan<int> qubits)
    {
        foreach (var column in qubits)
        {
            if (!IsDiagonal(key[column]))
                return false;
        }
        return true;
    }

    public void Add(ReadOnlySpan<int> key, in ExtendedComplex value)
    {
        var index = keys.Add(key);
        if (index == values.Length)
        {
            work.Reserve(index, 2L * index * Unsafe.SizeOf<ExtendedComplex>());
            Array.Resize(ref values, 2 * index);
        }
        values[index] += value;
        work.Risks.HasTinyEntry |= value.IsTiny;
        work.Risks.HasCappedLoss |= value.IsLossCapped;
        work.SpendEntries(1 + (key.Length / 32));
    }

    /// <summary>
    /// For a table without qubits. The error of such an entry is a factor of all that comes of it, so later superpositions do
    /// not magnify it.
    /// </summary>
    /// <param name="moment">The column of <see cref="DensityFactor.Moment"/>, or -1.</param>
    public void ForgetSmallLosses(int moment)
    {
        for (var index = 0; index < Count; index++)
        {
            if (values[index].Loss < (moment >= 0 && keys[index][moment] == Moments.Total ? SmallLossOfATotal : SmallLoss))
                values[index] = values[index].WithLoss(1);
        }
    }

    /// <summary>Whether a probability has cancelled to 0.</summary>
    public bool HasCancelledChance(int[] qubits) =>
        Enumerable.Range(0, Count).Any(index => values[index].IsZero && IsDiagonal(keys[index], qubits));

    public Enumerator GetEnumerator() => new(this);

    internal struct Enumerator(SparseDensity table)
    {
        private int index = -1;

        public readonly DensityEntry Current => new(table.keys[index], table.values[index]);

        public bool MoveNext()
        {
            do
                index++;
            while (index < table.Count && table.values[index].IsZero);
            return index < table.Count;
        }
    }

    internal readonly ref struct DensityEntry(ReadOnlySpan<int> cells, ExtendedComplex amount)
    {
        private readonly ReadOnlySpan<int> cells = cells;

        public void Deconstruct(out ReadOnlySpan<int> key, out ExtendedComplex value)
        {
            key = cells;
            value = amount;
        }
    }
}
