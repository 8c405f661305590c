using Dmc2Ispl.Core.Resources;
using Dmc2Ispl.Mathematics.Quantum;
using MathNet.Numerics.LinearAlgebra;
using static Dmc2Ispl.Tests.Mathematics.Quantum.PlainStates;
using Complex = System.Numerics.Complex;

namespace Dmc2Ispl.Tests.Mathematics.Quantum;

public sealed class SplitterTests
{
    private readonly PureStateSimulator engine = new(new Budget());

    [Fact]
    public void Finds_the_factors_that_a_search_of_every_cut_finds()
    {
        for (var seed = 0; seed < 400; seed++)
        {
            var random = new Random(seed);
            var state = RandomProduct(random, random.Next(2, 7), count => random.Next(3) switch
            {
                0 => RandomState(random, count),
                1 => Unit([.. random.GetItems<Complex>([0, 0, 0, 1, -1], (1 << count) - 1), 1]),
                _ => Ghz(count, Math.Pow(10, -8 * random.NextDouble())),
            });
            var factors = engine.Declare(state).Factors;
            Shape(factors).Should().Be(ShapeByEveryCut(state), "seed {0}", seed);
            Distance(Join(factors), state).Should().BeLessThan(3 * Tolerance.Equal, "seed {0}", seed);
        }
    }

    [Theory]
    [InlineData(0.99e-9, 2, false)]
    [InlineData(1.01e-9, 1, true)]
    [InlineData(0.99e-3, 1, true)]
    [InlineData(1.01e-3, 1, false)]
    public void The_tolerances_are_distances_from_the_nearest_product(double distance, int factorCount, bool nearlyProduct)
    {
        foreach (var count in (int[])[2, 5, 12])
        {
            var random = new Random(count);
            int[] even = [.. Enumerable.Range(0, count).Where(q => q % 2 == 0)];
            int[] odd = [.. Enumerable.Range(0, count).Except(even)];
            Vector<Complex> a = RandomState(random, even.Length), b = RandomState(random, odd.Length);
            var state = Join((even, a), (odd, b)) + distance * Join((even, Orthogonal(random, a)), (odd, Orthogonal(random, b)));
            var declared = engine.Declare(state);
            (declared.Factors.Length, declared.NearlyProduct).Should().Be((factorCount, nearlyProduct), "{0} qubits", count);
        }
    }

    [Theory]
    [InlineData(0, 5e-10, 16)]
    [InlineData(12345, 5e-10, 16)]
    [InlineData(0, 2e-9, 1)]
    [InlineData(12345, 2e-9, 1)]
    public void One_wrong_amplitude_among_many_small_ones_counts_by_its_distance(int index, double error, int factorCount)
    {
        var state = Vector<Complex>.Build.Dense(1 << 16, 1.0 / 256);
        state[index] += error;
        engine.Declare(state).Factors.Should().HaveCount(factorCount);
    }

    [Fact]
    public void Faintly_entangled_groups_keep_apart_from_each_other_under_noise()
    {
        for (var seed = 0; seed < 30; seed++)
        {
            var random = new Random(seed);
            var count = 4 + seed % 10;
            var exact = RandomProduct(random, count, size => Turn(random, Ghz(size, random.Next(2) == 0 ? 1 : 1e-8)));
            var expected = Shape(engine.Declare(exact).Factors);
            if (count < 7)
                expected.Should().Be(ShapeByEveryCut(exact));
            Shape(engine.Declare(exact + 2e-10 * RandomState(random, count)).Factors).Should().Be(expected, "seed {0}", seed);
        }
    }

    [Fact]
    public void A_faint_pair_stays_entangled_beside_many_other_qubits()
    {
        var others = Enumerable.Range(0, 16).Except([3, 14]).Select(qubit => (new[] { qubit }, Unit(1, 1)));
        var state = Join([([3, 14], Ghz(2, 3e-9)), .. others]);
        Shape(engine.Declare(state).Factors.Where(factor => factor.Qubits.Length > 1)).Should().Be("3 14");
    }

    [Fact]
    public void Measuring_one_qubit_of_a_ghz_state_can_free_them_all()
    {
        var ghz = engine.Declare($"{new string('0', 21)} {new string('1', 21)}", [.. Enumerable.Range(0, 21)]).Single();
        engine.Measure(new(null), new(7), ghz).Select(outcome => outcome.Factors.Length).Should().Equal(21, 21);
        engine.Measure(new(0), new(7), ghz).Select(outcome => outcome.Factors.Length).Should().Equal(2, 2);
    }

    [Fact]
    public void Undoing_a_long_circuit_passes_through_the_same_factors()
    {
        // Going back must find by splitting what going forward knew by construction. Tiny angles entangle only faintly.
        GateKind[] kinds = [GateKind.H, GateKind.Ry, GateKind.Rz, GateKind.CZ, GateKind.CNOT, GateKind.CCX, GateKind.SWAP];
        for (var seed = 0; seed < 60; seed++)
        {
            var random = new Random(seed);
            var fresh = new PureStateSimulator(new Budget());
            int[] qubits = [.. Enumerable.Range(0, 9 + seed % 4)];
            var state = fresh.Declare(new string(random.GetItems<char>("01+-", qubits.Length)), qubits);
            Stack<(Gate Gate, int[] Qubits, ImmutableArray<Factor> Before)> undo = [];
            for (var step = 0; step < 150; step++)
            {
                random.Shuffle(qubits);
                var kind = kinds[random.Next(kinds.Length)];
                var angle = kind is GateKind.Ry or GateKind.Rz ? random.NextDouble() * (seed % 2 == 0 ? 3 : 1e-2) : 0;
                undo.Push((new(kind, -angle), qubits[..Arity(kind)], state));
                state = fresh.Run(state, new(kind, angle), qubits[..Arity(kind)]);
            }
            foreach (var (gate, targets, before) in undo)
            {
                state = fresh.Run(state, gate, targets);
                state.Should().Equal(before, "seed {0}", seed);
            }
        }
    }

    private static Vector<Complex> Ghz(int count, double weight) => Unit([1, .. new Complex[(1 << count) - 2], weight]);

    private static Vector<Complex> Turn(Random random, Vector<Complex> state) => Enumerable.Range(0, QubitCount(state))
        .Aggregate(state, (turned, qubit) => Apply(turned, new(GateKind.Rx, 6 * random.NextDouble()), qubit));

    private static Vector<Complex> Orthogonal(Random random, Vector<Complex> state)
    {
        var other = RandomState(random, QubitCount(state));
        return (other - state * state.ConjugateDotProduct(other)).Normalize(2);
    }

    private static Vector<Complex> RandomProduct(Random random, int count, Func<int, Vector<Complex>> makePart)
    {
        var groups = Enumerable.Range(0, count).GroupBy(_ => random.Next(1 + count / 2)).ToList();
        return Join([.. groups.Select(group => (group.ToArray(), makePart(group.Count())))]);
    }
}
