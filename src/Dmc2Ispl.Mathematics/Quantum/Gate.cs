namespace Dmc2Ispl.Mathematics.Quantum;

/// <summary>
/// Controls come first among a gate's qubits. <c>CZ</c> is the paper's entangling operator. <c>GlobalPhase</c> has no qubit: it
/// matters only once it is controlled, so the binder leaves none in a network.
/// </summary>
internal enum GateKind { H, X, Y, Z, S, T, Rx, Ry, Rz, CZ, CNOT, SWAP, CCX, Sdg, Tdg, Phase, U, GlobalPhase }

/// <summary>A unitary. The rotations and the phases have one angle, and <c>U</c> has three.</summary>
internal readonly record struct Gate(GateKind Kind, double Angle = 0, double Phi = 0, double Lambda = 0)
{
    /// <summary>The gate on this many qubits. All before its one target, or the two of <c>SWAP</c>, are controls.</summary>
    public ImmutableArray<ControlledMatrix> On(int qubits)
    {
        if (Kind != GateKind.SWAP)
            return [new([.. Enumerable.Range(0, qubits - 1)], qubits - 1, GateMatrices.OnTarget(this))];
        var back = new ControlledMatrix([qubits - 1], qubits - 2, GateMatrices.OnTarget(new(GateKind.X)));
        return [back, .. new Gate(GateKind.X).On(qubits), back];
    }
}
