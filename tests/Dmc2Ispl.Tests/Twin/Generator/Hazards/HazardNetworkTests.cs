using System.Diagnostics;
using System.Text.RegularExpressions;
using Dmc2Ispl.Tests.Agreement;
using Dmc2Ispl.Tests.Support;

namespace Dmc2Ispl.Tests.Twin.Generator.Hazards;

/// <summary>A network may be written for a hazard and yet miss it, as where no run gets to its loop.</summary>
public partial class HazardNetworkTests
{
    public static TheoryData<string> Hazards => [.. Enum.GetNames<Hazard>()];

    [Theory, MemberData(nameof(Hazards))]
    public void A_fair_share_of_networks_has_the_hazard(string name)
    {
        var hazard = Enum.Parse<Hazard>(name);
        var count = Trials.Count(8);
        var found = 0;

        Trials.OnHazard(hazard, count, network =>
        {
            found += Has(network, hazard) ? 1 : 0;
            return true;
        });

        found.Should().BeGreaterThan(count / 3);
    }

    [Fact]
    public void Rare_exits_span_ten_orders_of_magnitude() => Enumerable.Range(0, 60)
        .Select(seed => HazardNetwork.Generate(seed, Hazard.RareExit).Written.Declarations.Split(';')[0])
        .Should().Contain(Enumerable.Range(8, 11).Select(exponent => $"const rarity = 1e-{exponent}"));

    private static bool Has(HazardNetwork network, Hazard hazard) => hazard switch
    {
        Hazard.SignedTally => ValueOf(network, 0) * ValueOf(network, 1) < -0.01,
        Hazard.SentUnderTest => ValueOf(network, 0) is > 0.01 and < 0.99,
        Hazard.ImpossibleBranch => FaultsOf(network.Written.Text) == 0
            && FaultsOf(ImpossibleTest().Replace(network.Written.Text, "if c = c")) > 0,
        Hazard.LoopLeftAtOnce => ValueOf(network, 0) is > 0.99 and < 1.01,
        Hazard.RareExit => ValueOf(network, 0) > 0.01,
        Hazard.LargeSum => Math.Abs(ValueOf(network, 3) ?? 0) > int.MaxValue && ValueOf(network, 0) is > 0.01 and < 0.99,
        Hazard.NearlyWhole => TwinResults.Of(network.Written)!.Values.Zip(TwinResults.Of(network.Reference)!.Values)
            .Any(pair => Math.Abs(pair.First.Least - pair.Second.Least) > 0.01),
        Hazard.FarRanges => Pipeline.Bind(network.Written.Text).Registers.Any(register => Math.Abs(register.Range.Min) >= 1e8)
            && ValuesByTheProduct(network).Any(value => value is > 0.01 and < 0.99),
        Hazard.TinyRotation => TwinResults.Of(network.Written)!.Verdicts is [(_, true), (_, false), (_, false), ..],
        Hazard.OtherBasis or Hazard.RareConditions => network.Written.Text != network.Reference.Text
            && ValuesByTheProduct(network).Any(value => value is > 0 and < 1e-20),
        Hazard.GuesserInLoop or Hazard.NameInLoop => ValueOf(network, 0) > 0.51,
        _ => throw new UnreachableException($"Unhandled hazard {hazard}"),
    };

    private static double? ValueOf(HazardNetwork network, int index) =>
        TwinResults.Of(network.Reference with { Properties = [network.Reference.Properties[index]] })?.Values[0].Least;

    private static IEnumerable<double> ValuesByTheProduct(HazardNetwork network) =>
        TimedCheck.Run(network.Reference.Text).Json.Single().GetProperty("formulae").EnumerateArray()
            .Select(result => result.GetProperty("value").GetDouble());

    private static int? FaultsOf(string text) => TwinModel.Explore(Pipeline.Bind(text))?.Faults.Count;

    [GeneratedRegex($"if c != . {BranchingNetwork.Never}")]
    private static partial Regex ImpossibleTest();
}
