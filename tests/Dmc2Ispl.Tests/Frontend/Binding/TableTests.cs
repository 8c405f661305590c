using Dmc2Ispl.Language.Properties;
using Dmc2Ispl.Tests.Support;

namespace Dmc2Ispl.Tests.Frontend.Binding;

/// <summary>Tables, constants in blocks, and the functions min, max, abs, log2 and h2.</summary>
public class TableTests
{
    [Theory]
    [InlineData("const t = {0, 3, 1}; A: {}, {}, {k: 0..2}, do { var m: 0..3; m := t[k]; };", "{k = 1} -> AF {m = 3}")]
    [InlineData("const t = {0, 3, 1}; A: {}, {}, {k: 0..2}, {};", "{t[k] = 1} -> {k = 2}")]
    [InlineData("const t = {5..7, 2*t0}; const t0 = 2; A: {}, {}, {k: 0..3}, {};", "{t[k] = t[3]} -> {k = 3}")]
    [InlineData("const t = {1, 0}; A: {1}, {}, {a}, {cX(1, t[a])}; 1: |0>;", "{a = 0} -> AF {1 = |1>}")]
    [InlineData("const t = {pi, 0.1}; A: {1}, {}, {a}, {Ry(1, t[a])}; 1: |0>;", "{a = 0} -> AF {1 = |1>}")]
    [InlineData("const q = {2, 1}; A: {q[0..1]}, {}, {}, {X(q[0])}; 1, 2: |00>;", "AF {1, 2 = |01>}")]
    [InlineData("const q = {2, 4}; A: {}, {}, {}, do { for i in q { s[i] := 1; } };", "AF {s[2] * s[4]}")]
    [InlineData("const t = {1, 2, 0}; A: {}, {}, {a, b}, {};", "{t[t[a + 0*b]] = 0} -> {a}")]
    [InlineData("A: {}, {}, {}, do { var k: 0..9; k := n; const n = m + 1; const m = 3; };", "AF {k = 4}")]
    [InlineData("const n = 1; A: {}, {}, {}, do { var k: 0..9; if n { const n = 5; k := n; } k := k + n; };", "AF {k = 6}")]
    [InlineData("A: {}, {}, {}, do { for i in 1..2 { const j = 2*i; s[j] := 1; } };", "AF {s[2] * s[4]}")]
    [InlineData("G(q) = do { const next = q + 1; X(next); }; A: {1, 2}, {}, {}, {G(1)}; 1, 2: |00>;", "AF {1, 2 = |01>}")]
    [InlineData("S(n) = steps { const t = {n, 0}; if t[0] = 2 { x := 1; } }; A: {}, {}, {}, {S(2)};", "AF {S.x}")]
    [InlineData("A: {}, {}, {k: -2..2}, do { var m: 0..1; m := min(abs(k), 1, 7); };", "{k = -2} -> AF {m = 1}")]
    [InlineData("A: {}, {}, {k: -2..2}, {};", "{max(k, -k) = abs(k)} and {min(k, 0) <= 0}")]
    [InlineData("A: {}, {}, {k: 1..4}, {};", "{h2(k/4) = 1} -> {log2(k) = 1}")]
    [InlineData("const min = 2; A: {}, {}, {max: 0..3}, do { const := 1; };", "{min(min, max) <= 2} and AF {const}")]
    public void The_formula_holds_and_its_premise_can(string network, string formula)
    {
        using var workspace = new Workspace();

        var printed = workspace.Feed($"{network} {formula};", "check", "-", "--strict");

        (printed.Status, printed.Error).Should().Be((0, ""));
    }

    [Theory]
    [InlineData("h2(0.11)", 0.499915958164528)]
    [InlineData("h2(0) + h2(1)", 0)]
    [InlineData("h2(1e-20)*1e18", 0.6788125693863621)]
    [InlineData("log2(8)/max(2, 6, 4)", 0.5)]
    [InlineData("abs(min(-0.25, 3))", 0.25)]
    public void A_function_of_constants_has_its_value(string expression, double value)
    {
        var network = Pipeline.Bind($"A: {{}}, {{}}, {{}}, do {{ x := 0; }}; Mean=? [x] expect {expression};");

        network.Properties.OfType<EndQuery>().Single().Expected.Value.Should().BeApproximately(value, 1e-13);
    }

    [Theory]
    [InlineData("const t = {t[0]}; A: {}, {}, {}, {};", "DMC0110")]
    [InlineData("const t = {1}; A: {}, {}, {}, do { t[0] := 1; };", "entries cannot change")]
    [InlineData("A: {}, {}, {}, do { const n = 1; const n = 2; };", "already declared")]
    [InlineData("A: {}, {}, {}, do { const n = 1; }; {n = 1};", "`n`")]
    [InlineData("A: {}, {}, {k: 0..1}, do { const n = k; };", "`k`")]
    [InlineData("const t = {1, 0}; A: {}, {}, {k: 0..2}, do { x := t[k]; };", "k = 2")]
    [InlineData("const t = {}; A: {}, {}, {k: 0..2}, do { var x: 0..1; x := t[k]; };", "error")]
    [InlineData("const n = min(1); A: {}, {}, {}, {};", "2 or more arguments")]
    [InlineData("const n = h2(2); A: {}, {}, {}, {};", "h2(2)")]
    public void A_mistake_is_an_error(string text, string words)
    {
        using var workspace = new Workspace();

        var printed = workspace.Feed(text, "check", "-");

        printed.Status.Should().Be(2);
        printed.Error.Should().Contain(words);
    }

    [Fact]
    public void Lookups_in_two_tables_are_two_propositions_in_ISPL()
    {
        using var workspace = new Workspace();

        var printed = workspace.Feed(
            "const s = {0, 1}; const t = {1, 0}; A: {}, {}, {k: 0..1}, {}; {s[k] = 1}; {t[k] = 1};", "-");

        printed.Output.Split("Evaluation")[1].Split(" if ").Should().HaveCount(3);
    }
}
