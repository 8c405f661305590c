using Dmc2Ispl.Core.Resources;
using Dmc2Ispl.Tests.Support;

namespace Dmc2Ispl.Tests.Engines.Density;

public class AccuracyTests
{
    [Theory]
    [InlineData("loop-left-at-once"), InlineData("signed-tally"), InlineData("rare-exit"), InlineData("slow-loop")]
    [InlineData("heads-in-a-row")]
    public void A_case_aimed_at_a_shortcut_has_the_value_1(string name)
    {
        var answer = Solving.Answer(Case(name)).Value!;

        answer.Value.Should().BeApproximately(1, 1e-9);
        answer.Floor.Should().Be(0);
    }

    [Fact]
    public void A_code_against_phase_flips_says_that_its_failures_are_under_the_floor()
    {
        var answer = Solving.Answer(Case("rare-in-x")).Value!;

        answer.Floor.Should().BeInRange(Math.Abs(answer.Value - 2.4136e-23), 1e-20);
    }

    [Fact]
    public void A_mean_gives_the_probability_of_the_runs_that_it_leaves_out() =>
        Solving.Answer(Case("endless-mean")).Value!.Endless.Should().BeApproximately(0.9, 1e-12);

    [Theory]
    [InlineData("H(1); T(1); Tdg(1); H(1); Mz(1, r);", "P=? [{r = 1}]", 0)]
    [InlineData("Ry(1, 0.3); Ry(1, 0.4); Ry(1, -0.7); Damp(1, 0.1); Mz(1, r);", "P=? [{r = 1}]", 0)]
    [InlineData("Rx(1, pi); Mz(1, r);", "P=? [{r = 0}]", 0)]
    [InlineData("H(1); Rz(1, 2e-9); H(1); Mz(1, r);", "P=? [{r = 1}]", 1e-18)]
    [InlineData("H(1); Rz(1, 2e-8); H(1); Mz(1, r); flip(x, 1e-30);", "P=? [{r = 1} and {x = 1}]", 1e-46)]
    [InlineData("H(1); Rz(1, 2e-8); H(1); Mz(1, r); flip(x, 0.3);", "P=? [{x = 1} given {r = 1}]", 0.3)]
    public void A_small_value_keeps_six_digits_and_has_no_floor(string body, string query, double value)
    {
        var answer = Solving.Answer(File(body, query)).Value!;

        answer.Value.Should().BeApproximately(value, value * 1e-6);
        answer.Floor.Should().Be(0);
    }

    [Theory]
    [InlineData("H(1); Dephase(1, 1e-40); H(1); Mz(1, r);", 1e-40)]
    [InlineData("Ry(1, 2e-15); Mz(1, r);", 1e-30)]
    [InlineData("Ry(1, 0.3); Ry(1, 2e-13 - 0.3); Mz(1, r);", 1e-26)]
    [InlineData("H(1); x := 1; for i in 1..120 { H(2); Mz(2, y); x := x*y; } cZ(1, x); H(1); Mz(1, r);", 7.5e-37)]
    public void An_outcome_that_is_lost_leaves_a_floor(string body, double value)
    {
        var answer = Solving.Answer(File(body, "P=? [{r = 1}]")).Value!;

        answer.Floor.Should().BeInRange(Math.Abs(answer.Value - value), 1e-20).And.BePositive();
    }

    [Theory]
    [InlineData("DMC1011", "r := 0; while !r { Rx(1, 1e-15); Mz(1, r); }", "P=? [{done}]")]
    [InlineData("DMC1011", "r := 0; while !r { H(1); Rz(1, 1e-15); H(1); Mz(1, r); }", "P=? [{done}]")]
    [InlineData("DMC1011", "r := 0; while !r { Ry(1, 0.3); Ry(1, 1e-12 - 0.3); Mz(1, r); }", "P=? [{done}]")]
    [InlineData("DMC1011", "r := 0; while !r { H(1); Dephase(1, 1e-40); H(1); Mz(1, r); }", "Mean=? [r]")]
    [InlineData("DMC1015", "H(1); Dephase(1, 1e-40); H(1); Mz(1, r);", "P=? [true given {r = 1}]")]
    [InlineData("DMC1015", "H(1); Dephase(1, 1e-40); H(1); Mz(1, r); flip(x, 1e-40);", "Mean=? [x given {r = 1} or {x = 1}]")]
    public void A_loop_or_a_condition_that_magnifies_what_was_lost_is_refused(string code, string body, string query)
    {
        var solve = () => Solving.Answer(File(body, query));

        solve.Should().Throw<LimitException>().Which.Diagnostic.Code.Should().Be(code);
    }

    private static string Case(string name) => Repository.Read($"tests/cases/wrong/{name}.dmc");

    private static string File(string body, string query) =>
        $"A: {{1, 2}}, {{}}, {{}}, do {{ {body} }}; 1: |0>; 2: |0>; {query};";
}
