using Dmc2Ispl.Language.Networks;
using Dmc2Ispl.Mathematics.Quantum;

namespace Dmc2Ispl.Engines.Circuits.Lowering;

/// <summary>The basis in which an event is diagonal on each of its qubits, whatever its angles and signals are.</summary>
internal static class DiagonalBases
{
    public static ImmutableArray<DiagonalBasis> Of(Event e) => e switch
    {
        ApplyGate { Kind: GateKind.SWAP } gate =>
            [.. Enumerable.Repeat(DiagonalBasis.Z, gate.Qubits.Length - 2), DiagonalBasis.None, DiagonalBasis.None],
        ApplyGate gate => [.. Enumerable.Repeat(DiagonalBasis.Z, gate.Qubits.Length - 1), Of(gate.Kind)],
        Correct correct => [Of(correct.Pauli)],
        Measure { Angle: null } or ApplyChannel { Kind: ChannelKind.Dephase } => [DiagonalBasis.Z],
        Measure { Angle: Literal { Value: 0 } } => [DiagonalBasis.X],
        MeasurePaulis measure => ImmutableArray.CreateRange(measure.Paulis, Of),
        _ => [],
    };

    private static DiagonalBasis Of(GateKind kind) => kind switch
    {
        GateKind.Z or GateKind.S or GateKind.T or GateKind.Sdg or GateKind.Tdg or GateKind.Rz or GateKind.Phase or GateKind.CZ =>
            DiagonalBasis.Z,
        GateKind.X or GateKind.Rx or GateKind.CNOT or GateKind.CCX => DiagonalBasis.X,
        _ => DiagonalBasis.None,
    };
}
