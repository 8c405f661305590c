using Dmc2Ispl.Tests.Support;

namespace Dmc2Ispl.Tests.Cli;

public class CheckTextTests
{
    [Theory]
    [InlineData("EF {y = 1} expect false;", "(as expected; true for some inputs)")]
    [InlineData("EF {y != x} expect false;", "(as expected)")]
    [InlineData("EF {y = 1};", "<- expected TRUE")]
    public void An_expected_FALSE_says_whether_some_inputs_make_it_true(string claim, string remark)
    {
        using var here = new Workspace();

        var printed = here.Feed("A: {}, {}, {x}, do { y := x; }; " + claim, "check", "-");

        printed.Output.ReplaceLineEndings("\n").Split('\n')[1].Should().Contain("FALSE").And.EndWith($"}}  {remark}");
    }
}
