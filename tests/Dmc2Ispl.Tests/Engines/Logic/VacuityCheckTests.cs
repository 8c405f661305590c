using Dmc2Ispl.Engines.Logic;
using Dmc2Ispl.Tests.Support;

namespace Dmc2Ispl.Tests.Engines.Logic;

public class VacuityCheckTests
{
    private const string Network = """
        Alice: {}, {}, {m}, do { c!(Eve, m); };
        Eve: {}, {}, {}, do { c?(Alice, seen); ok[1] := 0; ok[2] := 1; };

        """;

    [Theory]
    [InlineData("AG ({ok[1] = 1} -> !K(Eve, {m = 0}));", "DMC0452 {ok[1] = 1}")]
    [InlineData("AG (K(Alice, {ok[1] = 1}) -> false);", "DMC0452 K(Alice, {ok[1] = 1})")]
    [InlineData("AG ({m = 0} -> {seen = 1} -> false);", "DMC0452 {seen = 1}")]
    [InlineData("all(i in 1..2, {ok[i] = 1} -> false);", "DMC0452 {ok[i] = 1}")]
    [InlineData("Pmax=? [F {ok[1] = 1} -> false];", "DMC0452 {ok[1] = 1}")]
    [InlineData("AG ({ok[1] = 1} -> {m = 0} -> false);", "DMC0452 {ok[1] = 1}")]
    [InlineData("{ok[2] = 1} -> AG ({ok[1] = 1} -> false);", "DMC0451 {ok[2] = 1}")]
    [InlineData("AG ({ok[2] = 1} -> {done});", "")]
    [InlineData("AG all(i in 1..2, {ok[i] = 1} -> {done});", "")]
    [InlineData("{m = 0} -> AG ({seen = 0} -> true);", "")]
    [InlineData("AG (false -> {done});", "")]
    public void Only_a_premise_that_never_holds_is_remarked_on(string formula, string expected)
    {
        var text = Network + formula;

        var remarks = new FormulaChecker(Pipeline.ModelOf(text)).Warnings();

        string.Join(", ", remarks.Select(each => $"{each.Code} {text.Substring(each.Span.Value.Start, each.Span.Value.Length)}"))
            .Should().Be(expected);
    }
}
