using System.Numerics;
using Dmc2Ispl.Mathematics.Quantum;

namespace Dmc2Ispl.Mathematics.Binary;

/// <summary>Recognises Clifford gates, and writes them with those of <see cref="CliffordGate"/>.</summary>
internal static class CliffordGates
{
    // Once the angles are quarter turns, two matrices are equal or far apart.
    private const double MatrixRounding = 1e-9;

    private static readonly List<(Matrix2 Matrix, ImmutableArray<CliffordUnitary> Gates)> OnOneQubit = Generate();

    /// <summary>How many quarter turns the angle is, from 0 to 3; null if that is no whole number.</summary>
    /// <remarks>Only the rounding of the angle is forgiven, since even a tiny rotation has a probability of its own.</remarks>
    public static int? QuarterTurns(double angle) => GateMatrices.SinCos(angle) switch
    {
        (0, var cos) => cos > 0 ? 0 : 2,
        (var sin, 0) => sin > 0 ? 1 : 3,
        _ => null,
    };

    /// <summary>
    /// The gate on the qubits from 0, controls first, or null if it is not recognised. A Pauli gate has only X and Z in it.
    /// </summary>
    public static ImmutableArray<CliffordUnitary>? Of(Gate gate, int qubits)
    {
        if (gate.Kind == GateKind.SWAP)
            return qubits == 2 ? [new(CliffordGate.CX, 0, 1), new(CliffordGate.CX, 1, 0), new(CliffordGate.CX, 0, 1)] : null;
        if (QuarterTurns(gate.Angle) is null || QuarterTurns(gate.Phi) is null || QuarterTurns(gate.Lambda) is null)
            return null;
        var matrix = GateMatrices.OnTarget(gate);
        foreach (var (known, gates) in OnOneQubit)
        {
            if (PhaseBetween(known, matrix) is { } phase)
                return qubits == 1 ? gates : qubits == 2 ? Controlled(gates, phase) : null;
        }
        return null;
    }

    // Only a Pauli times a power of i stays a Clifford gate under a control, which takes that phase.
    private static ImmutableArray<CliffordUnitary>? Controlled(ImmutableArray<CliffordUnitary> gates, Complex phase)
    {
        var power = Enumerable.Range(0, 4)
            .FirstOrDefault(power => (phase - Complex.Pow(Complex.ImaginaryOne, power)).Magnitude < MatrixRounding, -1);
        return power < 0 || !gates.All(gate => gate.IsPauli) ? null :
        [
            .. gates.Select(gate => new CliffordUnitary(gate.Gate == CliffordGate.X ? CliffordGate.CX : CliffordGate.CZ, 0, 1)),
            .. Enumerable.Repeat(new CliffordUnitary(CliffordGate.S, 0), power),
        ];
    }

    // The number by which one unitary must be multiplied to give the other, if there is one.
    private static Complex? PhaseBetween(Matrix2 from, Matrix2 to)
    {
        var overlap = (Complex.Conjugate(from.A) * to.A) + (Complex.Conjugate(from.B) * to.B)
            + (Complex.Conjugate(from.C) * to.C) + (Complex.Conjugate(from.D) * to.D);
        return overlap.Magnitude > 2 - MatrixRounding ? overlap / 2 : null;
    }

    // A breadth-first search gives each of the 24 a shortest word. It tries the Paulis first, so Y is X and then Z.
    private static List<(Matrix2, ImmutableArray<CliffordUnitary>)> Generate()
    {
        (CliffordGate, GateKind)[] generators =
        [
            (CliffordGate.X, GateKind.X), (CliffordGate.Z, GateKind.Z), (CliffordGate.H, GateKind.H),
            (CliffordGate.S, GateKind.S), (CliffordGate.Sdg, GateKind.Sdg),
        ];
        List<(Matrix2 Matrix, ImmutableArray<CliffordUnitary> Gates)> found = [(new(1, 0, 0, 1), [])];
        for (var next = 0; next < found.Count; next++)
        {
            foreach (var (gate, kind) in generators)
            {
                var product = GateMatrices.OnTarget(new(kind)) * found[next].Matrix;
                if (found.TrueForAll(known => PhaseBetween(known.Matrix, product) is null))
                    found.Add((product, found[next].Gates.Add(new(gate, 0))));
            }
        }
        return found;
    }
}
