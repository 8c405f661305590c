using Dmc2Ispl.Core.Resources;
using Dmc2Ispl.Core.Text;
using Dmc2Ispl.Frontend.Binding;
using Dmc2Ispl.Language.Networks;
using Dmc2Ispl.Language.Properties;
using Dmc2Ispl.Mathematics.Quantum;
using Dmc2Ispl.Tests.Support;

namespace Dmc2Ispl.Tests.Frontend.Binding;

public class ExpansionLimitTests
{
    private const string Alice = "Alice: {1}, {}, {a}, {}; 1: ?;";

    public static TheoryData<string> TooDeep => [.. Deep.Keys];

    private static Dictionary<string, string> Deep => new()
    {
        ["parentheses"] = $"{Times("(", 100_000)}true{Times(")", 100_000)};",
        ["negations"] = $"{Times("!", 200_000)}true;",
        ["temporal operators"] = $"{Times("AF ", 2000)}true;",
        ["prefixes between brackets"] = $"{Times(Times("!", 600) + "K(Alice, ", 2)}true));",
        ["signs"] = $"const x = {Times("- ", 2000)}1;",
        ["implications"] = $"{Times("true -> ", 2000)}true;",
        ["blocks"] = $"B: {{}}, {{}}, {{}}, do {{ {Times("if 1 {", 2000)}{Times("}", 2000)} }};",
        ["macros"] = $"M0() = {{}}; {Each(2000, i => $"M{i}() = {{M{i - 1}()}};")} B: {{}}, {{}}, {{}}, {{M2000()}};",
        ["powers"] = $"const x = {Times("1^", 2000)}1;",
        ["powers of brackets"] = $"const x = {Times("-(1)^", 2000)}1;",
        ["products of variables"] = $"{{count(i in 1..1, a){Times(" * a", 2000)} = 0}};",
        ["tests in a macro"] = $"M(b) = do {{ {Times("if b { } else ", 2000)} {{ }} }}; B: {{}}, {{}}, {{b}}, {{M(b)}};",
        ["procedures"] =
            $"M0() = {{}}; {Each(2000, i => $"M{i}() = steps {{ M{i - 1}(); }};")} B: {{}}, {{}}, {{}}, {{M2000()}};",
        ["constants"] = $"{Each(2000, i => $"const c{i} = c{i + 1};")} const c2001 = 0;",
    };

    [Theory, MemberData(nameof(TooDeep))]
    public void Refuses_deep_nesting(string what) => LimitOf(Alice + Deep[what]).Should().Be(Limit.Nesting.Code);

    [Theory]
    [InlineData("for i in 1..2000000000 { }")]
    [InlineData("for i in 1..1e30 { }")]
    [InlineData("for i in 1..9000 { for j in 1..9000 { } }")]
    [InlineData("B: {}, {}, {}, do { for i in 1..2000000000 { x := 1; } };")]
    [InlineData("B: {}, {}, {}, do { for i in 1..4000 { x := 1; x := 1; x := 1; } };")]
    [InlineData("B: {}, {}, {s[1..9000][1..9000]}, {};")]
    [InlineData("2..2000000000: ghz;")]
    [InlineData("AF {sum(i in 1..2000000000, a)};")]
    [InlineData("AF {count(i in 2000000000..1 by -1, a) > 0};")]
    [InlineData("for i in {1, 2..2000000000} { }")]
    [InlineData("2..5000: w + ghz;")]
    [InlineData("for i in 1..200 { P[i]: {}, {}, {}, {c!(G, 1)}; } G = {P[1..200]};")]
    [InlineData("all(i in 1..2000000000, true);")]
    public void Refuses_a_huge_expansion(string text) => LimitOf(Alice + text).Should().Be(Limit.Events.Code);

    [Theory]
    [InlineData("{}", "M#(x), M#(x)")]
    [InlineData("{cX(2, x)}", "M#(x), M#(x)")]
    [InlineData("{cX(2, x)}", "M#(x + x)")]
    public void Refuses_sixty_macros_that_double(string first, string calls)
    {
        var macros = Each(60, i => $"M{i}(x) = {{{calls.Replace("#", $"{i - 1}", StringComparison.Ordinal)}}};");

        LimitOf($"M0(x) = {first}; {macros} B: {{2}}, {{}}, {{b}}, {{M60(b)}}; 2: ?;").Should().Be(Limit.Events.Code);
    }

    [Theory]
    [InlineData("M#(x); M#(x);")]
    [InlineData("M#(x + x);")]
    public void Refuses_sixty_procedures_that_double(string calls)
    {
        var procedures = Each(60, i => $"M{i}(x) = steps {{ {calls.Replace("#", $"{i - 1}", StringComparison.Ordinal)} }};");

        LimitOf($"M0(x) = steps {{ y := x; }}; {procedures} B: {{}}, {{}}, {{b}}, {{M60(b)}};").Should().Be(Limit.Events.Code);
    }

    [Fact]
    public void A_range_that_no_list_can_hold_is_offered_no_option()
    {
        var budget = new Budget(new Dictionary<Limit, long> { [Limit.Events] = long.MaxValue });

        Assert.Throws<LimitException>(() => FrontEnd.Load(new("test.dmc", "for i in 1..2^32 + 1 { }"), budget))
            .Diagnostic.Hint.Should().Contain("cannot help");
    }

    [Fact]
    public void A_wide_w_spells_out_no_ket() =>
        Pipeline.Bind($"{Alice} 2..100001: w;").InitialStates[1].State.Should().Be(new WState(100_000));

    [Fact]
    public void Refuses_a_wide_unknown_state() => LimitOf("1..40: ?;").Should().Be(Limit.EntangledQubits.Code);

    [Fact]
    public void Refuses_a_large_file() => LimitOf(new string(' ', (1 << 20) + 1)).Should().Be(Limit.FileSize.Code);

    [Fact]
    public void A_raised_limit_lets_the_file_through()
    {
        var source = new SourceText("test.dmc", Alice + Deep["temporal operators"]);

        FrontEnd.Load(source, new Budget(new Dictionary<Limit, long> { [Limit.Nesting] = 3000 })).Value.Should().NotBeNull();
    }

    [Fact]
    public void Long_chains_are_flat()
    {
        var network = Pipeline.Bind($$"""
            Alice: {1}, {}, {a}, do { {{Times("if a { H(1); } else ", 2500)}} { x := {{Times("!a + ", 5000)}} 0; } };
            1: ?;
            {{Times("!{a} and ", 4999)}} !true;
            """);

        network.Agents[0].Instructions.Should().HaveCount(5001);
        network.Agents[0].Instructions[^1].Event.As<Assign>().Value.As<BitSum>().Terms.Should().HaveCount(5001);
        network.Formulae.First().Formula.As<And>().Operands.Should().HaveCount(5000);
    }

    [Fact]
    public void A_wide_ket_makes_no_vector() => Pipeline.Bind($"{Alice} 2..2001: |{Times("+", 2000)}> - |{Times("0", 2000)}>;")
        .InitialStates[1].State.QubitCount.Should().Be(2000);

    private static string LimitOf(string text)
    {
        var budget = new Budget(new Dictionary<Limit, long> { [Limit.Events] = 10_000, [Limit.FileSize] = 1 });
        return Assert.Throws<LimitException>(() => FrontEnd.Load(new SourceText("test.dmc", text), budget)).Diagnostic.Code;
    }

    private static string Times(string text, int count) => string.Concat(Enumerable.Repeat(text, count));

    private static string Each(int count, Func<int, string> text) => string.Concat(Enumerable.Range(1, count).Select(text));
}
