using Dmc2Ispl.Core.Resources;
using Dmc2Ispl.Mathematics.Quantum;
using Dmc2Ispl.Mathematics.Quantum.Vectors;
using static Dmc2Ispl.Tests.Mathematics.Quantum.PlainStates;

namespace Dmc2Ispl.Tests.Mathematics.Quantum;

public sealed class KernelTests
{
    // Less than one unrolled loop, one block, several blocks, and memory outside the managed heap.
    public static TheoryData<int> Sizes => [1, 2, 3, 4, 9, 11, 15];

    [Theory, MemberData(nameof(Sizes))]
    public void Each_gate_matches_its_matrix(int count)
    {
        var random = new Random(count);
        var engine = new PureStateSimulator(new Budget());
        var state = RandomState(random, count);
        var factors = engine.Declare(state).Factors;
        foreach (var kind in Enum.GetValues<GateKind>().Where(kind => kind <= GateKind.CCX && Arity(kind) <= count))
        {
            var gate = new Gate(kind, kind is GateKind.Rx or GateKind.Ry or GateKind.Rz ? 10 * random.NextDouble() : 0);
            foreach (var qubits in Placements(count, Arity(kind)))
            {
                Distance(Join(engine.Run(factors, gate, qubits)), Apply(state, gate, qubits))
                    .Should().BeLessThan(1e-13, "{0} on {1}", gate, string.Join(' ', qubits));
            }
        }
    }

    [Theory, MemberData(nameof(Sizes))]
    public void Each_measurement_matches_its_projector(int count)
    {
        var engine = new PureStateSimulator(new Budget());
        var state = RandomState(new(count), count);
        var factor = engine.Declare(state).Factors.Single();
        for (var qubit = 0; qubit < count; qubit++)
        {
            var basis = new Basis(qubit % 3 == 1 ? null : qubit + 0.3);
            var outcomes = engine.Measure(basis, new(qubit), factor);
            outcomes.Select(outcome => outcome.Bit).Should().Equal(0, 1);
            foreach (var outcome in outcomes)
            {
                var projected = Project(state, basis, qubit, outcome.Bit);
                outcome.Probability.Should().BeApproximately(Math.Pow(projected.L2Norm(), 2), 1e-12);
                Distance(Join(outcome.Factors), projected.Normalize(2)).Should().BeLessThan(1e-12);
            }
        }
    }

    [Fact]
    public void Vectors_that_threads_share_are_joined_split_and_measured_like_small_ones()
    {
        var random = new Random(1);
        int[] first = [0, 3, 4, 7, 8, 9, 13, 17, 19], second = [.. Enumerable.Range(0, 20).Except(first)];
        var state = Join((first, RandomState(random, 9)), (second, RandomState(random, 11)));
        var engine = new PureStateSimulator(new Budget());
        var apart = engine.Declare(state).Factors;
        Shape(apart).Should().Be($"{string.Join(' ', first)} | {string.Join(' ', second)}");

        var joined = engine.Run(apart, new(GateKind.CNOT), 18, 0);
        state = Apply(state, new(GateKind.CNOT), 18, 0);
        Distance(Join(joined), state).Should().BeLessThan(1e-11);
        engine.Run(joined, new(GateKind.CNOT), 18, 0).Should().Equal(apart);
        var outcome = engine.Measure(new(1), new(1), joined.Single())[1];
        Distance(Join(outcome.Factors), Project(state, new(1), 1, 1).Normalize(2)).Should().BeLessThan(1e-11);
    }

    [Fact]
    public void Random_circuits_keep_the_right_state_in_its_finest_factors()
    {
        var engine = new PureStateSimulator(new Budget());
        for (var seed = 0; seed < 120; seed++)
        {
            var random = new Random(seed);
            var count = random.Next(3, 7);
            var all = Enumerable.Range(0, count).ToArray();
            var factors = engine.Declare(new string(random.GetItems<char>("01+-", count)), all);
            var state = Join(factors);
            for (var step = 0; step < 30; step++)
            {
                random.Shuffle(all);
                if (random.Next(6) == 0)
                {
                    var basis = new Basis(random.Next(3) == 0 ? null : random.Next(4) * Math.PI / 2);
                    var measured = factors.Single(factor => factor.Qubits.Contains(new(all[0])));
                    var outcomes = engine.Measure(basis, new(all[0]), measured);
                    outcomes.Select(outcome => outcome.Bit).Should().Equal(
                        Enumerable.Range(0, 2).Where(bit => Project(state, basis, all[0], bit).L2Norm() > Tolerance.Equal));
                    var chosen = outcomes[random.Next(outcomes.Length)];
                    factors = [.. factors.Remove(measured).Concat(chosen.Factors).OrderBy(factor => factor.Qubits[0].Value)];
                    state = Project(state, basis, all[0], chosen.Bit).Normalize(2);
                }
                else
                {
                    var kind = random.Next(2) == 0 ? GateKind.CZ + random.Next(4) : (GateKind)random.Next(9);
                    var gate = new Gate(kind, kind is GateKind.Rx or GateKind.Ry or GateKind.Rz ? random.Next(4) : 0);
                    factors = engine.Run(factors, gate, all[..Arity(kind)]);
                    state = Apply(state, gate, all[..Arity(kind)]);
                }
                Distance(Join(factors), state).Should().BeLessThan(1e-11, "seed {0}, step {1}", seed, step);
                if (step % 3 == 2)
                    Shape(factors).Should().Be(ShapeByEveryCut(state), "seed {0}, step {1}", seed, step);
            }
        }
    }

    // The ends of the index, and both sides of the edge of a block.
    private static IEnumerable<int[]> Placements(int count, int arity)
    {
        var positions = new[] { 0, count - 1, count - 2, count - VectorBlocks.Bits, count - VectorBlocks.Bits - 1 }
            .Where(p => p >= 0).Distinct();
        return arity == 0
            ? [[]]
            : Placements(count, arity - 1)
                .SelectMany(chosen => positions.Except(chosen).Select(int[] (next) => [.. chosen, next]));
    }
}
