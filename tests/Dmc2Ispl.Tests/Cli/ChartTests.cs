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
        string.Join(' ', texts).Should().Contain("The other 88 take none of the steps shown.");
        texts.Count(text => text.StartsWith("P[", StringComparison.Ordinal)).Should().Be(12);
    }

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
