using Dmc2Ispl.Core.Resources;
using Dmc2Ispl.Tests.Support;

namespace Dmc2Ispl.Tests.Engines.Density;

public class AccuracyTests
{
    private const string TwiceUnlikely = "H(1); Me(1, pi + 1e-7, -, -, g); Me(1, pi + 2e-7, -, -, r); ";

    // Qubit 1 is 0 but for rounding, and each outcome is 15 times as likely where it is 1.
    private const string PickedRounding = """
        for i in 1..40 { Ry(1, 0.7); Ry(1, -0.3); Ry(1, -0.4); Reset(2); Ry(2, 0.5); ctrl(1, Ry(2, 2)); Mz(2, s[i]); } Mz(1, x);
        """;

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
    public void Depolarize_takes_every_rate_of_Paulis() => Solving.MeetsItsExpectations(Solving.Bind(Case("over-mixing")));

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
    [InlineData(TwiceUnlikely + "r := r*!g;", 6.25e-30)]
    [InlineData("for q in 1..2 { H(q); Dephase(q, 1e-40); } H(1); H(2); Mz(1, x); Mz(2, y); r := x*y;", 1e-80)]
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
    [InlineData(
        "DMC1011", "r := 0; while !r { T(1); Ry(1, 0.3); Ry(1, 1e-6 - 0.3); flip(l, 1e-12); if l { Mz(1, r); } }",
        "P=? [{done}]")]
    [InlineData("DMC1015", TwiceUnlikely + "Me(1, 1, -, -, x);", "P=? [{x = 0} given {g = 0} and {r = 1}]")]
    [InlineData("DMC1015", PickedRounding, "P=? [{x = 1} given all(i in 1..40, {s[i] = 1})]")]
    [InlineData("DMC1016", "flip(a, 0.1); flip(b, 0.9); tally(t, 1e12*a); tally(t, 1e12*b); tally(t, -1e12);", "Mean=? [t]")]
    public void A_loop_or_a_condition_that_magnifies_what_was_lost_is_refused(string code, string body, string query)
    {
        var solve = () => Solving.Answer(File(body, query));

        solve.Should().Throw<LimitException>().Which.Diagnostic.Code.Should().Be(code);
    }

    [Theory]
    [InlineData("Mean=? [(a - b)*0.7] expect 1.05")]
    [InlineData("Mean=? [(a - 999999990)/7] expect 3/7")]
    [InlineData("Mean=? [-(b - a + 1)*1000000007] expect 0.5*1000000007")]
    [InlineData("Mean=? [(a + c)/7] expect 1/2")]
    public void Large_parts_of_a_mean_cancel_before_they_are_scaled(string query) => Solving.MeetsItsExpectations(
        Solving.Bind($"const N = 999999990; A: {{}}, {{}}, {{a: N..N+6, b: N..N+3, c: -N..1-N}}, {{}}; {query};"), 1e-14);

    [Theory]
    [InlineData("tally(t, 0.1); tally(t, 0.2); tally(t, -0.3);")]
    [InlineData("flip(a, 0.1); flip(b, 0.9); tally(t, a); tally(t, b); tally(t, -1);")]
    public void Amounts_that_cancel_leave_no_rounding(string body) =>
        Solving.Answer(File(body, "Mean=? [t]")).Value!.Value.Should().Be(0);

    [Theory]
    [InlineData("H(1); Mz(1, r); H(1); Mz(1, r); flip(stuck, 1e-15); while stuck { }", 1e-15)]
    [InlineData("flip(r); flip(stuck, 1e-40); while stuck { }", 1e-40)]
    [InlineData("Ry(1, 2e-7); r := 1; while r { Mz(1, r); }", 1e-14)]
    [InlineData(
        "flip(a); while a { Me(1, 0, -, -, a); } r := 0; while !r { X(1); H(2); Dephase(2, 1e-16); H(2); Mz(2, r); }", 0.25)]
    [InlineData("Ry(1, 0.3); Ry(1, 0.4); Ry(1, -0.7); r := 1; while r { Mz(1, r); }", 0)]
    public void Endless_runs_are_reported_however_unlikely_they_are(string body, double chance)
    {
        Solving.Answer(File(body, "Mean=? [r]")).Value!.Endless.Should().BeApproximately(chance, 1e-6 * chance);
        Solving.Answer(File(body, "P=? [{done}]")).Value!.Complement.Should().BeApproximately(chance, 1e-6 * chance);
    }

