using System.Text.RegularExpressions;
using Dmc2Ispl.Tests.Support;

namespace Dmc2Ispl.Tests.Core;

/// <summary>Keeps the pages of docs/diagnostics complete and true.</summary>
public partial class DiagnosticsPageTests
{
    private static readonly string Page = string.Concat(
        Directory.GetFiles(Repository.PathOf("docs/diagnostics")).Order(StringComparer.Ordinal).Select(File.ReadAllText));

    public static TheoryData<string> CodesWithFiles => [.. FileExample().Matches(Page).Select(match => match.Groups[1].Value)];

    [Fact]
    public void The_page_lists_exactly_the_codes_of_the_source()
    {
        var inSource = Directory.EnumerateFiles(Repository.PathOf("src"), "*.cs", SearchOption.AllDirectories)
            .SelectMany(path => CodeInSource().Matches(File.ReadAllText(path)))
            .Select(match => match.Groups[1].Value)
            .Distinct();

        Entry().Matches(Page).Select(match => match.Groups[1].Value).Should().BeEquivalentTo(inSource);
    }

    [Theory, MemberData(nameof(CodesWithFiles))]
    public void A_file_gives_just_its_code(string code)
    {
        var text = FileExample().Matches(Page).Single(match => match.Groups[1].Value == code).Groups[2].Value;
        using var here = new Workspace();

        var printed = here.Feed(text, "check", "-");

        CodeInOutput().Matches(printed.Error).Select(match => match.Groups[1].Value).Distinct().Should().Equal(code);
    }

    [ShellFact]
    public void Each_command_gives_its_code()
    {
        using var here = new Workspace();
        here.Write("a.dmc", "Alice: {}, {}, {}, {}; true;");
        here.Write("picture.png", "PNG\0\0\0\rIHDR\0\0\u0001");
        Directory.CreateSymbolicLink(here.PathOf("examples"), Repository.PathOf("examples"));

        foreach (Match example in CommandExample().Matches(Page))
            here.Shell(example.Groups[2].Value).Error.Should().Contain($"error {example.Groups[1].Value}:");
    }

    [GeneratedRegex("\"(DMC\\d{4})\"")]
    private static partial Regex CodeInSource();

    [GeneratedRegex(@"(?:error|warning|note) (DMC\d{4}):")]
    private static partial Regex CodeInOutput();

    [GeneratedRegex(@"^\*\*(DMC\d{4})\*\* .+\n(?:```dmc \1|Example: )", RegexOptions.Multiline)]
    private static partial Regex Entry();

    [GeneratedRegex(@"```dmc (DMC\d{4})\n([^`]*)```")]
    private static partial Regex FileExample();

    [GeneratedRegex(@"^\*\*(DMC\d{4})\*\* .+\nExample: `([^`]+)`$", RegexOptions.Multiline)]
    private static partial Regex CommandExample();
}
