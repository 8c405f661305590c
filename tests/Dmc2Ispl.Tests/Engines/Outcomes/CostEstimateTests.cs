using Dmc2Ispl.Engines.Outcomes;
using Dmc2Ispl.Tests.Engines.Circuits;
using Dmc2Ispl.Tests.Support;

namespace Dmc2Ispl.Tests.Engines.Outcomes;

public class CostEstimateTests
{
    [Theory]
    [InlineData("ghz", 16, 17)]
    [InlineData("swap", 7, 9)]
    [InlineData("ring", 28, 29)]
    public void The_guess_passes_28_where_the_full_method_gives_out(string family, int within, int past)
    {
        double Of(int n) => CostEstimate.OfFull(Pipeline.Bind(new Scrambled(0).Network(family, n)));

        Of(within).Should().BeLessThanOrEqualTo(28);
        Of(past).Should().BeGreaterThan(28);
    }

    [Fact]
    public void Parties_who_wait_for_each_other_are_no_crowd() =>
        CostEstimate.OfFull(Pipeline.Bind(Repository.Read("examples/repeater-chain.dmc").Replace("const n =", "const n = 20 *")))
            .Should().BeLessThan(10);

    [Fact]
    public void A_ladder_that_is_undone_from_its_far_end_is_wide_in_itself()
    {
        var network = Pipeline.Bind("""
            A: {1..12}, {}, {}, do {
              for i in 1..11 { CNOT(i, i + 1); H(i); }
              for i in 1..11 { H(12 - i); CNOT(12 - i, 13 - i); H(12 - i); }
            };
            for i in 1..12 { i: ?; }
            AF {1 = init(1)};
            """);

        CostEstimate.OfFlow(network, new()).Should().Be(12);
    }
}
