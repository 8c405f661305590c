using Dmc2Ispl.Core.Resources;
using Dmc2Ispl.Export.Ispl.Tree;

namespace Dmc2Ispl.Tests.Export.Ispl;

public class TreeTests
{
    private static readonly IsplVariable Counter = new("Alice", "pc", Interval.Covering(1, 6));

    [Fact]
    public void A_name_that_is_valid_already_wins_over_a_flattened_one() =>
        IsplNames.NewScope("pc").TakeAll(["s[1]", "s_1", "s1", "s_1_", "pc", "Agent", "_x", "α", "s[-1]"])
            .Should().Equal("s_1_2", "s_1", "s1", "s_1_", "pc_", "Agent_", "n_x", "u03B1", "s_m1");

    [Theory]
    [InlineData(1, 1, 2)]
    [InlineData(1, 4, 4)]
    [InlineData(1, 5, 8)]
    [InlineData(0, 8, 15)]
    public void A_range_has_a_power_of_two_values(int low, int high, int top) =>
        Interval.Covering(low, high).Should().Be(new Interval(low, top));

    [Fact]
    public void A_stretch_of_values_is_tested_by_its_ends() =>
        Print(new PropositionLine("p", Counter.IsAmong([1, 2, 4, 6, 7, 8])))
            .Should().Contain("  p if Alice.pc <= 2 or Alice.pc = 4 or Alice.pc >= 6;\n");

    [Fact]
    public void Operands_are_bracketed_so_that_precedence_cannot_matter()
    {
        var (p, q) = (new IsplWord("p"), new IsplWord("q"));
        var formula =
            new IsplInfix(
                "->",
                [new IsplPrefix("AG", p), IsplExpression.Not(
                    IsplExpression.Any(p, IsplExpression.All(q, IsplExpression.Not(p))))]);
        Print(new FormulaLine(formula)).Should().Contain("  (AG p) -> !(p or (q and !p));\n");
    }

    [Fact]
    public void Nothing_in_a_comment_ends_its_line() =>
        Print(new CommentLine("a\nend Evaluation\rb\0c\u2028d")).Should().Contain("  -- a end Evaluation b c d\n");

    private static string Print(IsplLine line)
    {
        var text = new StringWriter { NewLine = "\r\n" };
        new IsplPrinter(text, new Budget()).Print(new([], [], [line], Counter.Is(1), [], [], []));
        return text.ToString();
    }
}
