using Dmc2Ispl.Core.Resources;
using Dmc2Ispl.Engines.StateSpace.Exploration;
using Dmc2Ispl.Engines.StateSpace.Models;
using Dmc2Ispl.Engines.StateSpace.Ordering;
using Dmc2Ispl.Export.Common;
using Dmc2Ispl.Export.Ispl.Tree;
using Dmc2Ispl.Mathematics.Diagrams;
using Dmc2Ispl.Tests.Support;

namespace Dmc2Ispl.Tests.Core;

/// <summary>Work of each kind notices a cancellation or a limit, however few ticks it has counted.</summary>
public class BudgetTests
{
    private const string Product = "A: {}, {}, {a: 0..99, b: 0..99, c: 0..99}, do { x := 0; }; AG {a*b != c + 10000};";

    private static Budget Cancelled => new(null, new CancellationToken(canceled: true));

    [Fact]
    public void A_few_ticks_notice_a_cancellation()
    {
        var budget = Cancelled;

        Assert.Throws<OperationCanceledException>(() => Enumerable.Range(0, 16).ToList().ForEach(_ => budget.Tick()));
    }

    [Fact]
    public void One_poll_notices_a_large_allocation()
    {
        var budget = With(Limit.Memory, 4);
        var large = new byte[8 << 20];

        Assert.Throws<LimitException>(budget.Poll).Diagnostic.Code.Should().Be(Limit.Memory.Code);
        GC.KeepAlive(large);
    }

    [Fact]
    public void The_stack_counts_as_memory()
    {
        DeepStack.Run(BytesBelowAMegabyte).Should().BeGreaterThanOrEqualTo(1 << 20);

        static long BytesBelowAMegabyte()
        {
            Span<byte> frame = stackalloc byte[1 << 20];
            frame.Clear();
            return DeepStack.BytesInUse + frame[^1];
        }
    }

    [Fact]
    public void Ordering_the_variables_notices_a_cancellation()
    {
        var network = Pipeline.Bind("A: {1}, {}, {}, {qc!(B, 1)}; B: {}, {}, {}, {qc?(A, 1)}; 1: |0>;");
        var holdings = new PossibleHoldings(network, new());
        var turns = CausalOrder.Of(network, new());

        Assert.Throws<OperationCanceledException>(() => new PossibleHoldings(network, Cancelled));
        Assert.Throws<OperationCanceledException>(() => CausalOrder.Of(network, Cancelled));
        Assert.Throws<OperationCanceledException>(() => new VariableUsage(network, holdings, turns, [], Cancelled));
        Assert.Throws<OperationCanceledException>(() => LinearArrangement.Order(2, [[0, 1]], Cancelled));
    }

    [Fact]
    public void Writing_a_table_of_cases_notices_a_cancellation()
    {
        GuardCase<int>[] cases = [new(new SequenceKey<FactorAssignment>([]), 0)];

        Assert.Throws<OperationCanceledException>(() => GuardMinimiser.Prune(cases, _ => true, Cancelled));
        Assert.Throws<OperationCanceledException>(() => IsplExpression.Cover([new([])], Cancelled));
    }

    [Fact]
    public void An_atom_on_integers_obeys_the_limit_on_work()
    {
        var model = Pipeline.Explore(Product, With(Limit.Work, 1)).Value;

        Assert.Throws<LimitException>(() => model.Verdicts()).Diagnostic.Code.Should().Be(Limit.Work.Code);
        Pipeline.ModelOf(Product).Verdicts().Should().Equal(true);
    }

    [Fact]
    public void Work_on_a_wide_node_is_counted_even_if_it_makes_no_node()
    {
        var forest = new Forest(new());
        var all = forest.Product([[.. Enumerable.Range(0, 100_000)]]);
        var more = forest.Product([[.. Enumerable.Range(0, 100_001)]]);
        var before = forest.Budget.Clock.Steps;

        (all - more).IsEmpty.Should().BeTrue();

        forest.Budget.Clock.Steps.Should().BeGreaterThan(before + 100_000);
    }

    [Fact]
    public void An_atom_on_a_thousand_million_combinations_is_decided() =>
        Pipeline.ModelOf(File.ReadAllText(Repository.PathOf("tests/cases/wrong/wide-atom.dmc"))).Verdicts().Should().Equal(true);

    [Theory]
    [InlineData("Rz(1, 1);", "states, likely by an odd angle:")]
    [InlineData("Damp(1, 0.001);", "states, likely because damping changes")]
    [InlineData("H(1); T(1); Rz(1, pi);", "states:")]
    public void A_loop_that_keeps_making_states_is_blamed_on_what_it_has(string body, string cause)
    {
        var text = $"A: {{1}}, {{}}, {{}}, do {{ while 1 {{ {body} }} }}; 1: |+>;";

        Assert.Throws<LimitException>(() => Pipeline.Explore(text, With(Limit.LoopSubstates, 50)))
            .Message.Should().Contain(cause);
    }

    private static Budget With(Limit limit, long value) => new(new Dictionary<Limit, long> { [limit] = value });
}
