using System.Numerics;
using Dmc2Ispl.Core.Resources;

namespace Dmc2Ispl.Mathematics.Sdp;

/// <summary>
/// A complex matrix as two real ones, stored by rows. A real matrix has no second, and costs a quarter as much to multiply.
/// In a product of spaces the first is the most significant.
/// </summary>
internal sealed class ComplexMatrix(int rows, int columns)
{
    private const int SmallestLargeSide = 16;

    public int Rows => rows;

    public int Columns => columns;

    public double[] Real { get; } = new double[rows * columns];

    public double[]? Imaginary { get; private set; }

    public double Trace => Enumerable.Range(0, rows).Sum(i => Real[(i * columns) + i]);

    /// <summary>Frobenius's norm, which no eigenvalue exceeds.</summary>
    public double Norm => Math.Sqrt(Dot(this));

    public Complex this[int row, int column]
    {
        get => new(Real[(row * columns) + column], Imaginary?[(row * columns) + column] ?? 0);
        set
        {
            Real[(row * columns) + column] = value.Real;
            if (value.Imaginary != 0 || Imaginary is not null)
                NeedImaginary()[(row * columns) + column] = value.Imaginary;
        }
    }

    public static ComplexMatrix Of(int rows, int columns, Func<int, int, Complex> entry)
    {
        var made = new ComplexMatrix(rows, columns);
        for (var i = 0; i < rows; i++)
        {
            for (var j = 0; j < columns; j++)
                made[i, j] = entry(i, j);
        }
        return made;
    }

    /// <summary>Call before making or working through a matrix of this side: a large one is worth many ticks.</summary>
    public static void Reserve(int side, Budget budget)
    {
        budget.Tick();
        if (side < SmallestLargeSide)
            return;
        budget.Cancellation.ThrowIfCancellationRequested();
        budget.RequireMemory(2L * sizeof(double) * side * side, "a semidefinite program");
    }

    public static ComplexMatrix Identity(int side, double factor = 1) => new ComplexMatrix(side, side).Shift(factor);

    public static ComplexMatrix operator *(ComplexMatrix a, ComplexMatrix b)
    {
        var product = new ComplexMatrix(a.Rows, b.Columns);
        Add(product.Real, 1, a.Real, b.Real);
        if (a.Imaginary is not null)
            Add(product.NeedImaginary(), 1, a.Imaginary, b.Real);
        if (b.Imaginary is not null)
            Add(product.NeedImaginary(), 1, a.Real, b.Imaginary);
        if (a.Imaginary is not null && b.Imaginary is not null)
            Add(product.Real, -1, a.Imaginary, b.Imaginary);
        return product;

        void Add(double[] target, double sign, double[] left, double[] right) =>
            DenseKernels.AddProduct(
                target, b.Columns, sign, left, a.Columns, 1, right, b.Columns, (a.Rows, a.Columns, b.Columns));
    }

    public ComplexMatrix Times(double factor) => new ComplexMatrix(rows, columns).Add(factor, this);

    public ComplexMatrix Plus(double factor, ComplexMatrix other) => Times(1).Add(factor, other);

    public ComplexMatrix RealPart() => Of(rows, columns, (i, j) => this[i, j].Real);

    public ComplexMatrix Adjoint() => Of(columns, rows, (i, j) => Complex.Conjugate(this[j, i]));

    /// <summary>The real part of tr(A†B).</summary>
    public double Dot(ComplexMatrix other) => DenseKernels.Dot(Real, other.Real)
        + (Imaginary is not null && other.Imaginary is not null ? DenseKernels.Dot(Imaginary, other.Imaginary) : 0);

    /// <summary>Adds in place.</summary>
    public ComplexMatrix Add(double factor, ComplexMatrix other)
    {
        DenseKernels.Add(Real, factor, other.Real);
        if (other.Imaginary is not null)
            DenseKernels.Add(NeedImaginary(), factor, other.Imaginary);
        return this;
    }

