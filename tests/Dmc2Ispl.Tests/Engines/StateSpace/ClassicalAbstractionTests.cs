using Dmc2Ispl.Core.Diagnostics;
using Dmc2Ispl.Core.Resources;
using Dmc2Ispl.Engines.Logic;
using Dmc2Ispl.Engines.StateSpace.Exploration;
using Dmc2Ispl.Engines.StateSpace.Models;
using Dmc2Ispl.Language.Networks;
using Dmc2Ispl.Language.Properties;
using Dmc2Ispl.Language.Semantics;
using Dmc2Ispl.Mathematics.Diagrams;
using Dmc2Ispl.Tests.Support;

namespace Dmc2Ispl.Tests.Engines.StateSpace;

/// <summary>Exploring without qubits, where a stub says that all outcomes are equal, as those of a GHZ state are.</summary>
public class ClassicalAbstractionTests
{
    [Fact]
    public void Only_the_possible_draws_are_reachable_and_explained()
    {
        var model = Explore("""
            for i in 1..3 { P[i]: {i}, {}, {}, do { Mz(i, s[i]); }; }
            1..3: ghz;
            AF {s[1] = s[3]};
            AG ({s[2] = 1} -> AF {s[1] = 0});
            """).Value;
        var checker = new FormulaChecker(model);

        var finding = new Explainer(model, checker).Explain(model.Network.Formulae.Last().Formula);

        model.Count.Value.Should().Be(1 + (2 * 7));
        model.Verdicts().Should().Equal(true, false);
        string.Join('\n', FindingText.Lines(model, finding)).Should().Contain("s[1] = 1").And.NotContain("probability");
    }

    [Fact]
    public void The_layout_keeps_the_order_of_the_draws()
    {
        var network = Pipeline.Bind("A: {1..40}, {}, {}, do { for i in 1..40 { Mz(i, s[i]); } }; 1..40: ghz;");
        ImmutableArray<DrawVariable> draws = [.. Enumerable.Range(0, 40).Select(i => new EventDraw(new(new(0), 7 * i % 40), 0))];

        var model = Explorer.Explore(network, new Budget(), new AllEqual(draws)).Value;

        draws.Select(draw => model.Layout.Of(draw).Value).Should().BeInAscendingOrder();
        model.Count.Value.Should().Be(81);
    }

    [Fact]
    public void The_count_is_unknown_once_an_outcome_is_overwritten() =>
        Explore("A: {1, 2}, {}, {}, do { Mz(1, s); Mz(2, s); }; 1, 2: ghz;").Value.Count.Should().BeNull();

    [Theory]
    [InlineData("a != b", 512, false)]
    [InlineData("a = b", 512, true)]
    [InlineData("a != b", 0, false)]
    [InlineData("a = b", 0, true)]
    public void An_error_inside_a_macro_counts_only_if_its_draws_are_possible(string test, int fewCases, bool isError)
    {
        var result = Explore(
            $$"""
            Both(a, b) = do { Mz(1, a); Mz(2, b); if {{test}} { H(3); } };
            A: {1, 2}, {}, {}, do { Both(s, t); };
            1, 2: ghz; 3: |0>;
            """,
            fewCases);

        result.Diagnostics.Select(each => each.Code).Should().Equal(isError ? ["DMC0302"] : []);
    }

    private static Result<Model> Explore(string text, int fewCases = 512)
    {
        var (network, budget) = (Pipeline.Bind(text), new Budget());
        var draws =
            from agent in network.Agents
            from instruction in agent.Instructions.Index()
            from e in instruction.Item.Event.Flatten().Index()
            where e.Item is Measure
            select new EventDraw(new(agent.Id, instruction.Index), e.Index);
        return Explorer.Explore(network, budget, new AllEqual([.. draws]), new Forest(budget) { FewCases = fewCases });
    }

    private sealed record AllEqual(ImmutableArray<DrawVariable> Draws) : IClassicalAbstraction
    {
        public bool CanGive(DrawVariable draw, int outcome) => true;

        public Condition Possible(VariableLayout layout, Forest forest) => new Among(
            [.. Draws.Select(layout.Of)],
            forest.Product([.. Draws.Select(ImmutableArray<int> (_) => [0, 1])])
                | forest.Product([.. Draws.Select(ImmutableArray<int> (_) => [0, 2])]));

        public Condition Label(Atom atom, Model model) => throw new NotSupportedException();
    }
}
