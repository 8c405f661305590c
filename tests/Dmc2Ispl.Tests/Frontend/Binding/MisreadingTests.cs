using Dmc2Ispl.Tests.Support;

namespace Dmc2Ispl.Tests.Frontend.Binding;

/// <summary>Where a file could be misread in silence, the result is right or there is a word about it.</summary>
public class MisreadingTests
{
    [Theory]
    [InlineData("chain", "DMC0254", true)]
    [InlineData("constant-sum", "DMC0255", true)]
    [InlineData("counting-a-bit", "DMC0270", true)]
    [InlineData("line-break", "", false)]
    [InlineData("one-unknown", "", true)]
    [InlineData("tiny-constant", "", true)]
    public void A_known_fault_has_its_verdict(string name, string code, bool verdict)
    {
        var text = Repository.Read($"tests/cases/faults/{name}.dmc");

        Loading.Codes(text).SingleOrDefault("").Should().Be(code);
        Pipeline.ModelOf(text).Verdicts().Should().Equal(verdict);
    }

    [Fact]
    public void The_known_huge_index_is_refused() =>
        Loading.Codes(Repository.Read("tests/cases/faults/huge-index.dmc")).Should().Equal("DMC0109", "DMC0109", "DMC0109");

    [Theory]
    [InlineData("1e-10 > 0", true)]
    [InlineData("1e-300", true)]
    [InlineData("!1e-10", false)]
    [InlineData("1e-10 = 2e-10", false)]
    [InlineData("1 - 1e-12 < 1", true)]
    [InlineData("1 + 1e-14 != 1", true)]
    [InlineData("pi = 3.1415926536", false)]
    [InlineData("2^52 + 1 > 2^52", true)]
    [InlineData("sin(pi) = 0", true)]
    [InlineData("cos(pi/2)", false)]
    [InlineData("0.1 + 0.2 - 0.3 = 0", true)]
    [InlineData("sqrt(2)^2 = 2", true)]
    [InlineData("1e8/3*3 = 1e8", true)]
    [InlineData("count(i in 1..1000, 0.1) = 100", true)]
    [InlineData("1e-20*1e20 >= 1", true)]
    [InlineData("1 - 1e-20 < 1", false, "DMC0256")]
    [InlineData("1e-400 > 0", false, "DMC0256")]
    [InlineData("1e-200*1e-200", false, "DMC0256")]
    [InlineData("cos(1e-10) < 1", false, "DMC0256")]
    [InlineData("exp(-1000) > 0", false, "DMC0256")]
    [InlineData("2^60 + 1 > 2^60", false, "DMC0256")]
    [InlineData("9007199254740993 > 9007199254740992", false, "DMC0256")]
    [InlineData("1.00000000000000000001 > 1", false, "DMC0256")]
    public void A_test_on_constants_is_right_or_warns(string test, bool isTaken, string warning = "")
    {
        var result = Loading.Load($"A: {{}}, {{}}, {{}}, do {{ if {test} {{ x := 1; }} }};");

        result.Diagnostics.Select(diagnostic => diagnostic.Code).SingleOrDefault("").Should().Be(warning);
        result.Value.Agents[0].Instructions.Should().HaveCount(isTaken ? 1 : 0);
    }

    [Theory]
    [InlineData("x := a = b = a", "DMC0254")]
    [InlineData("if a != b != a { }", "DMC0254")]
    [InlineData("if 2 = 3 = 0 { }", "DMC0254")]
    [InlineData("x := (a = b) = a", "")]
    [InlineData("x := 1 + 1", "DMC0255")]
    [InlineData("x := a = i + 1", "DMC0255")]
    [InlineData("c!(B, i + 1)", "DMC0255")]
    [InlineData("if i + 1 { }", "DMC0255")]
    [InlineData("Add(i, i)", "DMC0255")]
    [InlineData("Add(1, 1)", "")]
    [InlineData("x := i + 1 = 2", "")]
    [InlineData("x := (i = 1) + (i > 0)", "")]
    [InlineData("x := a + i + 1", "")]
    [InlineData("x := i + 0", "")]
    [InlineData("x := 1e-10 = 0", "")]
    [InlineData("x := 1e-10", "DMC0256")]
    [InlineData("s[1 + 1e-10] := 0", "DMC0256")]
    [InlineData("H(1 + 1e-20)", "DMC0256")]
    [InlineData("flip(x, 1 - 1e-20)", "DMC0256")]
    [InlineData("flip(x, 1e-400)", "DMC0256")]
    [InlineData("x := count(j in 1..1, a) > 1 - 1e-14", "DMC0256")]
    [InlineData("x := count(j in 1..1, a) > 1 - 1e-20", "DMC0256")]
    [InlineData("x := count(j in 1..1, a) > 0.1*30", "")]
    [InlineData("s[0.1*30] := 0", "")]
    [InlineData("s[9007199254740991] := 0", "")]
    [InlineData("s[-2^53] := 0", "DMC0109")]
    [InlineData("s[2^53 + 1 - 2] := 0", "DMC0109")]
    [InlineData("for j in 2^53..2^53 { }", "DMC0109")]
    [InlineData("Prep(1, |0> + 1e-10*|1>)", "DMC0257")]
    [InlineData("Prep(1, {(1, 0), (0, 1e-12)})", "DMC0257")]
    [InlineData("Prep(1, |0> + sin(pi)*|1>)", "")]
    [InlineData("x := count(j in 1..1, a) + 1e-20 > 1", "DMC0256")]
    [InlineData("x := count(j in 1..1, a) + 1e-6 > 1", "")]
    [InlineData("Rz(1, 1e17*pi + pi)", "DMC0258")]
    [InlineData("Rz(1, 2^20*pi)", "")]
    [InlineData("Ry(1, 1e-10)", "DMC0273")]
    [InlineData("Ry(1, pi - 1e-20)", "DMC0273")]
    [InlineData("Me(1, a*1e-10, -, -, x)", "DMC0273")]
    [InlineData("Ry(1, sin(pi))", "")]
    [InlineData("Ry(1, 0.1 + 0.2 - 0.3)", "")]
    public void A_statement_gets_its_word(string statement, string code) => Loading.Codes($$"""
        const i = 1; Add(p, q) = {cX(1, p + q)}; 1: |0>; B: {}, {}, {}, {};
        A: {1}, {}, {a, b}, do { {{statement}}; };
        """).SingleOrDefault("").Should().Be(code);

