using Dmc2Ispl.Core.Resources;
using static Dmc2Ispl.Tests.Engines.Adversary.Asking;

namespace Dmc2Ispl.Tests.Engines.Adversary;

public class AttackTests
{
    private const string Chsh = """
        Referee: {}, {}, {x, y}, do { c!(Alice, x); c!(Bob, y); c?(Alice, a); c?(Bob, b); };
        Alice: {1}, {}, {}, do { c?(Referee, asked); c!(Referee, 0); };
        Bob: {2}, {}, {}, do { c?(Referee, told); Ry(2, (2*told - 1)*pi/4); Mz(2, r); c!(Referee, r); };
        """;

    [Fact]
    public void Independent_rounds_multiply() => ShouldBeAsExpected(Sized("tests/cases/secrecy/money.dmc", 30));

    [Fact]
    public void A_chance_below_any_double_is_no_obstacle() => ShouldBeAsExpected("""
        Eve: {}, {}, {}, do { for i in 1..400 { c?(Bob, x); c!(Bob, 0); } };
        Bob: {}, {}, {}, do { for i in 1..400 { var echo[i]: 0..15; flip(k[i]); c!(Eve, k[i]); c?(Eve, echo[i]); } };
        Attack=? [Eve, all(i in 1..400, {echo[i] = k[i]})] expect 1;
        """);

    [Theory]
    [InlineData("|00> + |11>", "cos(pi/8)^2")]
    [InlineData("|00>", "1/2 + sqrt(2)/8")]
    [InlineData("?", "1/2")]
    public void She_may_use_a_starting_qubit(string state, string value) =>
        ShouldBeAsExpected($"{Chsh} 1, 2: {state}; Attack=? [Alice, {{a + b = x * y}}] expect {value};");

    [Fact]
    public void She_may_send_a_starting_qubit_or_any_other_state_in_its_place() => ShouldBeAsExpected("""
        Eve: {1, 3}, {}, {}, do { qc!(Bob, 3); };
        Bob: {2}, {}, {}, do { qc?(Eve, 3); Mp(X(2), X(3), x); Mp(Y(2), Y(3), y); };
        1, 2: |00> + (0, 1)*|11>; 3: ?;
        Attack=? [Eve, {x = 1} and {y = 1}] expect 1;
        """);

    [Fact]
    public void She_cannot_use_what_she_hears_later() => ShouldBeAsExpected("""
        Eve: {}, {}, {mine: 1..3}, do { c!(Bob, 1); c?(Bob, x); c!(Bob, 1); };
        Bob: {}, {}, {k: -2..2}, do { var early: -2..5; var late: -2..5; c?(Eve, early); c!(Eve, k); c?(Eve, late); };
        Attack=? [Eve, {early = k}] expect 1/5;
        Attack=? [Eve, {late = k + mine}] expect 1;
        Attack=? [Eve, {early = mine} and {late = early + k}] expect 1;
        Attack=? [Eve, {late > 5}] expect 0;
        """);

    [Fact]
    public void A_number_that_does_not_fit_the_variable_that_gets_it_loses_the_run() => ShouldBeAsExpected("""
        Eve: {}, {}, {}, do { c?(Bob, hint); c!(Bob, 0); };
        Bob: {}, {}, {wide, tells}, do {
          var k: 0..3; c!(Eve, wide * tells);
          if wide { c?(Eve, k); } else { c?(Eve, b); }
        };
        Attack=? [Eve, {k = 3} or {wide = 0}] expect 3/4;
        Attack=? [Eve, {k = 1} or {b = 1}] expect 1;
        """);

    [Fact]
    public void She_hears_numbers_that_only_an_attack_brings_about() => ShouldBeAsExpected("""
        Eve: {}, {}, {}, do { c!(Bob, 0); c?(Bob, x); c!(Bob, 0); };
        Bob: {}, {}, {k: 0..3}, do { var guess: 0..3; c?(Eve, more); c!(Eve, more * k); c?(Eve, guess); };
        Attack=? [Eve, {guess = k}] expect 1;
        """);

