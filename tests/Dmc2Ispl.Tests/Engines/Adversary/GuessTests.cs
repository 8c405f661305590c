using Dmc2Ispl.Core.Resources;
using Dmc2Ispl.Tests.Support;
using static Dmc2Ispl.Tests.Engines.Adversary.Asking;

namespace Dmc2Ispl.Tests.Engines.Adversary;

public class GuessTests
{
    public static TheoryData<string> Cases => KnownCase.Paths("secrecy");

    [Theory, MemberData(nameof(Cases))]
    public void A_known_case_lies_between_its_bounds(string path) => ShouldBeAsExpected(Repository.Read(path));

    [Fact]
    public void Views_merge_so_that_many_parties_can_pool_theirs() =>
        ShouldBeAsExpected(Sized("tests/cases/large/shares.dmc", 100));

    [Fact]
    public void Independent_secrets_multiply() => ShouldBeAsExpected("""
        Alice: {1..40}, {}, {m[1..40]}, do { for i in 1..40 { Ry(i, m[i]*pi/2); qc!(Eve, i); } };
        Eve: {}, {}, {}, do { qc?(Alice, 1..40); };
        for i in 1..40 { i: |0>; }
        Guess=? [Eve, m[1..40]] expect cos(pi/8)^80;
        """);

    [Theory]
    [InlineData("cZ(1, m[1]); for i in 1..n { Pad(i); }", "1..n: ghz;", "m[1]")]
    [InlineData("for i in 1..n { cX(i, m[i]); Pad(i); }", "for i in 1..n { i: |0>; }", "sum(i in 1..n, m[i])")]
    [InlineData("for i in 1..n { flip(t); Rz(i, (t + m[i])*pi/4); }", "for i in 1..n { i: |+>; }", "sum(i in 1..n, m[i])")]
    public void Qubits_under_a_pad_do_not_double_the_table(string events, string states, string secret) => Ask(
        $$"""
        const n = 30;
        Pad(q) = do { flip(x); flip(z); cX(q, x); cZ(q, z); };
        Alice: {1..n}, {}, {m[1..n]}, do { var t: 0..7; {{events}} qc!(Eve, 1..n); };
        Eve: {}, {}, {}, do { qc?(Alice, 1..n); };
        {{states}} Guess=? [Eve, {{secret}}];
        """,
        new(new Dictionary<Limit, long> { [Limit.Solved] = 1000 })).Value.Value.Should().BeApproximately(0.5, 1e-9);

    [Fact]
    public void A_pad_that_is_a_little_off_or_seldom_fails_still_leaks() => ShouldBeAsExpected("""
        Alice: {1..5}, {}, {m, k}, do {
          cZ(1, m); for i in 1..3 { Dephase(i, 0.45); }
          cX(4, k); flip(fails, 1e-18); if !fails { Depolarize(4, 1); }
          qc!(Eve, 1..4);
        };
        Eve: {}, {}, {}, do { qc?(Alice, 1..4); };
        1..3: ghz; 4, 5: |00>;
        Guess=? [Eve, m] expect (1 + 0.1^3)/2;
        Guess=? [Eve, k given {fails = 1}] expect 1;
        Guess=? [Eve, k, fails] expect 1/2;
        """);

    [Fact]
    public void Many_copies_that_she_measures_are_taken_one_at_a_time() => Ask(
        """
        Alice: {1..25}, {}, {m}, do { cX(1, m); for i in 2..25 { CNOT(1, i); } qc!(Eve, 1..25); };
        Eve: {}, {}, {}, do { qc?(Alice, 1..25); for i in 1..25 { Pauli(i, 0.3, 0, 0); Mz(i, s[i]); } };
        for i in 1..25 { i: |0>; }
        Guess=? [Eve, m];
        """,
        new(new Dictionary<Limit, long> { [Limit.Solved] = 1000 }))
        .Value.Value.Should().BeApproximately(MathNet.Numerics.Distributions.Binomial.CDF(0.3, 25, 12), 1e-6);

    [Fact]
    public void A_table_that_is_too_large_names_her_qubits() => FluentActions.Invoking(() => Ask(
            """
            Alice: {1..14}, {}, {m}, do { for i in 1..14 { cX(i, m); Depolarize(i, 0.5); } qc!(Eve, 1..14); };
            Eve: {}, {}, {}, do { qc?(Alice, 1..14); };
            for i in 1..14 { i: |0>; }
            Guess=? [Eve, m];
            """,
            new(new Dictionary<Limit, long> { [Limit.Solved] = 1000 })))
        .Should().Throw<LimitException>().Which.Diagnostic.Notes.Should().ContainMatch("*the qubits 1, 2, 3, * and 2 more.");

