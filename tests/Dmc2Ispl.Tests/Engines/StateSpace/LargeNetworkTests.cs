using System.Numerics;
using Dmc2Ispl.Core.Resources;
using Dmc2Ispl.Engines.Logic;
using Dmc2Ispl.Engines.Mdp;
using Dmc2Ispl.Engines.StateSpace.Models;
using Dmc2Ispl.Language.Properties;
using Dmc2Ispl.Mathematics.Diagrams;
using Dmc2Ispl.Tests.Support;

namespace Dmc2Ispl.Tests.Engines.StateSpace;

/// <summary>Networks whose diagrams or rules would be exponential or quadratic, if they were laid out plainly.</summary>
public class LargeNetworkTests
{
    [Theory]
    [InlineData("A: {1}, {}, {}, do { for i in 1..n { H(1); Mz(1, s[i]); } }; 1: |0>;")]
    [InlineData("A: {}, {}, {}, do { u := 0; for i in 1..n { flip(s[i]); t := s[i]; u := u + t; } };")]
    [InlineData("A: {}, {}, {}, do { while 1 { for i in 1..n { flip(s[i]); } } };")]
    [InlineData("A: {}, {}, {a[1..n]}, do { for i in 1..n { c!(B, a[i]); } };"
        + "B: {}, {}, {}, do { for i in 1..n { c?(A, b[i]); } };")]
    [InlineData("A: {}, {}, {a[1..n]}, do { x := sum(i in 1..n, a[i]); y := sum(i in 1..n, a[i] * x); };")]
    public void Four_times_the_bits_take_about_four_times_the_nodes(string network)
    {
        int NodesMade(int n) => ModelOf($"const n = {n}; {network}").Space.Forest.Nodes.Count;

        NodesMade(400).Should().BeLessThan(5 * NodesMade(100));
    }

    [Fact]
    public void A_few_rounds_take_fewer_nodes_than_many()
    {
        static int Nodes(int n) => ModelOf($$"""
            const n = {{n}};
            A: {1..n}, {}, {a[1..n]}, do {
              for i in 1..n { Me(i, pi/4, a[i], -, s[i]); }
              for i in 1..n { c!(B, a[i]); c?(B, x[i]); }
            };
            B: {n+1..2*n}, {}, {b[1..n]}, do {
              for i in 1..n { Me(n + i, pi/4, b[i], -, t[i]); }
              for i in 1..n { c?(A, y[i]); c!(A, b[i]); }
            };
            for i in 1..n { i, n + i: |01> + |10>; }
            """).Space.Forest.Nodes.Count;

        Nodes(8).Should().BeLessThan(Nodes(16));
    }

    [Fact]
    public void The_order_follows_the_qubits_through_a_proxys_loop()
    {
        var model = ModelOf("""
            const n = 40;
            Alice: {1..n}, {}, {k[1..n]}, do { for i in 1..n { cX(i, k[i]); qc!(Proxy, i); } };
            Proxy: {}, {}, {}, do { while 1 { qc?(Alice, it); qc!(Bob, it); } };
            Bob: {}, {}, {}, do { for i in 1..n { qc?(Proxy, q); Mz(q, m[i]); } };
            for i in 1..n { i: |0>; }
            AF ({deadlock} and {m[n] = k[n]});
            AG {m[1] = k[1]};
            """);

        model.Verdicts().Should().Equal(true, false);
    }

    [Fact]
    public void The_order_follows_a_proxy_who_routes_by_constants()
    {
        var model = ModelOf("""
            const n = 30;
            Alice: {}, {}, {k[1..n]}, do { for i in 1..n { c!(Proxy, i mod 3 = 0, k[i]); } };
            Proxy: {}, {}, {}, do { while 1 { c?(Alice, d, it); if d { c!(Bob, it); } else { c!(Carol, it); } } };
            Bob: {}, {}, {}, do { for i in 3..n by 3 { c?(Proxy, m[i]); } };
            Carol: {}, {}, {}, do { for i in 1..n { if i mod 3 > 0 { c?(Proxy, m[i]); } } };
            AF ({deadlock} and {m[n] = k[n]} and {m[n - 1] = k[n - 1]});
            """);

        model.Verdicts().Should().Equal(true);
        model.Space.Reachable.IsWiderThan(100).Should().BeFalse();
    }

    [Fact]
    public void A_query_may_rest_on_a_step_that_reads_sixty_bits()
    {
        var model = ModelOf("""
            A: {}, {}, {}, do { for i in 1..60 { flip(a[i], 0.01); } flip(x, count(i in 1..60, a[i])/100); };
            Pmax=? [F {x = 1}];
            """);
        var solver = new QuerySolver(model, new FormulaChecker(model), new Budget()) { ListedBeforeDiagrams = 100 };

        solver.Solve((ReachabilityQuery)model.Network.Formulae.Single()).Probability.Should()
            .BeApproximately(60 * 0.01 / 100, 1e-10);
    }

