using System.Xml.Linq;

namespace Dmc2Ispl.Tests.Cli;

public class ChartTests : CommandTest
{
    [Fact]
    public void Without_a_line_it_shows_a_run_that_ends()
    {
        var texts =
            Texts("A: {1}, {}, {}, do { Mz(1, s); c!(B, s); qc!(B, 1); }; B: {}, {}, {}, do { c?(A, x); qc?(A, 1); }; 1: |1>;");

        texts.Should().ContainInOrder(
            "A run that ends", "A", "B", "Mz(1, s)", "s = 1", "x = 1", "qubit 1", "Every agent has finished.");
    }

    [Fact]
    public void The_point_that_settles_the_formula_is_marked()
    {
        var texts =
            Texts("A: {}, {}, {}, do { var k: -2..2; k := -1; flip(s); k := 2; };\nAG !({s = 1} and {k < 0});", "--line", "2");

        texts.Should().ContainInOrder(
            "AG !({s = 1} and {k < 0}) is FALSE", "k := -1", "s = 1", "Here !({s = 1} and {k < 0}) is false.")
            .And.NotContain("k := 2");
    }

    [Fact]
    public void A_loop_is_marked() => Texts("A: {}, {}, {}, do { ok := 0; while !ok { flip(ok); } };\nAF {done};", "--line", "2")
        .Should().ContainInOrder("ok := 0", "loop", "while !ok", "flip(ok)", "Then back to step 2, for ever.");

    [Fact]
    public void A_query_shows_its_schedulers_run() =>
        Texts("A: {}, {}, {}, do { flip(s, 1/4); };\nPmax=? [F {s = 1}];", "--line", "2")
        .Should().ContainInOrder("Pmax=? [F {s = 1}] is 0.25 (1/4)", "s = 1", "The formula is true here.");

    [Fact]
    public void A_long_run_among_many_agents_says_what_it_leaves_out()
    {
        var texts = Texts("for i in 1..100 { P[i]: {}, {}, {}, do { flip(s); }; }");

        texts.Should().Contain("... 88 more steps, too many to draw ...");
        string.Join(' ', texts).Should().Contain("Dashed lines stand for 88 agents left out: P[7] to P[94].");
        texts.Should().ContainInOrder("P[100]", "+88");
        texts.Count(text => text.StartsWith("P[", StringComparison.Ordinal)).Should().Be(12);
    }

    [Theory]
    [InlineData("Pauli(2, 0, 0, 1);", "error Z(2)")]
    [InlineData("Pauli(2, 0, 0, 0);", "no error")]
    [InlineData("X(1); Damp(1, 1);", "decay")]
    [InlineData("Noisy(2);", "error Y(2)")]
    [InlineData("misread(1, Mz(1, s));", "misread, s = 1")]
    [InlineData("wait(1);", "tick: error X(1)")]
    public void It_says_what_a_channel_did(string events, string words) =>
        Texts($"Noisy(q) = do {{ H(q); Pauli(q, 0, 1, 0); }}; A: {{1, 2}}, {{}}, {{}}, do {{ {events} }}; 1, 2: |00>;"
            + (events.StartsWith("wait", StringComparison.Ordinal) ? "tick { Pauli(1, 1, 0, 0); }" : ""))
            .Should().Contain(words);

    [Fact]
    public void A_long_chart_repeats_the_names() =>
        Texts("Alice: {}, {}, {}, do { for i in 1..60 { x := 0; } };").Count(text => text == "Alice").Should().Be(3);

    [Fact]
    public void A_network_too_large_to_explore_is_simulated() =>
        Texts(Support.Repository.Read("examples/bb84-threshold.dmc")).Should()
            .ContainInOrder("A run that ends, found by simulation", "Eve", "qubit 1", "Every agent has finished.");

    [Fact]
    public void A_run_that_does_not_end_in_time_is_not_called_endless() =>
        Texts("A: {1}, {}, {}, do { s := 0; while !s { Rz(1, 1); flip(s, 1e-12); } }; 1: |+>;", "--max-loop-substates", "9")
            .Should().Contain("The start of a simulated run");

    [Fact]
    public void An_error_that_the_simulation_meets_is_reported() => ShouldFail(
        Here.Feed("A: {1..99}, {}, {}, do { var k: 0..1; k := 1; Mz(1, s); k := k + 1 + s; }; 1..99: ghz;", "chart", "-"),
        "A run that gets there");

    [Fact]
    public void A_line_without_a_formula_is_refused() =>
        ShouldFail(Here.Run("chart", Here.Write("a.dmc", $"{Coin}EF {{s = 1}};"), "--line", "2"), "The nearest is on line 3.");

    private List<string> Texts(string source, params string[] options)
    {
        var printed = Here.Feed(source, ["chart", "-", .. options]);
        printed.Status.Should().Be(0, printed.Error);
        return [.. XDocument.Parse(printed.Output).Descendants().Where(each => each.Name.LocalName == "text")
            .Select(each => each.Value)];
    }
}
