using System.Diagnostics;
using System.Globalization;
using System.Text.RegularExpressions;
using Dmc2Ispl.Core.Resources;
using Dmc2Ispl.Engines.Logic;
using Dmc2Ispl.Engines.Mdp;
using Dmc2Ispl.Engines.StateSpace.Models;
using Dmc2Ispl.Export.Prism;
using Dmc2Ispl.Language.Properties;
using Dmc2Ispl.Mathematics.Diagrams;

namespace Dmc2Ispl.Tests.Export.Prism;

/// <summary>
/// Runs the real PRISM, for tests marked <see cref="PrismFactAttribute"/> or <see cref="PrismTheoryAttribute"/>.
/// </summary>
internal static class RealPrism
{
    /// <summary>Doubles, but iterated until they are as good as ours.</summary>
    public static readonly string[] Explicit = ["-explicit", "-absolute", "-epsilon", "1e-15", "-maxiters", "10000000"];

    public static readonly string[] Exact = ["-exact"];

    private static readonly string Program = ExternalPrograms.Locate(
        Environment.GetEnvironmentVariable("PRISM") is { Length: > 0 } chosen ? chosen : "prism",
        Environment.GetEnvironmentVariable("PATH"));

    public static string SkipReason => Program is null ? "PRISM is not installed: put prism on the PATH, or set PRISM." : null;

    public static (string Model, string Properties) TextOf(Model model)
    {
        var (text, properties) = (new StringWriter(), new StringWriter());
        PrismWriter.Write(model, new FormulaChecker(model), text, properties, new Budget());
        return (text.ToString(), properties.ToString());
    }

    /// <summary>PRISM must find our count of configurations, and our value for each query.</summary>
    public static double[] ShouldAgreeWithPrism(this Model model, string[] engine)
    {
        var (text, properties) = TextOf(model);
        var hasQueries = model.Network.Properties.Any(each => each is ReachabilityQuery or RewardQuery);
        var output = Run(text, hasQueries ? properties : "Pmax=? [ F true ];", engine);
        Regex.Matches(output, "^(Error|Warning).*", RegexOptions.Multiline).Select(match => match.Value).Should().BeEmpty();
        Regex.Match(output, @"^States:\s+(\d+)", RegexOptions.Multiline).Groups[1].Value
            .Should().Be($"{model.Space.Reachable.Count()}");
        double[] values =
        [
            .. Regex.Matches(output, @"^Result: (\S+)", RegexOptions.Multiline).Where(_ => hasQueries)
                .Select(match => ValueOf(match.Groups[1].Value)),
        ];
        var solver = new QuerySolver(model, new(model), new());
        var ours = model.Network.Properties.Where(each => each is ReachabilityQuery or RewardQuery).Select(
            query =>
                query is RewardQuery reward ? solver.Solve(reward).Estimate : solver.Solve((ReachabilityQuery)query).Estimate);
        ours.Select(estimate => estimate.Value).Should().Equal(
            values,
            (found, right) => found == right || (double.IsFinite(right) && Math.Abs(found - right) <= 1e-9 * Math.Max(1, right)));
        return values;
    }

    private static double ValueOf(string result) => result.Split('/') is [var top, var bottom]
        ? (double)(System.Numerics.BigInteger.Parse(top + new string('0', 20), CultureInfo.InvariantCulture)
            / System.Numerics.BigInteger.Parse(bottom, CultureInfo.InvariantCulture)) / 1e20
        : result == "Inf" ? double.PositiveInfinity
        : double.Parse(result, CultureInfo.InvariantCulture);

    private static string Run(string model, string properties, string[] flags)
    {
        var folder = Directory.CreateTempSubdirectory("dmc2ispl-prism");
        try
        {
            File.WriteAllText(Path.Combine(folder.FullName, "test.prism"), model);
            File.WriteAllText(Path.Combine(folder.FullName, "test.props"), properties);
            using var process = Process.Start(new ProcessStartInfo(Program, ["test.prism", "test.props", .. flags])
            {
                WorkingDirectory = folder.FullName,
                RedirectStandardOutput = true,
            });
            var output = process.StandardOutput.ReadToEndAsync();
            if (!process.WaitForExit(TimeSpan.FromMinutes(2)))
                process.Kill(entireProcessTree: true);
            process.WaitForExit();
            process.ExitCode.Should().Be(0, "PRISM must finish, and it said {0}", output.Result);
            return output.Result;
        }
        finally
        {
            folder.Delete(recursive: true);
        }
    }
}

/// <summary>A fact that is reported as skipped where PRISM is not installed.</summary>
internal sealed class PrismFactAttribute : FactAttribute
{
    public PrismFactAttribute() => Skip = RealPrism.SkipReason;
}

/// <summary>A theory that is reported as skipped where PRISM is not installed.</summary>
internal sealed class PrismTheoryAttribute : TheoryAttribute
{
    public PrismTheoryAttribute() => Skip = RealPrism.SkipReason;
}
