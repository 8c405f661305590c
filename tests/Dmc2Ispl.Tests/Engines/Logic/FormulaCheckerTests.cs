using Dmc2Ispl.Engines.Logic;
using Dmc2Ispl.Language.Properties;
using Dmc2Ispl.Mathematics.Diagrams;
using Dmc2Ispl.Tests.Support;

namespace Dmc2Ispl.Tests.Engines.Logic;

public class FormulaCheckerTests
{
    [Fact]
    public void An_implication_that_is_true_for_want_of_a_premise_gets_a_warning()
    {
        const string Text = """
            Alice: {1}, {}, {a}, {Me(1, 0, -, -, s1)};
            1: |+>;
            {s1 = 0} -> AF false;
            AG ({s1 = 0} -> {done});
            {a = 0} -> AF {done};
            """;

        var warning = new FormulaChecker(Pipeline.ModelOf(Text)).Warnings().Should().ContainSingle().Subject;

        warning.Span.Value.Start.Should().Be(Text.IndexOf("{s1 = 0} -> AF", StringComparison.Ordinal));
    }

    [Fact]
    public void A_condition_that_fits_the_variable_order_badly_is_applied_in_parts()
    {
        // As one diagram, the 40 equalities would have 2^40 nodes at the level between the two agents.
        var model = Pipeline.ModelOf("""
            Alice: {}, {}, {a}, do { for i in 1..40 { s[i] := a; } };
            Bob: {}, {}, {b}, do { for i in 1..40 { t[i] := b; } };
            all(i in 1..40, {s[i] = t[i]});
            any(i in 1..40, {s[i] != t[i]});
            {sum(i in 1..39, s[i] * t[i]) = 1};
            """);
        var checker = new FormulaChecker(model);

        model.Network.Formulae.Select(property => (int)checker.Satisfying(property.Formula).Count())
            .Should().Equal(2, 2 * 40 * 40, 4);
    }

    [Fact]
    public void Qubits_with_many_states_each_are_compared()
    {
        var model = Pipeline.ModelOf("""
            Alice: {1, 2}, {}, {}, do { for i in 1..100 { Rz(1, 0.01); Rz(2, 0.01); } };
            1, 2: |++>;
            {1 = 2};
            """);

        new FormulaChecker(model).Satisfying(model.Network.Formulae.First().Formula).Count().Should().Be(101);
    }

    [Fact]
    public void Many_agents_may_loop_side_by_side()
    {
        var model = Pipeline.ModelOf("""
            for i in 1..30 { P[i]: {i}, {}, {}, do { r[i] := 1; while r[i] { H(i); Mz(i, r[i]); } }; i: |0>; }
            AF {done};
            AG EF {done};
            EG !{r[17] = 0};
            """);

        model.Verdicts().Should().Equal(false, true, true);
    }

    [Theory]
    [InlineData("!(true and false) or AX (false -> true)")]
    [InlineData("(true -> false) -> (false or true) and EF !{done}")]
    [InlineData("A(K(Alice, {a = 0}) U E(true U GCK(G, true or false)))")]
    public void A_printed_formula_reads_as_it_was_written(string formula)
    {
        var network = Pipeline.Bind($"Alice: {{}}, {{}}, {{a}}, {{}}; G = {{Alice}}; {formula};");

        FormulaPrinter.Print(network, network.Formulae.First().Formula).Should().Be(formula);
    }
}
