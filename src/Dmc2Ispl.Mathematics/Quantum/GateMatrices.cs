using System.Diagnostics;
using System.Numerics;

namespace Dmc2Ispl.Mathematics.Quantum;

internal static class GateMatrices
{
    private const double RootHalf = 0.70710678118654752440;

    /// <summary>What a gate does to its last qubit when its controls are 1.</summary>
    public static Matrix2 OnTarget(Gate gate)
    {
        var i = Complex.ImaginaryOne;
        var (sin, cos) = SinCos(gate.Angle / 2);
        return gate.Kind switch
        {
            GateKind.H => new(RootHalf, RootHalf, RootHalf, -RootHalf),
            GateKind.X or GateKind.CNOT or GateKind.CCX => new(0, 1, 1, 0),
            GateKind.Y => new(0, -i, i, 0),
            GateKind.Z or GateKind.CZ => new(1, 0, 0, -1),
            GateKind.S => new(1, 0, 0, i),
            GateKind.T => new(1, 0, 0, new(RootHalf, RootHalf)),
            GateKind.Rx => new(cos, -i * sin, -i * sin, cos),
            GateKind.Ry => new(cos, -sin, sin, cos),
            GateKind.Rz => new(new(cos, -sin), 0, 0, new(cos, sin)),
            GateKind.Sdg => new(1, 0, 0, -i),
            GateKind.Tdg => new(1, 0, 0, new(RootHalf, -RootHalf)),
            GateKind.Phase => new(1, 0, 0, Turn(gate.Angle)),
            GateKind.U => new(cos, -Turn(gate.Lambda) * sin, Turn(gate.Phi) * sin, Turn(gate.Phi + gate.Lambda) * cos),
            _ => throw new UnreachableException($"{gate.Kind} has no single target"),
        };
    }

    /// <summary>The state that a measurement leaves its qubit in. With an angle, its length is √2.</summary>
    public static (Complex Zero, Complex One) BasisState(Basis basis, int outcome)
    {
        if (basis.Angle is not { } angle)
            return (1 - outcome, outcome);
        var (sin, cos) = SinCos(angle);
        return (1, new Complex(cos, sin) * (1 - 2 * outcome));
    }

    public static Matrix2 Projector(Basis basis, int outcome)
    {
        var (zero, one) = BasisState(basis, outcome);
        return basis.Angle is null ? new(zero, 0, 0, one) : new(0.5, Complex.Conjugate(one) / 2, one / 2, 0.5);
    }

    private static Complex Turn(double angle)
    {
        var (sin, cos) = SinCos(angle);
        return new(cos, sin);
    }

    // An angle within two roundings of a multiple of π/2 stands for it, so that no impossible outcome gets a chance.
    public static (double Sin, double Cos) SinCos(double angle)
    {
        var (sin, cos) = Math.SinCos(angle);
        var rounding = Math.Abs(angle) < 1e7 ? 5e-16 * Math.Abs(angle) : 0;
        return Math.Abs(sin) < rounding ? (0, Math.Sign(cos)) : Math.Abs(cos) < rounding ? (Math.Sign(sin), 0) : (sin, cos);
    }
}
