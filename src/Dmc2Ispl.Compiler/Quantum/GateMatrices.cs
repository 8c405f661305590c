using System.Diagnostics;
using System.Numerics;
using MathNet.Numerics.LinearAlgebra.Complex;

namespace Dmc2Ispl.Quantum;

internal static class GateMatrices
{
    private const double RootHalf = 0.70710678118654752440;

    /// <summary>What a gate does to its last qubit when its controls are 1.</summary>
    public static DenseMatrix OnTarget(Gate gate)
    {
        var i = Complex.ImaginaryOne;
        var (sin, cos) = Math.SinCos(gate.Angle / 2);
        return gate.Kind switch
        {
            GateKind.H => Rows(RootHalf, RootHalf, RootHalf, -RootHalf),
            GateKind.X or GateKind.CNOT or GateKind.CCX => Rows(0, 1, 1, 0),
            GateKind.Y => Rows(0, -i, i, 0),
            GateKind.Z or GateKind.CZ => Rows(1, 0, 0, -1),
            GateKind.S => Rows(1, 0, 0, i),
            GateKind.T => Rows(1, 0, 0, new(RootHalf, RootHalf)),
            GateKind.Rx => Rows(cos, -i * sin, -i * sin, cos),
            GateKind.Ry => Rows(cos, -sin, sin, cos),
            GateKind.Rz => Rows(new(cos, -sin), 0, 0, new(cos, sin)),
            _ => throw new UnreachableException($"{gate.Kind} has no single target"),
        };
    }

    /// <summary>The state that a measurement leaves its qubit in. With an angle, its length is √2.</summary>
    public static (Complex Zero, Complex One) BasisState(Basis basis, int outcome)
    {
        if (basis.Angle is not { } angle)
            return (1 - outcome, outcome);
        var (sin, cos) = Math.SinCos(angle);
        return (1, new Complex(cos, sin) * (1 - 2 * outcome));
    }

    private static DenseMatrix Rows(Complex a, Complex b, Complex c, Complex d) => new(2, 2, [a, c, b, d]);
}
