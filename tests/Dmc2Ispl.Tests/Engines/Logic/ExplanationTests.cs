using System.Text.Json;
using Dmc2Ispl.Engines.Logic;
using Dmc2Ispl.Engines.StateSpace.Models;
using Dmc2Ispl.Tests.Support;

namespace Dmc2Ispl.Tests.Engines.Logic;

public class ExplanationTests
{
    private static readonly string Teleportation = Repository.Read("tests/cases/core/qtp.dmc");

    [Fact]
    public void Alice_knows_that_the_qubit_has_arrived_when_no_correction_is_needed()
    {
        var lines = Lines(Teleportation, formula: 3);

        lines.Should().HaveCount(6);
        lines[2].Should().Match("  2. Alice: Me(1,0,-,-,s1)  line 5: s1 = 0 (probability 0.5)*");
        lines[3].Should().Match("  3. Alice: Me(2,0,-,-,s2)  line 5: s2 = 0 (probability 0.5)*qubit 3 in qs1*");
        lines[4].Should().Match(
            "  After step 3, K(Alice, {3 = init(1)}) is true. * with s1 = 0, s2 = 0. No other configuration looks*");
        lines[5].Should().Match("    {3 = init(1)} is true: qubit 3 in qs1 *; the start had qubit 1 in qs1 *");
    }

    [Fact]
    public void Failing_knowledge_shows_the_other_configuration()
    {
        var lines = Lines("Alice: {}, {}, {a}, {}; Bob: {}, {}, {}, {}; {a = 0} -> K(Bob, {a = 0});");

        lines.Select(line => line.Trim()).Should().ContainInConsecutiveOrder(
            "Bob cannot tell this configuration from one where:", "a = 1 (instead of: a = 0)", "There, {a = 0} is false: a = 1.");
    }

    [Fact]
    public void A_wrong_state_is_shown() =>
        Lines("Alice: {1}, {}, {}, {H(1)}; 1: |1>; AF {1 = |+>};")[^1]
            .Should().EndWith("is false: qubit 1 in qs2 [0.7071, -0.7071].");

    [Fact]
    public void Operands_that_are_left_out_are_counted() =>
        Lines("Alice: {}, {}, {a}, do { for i in 1..4 { s[i] := 1; } }; any(i in 1..4, {s[i] = 1});")[1]
            .Should().EndWith("is false. So are all its 4 parts, such as:");

    [Fact]
    public void A_loop_is_shown() =>
        Lines("Alice: {}, {}, {}, do { x := 1; while x { flip(x); } }; AF {done};")
            .Should().Contain("  Then back to step 2, for ever.");

    [Fact]
    public void The_middle_of_a_long_run_is_left_out_of_the_text_but_not_of_the_data()
    {
        var (model, finding) = Explain("Alice: {1}, {}, {}, do { for i in 1..100 { X(1); } }; 1: |0>; AF {1 = |+>};");
        using var stream = new MemoryStream();
        using (var json = new Utf8JsonWriter(stream))
            FindingJson.Write(json, model, finding);

        FindingText.Lines(model, finding).Should().Contain("  ... 60 more steps");
        var findings = JsonDocument.Parse(stream.ToArray()).RootElement.GetProperty("findings");
        findings[0].GetProperty("run").GetProperty("steps").GetArrayLength().Should().Be(100);
        findings[0].GetProperty("end").GetProperty("agents").GetProperty("Alice").GetProperty("place").GetInt32()
            .Should().Be(100);
        findings[1].GetProperty("parent").GetInt32().Should().Be(0);
    }

    [Fact]
    public void A_run_through_many_agents_loops_stays_short()
    {
        var (_, finding) = Explain("""
            for i in 1..20 {
              P[i]: {}, {}, {}, do { b := 0; c := 0; flip(r); while r { flip(a); b := a + b; c := c + a * b; flip(r); } };
            }
            EF ({done} and all(i in 1..20, {P[i].c = 1}));
            """);

        // Each agent needs three steps before her loop, five in one round of it, and a last test.
        finding.Run.Rules.Length.Should().BeInRange(20 * 9, 3 * 20 * 9);
    }

    private static (Model, Finding) Explain(string text, int formula = 0)
    {
        var model = Pipeline.ModelOf(text);
        return (model, new Explainer(model, new FormulaChecker(model)).Explain(
            model.Network.Formulae.ElementAt(formula).Formula));
    }

    private static List<string> Lines(string text, int formula = 0)
    {
        var (model, finding) = Explain(text, formula);
        return [.. FindingText.Lines(model, finding)];
    }
}