    /// <summary>Adds a multiple of another matrix's row to one of its own, in place.</summary>
    public void AddRow(int row, Complex factor, ComplexMatrix other, int from)
    {
        AddPart(Real, factor.Real, other.Real);
        AddPart(Real, -factor.Imaginary, other.Imaginary);
        if (factor.Imaginary == 0 && other.Imaginary is null)
            return;
        AddPart(NeedImaginary(), factor.Imaginary, other.Real);
        AddPart(NeedImaginary(), factor.Real, other.Imaginary);

        void AddPart(double[] target, double times, double[]? source)
        {
            if (times != 0 && source is not null)
                DenseKernels.Add(target.AsSpan(row * columns, columns), times, source.AsSpan(from * columns, columns));
        }
    }

    /// <summary>Adds a multiple of the identity, in place.</summary>
    public ComplexMatrix Shift(double amount)
    {
        for (var i = 0; i < rows; i++)
            Real[(i * columns) + i] += amount;
        return this;
    }

    /// <summary>Becomes (A + A†)/2, in place.</summary>
    public ComplexMatrix Symmetrise()
    {
        for (var i = 0; i < rows; i++)
        {
            for (var j = i; j < rows; j++)
            {
                var mean = (this[i, j] + Complex.Conjugate(this[j, i])) * 0.5;
                (this[j, i], this[i, j]) = (Complex.Conjugate(mean), mean);
            }
        }
        return this;
    }

    /// <summary>Adds factor · (smaller ⊗ I), in place.</summary>
    public ComplexMatrix AddWidened(double factor, ComplexMatrix smaller)
    {
        var last = rows / smaller.Rows;
        for (var i = 0; i < rows; i++)
        {
            for (var j = 0; j < smaller.Rows; j++)
                this[i, (j * last) + (i % last)] += smaller[i / last, j] * factor;
        }
        return this;
    }

    /// <summary>Adds the factor times the larger matrix with its last space traced out, in place.</summary>
    public ComplexMatrix AddTraced(double factor, ComplexMatrix larger)
    {
        var last = larger.Rows / rows;
        for (var i = 0; i < larger.Rows; i++)
        {
            for (var j = 0; j < rows; j++)
                this[i / last, j] += larger[i, (j * last) + (i % last)] * factor;
        }
        return this;
    }

    /// <summary>For a Hermitian matrix.</summary>
    public bool IsPositive(CancellationToken cancellation = default)
    {
        var side = Imaginary is null ? rows : 2 * rows;
        return DenseKernels.Eliminate(AsReal(side), side, side, side, cancellation: cancellation);
    }

    /// <summary>Of a Hermitian matrix; null unless it is positive.</summary>
    public ComplexMatrix? Inverse(CancellationToken cancellation = default)
    {
        var side = Imaginary is null ? rows : 2 * rows;
        var both = AsReal(2 * side);
        for (var i = 0; i < side; i++)
            both[(i * 2 * side) + side + i] = 1;
        if (!DenseKernels.Eliminate(both, side, 2 * side, side, cancellation: cancellation))
            return null;
        // The identity has become V, the inverse of Uᵀ, and the answer is in the first columns of VᵀV.
        var inverse = new ComplexMatrix(rows, rows);
        var v = both.AsSpan(side);
        DenseKernels.AddProduct(inverse.Real, rows, 1, v, 1, 2 * side, v, 2 * side, (rows, side, rows));
        if (Imaginary is not null)
            DenseKernels.AddProduct(inverse.NeedImaginary(), rows, 1, v[rows..], 1, 2 * side, v, 2 * side, (rows, side, rows));
        return inverse.Symmetrise();
    }

    private double[] NeedImaginary() => Imaginary ??= new double[Real.Length];

    // The upper triangle of [[Re, -Im], [Im, Re]], which multiplies as this matrix does.
    private double[] AsReal(int rowLength)
    {
        var real = new double[(Imaginary is null ? rows : 2 * rows) * rowLength];
        for (var i = 0; i < rows; i++)
        {
            Real.AsSpan(i * rows, rows).CopyTo(real.AsSpan(i * rowLength));
            if (Imaginary is null)
                continue;
            DenseKernels.Add(real.AsSpan((i * rowLength) + rows, rows), -1, Imaginary.AsSpan(i * rows, rows));
            Real.AsSpan(i * rows, rows).CopyTo(real.AsSpan(((rows + i) * rowLength) + rows));
        }
        return real;
    }
}
