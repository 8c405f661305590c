using Dmc2Ispl.Networks;
using Dmc2Ispl.Quantum;

namespace Dmc2Ispl.Circuits;

/// <summary>The basis in which an event is diagonal on each of its qubits, whatever its angles and signals are.</summary>
internal static class EventAxes
{
    public static ImmutableArray<Axis> Of(Event e) => e switch
    {
        ApplyGate { Kind: GateKind.SWAP } gate => [.. Enumerable.Repeat(Axis.Z, gate.Qubits.Length - 2), Axis.None, Axis.None],
        ApplyGate gate => [.. Enumerable.Repeat(Axis.Z, gate.Qubits.Length - 1), Of(gate.Kind)],
        Correct correct => [Of(correct.Pauli)],
        Measure { Angle: null } or ApplyChannel { Kind: ChannelKind.Dephase } => [Axis.Z],
        Measure { Angle: Literal { Value: 0 } } => [Axis.X],
        MeasurePaulis measure => ImmutableArray.CreateRange(measure.Paulis, Of),
        _ => [],
    };

    private static Axis Of(GateKind kind) => kind switch
    {
        GateKind.Z or GateKind.S or GateKind.T or GateKind.Sdg or GateKind.Tdg or GateKind.Rz or GateKind.Phase or GateKind.CZ =>
            Axis.Z,
        GateKind.X or GateKind.Rx or GateKind.CNOT or GateKind.CCX => Axis.X,
        _ => Axis.None,
    };
}
