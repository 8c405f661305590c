using System.Text.RegularExpressions;
using Dmc2Ispl.Core.Diagnostics;
using Dmc2Ispl.Core.Text;
using Dmc2Ispl.Tests.Support;

namespace Dmc2Ispl.Tests.Frontend.Binding;

/// <summary>
/// Each file in Marked has <c>[|</c> and <c>|]</c> around the span of each diagnostic. The comment on that line gives the codes
/// in order, and after a code may come words in quotes that its message, notes or hint must hold.
/// </summary>
public partial class MarkedCaseTests
{
    public static TheoryData<string> Marked => [.. Repository.Files("tests/Dmc2Ispl.Tests/Frontend/Binding/Marked", "*.dmc")];

    public static TheoryData<string> Errors => [.. Repository.Files("tests/cases/errors", "*.dmc")];

    [Theory, MemberData(nameof(Marked))]
    public void Reports_exactly_what_is_marked(string path)
    {
        var marked = Repository.Read(path);
        var spans = Mark().Matches(marked).Select((mark, i) => new TextSpan(mark.Index - (4 * i), mark.Groups[1].Length));
        var expected = Expectation().Matches(marked);
        var source = new SourceText(path, Mark().Replace(marked, "$1"));

        var found = Loading.Load(source.Text).Diagnostics;

        found.Select(diagnostic => Describe(diagnostic.Code, diagnostic.Span.Value))
            .Should().Equal(expected.Zip(spans, (match, span) => Describe(match.Groups[1].Value, span)));
        foreach (var (diagnostic, match) in found.Zip(expected).Where(pair => pair.Second.Groups[2].Success))
            Words(diagnostic).Should().Contain(match.Groups[2].Value);

        string Describe(string code, TextSpan span) =>
            $"{code} {source.LineOf(span.Start)}:{source.ColumnOf(span.Start)}+{span.Length}";
    }

    [Theory, MemberData(nameof(Errors))]
    public void A_known_error_is_reported_once_on_its_line(string path)
    {
        var text = Repository.Read(path);
        var source = new SourceText(path, text);

        var result = Loading.Load(text);

        result.Value.Should().BeNull();
        result.Diagnostics.Select(error => source.LineOf(error.Span.Value.Start))
            .Should().Equal(source.LineOf(text.IndexOf("-- error", StringComparison.Ordinal)));
    }

    [Theory]
    [InlineData("ambiguous-bit", "`Alice.s` or `Bob.s`")]
    [InlineData("amplitude-count", "3 amplitudes, but 4 are needed")]
    [InlineData("decimal-comma", "decimal comma")]
    [InlineData("infinite-angle", "not a finite number")]
    [InlineData("knows-outside-k", "only inside `K`")]
    [InlineData("left-to-right", "right to left")]
    [InlineData("misspelt-agent", "`Bob`")]
    [InlineData("no-state", "`2: |+>;`")]
    [InlineData("not-held", "Bob holds")]
    [InlineData("not-unit", "0.707")]
    [InlineData("recursive-macro", "calls itself")]
    [InlineData("two-holders", "Alice holds")]
    [InlineData("used-after-sending", "she has sent it")]
    public void A_known_error_names_its_cause(string name, string words) =>
        Words(Loading.Load(Repository.Read($"tests/cases/errors/{name}.dmc")).Diagnostics.Single()).Should().Contain(words);

    [Fact]
    public void There_is_no_hint_to_reverse_a_list_where_that_cures_nothing()
    {
        var found = Loading.Load("A: {1}, {}, {}, {cX(1, s), Mz(1, s), cZ(1, s)}; 1: ?;").Diagnostics;

        found.Should().ContainSingle().Which.Hint.Should().BeNull();
    }

    [Fact]
    public void A_flood_of_errors_is_cut_short_and_says_so()
    {
        var found = Loading.Load(string.Concat(Enumerable.Repeat("AF;\n", 2000))).Diagnostics;

        found.Should().HaveCount(501).And.Subject.Last().Code.Should().Be("DMC0099");
    }

    private static string Words(Diagnostic diagnostic) =>
        string.Join('\n', [diagnostic.Message, .. diagnostic.Notes, diagnostic.Hint]);

    [GeneratedRegex(@"\[\|(.*?)\|\]")]
    private static partial Regex Mark();

    [GeneratedRegex("(DMC\\d{4})(?: \"([^\"]*)\")?")]
    private static partial Regex Expectation();
}
