using Dmc2Ispl.Tests.Support;

namespace Dmc2Ispl.Tests.Cli;

public class LongRunTests : CommandTest
{
    private const string Intact = "AF ({done} and {1 = |0>});";

    [Theory]
    [InlineData("full")]
    [InlineData("flow")]
    public void The_one_choice_is_shown_with_the_step_that_acts_on_it(string method) =>
        Here.Feed(Repository.Read("tests/cases/wrong/hidden-fault.dmc"), "check", "-", "--method", method).Output
            .Should().Match("*... 40 more steps*61. A: choose(fault)*fault = 1*62. A: cX(1, fault)*... 40 more steps*");

    [Theory]
    [InlineData("full", "Pauli(1, 0.01, 0, 0); x := 1;", "151. A: Pauli(")]
    [InlineData("flow", "Pauli(1, 0.01, 0, 0); x := 1;", "151. A: Pauli(")]
    [InlineData("full", "flip(x, 0.01); cX(1, x);", "151. A: flip(x, 0.01)")]
    [InlineData("full", "choose(x); cX(1, x);", "151. A: choose(x)")]
    [InlineData("flow", "choose(x); cX(1, x);", "151. A: choose(x)")]
    public void A_step_that_stands_out_is_shown_among_many_that_branch(string method, string middle, string shown)
    {
        var text = Network(middle, routine: "choose(a); flip(b); Dephase(1, 0.01);", Intact);

        Here.Feed(text, "check", "-", "--method", method).Output.Should().Contain(shown);
    }

    [Fact]
    public void The_one_round_that_goes_another_way_is_shown()
    {
        var text = "A: {}, {}, {}, do { for i in 1..150 { choose(c[i]); } };\n"
            + "AG !({c[70] = 1} and all(i in 1..150, {c[i] = 0 or i = 70}));";

        Here.Feed(text, "check", "-").Output.Should().Match("*... 49 more steps, with 49 choices*c[70] = 1*");
    }

    [Fact]
    public void A_gap_counts_the_unlikely_outcomes_that_do_not_fit()
    {
        var text = "A: {}, {}, {}, do { for i in 1..100 { flip(c[i], 0.1); } };\nAG !all(i in 1..100, {c[i] = 1});";

        Here.Feed(text, "check", "-").Output.Should().Contain("... 55 more steps, with 55 faults or unlikely outcomes");
    }

    [Fact]
    public void A_schedulers_run_shows_its_choice()
    {
        var text = Network("choose(x);", "Z(1); Z(1); Z(1);", "Pmin=? [F {x = 0 or z = 1}] expect 1;", last: "flip(z);");

        Here.Feed(text, "check", "-").Output.Should().Match("*more steps*151. A: choose(x)*x = 1*more steps*");
    }

    [Theory]
    [InlineData("AF {done};")]
    [InlineData("P=? [{done}];")]
    public void A_run_to_an_error_shows_its_unlikely_outcome(string property)
    {
        var text = Network("flip(x, 0.01);", "Z(1); Z(1); Z(1);", property, last: "var k: 0..2; k := 2; k := k + x;");

        Here.Feed(text, "check", "-").Error.Should().Match("*more steps*151. A: flip(x, 0.01)*x = 1*more steps*");
    }

    [Fact]
    public void A_chart_shows_the_choice() =>
        Here.Feed(Network("choose(x); cX(1, x);", "Z(1); Z(1); Z(1);", Intact), "chart", "-", "--line", "3").Output
            .Should().Match("*90 more steps*>choose(x)<*>x = 1<*>cX(1, x)<*91 more steps*");

    [Fact]
    public void A_chart_of_many_agents_keeps_the_one_who_chooses()
    {
        var text = "for i in 1..40 { P[i]: {}, {}, {}, do { if i = 20 { choose(x); } else { y := 1; } }; }\n"
            + "AF ({done} and {P[20].x = 0});";

        Here.Feed(text, "chart", "-", "--line", "2").Output.Should().Contain(">P[20]<").And.Contain(">x = 1<");
    }

    // The middle starts at step 151.
    private static string Network(string middle, string routine, string property, string last = "z := 1;") => $$"""
        A: {1}, {}, {}, do { for i in 1..50 { {{routine}} } {{middle}} for i in 1..50 { {{routine}} } {{last}} };
        1: |0>;
        {{property}}
        """;
}
