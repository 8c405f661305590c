using Dmc2Ispl.Core.Resources;
using Dmc2Ispl.Mathematics.Quantum;
using MathNet.Numerics.LinearAlgebra;
using static Dmc2Ispl.Tests.Mathematics.Quantum.PlainStates;
using Complex = System.Numerics.Complex;

namespace Dmc2Ispl.Tests.Mathematics.Quantum;

public sealed class PureStateSimulatorTests
{
    private readonly PureStateSimulator engine = new(new Budget());

    [Fact]
    public void The_first_qubit_listed_is_the_most_significant()
    {
        var state = RandomState(new(1), 11);
        int[] listed = [4, 9, 0, 10, 2, 7, 1, 3, 8, 6, 5];
        var factors = engine.Declare(new AmplitudeList(11, [.. state]), Ids(listed)).Factors;
        Distance(Join(factors), Join((listed, state))).Should().BeLessThan(1e-13);
        Distance(Join(engine.Declare("01", 1, 0)), Unit(0, 0, 1, 0)).Should().BeLessThan(1e-15);
    }

    [Theory]
    [InlineData(3, 1)]
    [InlineData(11, 1e200)]
    [InlineData(4, 1e-200)]
    public void A_sum_of_kets_is_the_sum_of_their_products(int count, double scale)
    {
        for (var seed = 0; seed < 10; seed++)
        {
            var random = new Random(seed);
            int[] qubits = [.. Enumerable.Range(0, count)];
            random.Shuffle(qubits);
            var kets = Enumerable.Range(0, 1 + seed % 4)
                .Select(_ => new Ket(new(random.NextDouble(), random.NextDouble()), new(random.GetItems<char>("01+-", count))))
                .ToList();
            var sum = kets.Select(ket => ket.Coefficient * Join([.. qubits.Zip(ket.Symbols, Single)])).Aggregate((a, b) => a + b);
            var literal = new KetSum(count, [.. kets.Select(ket => ket with { Coefficient = ket.Coefficient * scale })]);
            Distance(Join(engine.Declare(literal, Ids(qubits)).Factors), sum.Normalize(2)).Should().BeLessThan(1e-13);
        }

        static (int[], Vector<Complex>) Single(int qubit, char symbol) =>
            ([qubit], Unit(symbol == '1' ? 0 : 1, symbol == '0' ? 0 : symbol == '-' ? -1 : 1));
    }

    [Fact]
    public void Qubits_on_which_all_kets_agree_need_no_vector()
    {
        var rest = new string('+', 1998);
        engine.Declare($"0{rest}0 1{rest}1", [.. Enumerable.Range(1, 2000)]).Should().HaveCount(1999);
    }

    [Fact]
    public void An_unknown_state_depends_on_its_index_and_the_seed_only()
    {
        Unknown(0, 0).Should().Be("[0.7665, 0.598-0.2342i]");
        new[] { Unknown(0, 0), Unknown(1, 0), Unknown(0, 1), Unknown(1, 1) }.Should().OnlyHaveUniqueItems();

        static string Unknown(int index, int seed) => AmplitudeFormat.Describe(
            new PureStateSimulator(new Budget(), seed).Declare(new UnknownState(1, index), Ids(index
                + seed)).Factors[0].Substate);
    }

    [Fact]
    public void An_unknown_qubit_gives_no_even_odds_in_the_usual_bases()
    {
        for (var index = 0; index < 200; index++)
        {
            var unknown = engine.Declare(new UnknownState(1, index), Ids(1)).Factors[0];
            foreach (var angle in (double?[])[null, 0, Math.PI / 4, Math.PI / 2, 3 * Math.PI / 4])
                engine.Measure(new(angle), new(1), unknown)[0].Probability.Should().NotBeInRange(0.48, 0.52);
        }
    }

    [Theory]
    [InlineData(0.9e-9, 1)]
    [InlineData(1.1e-9, 2)]
    public void An_outcome_is_impossible_when_its_projection_is_within_the_tolerance(double length, int count)
    {
        var outcomes = engine.Measure(new(null), new(0), engine.Declare(Unit(length, 1)).Factors[0]);
        outcomes.Should().HaveCount(count);
        (outcomes[^1].Bit, outcomes[^1].Probability).Should().Be((1, 1.0));
    }

    [Theory]
    [InlineData(3, 5e-10)]
    [InlineData(3, 2e-9)]
    [InlineData(12, 2e-9)]
    [InlineData(12, 9e-4)]
    [InlineData(3, 0.3)]
    public void Distance_follows_the_image_and_is_accurate(int count, double step)
    {
        var random = new Random(count);
        var state = RandomState(random, count);
        var moved = ((state + step * RandomState(random, count)) * Complex.ImaginaryOne).Normalize(2);
        var image = Ids(Enumerable.Range(20, count).Reverse().Skip(1).Append(19 + count));
        var b = engine.Declare(new AmplitudeList(count, [.. moved]), image).Factors.Single();
        var distance = engine.Distance(engine.Declare(state).Factors.Single(), b, image);
        if (step < Tolerance.Suspicious)
            distance.Should().BeApproximately(Distance(state, moved), 1e-14);
        else
            distance.Should().BeGreaterThan(Tolerance.Suspicious);
    }

    [Fact]
    public void The_limit_on_entangled_qubits_is_checked_before_anything_is_allocated()
    {
        CodeOf(() => engine.Declare(new UnknownState(40, 0), Ids(Enumerable.Range(1, 40))))
            .Should().Be(Limit.EntangledQubits.Code);
        foreach (var count in (int[])[45, 64, 200])
        {
            var generous = new PureStateSimulator(BudgetWith(Limit.EntangledQubits, 1000));
            CodeOf(() => generous.Declare(new UnknownState(count, 0), Ids(Enumerable.Range(1, count))))
                .Should().Be(Limit.Memory.Code);
        }
    }

    [Fact]
    public void Only_gates_that_entangle_count_towards_the_limit()
    {
        var small = new PureStateSimulator(BudgetWith(Limit.EntangledQubits, 2));
        ImmutableArray<Factor> state =
            [.. small.Declare("00 11", 0, 1), .. small.Declare("1-", 2, 3), .. small.Declare("00 11", 4, 5)];
        Shape(small.Run(state, new(GateKind.CZ), 1, 2)).Should().Be("0 1 | 2 | 3 | 4 5");
        Shape(small.Run(state, new(GateKind.CCX), 2, 1, 3)).Should().Be("0 1 | 2 | 3 | 4 5");
        Shape(small.Run(state, new(GateKind.SWAP), 0, 5)).Should().Be("0 4 | 1 5 | 2 | 3");
        CodeOf(() => small.Run(state, new(GateKind.CZ), 1, 3)).Should().Be(Limit.EntangledQubits.Code);
    }

    [Fact]
    public void Long_work_can_be_cancelled()
    {
        var cancelled = new PureStateSimulator(new Budget(cancellation: new(canceled: true)));
        cancelled.Invoking(e => e.Declare(new UnknownState(24, 0), Ids(Enumerable.Range(1, 24))))
            .Should().Throw<OperationCanceledException>();
    }

    private static string CodeOf(Action action) => action.Should().Throw<LimitException>().Which.Diagnostic.Code;
}
