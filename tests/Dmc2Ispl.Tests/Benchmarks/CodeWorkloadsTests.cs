using System.Text.Json;
using Dmc2Ispl.Benchmarks;
using Dmc2Ispl.Tests.Support;

namespace Dmc2Ispl.Tests.Benchmarks;

/// <summary>The planner picks the stabilizer engine unasked, at sizes that no other engine takes.</summary>
public sealed class CodeWorkloadsTests : IDisposable
{
    private readonly Workspace here = new();

    [Theory]
    [InlineData("surface", 5), InlineData("colour", 7), InlineData("bicycle", 6)]
    public void A_code_has_its_distance(string family, int size)
    {
        var workload = CodeWorkloads.Families[family](size);
        here.Write(workload.Circuit.Value.Name, workload.Circuit.Value.Text);

        Check(here.Write("code.dmc", workload.Text)).GetProperty("value").GetDouble().Should().Be(size);
    }

    // The last is from the recurrence of Deutsch and others.
    [Theory]
    [InlineData("toric", 5, 5), InlineData("scrambled", 70, 1), InlineData("nested", 6, 0.9802774417)]
    public void A_wide_case_gives_its_results(string name, int size, double last) =>
        Check(here.Copy($"tests/cases/large/{name}.dmc"), "-D", $"n={size}")
            .GetProperty("value").GetDouble().Should().BeApproximately(last, 1e-9);

    public void Dispose() => here.Dispose();

    // Gives the last result.
    private JsonElement Check(params string[] arguments)
    {
        var printed = here.Run(["check", .. arguments, "--json", "--no-counts", "--stats"]);

        printed.Status.Should().Be(0, printed.Error);
        printed.Error.Should().MatchRegex(@"engines for line \d+:\s+stabilizer +answered");
        return printed.Json.Single().GetProperty("formulae").EnumerateArray().Last();
    }
}
