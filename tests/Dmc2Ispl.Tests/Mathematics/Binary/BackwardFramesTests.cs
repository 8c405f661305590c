using Dmc2Ispl.Core.Resources;
using Dmc2Ispl.Mathematics.Binary;
using Dmc2Ispl.Tests.Twin.Generator;

namespace Dmc2Ispl.Tests.Mathematics.Binary;

public class BackwardFramesTests
{
    private static readonly NoiseModel Even = new([new([0], 0.5)], 0.5);

    // The plain twin runs forwards on a whole tableau, with the faults put in and with its own random results.
    [Theory]
    [InlineData(2, 12, 150), InlineData(4, 40, 100), InlineData(6, 400, 3)]
    public void Predicts_every_run_up_to_its_coins_and_has_as_many_coins_as_the_runs(int qubits, int steps, int circuits)
    {
        for (var seed = 0; seed < circuits; seed++)
        {
            var (dice, work) = (new Dice(seed), new WorkMeter(new Budget()));
            var circuit = Circuit(dice, qubits, steps);
            var reference = new ReferenceRun(qubits, work).Follow(circuit);
            var sources = BackwardFrames.Sources(circuit, Enumerable.Range(0, circuit.Bits).Select(bit => (bit, bit)), work);
            var (coins, seen) = (new RowEchelon(circuit.Bits, work), new RowEchelon(circuit.Bits, work));
            sources.Coins.ToList().ForEach(coins.Add);

            for (var run = 0; run < coins.Rank + 25; run++)
            {
                var faults = Enumerable.Range(0, steps).Where(_ => dice.Chance(0.3)).ToHashSet();
                var predicted = sources.Channels.Where(channel => faults.Contains(channel.Label)).Aggregate(
                    SparseBits.Of(Enumerable.Range(0, circuit.Bits).Where(bit => reference[bit])),
                    (sum, channel) => sum ^ channel.EffectOf(0));
                var difference = PlainRun(circuit, faults, dice) ^ predicted;
                coins.Reduce(difference).IsZero.Should().BeTrue("seed {0} must give a run that the frames allow", seed);
                seen.Add(difference);
            }
            seen.Rank.Should().Be(coins.Rank, "seed {0} must have no coin too many", seed);
        }
    }

    private static CliffordCircuit Circuit(Dice dice, int qubits, int steps)
    {
        var (random, bits) = (new RandomCliffords(dice, qubits), 1);
        List<CliffordOperation> operations = [new FairCoin(0)];
        for (var step = 0; step < steps; step++)
        {
            operations.Add(dice.Between(0, 9) switch
            {
                0 => new QubitReset(dice.Between(0, qubits - 1)),
                1 or 2 => new ProductMeasurement(random.Product(), bits++),
                3 => new ControlledFlips([random.Pauli()], dice.Between(0, bits - 1)),
                4 => new PauliNoise([dice.Chance(0.8) ? random.Pauli() : FrameFlip.Bit(bits - 1)], Even, step),
                _ => random.Gate(),
            });
        }
        return new(qubits, bits, operations);
    }

    private static SparseBits PlainRun(CliffordCircuit circuit, HashSet<int> faults, Dice dice)
    {
        var (tableau, bits) = (new PlainTableau(circuit.Qubits), new bool[circuit.Bits]);
        foreach (var operation in circuit.Operations)
        {
            if (operation is CliffordUnitary gate)
                tableau.Apply(gate.Gate, gate.First, gate.Second);
            if (operation is ProductMeasurement measure)
                bits[measure.Bit] = tableau.Measure(measure.Product, dice.Chance(0.5));
            if (operation is FairCoin coin)
                bits[coin.Bit] = dice.Chance(0.5);
            if (operation is QubitReset reset && tableau.Measure([new(reset.Qubit, false, true)], dice.Chance(0.5)))
                Flip(FrameFlip.X(reset.Qubit));
            if (operation is ControlledFlips feedback && bits[feedback.Control])
                Flip(feedback.Flips[0]);
            if (operation is PauliNoise noise && faults.Contains(noise.Label))
                Flip(noise.Flips[0]);
        }
        return SparseBits.Of(Enumerable.Range(0, bits.Length).Where(bit => bits[bit]));

        void Flip(FrameFlip flip)
        {
            if (flip.Kind == FrameFlipKind.Bit)
                bits[flip.Index] ^= true;
            else
                tableau.Apply(flip.Kind == FrameFlipKind.X ? CliffordGate.X : CliffordGate.Z, flip.Index);
        }
    }
}
