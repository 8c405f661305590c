using Dmc2Ispl.Tests.Support;

namespace Dmc2Ispl.Tests.Cli;

public class FlowAdviceTests : CommandTest
{
    [Fact]
    public void Leaving_out_what_the_hint_names_gets_past_the_limit()
    {
        var text = Repository.Read("examples/leader-election.dmc");

        var refused = Here.Feed(text, "check", "-", "-D", "n=40");

        refused.Status.Should().Be(3);
        refused.Error.Should().Contain("It would take this file without Pmin and Pmax (first on line ");
        Here.Feed(text[..text.IndexOf("-- Fairness", StringComparison.Ordinal)], "check", "-", "-D", "n=40").Status.Should()
            .Be(0);
    }

    [Fact]
    public void Every_obstacle_is_named()
    {
        var printed = Here.Feed("""
            A: {1..40}, {}, {}, do { x := 1; while x { Mz(1, x); } };
            1..40: w;
            Pmax=? [F {1 = |0>}];
            EF {1 = 2};
            """, "check", "-");

        printed.Error.Should().Match("*`while` (first on line 1)*Pmax (first on line 3)*two lists of qubits (first on line 4).*");
    }
}
