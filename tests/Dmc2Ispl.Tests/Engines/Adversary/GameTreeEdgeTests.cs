using Dmc2Ispl.Core.Resources;
using static Dmc2Ispl.Tests.Engines.Adversary.Asking;

namespace Dmc2Ispl.Tests.Engines.Adversary;

/// <summary>Inputs at the edges of the game tree's shortcuts and tolerances.</summary>
public sealed class GameTreeEdgeTests
{
    [Fact]
    public void She_picks_the_qubit_that_the_goal_wants_in_a_name() => ShouldBeAsExpected("""
        Eve: {1, 2}, {}, {}, do { qc!(Bob, 2); };
        Bob: {}, {}, {}, do { qc?(Eve, q); };
        1, 2: |00>;
        Attack=? [Eve, {done} and {Bob has 1}] expect 0;
        Attack=? [rushing Eve, {done} and {Bob has 1}] expect 1;
        """);

    [Fact]
    public void A_rare_end_of_a_loop_is_kept() => ShouldBeAsExpected(Counting(150) + """
        Attack=? [Eve, {x = 1} given {n = 150}] expect 1;
        Attack=? [Eve, {n = 150} given {n = 150} or {x = 1}] expect 1;
        Attack=? [rushing Eve, {n = 150}] expect 2^(-149);
        """);

    [Fact]
    public void An_end_that_is_too_rare_to_keep_is_not_called_impossible()
    {
        var conditional = () => Ask(Counting(700) + "Attack=? [Eve, {n = 700} given {n = 700} or {x = 1}];");

        conditional.Should().Throw<LimitException>().Which.Diagnostic.Code.Should().Be("DMC1707");
        Ask(Counting(700) + "Attack=? [rushing Eve, {n = 700}];").Value.Bounds.Value.Upper.Should()
            .BeInRange(Math.Pow(2, -699), 1e-170);
    }

    [Theory]
    [InlineData("1e-10", "{r} and {s}")]
    [InlineData("1e-12", "{r} and {s}")]
    [InlineData("1e-11", "{x != s}")]
    [InlineData("1e-14", "{x != s}")]
    public void A_condition_that_she_can_make_very_rare_gives_the_value_or_stops(string chance, string goal)
    {
        var text = $$"""
            Alice: {}, {}, {}, do { flip(r, {{chance}}); flip(s, 0.7); qc?(Eve, 1); Mz(1, x); };
            Eve: {1}, {}, {}, do { X(1); qc!(Alice, 1); };
            1: |0>;
            Attack=? [Eve, {{goal}} given {r} or {x}];
            """;

        ShouldGiveOrStop(text, 0.7);
    }

    [Theory]
    [InlineData("flip(r, 1e-13);")]
    [InlineData("flip(r, 1e-30);")]
    [InlineData("flip(a, 1e-5); flip(b, 1e-5); flip(c, 1e-5); r := a*b*c;")]
    public void A_rare_condition_in_another_basis_gives_the_value_or_stops(string rare) => ShouldGiveOrStop(
        $$"""
        Alice: {}, {}, {}, do { {{rare}} flip(s, 0.7); qc?(Eve, 1); H(1); Mz(1, x); };
        Eve: {1}, {}, {}, do { X(1); H(1); qc!(Alice, 1); };
        1: |0>;
        Attack=? [Eve, {x != s} given {r} or {x}];
        """,
        0.7);

    [Fact]
    public void A_very_rare_condition_is_not_kept_by_never_meeting_it() => ShouldGiveOrStop(
        """
        Alice: {}, {}, {}, do { flip(r, 1e-16); flip(s); qc?(Eve, 1); Mz(1, x); };
        Eve: {1}, {}, {}, do { Ry(1, 2e-8); qc!(Alice, 1); };
        1: |0>;
        Entropy=? [Eve, s given {r} or {x} keeping s];
        """,
        1);

    [Fact]
    public void Long_secrets_keep_their_last_digit() => Ask("""
        Alice: {}, {}, {k: 0..1, j: 0..1}, do { c!(Eve, k); };
        Eve: {}, {}, {}, do { c?(Alice, x); };
        Entropy=? [Eve, 1e14*k + j keeping k];
        """).Value.Value.Should().BeApproximately(1, 1e-5);

    [Theory]
    [InlineData("select { after 0 { } }", true)]
    [InlineData("wait(1);", false)]
    public void The_value_says_so_where_a_clock_would_tell_her_more(string otherwise, bool says)
    {
        var answer = Ask($$"""
            Alice: {}, {}, {k}, do { if k { wait(1); } else { {{otherwise}} } c?(Eve, g); };
            Eve: {}, {}, {}, do { c!(Alice, 0); };
            Attack=? [rushing Eve, {g = k}];
            """).Value;

        answer.Value.Should().Be(0.5);
        answer.Remarks.Any(remark => remark.Field == "withoutClock").Should().Be(says);
    }

    private static void ShouldGiveOrStop(string text, double value)
    {
        try
        {
            Ask(text).Value.Value.Should().BeApproximately(value, 1e-6);
        }
        catch (LimitException limit)
        {
            limit.Diagnostic.Code.Should().Be("DMC1707");
        }
    }

    private static string Counting(int most) => $$"""
        Alice: {}, {}, {}, do {
          var n: 0..{{most}}; n := 0; more := 1; while more and n < {{most}} { flip(more); n := n + 1; } c?(Eve, x);
        };
        Eve: {}, {}, {}, do { c!(Alice, 1); };
        """;
}
