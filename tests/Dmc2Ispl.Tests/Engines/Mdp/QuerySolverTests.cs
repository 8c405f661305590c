using System.Globalization;
using Dmc2Ispl.Core.Resources;
using Dmc2Ispl.Mathematics.Diagrams;
using Dmc2Ispl.Tests.Support;

namespace Dmc2Ispl.Tests.Engines.Mdp;

public class QuerySolverTests
{
    public static TheoryData<string> Cases => KnownCase.Paths("probability");

    [Theory, MemberData(nameof(Cases))]
    public void Gives_the_known_values(string path)
    {
        var known = KnownCase.At(path);
        var values = known.Results.Where(result => result is not ("T" or "F"))
            .Select(result => double.Parse(result, CultureInfo.InvariantCulture));
        var model = Pipeline.ModelOf(known.Text);
        model.ShouldGiveByEachMethod([.. values]);
        model.Answers().Should().OnlyContain(answer => answer.AsExpected && answer.Diagnostics.IsEmpty);
    }

    [Theory, InlineData(1), InlineData(2), InlineData(3), InlineData(4), InlineData(12)]
    public void BB84_catches_intercept_and_resend_in_all_but_seven_eighths_of_each_round(int rounds)
    {
        var text = Repository.Read("examples/bb84-rounds.dmc").Replace("const n = 4;", $"const n = {rounds};");
        Pipeline.ModelOf(text).Answers().ShouldBe(1 - Math.Pow(7.0 / 8, rounds), 0);
    }

    [Fact]
    public void Entanglement_beats_every_classical_strategy_at_CHSH()
    {
        var tsirelson = (2 + Math.Sqrt(2)) / 4;
        Pipeline.ModelOf(Repository.Read("examples/chsh-quantum.dmc")).ShouldGiveByEachMethod(tsirelson, tsirelson, 0.5, 0.5);
        Pipeline.ModelOf(Repository.Read("examples/chsh-classical.dmc")).ShouldGiveByEachMethod(0.75, 0.25);
    }

    [Fact]
    public void The_scheduler_sees_questions_that_are_drawn_too_early()
    {
        var text = Repository.Read("examples/chsh-classical.dmc")
            .Replace("  flip(u); flip(v);\n", "").Replace("c?(Alice, aliceReady);", "flip(u); flip(v); c?(Alice, aliceReady);");
        Pipeline.ModelOf(text).Answers().ShouldBe(1, 0);
    }

    [Theory]
    // A choice gains by waiting for another agent's coin.
    [InlineData("choose(a);", "flip(b);", "{a = b}", 0, 1)]
    // The target is true only for a moment, and only in some orders.
    [InlineData("flip(a, 0.3); a := 0;", "flip(b); b := 0;", "{a = 1} and {b = 1}", 0, 0.15)]
    [InlineData("flip(a, 0.3); a := 0;", "flip(b); b := 0;", "{a = 1} or {b = 1}", 0.65, 0.65)]
    // An endless loop need not hold the other agent up, but may.
    [InlineData("while 1 { flip(a); }", "flip(b, 0.3);", "{b = 1}", 0, 0.3)]
    [InlineData("while 1 { }", "flip(b, 0.3);", "{b = 1}", 0, 0.3)]
    [InlineData("flip(a, 0.2); while a { }", "flip(b, 0.3);", "{b = 1}", 0.24, 0.3)]
    [InlineData("a := 1; while a { choose(a); }", "flip(b, 0.3);", "{b = 1}", 0, 0.3)]
    [InlineData("a := 1; while a { flip(a); }", "flip(b, 0.3);", "{b = 1}", 0.3, 0.3)]
    // She may try until she wins, but each try risks the end.
    [InlineData(
        "a := 1; w := 0; while a { flip(w, 0.1); choose(g); flip(k); a := g * k; }",
        "", "{done} and {w = 1}", 1.0 / 19, 2.0 / 11)]
    public void Orders_and_choices_span_the_extremes(string alice, string bob, string target, double least, double greatest)
    {
        var model = Pipeline.ModelOf($$"""
            Alice: {}, {}, {}, do { {{alice}} };
            Bob: {}, {}, {}, do { {{bob}} };
            Pmin=? [F {{target}}]; Pmax=? [F {{target}}];
            """);
        model.ShouldGiveByEachMethod(least, greatest);
    }

