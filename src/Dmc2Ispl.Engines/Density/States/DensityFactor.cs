using Dmc2Ispl.Engines.Circuits;

namespace Dmc2Ispl.Engines.Density.States;

/// <summary>The joint state of some wires, which is independent of all others. Its trace need not be 1.</summary>
internal sealed record DensityFactor(Wire[] Wires, SparseDensity Table)
{
    /// <summary>A column that says what an entry weighs: one of <see cref="Moments"/>.</summary>
    public static readonly Wire Moment = new(-1);

    /// <summary>A column that says what has been seen on the way here, as a number from <see cref="HistoryInterner"/>.</summary>
    public static readonly Wire View = new(-2);

    public int ColumnOf(Wire wire)
    {
        for (var column = 0; column < Wires.Length; column++)
        {
            if (Wires[column] == wire)
                return column;
        }
        return -1;
    }

    public static DensityFactor Single(Wire[] wires, ReadOnlySpan<int> key, ExtendedComplex value, WorkCounter work)
    {
        var table = new SparseDensity(wires.Length, work, 1);
        table.Add(key, value);
        return new(wires, table);
    }

    /// <summary>Sums over the other columns, of which those among <paramref name="qubits"/> are traced out.</summary>
    public DensityFactor Keep(int[] columns, ReadOnlySpan<int> qubits, WorkCounter work)
    {
        var table = new SparseDensity(columns.Length, work, Table.Count / 2);
        var kept = new int[columns.Length];
        foreach (var (key, value) in Table)
        {
            if (!SparseDensity.IsDiagonal(key, qubits))
                continue;
            for (var i = 0; i < columns.Length; i++)
                kept[i] = key[columns[i]];
            table.Add(kept, value);
        }
        return new(Array.ConvertAll(columns, column => Wires[column]), table);
    }

    public DensityFactor Times(DensityFactor other, HistoryInterner histories, WorkCounter work)
    {
        Wire[] wires = [.. Wires, .. Array.FindAll(other.Wires, wire => wire.Index >= 0 || ColumnOf(wire) < 0)];
        var places = Array.ConvertAll(other.Wires, wire => Array.IndexOf(wires, wire));
        var (moment, view) = (ColumnOf(Moment), ColumnOf(View));
        var size = (long)Table.Count * other.Table.Count;
        work.Reserve(size / 2, 0);
        var table = new SparseDensity(wires.Length, work, (int)Math.Min(size, int.MaxValue));
        var joined = new int[wires.Length];
        foreach (var (left, first) in Table)
        {
            left.CopyTo(joined);
            foreach (var (right, second) in other.Table)
            {
                var counts = true;
                for (var i = 0; i < right.Length; i++)
                {
                    var place = places[i];
                    // The mean of a sum of two totals has no term with both.
                    counts &= place != moment || left[place] == Moments.Chance || right[i] == Moments.Chance;
                    joined[place] = place == moment ? left[place] + right[i]
                        : place == view ? histories.Pair(left[place], right[i])
                        : right[i];
                }
                if (counts)
                    table.Add(joined, ExtendedComplex.Joint(first, second));
                else
                    work.SpendEntries(1);
            }
        }
        return new(wires, table);
    }
}

/// <summary>A total rides along as further entries: the state, weighted by the total so far.</summary>
internal static class Moments
{
    public const int Chance = 0, Total = 1;

    /// <summary>Weighted by the number of terms that have had no value.</summary>
    public const int Undefined = 2;
}