    [Fact]
    public void The_order_pairs_what_only_a_formula_relates()
    {
        var model = ModelOf("""
            const n = 60;
            A: {}, {}, {}, do { for i in 1..n { flip(a[i]); } };
            B: {}, {}, {}, do { for i in 1..n { flip(b[i]); } };
            all(i in 1..n, {a[i] = b[n + 1 - i]});
            """);

        new FormulaChecker(model).Satisfying(model.Network.Formulae.Single().Formula).Count().Should().Be(BigInteger.Pow(2, 60));
    }

    [Theory]
    [InlineData("cX(1, sum(i in 1..n, a[i]));")]
    [InlineData("Fix(a[1..n]);")]
    [InlineData("Add(a[1..n]);")]
    [InlineData("if count(i in 1..n, a[i]) mod 2 = 1 { X(1); }")]
    [InlineData("var k: 0..n; k := count(i in 1..n, a[i]); cX(1, k mod 2 = 1);")]
    public void A_step_may_read_a_hundred_bits(string flipByParity)
    {
        var model = ModelOf($$"""
            const n = 100;
            Fix(b[1..n]) = do { for i in 1..n { if b[i] { X(1); } } };
            Add(b[1..n]) = do { t := 0; for i in 1..n { t := t + b[i]; } cX(1, t); };
            A: {1}, {}, {a[1..n]}, do { {{flipByParity}} Mz(1, r); };
            1: |0>;
            AF {r = sum(i in 1..n, a[i])};
            AG !{r = 1};
            """);
        var checker = new FormulaChecker(model);

        var run = new Explainer(model, checker).Explain(model.Network.Formulae.Last().Formula).Run;

        model.Verdicts().Should().Equal(true, false);
        run.Rules.Should().OnlyContain(rule => rule.Probability > 0.999);
        model.Space.Terminal.Contains(run.End().AsSpan()).Should().BeTrue();
    }

    [Fact]
    public void A_macro_may_have_more_outcomes_than_can_be_listed()
    {
        var model = ModelOf("""
            const n = 40;
            All(b[1..n]) = do { for i in 1..n { Mz(i, b[i]); } };
            A: {1..n}, {}, {}, do { All(s[1..n]); };
            for i in 1..n { i: |+>; }
            AG !{s[7] = 1};
            """);

        var run = new Explainer(model, new FormulaChecker(model)).Explain(model.Network.Formulae.Single().Formula).Run;

        model.Count.Should().Be(1 + BigInteger.Pow(2, 40));
        run.Rules.Single().Probability.Should().BeApproximately(Math.Pow(2, -40), 1e-20);
    }

    [Fact]
    public void A_wide_step_reports_the_register_that_is_undefined()
    {
        var result = Pipeline.Explore("""
            A: {}, {}, {a[1..30]}, do { if a[9] { b := 1; } x := sum(i in 1..30, a[i]) + b; };
            """);

        var error = result.Diagnostics.Should().ContainSingle().Subject;
        error.Message.Should().Contain("read b while it is undefined");
        error.Notes[0].Should().Contain("a[9] = 0");
    }

    [Fact]
    public void A_register_in_every_term_may_stand_below_them()
    {
        var model = ModelOf("""
            const n = 60;
            A: {}, {}, {a[1..n]}, do {
              var x: 0..1; x := a[1]; y := sum(i in 1..n, a[i]); x := y; z := count(i in 1..n, a[i] = x) = n;
            };
            {done} and {count(i in 1..n, a[i] = x) = n};
            {z = 1};
            """);
        var checker = new FormulaChecker(model);

        // An even number of equal bits has the sum 0, so they must all be 0.
        model.Network.Formulae.Select(property => (int)checker.Satisfying(property.Formula).Count()).Should().Equal(1, 1);
    }

    [Fact]
    public void An_atom_may_count_three_hundred_bits()
    {
        var model = ModelOf("A: {}, {}, {a[1..300]}, {}; {count(i in 1..300, a[i]) = 2} or {count(i in 1..300, a[i]) > 299};");

        new FormulaChecker(model).Satisfying(model.Network.Formulae.Single().Formula).Count().Should().Be((300 * 299 / 2) + 1);
    }

    // A test that fails should do so at a limit, and soon.
    private static Model ModelOf(string text) =>
        Pipeline.Explore(text, new(new Dictionary<Limit, long> { [Limit.Rules] = 200_000 })).Value;
}
