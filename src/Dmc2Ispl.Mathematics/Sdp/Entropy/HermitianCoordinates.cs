using System.Numerics;

namespace Dmc2Ispl.Mathematics.Sdp.Entropy;

/// <summary>An orthonormal basis of the Hermitian matrices of one side, or of the real symmetric ones.</summary>
internal sealed class HermitianCoordinates
{
    private readonly int side;

    public HermitianCoordinates(int side, bool isReal)
    {
        this.side = side;
        List<SparseEntry> basis = [];
        for (var i = 0; i < side; i++)
        {
            basis.Add(new(i, i, 0.5));
            for (var j = i + 1; j < side; j++)
            {
                basis.Add(new(i, j, Math.Sqrt(0.5)));
                if (!isReal)
                    basis.Add(new(i, j, new(0, Math.Sqrt(0.5))));
            }
        }
        Basis = [.. basis];
    }

    /// <summary>Each stands for the matrix with only that entry, plus its adjoint.</summary>
    public SparseEntry[] Basis { get; }

    public double[] Of(ComplexMatrix hermitian) =>
        Array.ConvertAll(Basis, each => 2 * (Complex.Conjugate(each.Value) * hermitian[each.Row, each.Column]).Real);

    public ComplexMatrix Matrix(double[] coordinates)
    {
        var matrix = new ComplexMatrix(side, side);
        foreach (var ((row, column, value), amount) in Basis.Zip(coordinates))
        {
            matrix[row, column] += value * amount;
            matrix[column, row] += Complex.Conjugate(value) * amount;
        }
        return matrix;
    }
}
