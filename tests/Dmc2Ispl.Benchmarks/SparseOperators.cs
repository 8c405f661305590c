using System.Numerics;
using MathNet.Numerics.LinearAlgebra;

namespace Dmc2Ispl.Benchmarks;

/// <summary>The paper's method: an operator is a sparse matrix on all qubits. Position 0 is the most significant.</summary>
internal static class SparseOperators
{
    /// <summary>The 2 × 2 matrix on the last of the positions, wherever the others are 1.</summary>
    public static Matrix<Complex> Controlled(Complex[,] matrix, int qubitCount, params int[] positions)
    {
        var target = 1 << (qubitCount - 1 - positions[^1]);
        var controls = positions[..^1].Sum(position => 1 << (qubitCount - 1 - position));
        return FromRows(1 << qubitCount, 1 << qubitCount, (row, add) =>
        {
            if ((row & controls) != controls)
            {
                add(row, 1);
                return;
            }
            add(row & ~target, matrix[(row & target) / target, 0]);
            add(row | target, matrix[(row & target) / target, 1]);
        });
    }

    /// <summary>The bra of the state (zero, one) at one position: it takes n qubits to n - 1.</summary>
    public static Matrix<Complex> Bra(Complex zero, Complex one, int qubitCount, int position)
    {
        var bit = 1 << (qubitCount - 1 - position);
        return FromRows(1 << (qubitCount - 1), 1 << qubitCount, (row, add) =>
        {
            add(row / bit * 2 * bit + row % bit, Complex.Conjugate(zero));
            add(row / bit * 2 * bit + row % bit + bit, Complex.Conjugate(one));
        });
    }

    // Compressed rows are MathNet's own storage, and its quickest way to build a sparse matrix.
    private static Matrix<Complex> FromRows(int rowCount, int columnCount, Action<int, Action<int, Complex>> entries)
    {
        var starts = new int[rowCount + 1];
        List<int> columns = new(columnCount);
        List<Complex> values = new(columnCount);
        Action<int, Complex> add = (column, value) =>
        {
            if (value == 0)
                return;
            columns.Add(column);
            values.Add(value);
        };
        for (var row = 0; row < rowCount; row++)
        {
            entries(row, add);
            starts[row + 1] = values.Count;
        }
        return Matrix<Complex>.Build.SparseFromCompressedSparseRowFormat(
            rowCount, columnCount, values.Count, starts, [.. columns], [.. values]);
    }
}
