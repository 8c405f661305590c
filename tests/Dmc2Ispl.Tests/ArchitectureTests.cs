using System.Reflection;
using System.Text.RegularExpressions;
using Dmc2Ispl.Tests.Support;

namespace Dmc2Ispl.Tests;

/// <summary>Holds the rules of docs/architecture.md that the project references cannot.</summary>
public partial class ArchitectureTests
{
    private const string Engines = "src/Dmc2Ispl.Engines";

    private static readonly string[] Assemblies =
    [
        "Dmc2Ispl.Core", "Dmc2Ispl.Mathematics", "Dmc2Ispl.Language", "Dmc2Ispl.Frontend", "Dmc2Ispl.Engines",
        "Dmc2Ispl.Export", "dmc2ispl",
    ];

    // A folder may use those that it stands on, and whatever they may use.
    private static readonly Dictionary<string, string[]> StandsOn = new()
    {
        ["StateSpace"] = [],
        ["Logic"] = ["StateSpace"],
        ["Mdp"] = ["Logic"],
        ["Circuits"] = [],
        ["Outcomes"] = ["Circuits", "StateSpace"],
        ["Density"] = ["Circuits"],
        ["Adversary"] = ["Density"],
        ["Faults"] = ["Time", "Stabilizer"],
        ["Stabilizer"] = ["Circuits"],
        ["Time"] = ["Density"],
        ["Sampling"] = ["Faults", "Time"],
        ["Planning"] = ["Time", "Outcomes", "Mdp", "Adversary", "Faults", "Stabilizer"],
    };

    public static TheoryData<string> EngineFolders =>
        [.. Directory.GetDirectories(Repository.PathOf(Engines)).Select(Path.GetFileName).Except(["bin", "obj"])];

    // Leaves out what the compiler and ANTLR generate.
    private static IEnumerable<Type> OwnTypes => Assemblies.SelectMany(name => Assembly.Load(name).GetTypes()).Where(type =>
        type.Namespace?.StartsWith("Dmc2Ispl.", StringComparison.Ordinal) == true && !type.FullName!.Contains('<')
        && type.DeclaringType?.IsSubclassOf(typeof(Antlr4.Runtime.Parser)) != true);

    [Theory, MemberData(nameof(EngineFolders))]
    public void An_engine_uses_only_the_folders_below_it(string folder)
    {
        var allowed = Below(folder).ToHashSet();

        var strays =
            from path in Directory.EnumerateFiles(Repository.PathOf($"{Engines}/{folder}"), "*.cs", SearchOption.AllDirectories)
            from match in Mention().Matches(Comment().Replace(File.ReadAllText(path), ""))
            let used = match.Groups[1].Value
            where StandsOn.ContainsKey(used) && !allowed.Contains(used)
            select $"{Path.GetFileName(path)} uses {used}";

        strays.Distinct().Should().BeEmpty();
    }

    [Fact]
    public void No_type_is_public() =>
        Assemblies.SelectMany(name => Assembly.Load(name).GetExportedTypes()).Should().BeEmpty();

    [Fact]
    public void A_name_is_used_for_one_type()
    {
        var names = OwnTypes.Select(type => type.Name).ToList();

        names.Should().Contain("Network");
        names.CountBy(name => name).Where(name => name.Value > 1).Select(name => name.Key).Should().BeEmpty();
    }

    private static IEnumerable<string> Below(string folder) => StandsOn[folder].SelectMany(Below).Append(folder);

    // A using directive, or a name that its folder qualifies, as in `Mdp.QuerySolver`.
    [GeneratedRegex(@"(?:\bEngines\.|(?<![\w.])(?=[A-Z]\w+\.[A-Z]\w+[.<(\s]))(\w+)")]
    private static partial Regex Mention();

    [GeneratedRegex("//.*")]
    private static partial Regex Comment();
}
