using Dmc2Ispl.Mathematics.Binary;
using Dmc2Ispl.Tests.Twin.Generator;

namespace Dmc2Ispl.Tests.Mathematics.Binary;

/// <summary>Seeded operations on at least two qubits.</summary>
internal sealed class RandomCliffords(Dice dice, int qubits)
{
    public CliffordUnitary Gate()
    {
        var (gate, pair) = (dice.Pick(Enum.GetValues<CliffordGate>()), dice.Some(Enumerable.Range(0, qubits), 2));
        return new(gate, pair[0], gate >= CliffordGate.CX ? pair[1] : -1);
    }

    public ImmutableArray<QubitPauli> Product() =>
    [
        .. from qubit in dice.Some(Enumerable.Range(0, qubits), dice.Between(1, 3))
           let letter = dice.Between(1, 3)
           select new QubitPauli(qubit, letter != 3, letter != 1),
    ];

    public FrameFlip Pauli() => new(dice.Pick(FrameFlipKind.X, FrameFlipKind.Z), dice.Between(0, qubits - 1));
}