    [Fact]
    public void A_deadlock_is_an_end() => ShouldBeAsExpected("""
        Eve: {1}, {}, {}, do { c!(Bob, 0); c?(Bob, x); qc!(Bob, 1); c!(Bob, 0); };
        Bob: {}, {}, {k}, do { c?(Eve, a); if a = k { c!(Eve, k); qc?(Eve, 1); Mz(1, r); c?(Eve, b); } };
        1: |0>;
        Attack=? [Eve, {deadlock}] expect 1/2;
        Attack=? [Eve, {deadlock} or ({r = k} and {b != k})] expect 1;
        Attack=? [Eve, {done} and {Bob has 1}] expect 1/2;
        """);

    [Fact]
    public void She_sees_which_qubit_she_is_given() => ShouldBeAsExpected("""
        Alice: {1, 2}, {}, {m}, do { if m { qc!(Eve, 1); } else { qc!(Eve, 2); } qc?(Eve, back); Mz(back, r); };
        Eve: {}, {}, {}, do { qc?(Alice, q); qc!(Alice, q); };
        1, 2: |00>;
        Attack=? [Eve, {r = m}] expect 1;
        """);

    [Fact]
    public void Others_may_loop_and_even_take_her_messages_in_a_loop() => ShouldBeAsExpected("""
        Eve: {}, {}, {}, do { for i in 1..3 { c!(Bob, 0); } };
        Bob: {}, {}, {}, do {
          var secret: 0..3; var try: 0..3; flip(secret); wrong := 1;
          while wrong { c?(Eve, try); wrong := try != secret; }
          flip(again); while again { flip(again); }
        };
        Attack=? [Eve, {again = 0}] expect 3/4;
        """);

    [Fact]
    public void A_classical_attack_is_shown_as_a_table_beside_what_she_does_as_written()
    {
        var answer = Ask("""
            Eve: {}, {}, {mine}, do { c?(Bob, x); c!(Bob, 0); c!(Bob, 0); };
            Bob: {}, {}, {k}, do { c!(Eve, k); c?(Eve, a); c?(Eve, b); };
            Attack=? [Eve, {a = k * mine} and {b = 1}];
            """).Value;
        (answer.Value, answer.Baseline.Value).Should().Be((1, 0));
        answer.Explanation.Skip(1).Should().Equal(
            "  at             she sends  when",
            "  c!(Bob, 0)     0          mine = 0, x = 0",
            "  c!(Bob, 0)     0          mine = 0, x = 1",
            "  c!(Bob, 0)     0          mine = 1, x = 0",
            "  c!(Bob, 0)     1          mine = 1, x = 1",
            "  c!(Bob, 0) #2  1          always");
    }

    [Fact]
    public void A_quantum_attack_says_what_was_searched()
    {
        var answer = Ask($"{Chsh} 1, 2: |00> + |11>; Attack=? [Alice, {{a + b = x * y}}];").Value;
        answer.Explanation[1].Should().Be("  her qubit 1, c?(Referee, asked), c!(Referee, 0)");
        answer.Baseline.Value.Should().BeApproximately(0.5, 1e-9);
    }

    [Fact]
    public void A_starting_qubit_that_is_of_no_use_leaves_the_table() =>
        Ask($"{Chsh} 1, 2: |00> + |10>; Attack=? [Alice, {{a + b = x * y}}];").Value.Explanation[0].Should()
            .StartWith("A best strategy");

    [Fact]
    public void An_error_that_only_an_attack_reaches_says_so()
    {
        var error = Ask("""
            Eve: {}, {}, {}, do { c!(Bob, 0); };
            Bob: {}, {}, {}, do { c?(Eve, a); if !a { b := 1; } c := b; };
            Attack=? [Eve, {c = 1}];
            """).Diagnostics.Should().ContainSingle().Which;
        error.IsError.Should().BeTrue();
        error.Notes[0].Should().Contain("Eve is free");
    }

    [Fact]
    public void A_program_that_is_too_large_names_her_messages() => FluentActions
        .Invoking(() =>
            Ask(Sized("tests/cases/secrecy/money.dmc", 2), new(new Dictionary<Limit, long> { [Limit.Program] = 100 })))
        .Should().Throw<LimitException>().WithMessage("*qc?(Bank, 1), qc!(Bank, 1), qc!(Bank, 3) must*");
}