    [Fact]
    public void A_choice_that_gains_less_than_a_double_can_see_in_one_round_still_counts() => Pipeline.ModelOf("""
        Alice: {}, {}, {}, do {
          stop := 0;
          while !stop { choose(c); flip(stop, 1e-12); }
          if c { flip(r, 0.50000001); } else { flip(r, 0.5); }
        };
        Pmin=? [F {r = 1}]; Pmax=? [F {r = 1}];
        """).Answers().ShouldBe(0.5, 0.50000001);

    [Fact]
    public void Slow_loops_may_nest() => Pipeline.ModelOf("""
        Alice: {}, {}, {}, do {
          x := 0;
          while !x {
            y := 0;
            while !y {
              z := 0;
              while !z { choose(c); if c { flip(r, 0.3); } else { flip(r, 0.2); } flip(z, 1e-9); }
              flip(y, 1e-7);
            }
            flip(x, 1e-7);
          }
        };
        Pmin=? [F {done} and {r = 1}]; Pmax=? [F {done} and {r = 1}];
        """).Answers().ShouldBe(0.2, 0.3);

    [Fact]
    public void Many_agents_with_slow_loops_need_one_order_only()
    {
        var model = Pipeline.ModelOf("""
            for i in 1..20 { P[i]: {}, {}, {}, do { s[i] := 0; while !s[i] { flip(r[i], 0.01); flip(s[i], 1e-7); } }; }
            Pmin=? [F {done} and {sum(i in 1..20, r[i]) = 0}]; Pmax=? [F {done} and {sum(i in 1..20, r[i]) = 0}];
            """);
        model.Space.Reachable.Count().Should().BeGreaterThan(10_000_000_000);
        var even = (1 + Math.Pow(0.98, 20)) / 2;
        model.Answers(mostListed: 100_000).ShouldBe(even, even);
    }

    [Fact]
    public void Bits_that_all_stay_in_use_are_left_to_the_diagrams() => Pipeline.ModelOf("""
        A: {}, {}, {x[1..40]}, do { for i in 1..40 { if x[i] { flip(r[i], 0.02); } else { flip(r[i], 0.01); } } };
        Pmin=? [F any(i in 1..40, {r[i] = 1})]; Pmax=? [F any(i in 1..40, {r[i] = 1})];
        """).Answers().ShouldBe(1 - Math.Pow(0.99, 40), 1 - Math.Pow(0.98, 40));

    [Fact]
    public void Values_of_0_and_1_need_no_listing() => Pipeline.ModelOf("""
        for i in 1..30 { P[i]: {}, {}, {x[i]}, do { s[i] := 0; while !s[i] { flip(s[i]); } }; }
        Pmin=? [F {done}]; Pmax=? [F {done} and {s[7] = 0}];
        """).Answers(mostListed: 0).ShouldBe(1, 0);

    [Fact]
    public void Past_the_limit_there_is_no_estimate()
    {
        const string Text = """
            A: {}, {}, {}, do { s := 0; while !s { for i in 1..8 { flip(b[i]); } flip(s); } };
            Pmax=? [F {done} and {b[1] = 1}];
            """;
        var model = Pipeline.ModelOf(Text);
        var diagnostic = model.Invoking(each => each.Answers(mostListed: 100)).Should().Throw<LimitException>().Which.Diagnostic;
        (diagnostic.Code, diagnostic.Span?.Start)
            .Should().Be((Limit.Solved.Code, Text.IndexOf("Pmax", StringComparison.Ordinal)));
    }

    [Theory]
    [InlineData("Mz(1, r);", true)]
    [InlineData("H(2); CNOT(2, 1); Mz(2, r);", false)]
    public void Warns_only_of_a_value_that_depends_on_the_unknown(string events, bool warns) =>
        Queries.Answer($$"""A: {1, 2}, {}, {}, do { {{events}} }; 1: ?; 2: |0>; Pmax=? [F {r = 0}];""")
            .Diagnostics.Select(diagnostic => diagnostic.Code).Should().Equal(warns ? ["DMC0551"] : []);

    [Theory]
    [InlineData("", true)]
    [InlineData("expect 0.2500000009", true)]
    [InlineData("expect 0.250000002", false)]
    [InlineData("expect <= 0.2499999991", true)]
    [InlineData("expect <= 0.249999998", false)]
    [InlineData("expect <= 0.3", true)]
    [InlineData("expect >= 0.2500000009", true)]
    [InlineData("expect >= 0.250000002", false)]
    [InlineData("expect >= 0.2", true)]
    public void An_expectation_is_met_to_within_1e_9(string expectation, bool isMet) =>
        Queries.Answer($$"""A: {}, {}, {}, do { flip(r, 1/4); }; Pmax=? [F {r = 1}] {{expectation}};""").AsExpected
            .Should().Be(isMet);
}
