using System.Text.Json;
using Dmc2Ispl.Tests.Support;

namespace Dmc2Ispl.Tests.Cli;

public class KnownCasesTests : CommandTest
{
    public static TheoryData<string> Valid =>
        KnownCase.Paths("core", "graphix", "extended", "probability", "variables", "noise", "secrecy", "time", "codes", "large");

    public static TheoryData<string> Invalid => [.. Repository.Files("tests/cases/errors", "*.dmc")];

    [Theory, MemberData(nameof(Valid))]
    public void Check_gives_the_known_results_and_count(string path)
    {
        var known = KnownCase.At(path);

        var printed = Here.Run("check", Here.Copy(path), "--json");

        printed.Status.Should().BeLessThan(2, printed.Error);
        var report = printed.Json.Should().ContainSingle().Subject;
        if (known.Configurations is not null)
            report.GetProperty("configurations").GetString().Should().Be(known.Configurations);
        var results = report.GetProperty("formulae").EnumerateArray().ToList();
        results.Should().HaveSameCount(known.Results);
        foreach (var (result, wanted) in results.Zip(known.Results))
        {
            if (wanted is "T" or "F")
                result.GetProperty("holds").GetBoolean().Should().Be(wanted == "T", "of {0}", result);
            else if (wanted == "inf")
                result.GetProperty("value").GetString().Should().Be(wanted, "of {0}", result);
            else
                ShouldHaveValue(result, double.Parse(wanted, null));
        }
        printed.Status.Should().Be(results.All(result => result.GetProperty("asExpected").GetBoolean()) ? 0 : 1);
    }

    [Fact]
    public void A_tiny_chance_of_forgery_keeps_its_digits()
    {
        var (file, wanted) = (Here.Copy("tests/cases/secrecy/money.dmc"), Math.Pow(0.75, 100));

        var attack = Here.Run("check", file, "-D", "n=100", "--json").Json.Single().GetProperty("formulae")[1];

        attack.GetProperty("value").GetDouble().Should().BeApproximately(wanted, 1e-5 * wanted);
        attack.GetProperty("bounds")[0].GetDouble().Should().BeInRange(0.9999 * wanted, wanted);
        attack.GetProperty("bounds")[1].GetDouble().Should().BeInRange(wanted, 1.0001 * wanted);
        Here.Run("check", file, "-D", "n=100").Output.Should().MatchRegex(@"3\.2072e-13 +Attack.*\(7\.88861e-31 as written\)");
    }

    [Theory, MemberData(nameof(Invalid))]
    public void An_error_is_on_the_marked_line_and_leaves_the_earlier_output(string path)
    {
        var name = Here.Copy(path);
        var line = Array.FindIndex(Here.Read(name).Split('\n'), text => text.Contains("-- error")) + 1;
        Here.Write("out.ispl", "earlier");

        var printed = Here.Run(name, "-o", "out.ispl");

        printed.Status.Should().Be(2);
        printed.Error.Should().MatchRegex($@"(?m)^{name}:{line}:\d+: error DMC\d{{4}}: ");
        Here.Read("out.ispl").Should().Be("earlier");
        Here.Entries.Should().BeEquivalentTo(name, "out.ispl", "qtp.dmc");
        ShouldFail(Here.Run(name), $"{name}:{line}:");
    }

    private static void ShouldHaveValue(JsonElement result, double wanted)
    {
        var text = result.GetProperty("text").GetString();
        var value = result.GetProperty(text.StartsWith("Pm", StringComparison.Ordinal) ? "probability" : "value").GetDouble();
        var isOptimised = text.StartsWith("Guess", StringComparison.Ordinal)
            || text.StartsWith("Attack", StringComparison.Ordinal);
        value.Should().BeApproximately(wanted, isOptimised ? 1e-6 : 1e-9, text);
        if (!isOptimised)
            return;
        var (lower, upper) = (result.GetProperty("bounds")[0].GetDouble(), result.GetProperty("bounds")[1].GetDouble());
        value.Should().BeInRange(lower, upper);
        wanted.Should().BeInRange(lower - 1e-9, upper + 1e-9);
        upper.Should().BeLessThanOrEqualTo(lower + 1e-6);
    }
}
