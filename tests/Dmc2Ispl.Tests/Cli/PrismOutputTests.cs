using Dmc2Ispl.Tests.Support;

namespace Dmc2Ispl.Tests.Cli;

public class PrismOutputTests : CommandTest
{
    public PrismOutputTests() => Here.Write("coin.dmc", $"{Coin}Pmax=? [F {{s = 1}}];");

    [Fact]
    public void The_queries_go_beside_the_model()
    {
        Here.Run("coin.dmc", "--to", "prism", "-o", "coin.pm").Should().Be(new Printed(0, "", ""));

        Here.Read("coin.pm").Should().MatchRegex("(?m)^mdp$");
        Here.Read("coin.props").Should().MatchRegex(@"(?m)^[^/\n]*Pmax=\?");
    }

    [Fact]
    public void Without_a_file_the_queries_are_comments()
    {
        var printed = Here.Run("coin.dmc", "--to", "prism", "-o", "-");

        printed.Lines.Where(line => line.Contains("Pmax=?")).Should().NotBeEmpty().And.OnlyContain(line => line.StartsWith("//"));
        Here.Entries.Should().Equal("coin.dmc", "qtp.dmc");
    }

    [Fact]
    public void If_the_queries_cannot_be_written_the_model_stays_as_it_was()
    {
        Here.Write("coin.pm", "earlier");
        Here.Write("coin.props/inside", "");

        ShouldFail(Here.Run("coin.dmc", "--to", "prism", "-o", "coin.pm"), "Cannot write 'coin.props'");

        Here.Read("coin.pm").Should().Be("earlier");
    }

    [Fact]
    public void The_queries_overwrite_neither_the_input_nor_the_model()
    {
        ShouldFail(Here.Run(Here.Write("in.props", Coin), "--to", "prism", "-o", "in.pm"), "error DMC0705");
        ShouldFail(Here.Run("coin.dmc", "--to", "prism", "-o", "out.props"), "for the queries");

        Here.Read("in.props").Should().Be(Coin);
    }
}
