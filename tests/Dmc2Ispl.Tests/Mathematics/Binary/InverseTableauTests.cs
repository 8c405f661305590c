using Dmc2Ispl.Core.Resources;
using Dmc2Ispl.Mathematics.Binary;
using Dmc2Ispl.Tests.Twin.Generator;

namespace Dmc2Ispl.Tests.Mathematics.Binary;

public class InverseTableauTests
{
    // The sizes lie on both sides of a word and of a vector register.
    [Theory]
    [InlineData(2, 600), InlineData(5, 900), InlineData(65, 1200), InlineData(300, 1500)]
    public void Gives_the_results_of_the_plain_tableau(int qubits, int steps)
    {
        var (dice, fast, plain) = (new Dice(qubits), new InverseTableau(qubits, new(new Budget())), new PlainTableau(qubits));
        var random = new RandomCliffords(dice, qubits);
        List<CliffordUnitary> gates = [.. Enumerable.Range(0, steps).Select(_ => random.Gate())];
        foreach (var gate in gates)
        {
            fast.Apply(gate.Gate, gate.First, gate.Second);
            plain.Apply(gate.Gate, gate.First, gate.Second);
            if (dice.Chance(qubits < 10 ? 0.5 : 0.05) && random.Product() is var product)
                fast.Measure(product.AsSpan()).Should().Be(plain.Measure(product));
        }

        var stabilizers = fast.Copy(new(new Budget())).StabilizersWithin([.. Enumerable.Range(0, qubits)]);

        stabilizers.Should().HaveCount(qubits);
        foreach (var product in dice.Some(stabilizers, 20))
            fast.Peek(product.AsSpan()).Should().NotBeNull().And.Be(plain.Peek(product));
    }

    [Fact]
    public void Part_of_a_GHZ_state_keeps_only_its_parities()
    {
        var tableau = new InverseTableau(3, new(new Budget()));
        tableau.Apply(CliffordGate.H, 0);
        tableau.Apply(CliffordGate.CX, 0, 1);
        tableau.Apply(CliffordGate.CX, 0, 2);

        tableau.StabilizersWithin([2, 0]).Single().Should().Equal(new QubitPauli(2, false, true), new QubitPauli(0, false, true));
        tableau.StabilizersWithin([1]).Should().BeEmpty();
    }
}
