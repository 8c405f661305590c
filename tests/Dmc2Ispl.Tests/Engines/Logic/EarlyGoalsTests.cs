using Dmc2Ispl.Tests.Cli;
using Dmc2Ispl.Tests.Support;

namespace Dmc2Ispl.Tests.Engines.Logic;

public class EarlyGoalsTests : CommandTest
{
    private const string Network = """
        A: {1}, {}, {m}, do { X(1); c!(B[2], m); };
        B[1]: {}, {}, {}, do { idle := 1; };
        B[2]: {}, {}, {}, do { c?(A, got); };
        1: ?;

        """;

    [Fact]
    public void The_note_offers_done_and_changes_no_status()
    {
        var printed = Here.Feed(Repository.Read("tests/cases/wrong/true-at-start.dmc"), "check", "-", "--strict");

        printed.Status.Should().Be(0);
        printed.Error.Should().Match("*:4:1: note DMC0455: *write AF ({done} and ...)*");
    }

    [Theory]
    [InlineData("AF {1 = init(1)}", true)]
    [InlineData("EF {1 = init(1)}", true)]
    [InlineData("!EF K(A, {1 = init(1)})", true)]
    [InlineData("AF {done} and AF !{got = 1}", true)]
    [InlineData("AF ({done} -> {1 = |0>})", true)]
    [InlineData("{m = 1} -> AF K(A, {m = 1})", true)]
    [InlineData("AF ({done} and {1 = init(1)})", false)]
    [InlineData("AF K(A, {m = 1})", false)]
    [InlineData("AF AG {A has 1}", false)]
    [InlineData("AG ({m = 1} -> AF {m = 1})", false)]
    [InlineData("all(i in 0..1, AF !{idle = i})", true)]
    [InlineData("all(i in 0..1, AF ({m = m + i} or {idle = 1}))", false)]
    [InlineData("AF true", false)]
    public void Only_a_goal_that_needs_no_step_gets_the_note(string formula, bool isNoted)
    {
        foreach (var method in new[] { "full", "flow" })
        {
            var printed = Here.Feed($"{Network}{formula};", "check", "-", "--method", method);

            printed.Status.Should().BeLessThan(2, printed.Error);
            printed.Error.Contains("DMC0455").Should().Be(isNoted, method);
        }
    }

    [Theory]
    [InlineData("Pmin=? [F {1 = init(1)}]", true)]
    [InlineData("Pmin=? [F {done} and {1 = init(1)}]", false)]
    public void A_query_gets_it_too(string query, bool isNoted) =>
        Here.Feed($"{Network}{query};", "check", "-").Error.Contains("DMC0455").Should().Be(isNoted);

    [Fact]
    public void A_network_without_steps_gets_none() =>
        Here.Feed("A: {1}, {}, {}, {}; 1: |0>; AF {1 = |0>};", "check", "-").Error.Should().BeEmpty();
}
