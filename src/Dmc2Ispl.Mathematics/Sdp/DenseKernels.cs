using System.Numerics;

namespace Dmc2Ispl.Mathematics.Sdp;

/// <summary>
/// The two loops in which the solver spends its time, on real arrays stored by rows. MathNet's managed ones use no SIMD, and
/// cannot stop after some pivots. Each sum runs in one fixed order with no fused multiply-add, so every processor agrees.
/// </summary>
internal static class DenseKernels
{
    private const int Depth = 128, PanelRows = 32;

    /// <summary>Adds factor · A · B to C. A's entry (i, k) is at i · aRow + k · aColumn, so it may be read transposed.</summary>
    public static void AddProduct(
        Span<double> c, int cRow, double factor, ReadOnlySpan<double> a, int aRow, int aColumn, ReadOnlySpan<double> b, int bRow,
        (int Rows, int Inner, int Columns) size)
    {
        var width = Vector<double>.Count;
        var (tiledRows, tiledColumns) = (size.Rows & ~3, size.Columns - (size.Columns % (2 * width)));
        Span<Vector<double>> panel = stackalloc Vector<double>[tiledColumns > 0 ? 2 * Math.Min(Depth, size.Inner) : 0];
        for (var from = 0; from < size.Inner; from += Depth)
        {
            var depth = Math.Min(Depth, size.Inner - from);
            for (var j = 0; j < tiledColumns; j += 2 * width)
            {
                for (var k = 0; k < depth; k++)
                {
                    panel[2 * k] = new Vector<double>(b[(((from + k) * bRow) + j)..]) * factor;
                    panel[(2 * k) + 1] = new Vector<double>(b[(((from + k) * bRow) + j + width)..]) * factor;
                }
                for (var i = 0; i < tiledRows; i += 4)
                    Tile(c[((i * cRow) + j)..], cRow, a[((i * aRow) + (from * aColumn))..], aRow, aColumn, panel[..(2 * depth)]);
            }
            for (var i = 0; i < size.Rows; i++)
            {
                for (var j = i < tiledRows ? tiledColumns : 0; j < size.Columns; j++)
                {
                    var sum = 0.0;
                    for (var k = from; k < from + depth; k++)
                        sum += a[(i * aRow) + (k * aColumn)] * (b[(k * bRow) + j] * factor);
                    c[(i * cRow) + j] += sum;
                }
            }
        }
    }

    /// <summary>
    /// Cholesky's elimination on the upper triangle: the first rows become those of U in A = UᵀU, and the rest the Schur
    /// complement. Columns past the square are carried along. False if a pivot is not positive.
    /// </summary>
    /// <param name="skipsLostPivots">Whether a pivot that rounding has eaten drops its unknown, and is no failure.</param>
    public static bool Eliminate(
        double[] a, int rows, int columns, int pivots, bool skipsLostPivots = false, CancellationToken cancellation = default)
    {
        Span<double> before = stackalloc double[PanelRows];
        for (int top = 0, bottom; top < rows; top = bottom)
        {
            cancellation.ThrowIfCancellationRequested();
            bottom = Math.Min(top + PanelRows, top < pivots ? pivots : rows);
            for (var i = top; i < bottom; i++)
                before[i - top] = a[(i * columns) + i];
            var size = (bottom - top, Math.Min(top, pivots), columns - top);
            AddProduct(a.AsSpan((top * columns) + top), columns, -1, a.AsSpan(top), 1, columns, a.AsSpan(top), columns, size);
            for (var i = top; i < bottom && i < pivots; i++)
            {
                var row = a.AsSpan((i * columns) + i, columns - i);
                if (row[0] > (skipsLostPivots ? 1e-15 * Math.Abs(before[i - top]) : 0))
                {
                    Scale(row, 1 / Math.Sqrt(row[0]));
                    for (var below = i + 1; below < bottom; below++)
                        Add(a.AsSpan((below * columns) + below, columns - below), -row[below - i], row[(below - i)..]);
                }
                else if (skipsLostPivots)
                {
                    row.Clear();
                    row[0] = double.PositiveInfinity;
                }
                else
                {
                    return false;
                }
            }
        }
        return true;
    }

    /// <summary>Solves UᵀU·x = vector in place, for the square U that <see cref="Eliminate"/> has left.</summary>
    /// <param name="columns">The length of U's rows as they are stored.</param>
    public static double[] Solve(double[] factor, int columns, double[] vector) =>
        SubstituteBack(factor, columns, SubstituteForward(factor, columns, vector));

    /// <summary>The same for Uᵀ·x = vector.</summary>
    public static double[] SubstituteForward(double[] factor, int columns, double[] vector)
    {
        var side = vector.Length;
        for (var i = 0; i < side; i++)
        {
            vector[i] /= factor[(i * columns) + i];
            Add(vector.AsSpan(i + 1), -vector[i], factor.AsSpan((i * columns) + i + 1, side - i - 1));
        }
        return vector;
    }

    /// <summary>The same for U·x = vector.</summary>
    public static double[] SubstituteBack(double[] factor, int columns, double[] vector)
    {
        var side = vector.Length;
        for (var i = side - 1; i >= 0; i--)
        {
            var later = Dot(vector.AsSpan(i + 1), factor.AsSpan((i * columns) + i + 1, side - i - 1));
            vector[i] = (vector[i] - later) / factor[(i * columns) + i];
        }
        return vector;
    }

    public static void Add(Span<double> target, double factor, ReadOnlySpan<double> source)
    {
        var i = 0;
        for (; i + Vector<double>.Count <= target.Length; i += Vector<double>.Count)
            (new Vector<double>(target[i..]) + (new Vector<double>(source[i..]) * factor)).CopyTo(target[i..]);
        for (; i < target.Length; i++)
            target[i] += source[i] * factor;
    }

    public static void Scale(Span<double> target, double factor)
    {
        foreach (ref var each in target)
            each *= factor;
    }

    public static double Dot(ReadOnlySpan<double> a, ReadOnlySpan<double> b)
    {
        var sum = 0.0;
        for (var i = 0; i < a.Length; i++)
            sum += a[i] * b[i];
        return sum;
    }

    // Four rows by two vectors stay in registers.
    private static void Tile(Span<double> c, int cRow, ReadOnlySpan<double> a, int aRow, int aColumn, Span<Vector<double>> panel)
    {
        Vector<double> left0 = default, left1 = default, left2 = default, left3 = default;
        Vector<double> right0 = default, right1 = default, right2 = default, right3 = default;
        for (int k = 0, at = 0; k + 1 < panel.Length; k += 2, at += aColumn)
        {
            var (left, right) = (panel[k], panel[k + 1]);
            var each = new Vector<double>(a[at]);
            (left0, right0) = (left0 + (each * left), right0 + (each * right));
            each = new(a[at + aRow]);
            (left1, right1) = (left1 + (each * left), right1 + (each * right));
            each = new(a[at + (2 * aRow)]);
            (left2, right2) = (left2 + (each * left), right2 + (each * right));
            each = new(a[at + (3 * aRow)]);
            (left3, right3) = (left3 + (each * left), right3 + (each * right));
        }
        Store(c, left0, right0);
        Store(c[cRow..], left1, right1);
        Store(c[(2 * cRow)..], left2, right2);
        Store(c[(3 * cRow)..], left3, right3);
    }

    private static void Store(Span<double> row, Vector<double> left, Vector<double> right)
    {
        var second = row[Vector<double>.Count..];
        (new Vector<double>(row) + left).CopyTo(row);
        (new Vector<double>(second) + right).CopyTo(second);
    }
}
