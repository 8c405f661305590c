using System.Text.RegularExpressions;
using Dmc2Ispl.Tests.Support;

namespace Dmc2Ispl.Tests;

/// <summary>Holds the arrows of docs/architecture.md. A folder may use those that it stands on, and whatever they may use.</summary>
public partial class ArchitectureTests
{
    private const string Root = "src/Dmc2Ispl.Compiler";

    private static readonly Dictionary<string, string[]> StandsOn = new()
    {
        ["Numerics"] = [],
        ["Text"] = ["Numerics"],
        ["Resources"] = ["Text"],
        ["Quantum"] = ["Resources"],
        ["Diagrams"] = ["Resources"],
        ["Networks"] = ["Quantum"],
        ["Syntax"] = ["Resources"],
        ["Qasm"] = ["Syntax", "Networks"],
        ["Binding"] = ["Qasm"],
        ["Models"] = ["Networks", "Diagrams"],
        ["Exploration"] = ["Models"],
        ["Checking"] = ["Models"],
        ["Probability"] = ["Checking"],
        ["Emitting"] = ["Models"],
        ["Ispl"] = ["Emitting"],
        ["Mcmas"] = ["Ispl"],
        ["Prism"] = ["Emitting", "Checking"],
        ["Drawing"] = ["Models"],
        ["Charting"] = ["Probability"],
        ["Circuits"] = ["Networks"],
        ["Ensembles"] = ["Circuits"],
        ["Secrecy"] = ["Ensembles"],
        ["Flow"] = ["Circuits", "Exploration"],
        ["Verifying"] = ["Flow", "Probability", "Secrecy"],
        ["Editing"] = ["Binding", "Verifying"],
    };

    public static TheoryData<string> Folders =>
        [.. Directory.GetDirectories(Repository.PathOf(Root)).Select(Path.GetFileName).Except(["bin", "obj"])];

    [Theory, MemberData(nameof(Folders))]
    public void A_folder_uses_only_those_below_it(string folder)
    {
        var allowed = Below(folder).ToHashSet();

        var strays =
            from path in Directory.EnumerateFiles(Repository.PathOf($"{Root}/{folder}"), "*.cs", SearchOption.AllDirectories)
            from match in Mention().Matches(Comment().Replace(File.ReadAllText(path), ""))
            let used = match.Groups[1].Value
            where StandsOn.ContainsKey(used) && !allowed.Contains(used)
            select $"{Path.GetFileName(path)} uses {used}";

        strays.Distinct().Should().BeEmpty();
    }

    private static IEnumerable<string> Below(string folder) => StandsOn[folder].SelectMany(Below).Append(folder);

    // A using directive, or a name that its folder qualifies, as in `Models.Rule`.
    [GeneratedRegex(@"(?:\bDmc2Ispl\.|(?<![\w.])(?=[A-Z]\w+\.[A-Z]\w+[.<(\s]))(\w+)")]
    private static partial Regex Mention();

    [GeneratedRegex("//.*")]
    private static partial Regex Comment();
}
