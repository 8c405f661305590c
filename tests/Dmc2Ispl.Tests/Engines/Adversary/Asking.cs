using Dmc2Ispl.Core.Diagnostics;
using Dmc2Ispl.Core.Resources;
using Dmc2Ispl.Engines.Adversary;
using Dmc2Ispl.Engines.Density;
using Dmc2Ispl.Language.Properties;
using Dmc2Ispl.Tests.Support;

namespace Dmc2Ispl.Tests.Engines.Adversary;

internal static class Asking
{
    /// <summary>The result of the file's last query.</summary>
    public static Result<EndAnswer> Ask(string text, Budget budget = null)
    {
        var network = Pipeline.Bind(text);
        return new SecrecySolver(network, budget ?? new()).Solve((EndQuery)network.Properties[^1]);
    }

    /// <summary>Each <c>Guess</c> and <c>Attack</c> in the file has the value that it expects, between close bounds.</summary>
    public static void ShouldBeAsExpected(string text)
    {
        var network = Pipeline.Bind(text);
        var queries = network.Properties.OfType<EndQuery>().Where(query => query.Question is GuessOf or AttackBy).ToList();
        queries.Should().NotBeEmpty();
        foreach (var query in queries)
        {
            var result = new SecrecySolver(network, new()).Solve(query);
            result.Diagnostics.Should().BeEmpty(query.Text);
            var (lower, upper) = result.Value.Bounds.Value;
            query.Expected.Value.Should().BeInRange(lower, upper, query.Text);
            result.Value.Value.Should().BeInRange(lower, upper, query.Text);
            (upper - lower).Should().BeLessThanOrEqualTo(1e-6 * upper, query.Text);
        }
    }

    public static string Sized(string path, int n) =>
        System.Text.RegularExpressions.Regex.Replace(Repository.Read(path), @"const n = \d+", $"const n = {n}");
}
