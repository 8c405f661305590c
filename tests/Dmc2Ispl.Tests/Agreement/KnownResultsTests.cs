using System.Globalization;
using System.Text.Json;
using Dmc2Ispl.Engines.Outcomes;
using Dmc2Ispl.Language.Properties;
using Dmc2Ispl.Tests.Support;

namespace Dmc2Ispl.Tests.Agreement;

/// <summary>The cases with integers and the families that grow, through the command line and by each method.</summary>
public sealed class KnownResultsTests : IDisposable
{
    private readonly Workspace here = new();

    public static TheoryData<string> Cases => KnownCase.Paths("variables", "large", "logic");

    /// <summary>The other method takes every file.</summary>
    public static TheoryData<string> ForFlow =>
    [
        .. from known in KnownCase.In("variables", "large")
           let network = Pipeline.Bind(known.Text)
           where network.Formulae.Any() && OutcomeExplorer.WhyNot(network) is null
           select known.Path,
    ];

    [Theory, MemberData(nameof(Cases))]
    public void Check_gives_the_known_results_and_count(string path)
    {
        var known = KnownCase.At(path);

        var report = Check(path);

        ShouldBe(known, report);
        (report.TryGetProperty("configurations", out var count) ? count.GetString() : null).Should().Be(known.Configurations);
    }

    [Theory, MemberData(nameof(ForFlow))]
    public void The_flow_method_gives_the_known_results_and_no_other_count(string path)
    {
        var known = KnownCase.At(path);

        var report = Check(path, "--method", "flow");

        ShouldBe(known, report);
        if (report.TryGetProperty("configurations", out var count))
            count.GetString().Should().Be(known.Configurations);
    }

    [Theory]
    [InlineData("anonymous", 12)]
    [InlineData("grid", 12)]
    [InlineData("swap", 20)]
    [InlineData("links", 6)]
    [InlineData("spinners", 8)]
    [InlineData("muddy", 7)]
    [InlineData("proxy", 12)]
    [InlineData("noisy-ghz", 40)]
    [InlineData("noisy-key", 40)]
    [InlineData("noisy-swap", 40)]
    [InlineData("shares", 40)]
    public void A_family_meets_its_expectations_at_a_larger_size(string name, int n)
    {
        var printed = here.Run("check", Repository.PathOf($"tests/cases/large/{name}.dmc"), "-D", $"n={n}");

        printed.Status.Should().Be(0, printed.Output + printed.Error);
    }

    [Fact]
    public void Thirty_parties_have_the_counts_of_the_closed_forms()
    {
        const long ThreeTo30 = 205_891_132_094_649;

        CountOf("ghz").Should().Be($"{ThreeTo30 - (1L << 29)}");
        CountOf("election").Should().Be($"{(1L << 30) + (30L << 29) - 1}");

        string CountOf(string name) =>
            Check($"tests/cases/large/{name}.dmc", "-D", "n=30").GetProperty("configurations").GetString();
    }

    [Fact]
    public void The_switch_waits_for_the_slowest_of_its_links()
    {
        static double UpWithin(int slots) => Math.Pow(1 - Math.Pow(0.5, slots), 4);
        static double Mean(Func<int, double> of) => Enumerable.Range(1, 100).Sum(t => (UpWithin(t) - UpWithin(t - 1)) * of(t));

        var results = Check("tests/cases/large/noisy-switch.dmc", "-D", "n=4").GetProperty("formulae");

        results[0].GetProperty("value").GetDouble().Should().BeApproximately(Mean(t => t), 1e-9);
        results[1].GetProperty("value").GetDouble().Should().BeApproximately(Mean(t => (1 + Math.Pow(0.98, t)) / 2), 1e-9);
    }

    public void Dispose() => here.Dispose();

    private static void ShouldBe(KnownCase known, JsonElement report)
    {
        var results = report.GetProperty("formulae").EnumerateArray().ToList();
        results.Should().HaveSameCount(known.Results);
        foreach (var (result, wanted, property) in results.Zip(known.Results, Pipeline.Bind(known.Text).Properties))
        {
            if (property is Claim)
            {
                result.GetProperty("holds").GetBoolean().Should().Be(wanted == "T", property.Text);
                continue;
            }
            result.GetProperty(property is EndQuery ? "value" : "probability").GetDouble().Should().BeApproximately(
                double.Parse(wanted, CultureInfo.InvariantCulture), (property as EndQuery)?.Tolerance ?? 1e-9, property.Text);
        }
    }

    private JsonElement Check(string path, params string[] options)
    {
        var printed = here.Run(["check", "--json", "--strict", Repository.PathOf(path), .. options]);
        printed.Status.Should().Be(0, printed.Output + printed.Error);
        return printed.Json.Single();
    }
}
