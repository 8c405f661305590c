using System.Diagnostics;
using System.Numerics;
using Dmc2Ispl.Quantum;
using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.LinearAlgebra.Complex;

namespace Dmc2Ispl.Tests.Twin;

/// <summary>The operators of the language as textbook matrices. Position 0 is the most significant qubit.</summary>
internal static class PaperMatrices
{
    public static Matrix<Complex> Of(Gate gate) => gate.Kind switch
    {
        GateKind.X => Rows([0, 1], [1, 0]),
        GateKind.Y => Rows([0, -Complex.ImaginaryOne], [Complex.ImaginaryOne, 0]),
        GateKind.Z => Rows([1, 0], [0, -1]),
        GateKind.H => Rows([1, 1], [1, -1]) / Math.Sqrt(2),
        GateKind.S => Rows([1, 0], [0, Complex.ImaginaryOne]),
        GateKind.T => Rows([1, 0], [0, Phase(Math.PI / 4)]),
        GateKind.Rx => Rotation(GateKind.X, gate.Angle),
        GateKind.Ry => Rotation(GateKind.Y, gate.Angle),
        GateKind.Rz => Rotation(GateKind.Z, gate.Angle),
        GateKind.CZ => Controlled(GateKind.Z),
        GateKind.CNOT => Controlled(GateKind.X),
        GateKind.CCX => Controlled(GateKind.CNOT),
        GateKind.SWAP => Rows([1, 0, 0, 0], [0, 0, 1, 0], [0, 1, 0, 0], [0, 0, 0, 1]),
        _ => throw new UnreachableException($"Unhandled gate {gate}"),
    };

    /// <summary>The projector for one outcome of <c>Me</c>, or of <c>Mz</c> if there is no angle.</summary>
    public static Matrix<Complex> Projector(double? angle, bool outcome)
    {
        var ket = angle is { } theta
            ? new DenseVector([1, outcome ? -Phase(theta) : Phase(theta)]) / Math.Sqrt(2)
            : new DenseVector(outcome ? [0, 1] : [1, 0]);
        return ket.OuterProduct(ket.Conjugate());
    }

    /// <summary>The 2^n x 2^n matrix that acts as the small one at these positions, and as the identity elsewhere.</summary>
    public static SparseMatrix Widen(Matrix<Complex> small, int[] positions, int qubitCount)
    {
        var others = Indices.Except(positions, qubitCount);
        return SparseMatrix.OfIndexed(1 << qubitCount, 1 << qubitCount,
            from rest in Enumerable.Range(0, 1 << others.Length)
            let offset = Indices.Spread(rest, others, qubitCount)
            from entry in small.EnumerateIndexed(Zeros.AllowSkip)
            where entry.Item3 != Complex.Zero
            select (offset | Indices.Spread(entry.Item1, positions, qubitCount),
                offset | Indices.Spread(entry.Item2, positions, qubitCount), entry.Item3));
    }

    private static Complex Phase(double angle) => Complex.FromPolarCoordinates(1, angle);

    private static Matrix<Complex> Rows(params Complex[][] rows) => Matrix<Complex>.Build.DenseOfRowArrays(rows);

    private static Matrix<Complex> Rotation(GateKind axis, double angle) =>
        (Matrix<Complex>.Build.DenseIdentity(2) * Math.Cos(angle / 2)) - (Of(new(axis)) * new Complex(0, Math.Sin(angle / 2)));

    private static Matrix<Complex> Controlled(GateKind kind)
    {
        var target = Of(new(kind));
        return DenseMatrix.CreateIdentity(target.RowCount).DiagonalStack(target);
    }
}
