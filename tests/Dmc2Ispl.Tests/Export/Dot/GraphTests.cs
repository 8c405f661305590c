using System.Text.RegularExpressions;
using System.Xml.Linq;
using Dmc2Ispl.Tests.Cli;
using Dmc2Ispl.Tests.Support;

namespace Dmc2Ispl.Tests.Export.Dot;

public class GraphTests : CommandTest
{
    public static TheoryData<string> Small => KnownCase.Paths("core");

    [Theory, MemberData(nameof(Small))]
    public void Every_configuration_is_drawn_once(string path) =>
        $"{Regex.Count(Here.Run("graph", Here.Copy(path)).Output, @"(?m)^  c\d+ \[label=")}"
            .Should().Be(KnownCase.At(path).Configurations);

    [Fact]
    public void Steps_lead_forwards_and_carry_their_events()
    {
        var steps = Regex.Matches(Here.Run("graph", "qtp.dmc").Output, @"c(\d+) -> c(\d+) \[label=<(.*)>\];");

        steps.Should().HaveCount(23).And.OnlyContain(step => Number(step, 1) < Number(step, 2));
        steps[0].Value.Should().Contain("Alice: En(1, 2)");
        steps[1].Value.Should().ContainAll("Me(1,", "outcome 0");
        steps.Count(step => step.Value.Contains("Alice: c!(Bob, s1)") && step.Value.Contains("Bob: c?(Alice, x1)"))
            .Should().Be(4);
    }

    [Fact]
    public void Integers_and_noise_are_drawn_with_their_values_and_chances()
    {
        const string Text = "A: {1}, {}, {}, do { var k: -1..2; choose(k); Dephase(1, 0.25); }; 1: |+>;";
        var dot = Here.Feed(Text, "graph", "-").Output;

        Regex.Matches(dot, @">k=(-?\d+)<").Select(match => Number(match, 1)).Distinct().Should().Equal(-1, 0, 1, 2);
        dot.Should().ContainAll("picks -1", "probability 0.25", "probability 0.75");
    }

    // Alice cannot see Bob's two corrections. Bob sees nothing until the first message, and after it only that bit.
    [Theory]
    [InlineData("Alice", new[] { 3, 3, 3, 3 })]
    [InlineData("Bob", new[] { 8, 2, 2 })]
    public void Links_join_exactly_the_configurations_with_one_local_state(string agent, int[] classSizes)
    {
        var dot = Here.Run("graph", "qtp.dmc", "--agent", agent).Output;

        var localStates = Regex.Matches(dot, @">\w+ #(\d+)</font>").Select(match => Number(match, 1)).ToList();
        var links = Regex.Matches(dot, @"c(\d+) -> c(\d+) \[dir=none")
            .Select(match => (A: Number(match, 1), B: Number(match, 2))).ToList();
        localStates.Should().HaveCount(24);
        localStates.CountBy(each => each).Select(each => each.Value).Where(size => size > 1).Should().Equal(classSizes);
        links.Should().OnlyContain(link => localStates[link.A] == localStates[link.B]).And.OnlyHaveUniqueItems();
        links.Should().HaveCount(classSizes.Sum(size => size - 1));
    }

    [Fact]
    public void All_agents_are_drawn_unless_some_are_chosen() =>
        Here.Run("graph", "qtp.dmc")
            .Should().Be(Here.Run("graph", "qtp.dmc", "--agent", "Bob", "--agent", "Alice", "--agent", "Bob"));

    [Fact]
    public void An_end_is_marked_as_done_or_as_a_deadlock()
    {
        Regex.Count(Here.Run("graph", "qtp.dmc").Output, ">done<").Should().Be(4);
        Here.Run("graph", Here.Copy("tests/cases/core/deadlock.dmc")).Output.Should().Contain(">deadlock<");
    }

    [Fact]
    public void A_stranger_gets_a_suggestion() =>
        ShouldFail(Here.Run("graph", "qtp.dmc", "--agent", "alice"), "Did you mean 'Alice'?");

    [Fact]
    public void Too_many_configurations_is_a_limit()
    {
        ShouldFail(Here.Run("graph", "qtp.dmc", "--max-drawn", "23", "-o", "out.dot"), "has 24 configurations", status: 3);
        Here.Entries.Should().Equal("qtp.dmc");
        Here.Run("graph", "qtp.dmc", "--max-drawn", "24").Status.Should().Be(0);
    }

    [Fact]
    public void Only_a_picture_needs_dot()
    {
        Printed WithoutDot(string output) =>
            Here.Run(host => host with { Variable = _ => null }, "graph", "qtp.dmc", "-o", output);

        ShouldFail(WithoutDot("out.svg"), "`dot` is not on the PATH");
        WithoutDot("out.dot").Status.Should().Be(0);
        Here.Entries.Should().Equal("out.dot", "qtp.dmc");
    }

    [ShellFact]
    public void A_failing_dot_leaves_the_earlier_picture()
    {
        Here.Write("bin/dot", "#!/bin/sh\necho '<svg'; echo 'Error: no layout' >&2; exit 1\n");
        Here.Write("out.svg", "earlier");

        ShouldFail(Here.Shell("chmod +x bin/dot; PATH=$PWD/bin:$PATH dmc2ispl graph qtp.dmc -o out.svg"), "Error: no layout");
        Here.Read("out.svg").Should().Be("earlier");
    }

    [ShellFact("dot")]
    public void Dot_renders_each_format_and_the_file_s_text_stays_text()
    {
        var file =
            Here.Write("odd.dmc", "node: {1}, {}, {}, do { flip(edge); while edge { Prep(1, |->); flip(edge); } }; 1: |0>;");

        foreach (var name in new[] { "out.svg", "out.PNG", "out.pdf" })
            Here.Run("graph", file, "-o", name).Should().Be(new Printed(0, "", ""));

        XDocument.Parse(Here.Read("out.svg")).Root.Value.Should().Contain("node: Prep(1, |->)");
        Here.Read("out.PNG")[1..].Should().StartWith("PNG");
        Here.Read("out.pdf").Should().StartWith("%PDF");
    }

    private static int Number(Match match, int group) => int.Parse(match.Groups[group].Value, null);
}