    [Theory]
    [InlineData("r := 1; while r { tally(t); flip(r, 1 - 1e-12); }", "Mean=? [t] expect 1e12")]
    [InlineData("r := 1; while r { tally(t); flip(r, 1 - 2^-40); }", "Mean=? [t] expect 2^40")]
    [InlineData("r := 0; while !r { Ry(1, 200*pi); Mz(1, r); }", "P=? [{done}] expect 0")]
    [InlineData("var k: 0..999; flip(k); Ry(1, 2*k*pi); Mz(1, r); tally(t, 1e30*r);", "Mean=? [t] expect 0")]
    public void A_number_means_what_was_written_and_not_its_rounding(string body, string query) =>
        Solving.MeetsItsExpectations(Solving.Bind(File(body, query)));

    [Theory]
    [InlineData("", "Mz(1, r);")]
    [InlineData("H(1);", "Me(1, 0, -, -, r);")]
    public void Much_noise_beside_a_trap_is_no_cause_to_refuse(string into, string look) =>
        Solving.MeetsItsExpectations(Solving.Bind(File(
            $$"""
            Ry(1, 1); {{into}} r := 0;
            while !r { for i in 1..10 { Depolarize(2, i/1000); H(2); T(2); } flip(l, 0.1); if l { {{look}} } }
            Mz(2, m);
            """,
            "P=? [{m = 0} or {m = 1}] expect sin(1/2)^2")));

    [Fact]
    public void A_loop_that_only_many_errors_at_once_can_leave_is_not_taken_for_a_trap() => FluentActions.Invoking(() =>
        Solving.Answer("""
            A: {1..5}, {}, {}, do {
              fail := 0;
              while !fail {
                for q in 1..5 { Prep(q, |+>); Dephase(q, 1e-12); }
                e[1] := 0;
                for q in 2..5 { Mp(X(q - 1), X(q), s); e[q] := e[q - 1] + s; }
                cZ(1, count(q in 1..5, e[q]) > 2); Mp(X(1), fail);
              }
            };
            1..5: |00000>;
            P=? [{done}];
            """)).Should().Throw<LimitException>().Which.Diagnostic.Code.Should().Be("DMC1011");

    [Fact]
    public void A_leak_as_slow_as_rounding_counts_where_a_small_angle_explains_it() => Solving.MeetsItsExpectations(Solving.Bind(
        File("r := 0; while !r { T(1); Ry(1, 1e-6); flip(l, 1e-12); if l { Mz(1, r); } }", "P=? [{done}] expect 1")));

    [Fact]
    public void Rounding_that_a_condition_picks_out_of_a_wide_state_is_refused() =>
        FluentActions.Invoking(() => Solving.Answer("""
        Mix() = do { for i in 1..7 { Ry(i, 0.7*i); } for i in 1..6 { CNOT(i + 1, i); Ry(i, 0.2*i); } };
        A: {0..7}, {}, {}, do {
          for i in 2..7 { Ry(i, i/5); }
          for k in 1..30 { Mix(); inv(Mix()); Ry(0, 0.5); ctrl(1, Ry(0, 2)); X(0); Mz(0, s[k]); cX(0, s[k]); }
          Mz(1, x);
        };
        0..7: |00000000>;
        P=? [{x = 1} given all(k in 1..30, {s[k] = 0})];
        """)).Should().Throw<LimitException>().Which.Diagnostic.Code.Should().Be("DMC1015");

    private static string Case(string name) => Repository.Read($"tests/cases/wrong/{name}.dmc");

    private static string File(string body, string query) =>
        $"A: {{1, 2}}, {{}}, {{}}, do {{ {body} }}; 1: |0>; 2: |0>; {query};";
}
