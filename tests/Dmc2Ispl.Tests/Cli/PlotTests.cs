using System.Xml.Linq;
using Dmc2Ispl.Cli.Sweeping.Plotting;
using Dmc2Ispl.Core.Numerics;

namespace Dmc2Ispl.Tests.Cli;

public class PlotTests : CommandTest
{
    [Theory]
    [InlineData("0 0.3 0.98 1", "0|0.2|0.4|0.6|0.8|1")]
    [InlineData("1 1", "0|0.2|0.4|0.6|0.8|1")]
    [InlineData("0 0", "0|0.2|0.4|0.6|0.8|1")]
    [InlineData("0.91 0.95 0.999", "0.9|0.92|0.94|0.96|0.98|1")]
    [InlineData("1e-5 1e-4 1e-3 0.01", "1e-5|1e-4|0.001|0.01")]
    [InlineData("0 1e-5 1e-4 1e-3", "0|1e-5|1e-4|0.001")]
    [InlineData("0.99 0.9999 0.99999 1", "0.99|0.999|1 − 1e-4|1 − 1e-5|1")]
    [InlineData("1e-8 0.5 0.9999999", "1e-10|1e-5|0.5|1 − 1e-5|1 − 1e-10")]
    public void A_probability_has_ticks_that_suit_its_values(string values, string ticks) =>
        PlotScale.Of([.. values.Split(' ').Select(each => new Estimate(double.Parse(each)))], isProbability: true)
            .Ticks.Select(tick => tick.Label).Should().Equal(ticks.Split('|'));

    [Fact]
    public void Every_value_lies_between_the_ticks_and_in_order()
    {
        var random = new Random(1);
        for (var round = 0; round < 2000; round++)
        {
            var (isProbability, decades) = (round % 2 == 0, random.Next(0, 30));
            var offset = random.Next(3) - 1;
            List<Estimate> values = [.. Enumerable.Range(0, random.Next(1, 8)).Select(_ => Draw()).OrderBy(each => each.Value)
                .ThenByDescending(each => each.Complement)];

            var scale = PlotScale.Of(values, isProbability);

            var (first, last) = (scale.Ticks[0].Position, scale.Ticks[^1].Position);
            scale.Ticks.Select(tick => tick.Label).Should().OnlyHaveUniqueItems().And.HaveCountGreaterThan(1);
            values.Select(scale.PositionOf).Should().BeInAscendingOrder()
                .And.OnlyContain(position => position > first - 0.1 && position < last + 0.1);

            Estimate Draw()
            {
                var small = random.Next(8) == 0 ? 0 : random.NextDouble() * Math.Pow(10, -random.Next(decades + 1));
                return !isProbability ? new(1000 * (offset + small))
                    : random.Next(3) <= offset + 1 ? new(1 - small) { Complement = small }
                    : new(small);
            }
        }
    }

    [Fact]
    public void Time_and_fidelity_have_a_panel_each() =>
        Texts(Support.Repository.Read("examples/repeater-cutoff.dmc"), "cutoff=1,5,20").Should()
            .Contain(["time (ticks)", "fidelity", "0.9"]);

    [Fact]
    public void A_value_just_under_1_is_told_from_1() =>
        Texts("const p = 0; A: {}, {}, {}, {flip(s, p)}; P=? [{s = 0}];", "p=0,3e-12").Should().Contain(["1 − 3e-12", "1"]);

    [Fact]
    public void Values_that_span_decades_get_logarithmic_axes() =>
        Texts("const p = 0; A: {}, {}, {}, {flip(s, p*p)}; P=? [{s = 1}];", "p=1e-5:*10:0.1").Should()
            .Contain(["p, log scale", "probability, log scale", "1e-10"]);

    [Fact]
    public void Each_kind_of_query_has_its_panel_and_inf_has_a_row()
    {
        const string Text = """
            const p = 0;
            A: {1}, {}, {}, do { Pauli(1, p, 0, 0); Mz(1, s); tally(cost, s); }; Eve: {}, {}, {}, {}; 1: |0>;
            Faults=? [{s = 1}];
            Rmin=? [cost];
            Guess=? [Eve, s];
            let H = Entropy=? [Eve, s];
            let twice = Value=? [2*H];
            """;

        Texts(Text, "p=0,0.25,0.5").Should().Contain(["faults", "inf", "mean cost", "probability", "entropy (bits)", "twice"]);
    }

    [Fact]
    public void A_point_without_a_result_is_mentioned() =>
        Texts("const p = 0; A: {}, {}, {}, {flip(s, p)}; P=? [{s = 1}];", "p=0:2", status: 2).Should()
            .Contain("A result is missing at 1 point.");

    private List<string> Texts(string source, string define, int status = 0)
    {
        var printed = Here.Feed(source, "sweep", "-", "-D", define, "-o", "plot.svg");
        printed.Status.Should().Be(status, printed.Error);
        return [.. XDocument.Parse(Here.Read("plot.svg")).Descendants().Where(each => each.Name.LocalName == "text")
            .Select(each => each.Value)];
    }
}
