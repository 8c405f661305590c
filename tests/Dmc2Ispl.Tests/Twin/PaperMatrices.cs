using System.Diagnostics;
using System.Numerics;
using Dmc2Ispl.Language.Networks;
using Dmc2Ispl.Mathematics.Quantum;
using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.LinearAlgebra.Complex;

namespace Dmc2Ispl.Tests.Twin;

/// <summary>The operators of the language as textbook matrices. Position 0 is the most significant qubit.</summary>
internal static class PaperMatrices
{
    /// <summary>The gate on this many qubits. Those beyond its own are controls, and come first.</summary>
    public static Matrix<Complex> Of(GateKind kind, double[] angles, int qubitCount)
    {
        var own = Of(kind, angles);
        return own.RowCount == 1 << qubitCount ? own : Identity((1 << qubitCount) - own.RowCount).DiagonalStack(own);
    }

    public static Matrix<Complex> Of(Gate gate) => Of(gate.Kind, gate.Angle, gate.Phi, gate.Lambda);

    public static Matrix<Complex> Of(GateKind kind, params double[] angles) => kind switch
    {
        GateKind.X => Rows([0, 1], [1, 0]),
        GateKind.Y => Rows([0, -Complex.ImaginaryOne], [Complex.ImaginaryOne, 0]),
        GateKind.Z => Rows([1, 0], [0, -1]),
        GateKind.H => Rows([1, 1], [1, -1]) / Math.Sqrt(2),
        GateKind.S => Rows([1, 0], [0, Complex.ImaginaryOne]),
        GateKind.T => Rows([1, 0], [0, Phase(Math.PI / 4)]),
        GateKind.Sdg => Of(GateKind.S).ConjugateTranspose(),
        GateKind.Tdg => Of(GateKind.T).ConjugateTranspose(),
        GateKind.Phase => Rows([1, 0], [0, Phase(angles[0])]),
        GateKind.U => Of(GateKind.Phase, angles[1]) * Of(GateKind.Ry, angles[0]) * Of(GateKind.Phase, angles[2]),
        GateKind.Rx => Rotation(GateKind.X, angles[0]),
        GateKind.Ry => Rotation(GateKind.Y, angles[0]),
        GateKind.Rz => Rotation(GateKind.Z, angles[0]),
        GateKind.CZ => Of(GateKind.Z, [], 2),
        GateKind.CNOT => Of(GateKind.X, [], 2),
        GateKind.CCX => Of(GateKind.X, [], 3),
        GateKind.SWAP => Rows([1, 0, 0, 0], [0, 0, 1, 0], [0, 1, 0, 0], [0, 0, 0, 1]),
        _ => throw new UnreachableException($"Unhandled gate {kind}"),
    };

    /// <summary>The projector on the eigenvalue +1 of a product of Paulis, or for the outcome 1 on -1.</summary>
    public static Matrix<Complex> Eigenspace(IEnumerable<GateKind> paulis, bool outcome)
    {
        var product = paulis.Select(pauli => Of(pauli)).Aggregate((a, b) => a.KroneckerProduct(b));
        return (Identity(product.RowCount) + (outcome ? -product : product)) / 2;
    }

    /// <summary>A channel's operators, each with the factor that it gives to a probability.</summary>
    public static IEnumerable<(double Weight, Matrix<Complex> Matrix)> Channel(ChannelKind kind, double[] p, int qubitCount)
    {
        Matrix<Complex>[] paulis = [Identity(2), Of(GateKind.X), Of(GateKind.Y), Of(GateKind.Z)];
        var strings = qubitCount == 1 ? paulis : [.. from a in paulis from b in paulis select a.KroneckerProduct(b)];
        return kind switch
        {
            ChannelKind.Pauli => p.Prepend(Math.Round(1 - p.Sum(), 15)).Zip(paulis),
            ChannelKind.Dephase => [(1 - p[0], paulis[0]), (p[0], paulis[3])],

            // The mean over all strings of Paulis leaves the qubits fully mixed.
            ChannelKind.Depolarize => strings.Select((each, index) =>
                (index == 0 ? Math.Round(1 - p[0] + (p[0] / strings.Length), 14) : p[0] / strings.Length, each)),
            ChannelKind.Damp => [(1, Rows([1, 0], [0, Math.Sqrt(1 - p[0])])), (1, Rows([0, Math.Sqrt(p[0])], [0, 0]))],
            _ => throw new UnreachableException($"Unhandled channel {kind}"),
        };
    }

    public static Matrix<Complex> Identity(int size) => DenseMatrix.CreateIdentity(size);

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
        (Identity(2) * Math.Cos(angle / 2)) - (Of(axis) * new Complex(0, Math.Sin(angle / 2)));
}
