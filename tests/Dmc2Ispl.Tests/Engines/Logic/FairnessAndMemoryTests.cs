using System.Text.Json;
using Dmc2Ispl.Export.Ispl;
using Dmc2Ispl.Tests.Support;

namespace Dmc2Ispl.Tests.Engines.Logic;

/// <summary>Small files with fairness, LTL, announcements and recall, whose results are worked out in their `expect`.</summary>
public sealed class FairnessAndMemoryTests : IDisposable
{
    private const string Retry = "A: {}, {}, {}, do { flip(lost); while lost { flip(lost); } };";
    private const string Listeners = "B: {}, {}, {}, {c?(A, b)}; C: {}, {}, {}, {c?(A, c)}; All = {A, B, C};";

    private static readonly Dictionary<string, string> Files = new()
    {
        ["an empty loop takes its steps"] = """
            A: {}, {}, {}, do { while 1 { } };
            B: {}, {}, {}, do { x := 0; while 1 { x := !x; } };
            fair steps;
            LTL G F ({x} and X {x} and X X {x}) or G F (!{x} and X !{x} and X X !{x});
            LTL G F ({x} and X {x} and X X {x}) expect false;
            """,
        ["fair steps is weak"] = """
            A: {}, {}, {}, do { while 1 { select { on c?(B, b) { } on c?(C, c) { } } } };
            B: {}, {}, {}, do { while 1 { c!(A, 1); } };
            C: {}, {}, {}, do { c!(A, 1); };
            fair steps;
            AF ({b} or {c}); AF {c} expect false; LTL F {b};
            """,
        ["ticks are fair"] = """
            A: {1}, {}, {}, do { while 1 { wait(1); X(1); } };
            B: {}, {}, {}, do { wait(3); x := 1; };
            1: |0>; fair steps;
            LTL F {x} and G F {1 = |1>}; LTL F G {1 = |1>} expect false;
            """,
        ["an unfair run refutes no until"] = """
            A: {}, {}, {}, do { x := 0; y := 0; flip(x); y := 1; };
            fair {x = 0} and {done};
            A(!{done} U {done}); AX AX A({x = 0} U {y = 1}); A({y = 0} U {done}) expect false;
            A(true U A(true U {x = 1})) expect false; AX AX EX !{x = 0} expect false;
            """,
        ["queries ignore fair"] = """
            A: {}, {}, {}, {flip(x)}; B: {}, {}, {}, {};
            fair {x = 1};
            AF {x = 1}; K(B, AF {x = 1}); Pmax=? [F {x = 0}] expect 1/2; Pmax=? [F K(B, AF {x = 1})] expect 0;
            """,
        ["an arm hears no announcement"] = """
            A: {}, {}, {}, do { announce(All, 1); };
            B: {}, {}, {}, do { select { on c?(A, early) { } after 2 { c?(A, b); } } };
            C: {}, {}, {}, do { c?(A, c); }; All = {A, C, B};
            AF ({b} and {c}); AG ({c} -> {b}); P=? [{b} and {c} and {time = 2}] expect 1;
            """,
        ["a stalled announcement reaches nobody"] = """
            A: {}, {}, {}, do { announce(All, 1); };
            B: {}, {}, {}, do { c?(A, b); c!(C, b); };
            C: {}, {}, {}, do { c?(B, relayed); c?(A, c); }; All = {A, B, C};
            AF {deadlock}; !EF {b}; P=? [{b}] expect 0; Faults=? [{b}] expect inf;
            """,
        ["an attacker announces one number"] = "A: {}, {}, {}, {announce(All, 0)};" + Listeners
            + "Attack=? [A, {b != c}] expect 0; Attack=? [A, {b} and {c}] expect 1;",
        ["an announcement to nobody is a step"] = "A: {}, {}, {}, {announce(Me, 1)}; Me = {A}; !{done} and AX {done};",
        ["she recalls an input that her first step overwrites"] = """
            A: {}, {}, {}, {c!(B, 0)}; B: {}, {}, {x}, {c?(A, x)}; recall B;
            AF ({done} and K(B, {x = 0}));
            """,
        ["she recalls which qubit came"] = """
            A: {1..3}, {}, {m}, do { if m { qc!(B, 1, 2); } else { qc!(B, 2, 1); } qc!(B, 3); };
            B: {}, {}, {}, do { qc?(A, it, it, it); }; 1..3: |000>; recall B;
            AG ({done} -> K(B, {m}) or K(B, !{m}));
            """,
        ["she recalls how long she has waited"] = """
            A: {}, {}, {m}, do { wait(1 + m); c!(B, 1); c!(C, 1); };
            B: {}, {}, {}, do { select { on c?(A, b) { } after 5 { } } };
            C: {}, {}, {}, do { select { on c?(A, c) { } after 5 { } } }; recall B;
            AG ({done} -> K(B, {m}) or K(B, !{m})); EF ({done} and K(C, {m})) expect false;
            """,
        ["she recalls where a halt stopped her"] = """
            A: {1}, {}, {m}, do { if m { c?(B, heard); } halt; };
            B: {}, {}, {}, do { c!(A, 1); }; 1: |0>; recall B;
            AG ({done} -> K(B, {m}) or K(B, !{m}));
            """,
    };

    private readonly Workspace here = new();

    public static TheoryData<string> Names => [.. Files.Keys];

    [Theory, MemberData(nameof(Names))]
    public void A_file_gives_its_results(string name)
    {
        var printed = here.Feed(Files[name], "check", "-", "--explain");

        printed.Status.Should().Be(0, printed.Output + printed.Error);
    }

