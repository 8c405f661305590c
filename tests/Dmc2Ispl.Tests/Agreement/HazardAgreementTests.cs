using System.Text.Json;
using Dmc2Ispl.Engines.Outcomes;
using Dmc2Ispl.Tests.Support;
using Dmc2Ispl.Tests.Twin.Generator;
using Dmc2Ispl.Tests.Twin.Generator.Hazards;
using Xunit.Abstractions;

namespace Dmc2Ispl.Tests.Agreement;

public class HazardAgreementTests(ITestOutputHelper output)
{
    private const int QuickShare = 10;

    private readonly List<string> outcomes = [];

    [Theory]
    [InlineData(Hazard.SignedTally)]
    [InlineData(Hazard.SentUnderTest)]
    [InlineData(Hazard.ImpossibleBranch)]
    [InlineData(Hazard.LoopLeftAtOnce)]
    [InlineData(Hazard.RareExit)]
    [InlineData(Hazard.LargeSum)]
    [InlineData(Hazard.NearlyWhole)]
    [InlineData(Hazard.TinyRotation)]
    [InlineData(Hazard.GuesserInLoop)]
    [InlineData(Hazard.NameInLoop)]
    internal void Gives_the_twins_results(Hazard hazard)
    {
        Trials.OnHazard(hazard, Trials.Count(QuickShare), network =>
        {
            if (TwinResults.Of(network.Reference) is not { } twin)
                return false;
            CompareVerdicts(network.Written, twin);
            CompareValues(network.Written, twin, mayRefuse: hazard is Hazard.RareExit);
            return true;
        });

        output.WriteLine(Phrases.List(outcomes.CountBy(outcome => outcome)));
        outcomes.Count(outcome => outcome == "answered").Should().BeGreaterThan(outcomes.Count / 2, "a refusal shows little");
    }

    // The twin has neither the size nor the digits for these, so the product answers the plain form too.
    [Theory]
    [InlineData(Hazard.OtherBasis)]
    [InlineData(Hazard.RareConditions)]
    [InlineData(Hazard.FarRanges)]
    internal void Two_forms_of_one_network_agree_to_six_digits(Hazard hazard) =>
        Trials.OnHazard(hazard, Trials.Count(QuickShare), network =>
        {
            var expected = Results(TimedCheck.Run(network.Reference.Text), network.Reference.Properties.Count);
            var hasFloor = hazard is Hazard.OtherBasis
                && network.Written.Declarations.Contains(RotatedCodes.Detour, StringComparison.Ordinal);
            foreach (var (property, wanted) in network.Written.Properties.Zip(expected))
            {
                var printed = TimedCheck.Run(network.Written.With([property]));
                if (hasFloor && printed.Error.Contains("DMC1015", StringComparison.Ordinal))
                {
                    // Only a condition near the floor may be refused. These are on the failure, whose chance comes first.
                    expected[0].GetProperty("value").GetDouble().Should().BeLessThan(1e-18);
                    continue;
                }
                var result = Results(printed, 1)[0];
                var value = wanted.GetProperty("value").GetDouble();
                var floor = hasFloor && result.TryGetProperty("within", out var within) ? within.GetDouble() : 0;
                result.GetProperty("value").GetDouble()
                    .Should().BeApproximately(value, (2e-6 * value) + floor, "that is {0}", result.GetProperty("text"));
            }
            return true;
        });

    private static List<JsonElement> Results(Printed printed, int count)
    {
        printed.Status.Should().BeLessThan(2, "the file is valid, but it printed {0}", printed.Error);
        return [.. printed.Json.Single().GetProperty("formulae").EnumerateArray().Should().HaveCount(count).And.Subject];
    }

    private static void CompareVerdicts(SplitFile file, TwinResults twin)
    {
        if (twin.Verdicts.Count == 0)
            return;
        var text = file.With(twin.Verdicts.Select(each => file.Properties[each.Index]));
        OutcomeExplorer.WhyNot(Pipeline.Bind(text)).Should().BeNull("the formulae are meant for both methods");
        foreach (var method in new[] { "full", "flow" })
        {
            Results(TimedCheck.Run(text, "--method", method), twin.Verdicts.Count)
                .Select(result => result.GetProperty("holds").GetBoolean())
                .Should().Equal(twin.Verdicts.Select(each => each.Holds), "the {0} method must agree with the twin", method);
        }
    }

    private void CompareValues(SplitFile file, TwinResults twin, bool mayRefuse)
    {
        var printed = TimedCheck.Run(file.With(twin.Values.Select(each => file.Properties[each.Index])));
        if (mayRefuse && printed.Status == 3)
        {
            outcomes.Add("refused");
            return;
        }
        foreach (var (result, wanted) in Results(printed, twin.Values.Count).Zip(twin.Values))
        {
            result.GetProperty("value").GetDouble()
                .Should().BeInRange(wanted.Least, wanted.Most, "that is {0}", file.Properties[wanted.Index]);
        }
        outcomes.Add("answered");
    }
}