    [Fact]
    public void She_remembers_the_local_bits_of_her_macros_and_not_what_a_reset_threw_away() => ShouldBeAsExpected("""
        Peek(q) = do { Mz(q, seen); Reset(q); };
        Alice: {1, 2}, {}, {a, b}, do { cX(1, a); cX(2, b); qc!(Eve, 1, 2); };
        Eve: {}, {}, {}, do { qc?(Alice, 1, 2); Peek(1); Reset(2); };
        1, 2: |00>;
        Guess=? [Eve, a] expect 1;
        Guess=? [Eve, b] expect 1/2;
        """);

    [Fact]
    public void A_measurement_as_written_can_spoil_the_best_one() => ShouldBeAsExpected("""
        Alice: {1}, {}, {m}, do { if m { H(1); } qc!(Eve, 1); };
        Eve: {}, {}, {hasty}, do { qc?(Alice, q); if hasty { Mz(q, r); } };
        1: |0>;
        Guess=? [Eve, m given {hasty = 0}] expect cos(pi/8)^2;
        Guess=? [Eve, m given {hasty = 1}] expect 3/4;
        """);

    [Fact]
    public void A_measured_qubit_is_left_alone_while_it_may_still_be_sent() => ShouldBeAsExpected("""
        Eve: {1}, {}, {}, do { Mz(1, r); qc!(Alice, 1); qc?(Alice, q); Mz(q, s); qc!(Alice, 1); };
        Alice: {}, {}, {}, do { qc?(Eve, 1); qc!(Eve, 1); qc?(Eve, 1); Mz(1, m); flip(coin); };
        1: |+>;
        Guess=? [Eve, coin given {m = 1}] expect 1/2;
        Guess=? [Eve, coin * m] expect 3/4;
        """);

    [Fact]
    public void She_sees_which_qubit_came_and_whether_she_is_stuck() => ShouldBeAsExpected("""
        Alice: {1, 2}, {}, {a, b}, do { if a { qc!(Eve, 1); } else { qc!(Eve, 2); } if b { c?(Eve, x); } };
        Eve: {}, {}, {}, do { qc?(Alice, q); c!(Alice, 0); };
        1, 2: |00>;
        Guess=? [Eve, a, b] expect 1;
        """);

    [Fact]
    public void A_qubit_counts_only_in_the_runs_where_she_holds_it() => ShouldBeAsExpected("""
        Alice: {1}, {}, {m}, do { cX(1, m); flip(leak, 0.2); c!(Eve, leak); if leak { qc!(Eve, 1); } };
        Eve: {}, {}, {}, do { c?(Alice, coming); if coming { qc?(Alice, 1); } };
        1: |0>;
        Guess=? [Eve, m] expect 0.6;
        """);

    [Fact]
    public void Others_may_loop_and_runs_that_never_end_do_not_count() => ShouldBeAsExpected("""
        Alice: {1}, {}, {m}, do {
          flip(k); again := 1;
          while again { k := 0; flip(again); flip(k, 0.25); }
          flip(lost); while lost * m { H(1); }
          c!(Eve, m + k);
        };
        Eve: {}, {}, {}, do { c?(Alice, x); };
        1: |0>;
        Guess=? [Eve, m] expect 3/4;
        """);

    [Fact]
    public void The_baseline_is_the_likeliest_value_under_the_condition()
    {
        var answer = Ask("""
            Alice: {}, {}, {a, b}, do { c!(Eve, a); };
            Eve: {}, {}, {}, do { c?(Alice, x); };
            Guess=? [Eve, a, b given {a = 1} or {b = 1}];
            """).Value;
        answer.Value.Should().BeApproximately(2.0 / 3, 1e-9);
        answer.Baseline.Value.Should().BeApproximately(1.0 / 3, 1e-9);
    }

    [Theory]
    [InlineData("Guess=? [Eve, m];", "DMC1101")]
    [InlineData("Guess=? [Eve, a, m given {a = 0}];", "DMC1101")]
    [InlineData("Guess=? [Eve, a given {m = 0}];", "DMC1001")]
    public void A_secret_needs_a_value_and_a_condition_a_run(string query, string code) =>
        Ask($"Alice: {{}}, {{}}, {{a}}, do {{ if a {{ m := 1; }} }}; Eve: {{}}, {{}}, {{}}, {{}}; {query}")
            .Diagnostics.Select(each => each.Code).Should().Equal(code);

    [Fact]
    public void A_measurement_that_is_too_large_names_her_qubits() => FluentActions.Invoking(() => Ask(
            """
            Alice: {1..4}, {}, {m}, do { for i in 1..4 { Ry(i, m); } qc!(Eve, 1..4); };
            Eve: {}, {}, {}, do { qc?(Alice, 1..4); };
            1..4: |0000>;
            Guess=? [Eve, m];
            """,
            new(new Dictionary<Limit, long> { [Limit.Program] = 100 })))
        .Should().Throw<LimitException>().WithMessage("*Eve holds the qubits 1, 2, 3, 4 *").Which.Diagnostic.Span.Should()
        .NotBeNull();
}
