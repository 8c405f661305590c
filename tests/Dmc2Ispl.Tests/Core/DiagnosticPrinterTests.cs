using Dmc2Ispl.Core.Diagnostics;
using Dmc2Ispl.Core.Text;
using Dmc2Ispl.Tests.Frontend.Binding;

namespace Dmc2Ispl.Tests.Core;

public class DiagnosticPrinterTests
{
    [Theory]
    [InlineData("one\ntwo bad", "2:5", "two bad", "    ^^^")]
    [InlineData("one\r\ntwo bad\r\n", "2:5", "two bad", "    ^^^")]
    [InlineData("one\r\rtwo bad\rthree", "3:5", "two bad", "    ^^^")]
    [InlineData("\ta\tbad", "1:4", "\ta\tbad", "\t \t^^^")]
    [InlineData("𝜋 → bad", "1:5", "𝜋 → bad", "    ^^^")]
    [InlineData("量子 bad", "1:4", "量子 bad", "     ^^^")]
    [InlineData("\e[2J\u202E bad", "1:7", "\uFFFD[2J\uFFFD bad", "      ^^^")]
    public void The_column_and_the_caret_point_at_the_span(string text, string place, string line, string carets) =>
        ErrorAtBad(text).Printed(text).Should().Be($"test.dmc:{place}: error DMC0000: Wrong.\n    {line}\n    {carets}\n");

    [Fact]
    public void A_huge_line_is_cut_around_the_span()
    {
        var text = new string('x', 100_000) + "bad" + new string('y', 100_000);

        var lines = ErrorAtBad(text).Printed(text).Split('\n');

        lines[0].Should().StartWith("test.dmc:1:100001:");
        lines[1].Should().StartWith("    ...x").And.EndWith("y...").And.HaveLength(150);
        lines[2].IndexOf('^', StringComparison.Ordinal).Should().Be(lines[1].IndexOf("bad", StringComparison.Ordinal));
    }

    [Fact]
    public void A_limit_prints_as_an_error_with_its_notes_and_hint() =>
        (new Diagnostic("DMC0000", Severity.Limit, null, "Too\nmuch.", "Less.") { Notes = ["1. a step"] }).Printed("")
            .Should().Be("test.dmc: error DMC0000: Too\uFFFDmuch.\n    1. a step\n    hint: Less.\n");

    [Fact]
    public void Colour_marks_the_severity() =>
        ErrorAtBad("bad").Printed("bad", colour: true).Should().Contain("\e[1;31merror DMC0000:\e[0m Wrong.");

    [Theory]
    [InlineData("bob", "Bob")]
    [InlineData("Alcie", "Alice")]
    [InlineData("chek", "check")]
    [InlineData("x", "X")]
    [InlineData("y", null)]
    [InlineData("Eve", null)]
    public void Suggests_only_a_near_name(string name, string? expected) =>
        SpellingSuggestions.Nearest(name, ["Bob1", "Bob", "Alice", "check", "X"]).Should().Be(expected);

    private static Diagnostic ErrorAtBad(string text) =>
        new("DMC0000", Severity.Error, new(text.IndexOf("bad", StringComparison.Ordinal), 3), "Wrong.");
}