    [Theory]
    [InlineData("k^100 mod 2 = k mod 2", "DMC0259")]
    [InlineData("(k + 1e9)*(k + 1e9) mod 2 = 0", "DMC0259")]
    [InlineData("wide^wide > 0", "DMC0259")]
    [InlineData("k = 0 or 6 div k >= 2", "DMC0274")]
    [InlineData("1/(k - 2) < 5", "DMC0274")]
    [InlineData("k/wide < 0.11", "DMC0274")]
    [InlineData("sqrt(k - 1) < 2", "DMC0274")]
    [InlineData("6 div (k + 1) >= 2", "")]
    [InlineData("k^100 > 5", "")]
    public void An_atom_that_can_lack_a_value_gets_its_word(string atom, string code) =>
        Loading.Codes($"A: {{}}, {{}}, {{k: 0..3, wide: 0..5000}}, {{}}; AG {{{atom}}};").SingleOrDefault("").Should().Be(code);

    [Fact]
    public void A_probability_that_only_rounding_keeps_from_0_or_1_is_exact() => Pipeline.ModelOf("""
        A: {}, {}, {}, do { flip(x, cos(pi/2)^2); flip(y, 2*sin(pi/4)^2); };
        EF {x = 1}; EF {y = 0};
        """).Verdicts().Should().Equal(false, false);

    [Fact]
    public void The_sine_or_cosine_of_a_variable_is_0_where_it_should_be() => Pipeline.ModelOf("""
        A: {}, {}, {k: 0..99}, do { flip(x, cos(k*pi/2)^2); };
        {sin(k*pi) = 0}; {(cos(k*pi/2) = 0) = k mod 2}; AF {x = 1 - k mod 2}; {sin((k + 1)*1e-20) > 0};
        """).Verdicts().Should().Equal(true, true, true, true);

    [Theory]
    [InlineData('\v')]
    [InlineData('\f')]
    [InlineData('\u0085')]
    [InlineData('\u2028')]
    [InlineData('\u2029')]
    public void Any_line_break_ends_a_comment(char lineBreak) =>
        Pipeline.Bind($"-- first{lineBreak}AG ( -- second{lineBreak} false);")
            .Properties.Single().Text.Should().Be("AG ( false)");

    [Fact]
    public void An_unknown_state_is_one_for_each_call() => Pipeline.Bind("""
        Both(s) = do { for q in 1..2 { One(q, s); } }; One(q, s) = {Prep(q, s)}; Fresh() = steps { Both(?); };
        A: {1, 2}, {}, {}, do { for i in 1..2 { Both(?); } Fresh(); Fresh(); };
        1, 2: |00>;
        """).Events().Should().Equal(Enumerable.Range(0, 4).Select(i => $"Both(Prep(1 ?{i}) Prep(2 ?{i}))"));

    [Theory]
    [InlineData("Zo\u00EB", "Zoe\u0308")]
    [InlineData("Vie\u0302\u0323t", "Vi\u1EC7t")]
    [InlineData("\u0439", "\u0438\u0306")]
    [InlineData("\uD55C", "\u1112\u1161\u11AB")]
    public void Names_that_look_alike_are_one_and_keep_the_first_spelling(string first, string second) =>
        Pipeline.Bind($"{first}: {{}}, {{}}, {{}}, {{}}; K({second}, true);").Agents.Single().Name.Should().Be(first);

    [Fact]
    public void Names_with_different_accents_differ() =>
        Pipeline.Bind("A: {}, {}, {e, \u00E9, \u00E8, e\u0302}, {};").Registers.Should().HaveCount(4);
}
