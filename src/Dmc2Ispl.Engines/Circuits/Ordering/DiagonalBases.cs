using Dmc2Ispl.Language.Networks;
using Dmc2Ispl.Mathematics.Quantum;

namespace Dmc2Ispl.Engines.Circuits.Ordering;

/// <summary>Operations that are diagonal in one basis on every qubit that they share may change places.</summary>
internal static class DiagonalBases
{
    /// <summary>
    /// How an event uses its qubit at a position, whatever its angles and signals are. Alone is always a safe answer.
    /// </summary>
    public static WireAccess Of(Event e, int position) => e switch
    {
        ApplyGate { Kind: GateKind.SWAP } gate => position < gate.Qubits.Length - 2 ? WireAccess.DiagonalZ : WireAccess.Alone,
        ApplyGate gate => position < gate.Qubits.Length - 1 ? WireAccess.DiagonalZ : Of(gate.Kind),
        Correct correct => Of(correct.Pauli),
        Measure { Angle: null } or ApplyChannel { Kind: ChannelKind.Dephase } => WireAccess.DiagonalZ,
        Measure { Angle: Literal { Value: 0 } } => WireAccess.DiagonalX,
        MeasurePaulis measure => Of(measure.Paulis[position]),
        _ => WireAccess.Alone,
    };

    private static WireAccess Of(GateKind kind) => kind switch
    {
        GateKind.Z or GateKind.S or GateKind.T or GateKind.Sdg or GateKind.Tdg or GateKind.Rz or GateKind.Phase or GateKind.CZ =>
            WireAccess.DiagonalZ,
        GateKind.X or GateKind.Rx or GateKind.CNOT or GateKind.CCX => WireAccess.DiagonalX,
        _ => WireAccess.Alone,
    };
}
