using Dmc2Ispl.Core.Diagnostics;
using Dmc2Ispl.Core.Resources;
using Dmc2Ispl.Engines.Density;
using Dmc2Ispl.Language.Networks;
using Dmc2Ispl.Language.Properties;
using Dmc2Ispl.Tests.Frontend.Binding;

namespace Dmc2Ispl.Tests.Engines.Density;

internal static class Solving
{
    public static Network Bind(string text, params (string Name, string Value)[] defines)
    {
        var loaded = Loading.Load(text, defines);
        loaded.Diagnostics.Where(each => each.Severity == Severity.Error).Select(each => each.Printed(text)).Should().BeEmpty();
        return loaded.Value!;
    }

    /// <summary>Of the file's first end query.</summary>
    public static Result<EndAnswer> Answer(string text, Budget? budget = null)
    {
        var network = Bind(text);
        return new EndSolver(network, budget ?? new()).Solve(network.Properties.OfType<EndQuery>().First());
    }

    public static List<(EndQuery Query, double Value)> Values(Network network)
    {
        var solver = new EndSolver(network, new());
        solver.Validate().Should().BeEmpty();
        return [.. network.Properties.OfType<EndQuery>().Select(query => (query, ValueOf(solver.Solve(query))))];
    }

    public static void MeetsItsExpectations(Network network, double tolerance = 1e-9)
    {
        var values = Values(network);
        values.Should().NotBeEmpty();
        foreach (var (query, value) in values)
            value.Should()
                .BeApproximately(query.Expected!.Value, tolerance * Math.Max(1, Math.Abs(query.Expected.Value)), query.Text);
    }

    private static double ValueOf(Result<EndAnswer> result)
    {
        result.Diagnostics.Should().BeEmpty();
        return result.Value!.Value;
    }
}
