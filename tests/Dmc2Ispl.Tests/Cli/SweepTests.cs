using System.Xml.Linq;

namespace Dmc2Ispl.Tests.Cli;

public class SweepTests : CommandTest
{
    private const string Coins = """
        const n = 1; const p = 1/2;
        Alice: {}, {}, {}, do { for i in 1..n { flip(s[i], p); } };
        for i in 1..n { EF {s[i] = 1}; }
        Pmax=? [F all(i in 1..n, {s[i] = 1})];
        """;

    public SweepTests() => Here.Write("coins.dmc", Coins);

    [Fact]
    public void The_noisy_chain_matches_its_closed_form()
    {
        var printed = Here.Run("sweep", Here.Copy("tests/cases/large/noisy-swap.dmc"), "-D", "n=2,8", "-D", "p=0:0.1:0.3");

        printed.Status.Should().Be(0, printed.Error);
        printed.Lines[0].Should().Be("n,p,\"Fidelity=? [{1, 2*n = ghz}]\"");
        var rows = printed.Lines.Skip(1).Select(line => line.Split(',')).ToList();
        rows.Select(row => $"{row[0]} {row[1]}").Should()
            .Equal("2 0", "2 0.1", "2 0.2", "2 0.3", "8 0", "8 0.1", "8 0.2", "8 0.3");
        foreach (var row in rows.Select(row => Array.ConvertAll(row, double.Parse)))
            row[2].Should().BeApproximately((1 + (3 * Math.Pow(1 - row[1], row[0]))) / 4, 1e-9);
    }

    [Fact]
    public void Columns_follow_the_file_where_points_have_different_formulae() =>
        Here.Run("sweep", "coins.dmc", "-D", "n=1:2", "-D", "p=0,1/2").Lines.Should().Equal(
            "n,p,EF {s[1] = 1},EF {s[2] = 1},\"Pmax=? [F all(i in 1..n, {s[i] = 1})]\"",
            "1,0,false,,0",
            "1,0.5,true,,0.5",
            "2,0,false,false,0",
            "2,0.5,true,true,0.25");

    [Fact]
    public void A_failing_point_leaves_its_cells_empty_and_the_rest_is_written()
    {
        var printed = Here.Run("sweep", "coins.dmc", "-D", "p=0.5,2,1", "-o", "out.csv");

        printed.Status.Should().Be(2);
        printed.Error.Should().Contain("coins.dmc:2:").And.Contain("At p=2.");
        Here.Read("out.csv").Split('\n')[1..].Should().Equal("0.5,true,0.5", "2,,", "1,true,1", "");
    }

    [Fact]
    public void A_point_past_a_limit_gives_status_3() =>
        Here.Run("sweep", "coins.dmc", "-D", "n=1,100", "--max-events", "50").Status.Should().Be(3);

    [Fact]
    public void If_every_point_fails_the_earlier_output_stays_and_the_cause_is_said_once()
    {
        Here.Write("out.csv", "earlier");

        var printed = Here.Run("sweep", "coins.dmc", "-D", "m=1:5", "-o", "out.csv");

        ShouldFail(printed, "At every point.");
        printed.Error.Split("error DMC").Should().HaveCount(2);
        Here.Read("out.csv").Should().Be("earlier");
    }

    [Theory]
    [InlineData("p=0:0:1", "never ends")]
    [InlineData("p=1:0.1:0", "is empty")]
    [InlineData("p=0:1e-9:1", "more than 100000 points")]
    [InlineData("p=0:x:1", "not a range of numbers")]
    [InlineData("p=0:*2:1", "same side of 0")]
    [InlineData("p=0.1:*-2:1", "factor above 0")]
    [InlineData("p=0.1:*1:1", "never ends")]
    [InlineData("p=0.1:*0.5:1", "is empty")]
    [InlineData("p=0,,1", "empty value")]
    [InlineData("n=1..4", "FIRST:STEP:LAST")]
    public void Bad_values_are_refused(string define, string message) =>
        ShouldFail(Here.Run("sweep", "coins.dmc", "-D", define), message);

    [Theory]
    [InlineData("p=0.3:-0.1:0", "0.3 0.2 0.1 0")]
    [InlineData("p=0:1/3:1", "0 0.3333333333333333 0.6666666666666666 1")]
    [InlineData("p=0:0.4:1,1", "0 0.4 0.8 1")]
    [InlineData("p=1e-4:*10:1", "0.0001 0.001 0.01 0.1 1")]
    [InlineData("p=1:*1/2:0.1", "1 0.5 0.25 0.125")]
    [InlineData("p=0.01:*sqrt(10):0.1", "0.01 0.0316227766016838 0.1")]
    [InlineData("p=min(1, 0.5),1", "0.5 1")]
    [InlineData("p=+n/2", "'+n/2")]
    public void Values_are_exact_and_text_stays_text(string define, string values) =>
        Here.Run("sweep", "coins.dmc", "-D", define).Lines.Skip(1).Select(line => line.Split(',')[0])
            .Should().Equal(values.Split(' '));

    [Fact]
    public void The_plot_has_labelled_axes_and_a_legend_entry_for_each_line()
    {
        Here.Write(
            "a.dmc", "const n = 1; const p = 0; A: {}, {}, {k: 0..3}, do { flip(s, p/n); }; Pmax=? [F {s = 1} and {k < 2}];");

        Here.Run("sweep", "a.dmc", "-D", "n=1,2", "-D", "p=0:0.25:1", "-o", "plot.svg").Status.Should().Be(0);

        XDocument.Parse(Here.Read("plot.svg")).Descendants().Where(each => each.Name.LocalName == "text")
            .Select(each => each.Value)
            .Should().Contain(
                ["p", "probability", "Pmax=? [F {s = 1} and {k < 2}], n = 1", "Pmax=? [F {s = 1} and {k < 2}], n = 2"]);
    }
}
