using System.Numerics;
using Dmc2Ispl.Engines.Density;
using Dmc2Ispl.Engines.Density.States;

namespace Dmc2Ispl.Engines.Time;

/// <summary>A multiple of a product of Paulis on a few columns, each in two bits as in <see cref="PauliStrings"/>.</summary>
internal readonly record struct LocalPauli(ulong Pattern, ExtendedComplex Weight);

/// <summary>A multiple of a product of Paulis on all columns.</summary>
internal record struct WeightedPauli(int[] Paulis, ExtendedComplex Weight);

/// <summary>
/// Products of Paulis as rows of numbers, 16 columns to each. A column has two bits: 1 for X, 2 for Z, and both for Y.
/// </summary>
internal static class PauliStrings
{
    public const int X = 1, Z = 2, MostLocalColumns = 30;

    public static IEqualityComparer<int[]> ByValue { get; } =
        EqualityComparer<int[]>.Create((a, b) => a.SequenceEqual(b), row => (int)(RowInterner.Hash(row) >> 32));

    public static int WidthFor(int columns) => (columns + 15) / 16;

    public static ulong Read(int[] paulis, int[] columns)
    {
        ulong pattern = 0;
        for (var i = 0; i < columns.Length; i++)
            pattern |= (ulong)((paulis[columns[i] / 16] >> (2 * (columns[i] % 16))) & 3) << (2 * i);
        return pattern;
    }

    public static void Write(int[] paulis, int[] columns, ulong pattern)
    {
        for (var i = 0; i < columns.Length; i++)
        {
            var (cell, shift) = (columns[i] / 16, 2 * (columns[i] % 16));
            paulis[cell] = (paulis[cell] & ~(3 << shift)) | ((int)((pattern >> (2 * i)) & 3) << shift);
        }
    }

    /// <summary>The product of two that commute, which is another with a sign. Null if they anticommute.</summary>
    public static LocalPauli? Product(ulong left, ulong right)
    {
        var turns = CountOfY(left) + CountOfY(right) - CountOfY(left ^ right)
            + (2 * BitOperations.PopCount(Gather(left >> 1) & Gather(right)));
        return turns % 2 != 0 ? null : new(left ^ right, turns % 4 == 0 ? 1 : -1);

        static int CountOfY(ulong pattern) => BitOperations.PopCount(Gather(pattern) & Gather(pattern >> 1));
    }

    /// <summary>tr(PM), for the product P and an operator M.</summary>
    public static ExtendedComplex Trace(ulong pattern, IEnumerable<OperatorEntry> entries)
    {
        var (x, z, sum) = (Gather(pattern), Gather(pattern >> 1), ExtendedComplex.Zero);
        foreach (var (row, column, value) in entries)
        {
            if ((row ^ column) == x)
                sum += BitOperations.PopCount(row & z) % 2 == 0 ? value : -value;
        }
        return sum * PhaseOf(x, z);
    }

    /// <summary>A Hermitian operator as a sum of products, by a Walsh-Hadamard transform for each pattern of X.</summary>
    public static LocalPauli[] Expand(IEnumerable<OperatorEntry> entries, int qubits, WorkCounter work)
    {
        List<LocalPauli> terms = [];
        foreach (var alike in entries.GroupBy(entry => entry.Row ^ entry.Column))
        {
            work.Reserve(1L << qubits, 48L << qubits);
            var sums = new ExtendedComplex[1 << qubits];
            foreach (var entry in alike)
                sums[entry.Row] += entry.Value;
            for (var bit = 1; bit < sums.Length; bit *= 2)
            {
                work.SpendEntries(sums.Length / 2);
                for (var low = 0; low < sums.Length; low = (low + 1 + bit) & ~bit)
                    (sums[low], sums[low + bit]) = (sums[low] + sums[low + bit], sums[low] - sums[low + bit]);
            }
            for (ulong z = 0; z < (ulong)sums.Length; z++)
            {
                var trace = sums[z] * PhaseOf(alike.Key, z);
                if ((trace + trace.Conjugate) * Math.ScaleB(1, -1 - qubits) is { IsZero: false } weight)
                    work.Append(terms, new(Spread(alike.Key) | (Spread(z) << 1), weight));
            }
        }
        return [.. terms];
    }

    // Y is iXZ.
    private static ExtendedComplex PhaseOf(ulong x, ulong z) => (BitOperations.PopCount(x & z) % 4) switch
    {
        0 => Complex.One,
        1 => Complex.ImaginaryOne,
        2 => -Complex.One,
        _ => -Complex.ImaginaryOne,
    };

    private static ulong Gather(ulong pattern)
    {
        ulong bits = 0;
        for (var i = 0; pattern != 0; i++, pattern >>= 2)
            bits |= (pattern & 1) << i;
        return bits;
    }

    private static ulong Spread(ulong bits)
    {
        ulong pattern = 0;
        for (var i = 0; bits != 0; i += 2, bits >>= 1)
            pattern |= (bits & 1) << i;
        return pattern;
    }
}