    [Fact]
    public void Deeply_nested_untils_beside_fair_meet_a_limit_in_ispl()
    {
        var nested = string.Concat(Enumerable.Repeat("A({x} U ", 30)) + "{done}" + new string(')', 30);

        var run = here.Feed($"A: {{}}, {{}}, {{}}, {{flip(x)}}; fair {{x = 0}}; {nested};", "-");

        run.Status.Should().Be(3);
        run.Error.Should().Contain("DMC0907");
    }

    [McmasTheory, MemberData(nameof(Names))]
    public void Mcmas_agrees(string name)
    {
        var model = Pipeline.ModelOf(Files[name]);

        foreach (var report in Enum.GetValues<IsplEncoding>().Select(encoding => RealMcmas.Run(model, encoding)))
        {
            report.Verdicts.Should().Equal(model.Verdicts());
            report.States.Should().Be($"{model.Count}");
        }
    }

    [Theory]
    [InlineData(Retry + "AF {done};", "fair {lost = 0};")]
    [InlineData(Retry + "LTL F {done};", "fair {lost = 0};")]
    [InlineData("A: {}, {}, {}, do { while 1 { } }; B: {}, {}, {}, {flip(x)}; AF ({x} or {x = 0});", "fair steps;")]
    [InlineData("A: {}, {}, {}, do { go := 1; while go { flip(a); flip(b); go := a or b; } }; AF {done};", "fair {go = 0};")]
    [InlineData("A: {}, {}, {}, do { flip(x); while x { flip(x); } x := 1; }; AF {done};", "fair {x = 0} or {done};")]
    public void The_offer_of_fair_makes_the_formula_true(string text, string offer)
    {
        here.Feed(text, "check", "-").Output.Should().Contain($"`{offer}`");

        var printed = here.Feed(text + offer, "check", "-");

        (printed.Status, printed.Error).Should().Be((0, ""));
    }

    [Fact]
    public void Two_inputs_that_end_alike_stay_two_configurations() =>
        $"{Pipeline.ModelOf(Files["she recalls an input that her first step overwrites"]).Count}".Should().Be("4");

    [Fact]
    public void Nothing_is_offered_where_a_run_that_ends_fails_too() =>
        here.Feed(Retry + "AF {lost = 1};", "check", "-").Output.Should().NotContain("fair");

    [Fact]
    public void A_lasso_stands_in_json_and_in_charts()
    {
        const string Text = Retry + "\nLTL F {done};";

        var findings = here.Feed(Text, "check", "-", "--json").Json.Single().GetProperty("formulae")[0]
            .GetProperty("explanation").GetProperty("findings");

        findings[0].GetProperty("run").GetProperty("loopFrom").GetInt32().Should().Be(1);
        findings[2].GetProperty("afterStep").ValueKind.Should().Be(JsonValueKind.Number);
        here.Feed(Text, "chart", "-", "--line", "2").Output.Should().Contain("Then back to step 2");
    }

    [Fact]
    public void An_announcement_is_one_step_in_every_output()
    {
        const string Text = "A: {}, {}, {}, {announce(All, 1)};" + Listeners + "Pmin=? [F {b} and {c}];";

        here.Feed(Text, "chart", "-").Output.Should().Contain("announced: b = 1").And.Contain("announced: c = 1");
        here.Feed(Text, "graph", "-").Output.Should().Contain("announce(All, 1)");
        here.Feed(Text, "-", "--to", "prism").Status.Should().Be(0);
        here.Feed(Text, "check", "-").Output.Should().Contain(" 2 configurations");
    }

    [Fact]
    public void Premises_of_strong_fairness_add_no_states_to_the_automaton() => here.Feed(
        """
        for i in 1..12 { A[i]: {}, {}, {}, do { while 1 { choose(x[i]); y[i] := x[i]; } }; }
        LTL all(i in 1..12, G F {x[i]} -> G F {y[i]}) -> (G F {x[1]} -> F {y[1]});
        """,
        "check", "-", "--max-rules", "2000").Status.Should().Be(0);

    [Fact]
    public void Too_large_an_automaton_is_a_limit()
    {
        var printed = here.Feed(
            "for i in 1..12 { A[i]: {}, {}, {}, {flip(x[i])}; } LTL any(i in 1..12, G !{x[i]});", "check", "-", "--max-rules",
            "2000");

        printed.Status.Should().Be(3);
        printed.Error.Should().Contain("automaton");
    }

    [Theory]
    [InlineData("<A>F {done};", "ATL")]
    [InlineData("AG <<A>> X {done};", "ATL")]
    [InlineData("LTL G ({done} -> O {lost});", "past")]
    [InlineData("H {lost};", "past")]
    [InlineData("LTL ({lost} S {done});", "past")]
    [InlineData("LTL ({lost} W {done});", "(f U g) or G f")]
    [InlineData("LTL GF {done};", "`G F`")]
    [InlineData("CTL* A(G F {done});", "CTL*")]
    [InlineData("AG LTL F {done};", "CTL*")]
    [InlineData("P>=1 [F {done}];", "Pmin=? [F f]")]
    [InlineData("AG P>=1 [F {done}];", "Pmin=? [F f]")]
    [InlineData("B: {}, {}, {}, do { if K(B, {lost}) { } };", "cannot test what she knows")]
    [InlineData("B: {}, {}, {x}, do { while !K(B, x) { } };", "cannot test what she knows")]
    [InlineData("Fairness {lost = 0}; end Fairness", "`fair f;`")]
    [InlineData("LTL AF {done};", "write `F`")]
    [InlineData("LTL K(A, F {done});", "AG K(")]
    public void What_is_not_supported_names_the_nearest_form(string text, string words)
    {
        var printed = here.Feed(Retry + text, "check", "-");

        printed.Status.Should().Be(2);
        printed.Error.Should().Contain(words);
    }

    public void Dispose() => here.Dispose();
}
