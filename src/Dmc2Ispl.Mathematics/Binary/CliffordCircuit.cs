namespace Dmc2Ispl.Mathematics.Binary;

/// <summary>Clifford gates, Pauli measurements and Pauli noise, on qubits that start in |0> and bits that start as 0.</summary>
internal sealed record CliffordCircuit(int Qubits, int Bits, IReadOnlyList<CliffordOperation> Operations);

/// <summary>One instruction of a <see cref="CliffordCircuit"/>.</summary>
internal abstract record CliffordOperation;

/// <summary>These generate every Clifford gate, up to a global phase.</summary>
internal enum CliffordGate { X, Z, H, S, Sdg, CX, CZ }

/// <summary>A gate on one qubit or two.</summary>
/// <param name="Second">The target of CX, or the other qubit of CZ.</param>
internal sealed record CliffordUnitary(CliffordGate Gate, int First, int Second = -1) : CliffordOperation
{
    public bool IsPauli => Gate is CliffordGate.X or CliffordGate.Z;

    /// <summary>The same gate, where its qubits are positions in this list.</summary>
    public CliffordUnitary On(ReadOnlySpan<int> qubits) => new(Gate, qubits[First], Second < 0 ? -1 : qubits[Second]);
}

/// <summary>Measures the qubit, tells nobody, and puts it in |0>.</summary>
internal sealed record QubitReset(int Qubit) : CliffordOperation;

/// <summary>Measures a product of Paulis on different qubits, and inverts the bit if the result is -1.</summary>
internal sealed record ProductMeasurement(ImmutableArray<QubitPauli> Product, int Bit) : CliffordOperation;

/// <summary>Feedback, or an exclusive or of bits: the flips happen if the control, which is none of their bits, is 1.</summary>
internal sealed record ControlledFlips(ImmutableArray<FrameFlip> Flips, int Control) : CliffordOperation;

/// <summary>Inverts the bit with probability 1/2.</summary>
internal sealed record FairCoin(int Bit) : CliffordOperation;

/// <summary>Adds to the bit a value from outside. This is how a function of earlier bits that is no parity feeds back.</summary>
internal sealed record OutsideInput(int Bit) : CliffordOperation;

/// <summary>A channel. A flip of a bit makes it a misreading, a herald or a biased coin.</summary>
/// <param name="Label">The caller's name for it, which comes back in a <see cref="FaultId"/>.</param>
internal sealed record PauliNoise(ImmutableArray<FrameFlip> Flips, NoiseModel Model, int Label) : CliffordOperation;

/// <summary>X, Z, or Y if it has both.</summary>
internal readonly record struct QubitPauli(int Qubit, bool HasX, bool HasZ);

/// <summary>What a <see cref="FrameFlip"/> inverts.</summary>
internal enum FrameFlipKind { X, Z, Bit }

/// <summary>Pauli X or Z on a qubit, or the negation of a bit.</summary>
internal readonly record struct FrameFlip(FrameFlipKind Kind, int Index)
{
    public static FrameFlip X(int qubit) => new(FrameFlipKind.X, qubit);

    public static FrameFlip Z(int qubit) => new(FrameFlipKind.Z, qubit);

    public static FrameFlip Bit(int bit) => new(FrameFlipKind.Bit, bit);
}
