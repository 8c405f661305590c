namespace Dmc2Ispl.Quantum;

/// <summary>Controls come first among a gate's qubits. <c>CZ</c> is the paper's entangling operator.</summary>
internal enum GateKind { H, X, Y, Z, S, T, Rx, Ry, Rz, CZ, CNOT, SWAP, CCX }

/// <summary>A unitary. Only the rotations have an angle.</summary>
internal readonly record struct Gate(GateKind Kind, double Angle = 0);
