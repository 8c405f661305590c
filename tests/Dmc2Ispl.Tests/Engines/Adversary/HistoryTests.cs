using Dmc2Ispl.Tests.Support;
using static Dmc2Ispl.Tests.Engines.Adversary.Asking;

namespace Dmc2Ispl.Tests.Engines.Adversary;

/// <summary>What a guesser learns from the order of her local states, and what she does not.</summary>
public class HistoryTests
{
    private const string Sender = "Eve: {}, {}, {}, do { while 1 { c!(A, 0); } };";

    [Fact]
    public void She_remembers_the_places_in_a_loop() =>
        ShouldBeAsExpected(Repository.Read("tests/cases/wrong/places-in-a-loop.dmc"));

    [Fact]
    public void A_name_that_she_sets_in_a_loop_does_not_hang() =>
        Ask(Repository.Read("tests/cases/wrong/name-in-a-loop.dmc")).Value.Value.Should().BeApproximately(0.5, 1e-9);

    [Theory]
    [InlineData(2)]
    [InlineData(3)]
    [InlineData(60)]
    public void She_counts_her_rounds(int rounds) => ShouldBeAsExpected($$"""
        A: {}, {}, {s}, do { for i in 1..{{rounds}} { c?(Eve, x); } if s { c?(Eve, x); } };
        {{Sender}} Guess=? [Eve, s] expect 1;
        """);

    // No round tells nothing (1/4), one round is likelier with s = 1 (3/16), and more are with s = 0 (1/8).
    [Fact]
    public void Rounds_without_a_bound_count_as_far_as_they_are_likely() => ShouldBeAsExpected($$"""
        A: {}, {}, {s}, do { flip(g); while g { c?(Eve, x); flip(g, 1/2 - s/4); } };
        {{Sender}} Guess=? [Eve, s] expect 9/16;
        """);

    [Fact]
    public void A_condition_may_pick_out_the_long_runs() => ShouldBeAsExpected($$"""
        A: {}, {}, {s}, do { flip(r, 1e-30); if r { for i in 1..20 { c?(Eve, x); } if s { c?(Eve, x); } } };
        {{Sender}} Guess=? [Eve, s given {r = 1}] expect 1;
        """);

    [Fact]
    public void Runs_that_never_end_need_no_bound() => ShouldBeAsExpected($$"""
        A: {}, {}, {s}, do { flip(g); while g { c?(Eve, x); } if s { c?(Eve, x); } };
        {{Sender}} Guess=? [Eve, s] expect 1;
        """);

    [Fact]
    public void Too_many_likely_rounds_are_an_error() => Ask($$"""
        A: {}, {}, {s}, do { g := 1; while g { c?(Eve, x); flip(g, 0.9999); } };
        {{Sender}} Guess=? [Eve, s];
        """).Diagnostics.Select(each => each.Code).Should().Equal("DMC0243");

    [Fact]
    public void She_remembers_what_a_name_stood_for_in_each_round() => ShouldBeAsExpected("""
        A: {1, 2}, {}, {s}, do {
          if s { qc!(Eve, 1); } else { qc!(Eve, 2); }
          qc?(Eve, back); qc!(Eve, 1); qc?(Eve, back);
        };
        Eve: {}, {}, {}, do { while 1 { qc?(A, q); qc!(A, q); } };
        1, 2: |00>;
        Guess=? [Eve, s] expect 1;
        """);

    [Fact]
    public void A_group_pools_its_counts() => ShouldBeAsExpected($$"""
        A: {}, {}, {s}, do { flip(k); if k { c?(Eve, x); } if k != s { c?(Fay, x); } };
        {{Sender}} {{Sender.Replace("Eve", "Fay")}}
        Both = {Eve, Fay};
        Guess=? [Eve, s] expect 1/2;
        Guess=? [Fay, s] expect 1/2;
        Guess=? [Both, s] expect 1;
        """);

    [Theory]
    [InlineData("c!(Eve, 0);", "0", "1/2")]
    [InlineData("c!(Eve, 1);", "0", "1")]
    [InlineData("h := 1; while h { c!(Eve, 0); h := 0; }", "0", "1/2")]
    [InlineData("flip(h); c!(Eve, h);", "1", "3/4")]
    public void She_does_not_see_whether_a_message_comes_from_a_loop(string other, string sent, string chance) =>
        ShouldBeAsExpected($$"""
            A: {}, {}, {s}, do { if s { {{other}} } else { g := 1; while g { c!(Eve, {{sent}}); g := 0; } } };
            Eve: {}, {}, {}, do { c?(A, x); };
            Guess=? [Eve, s] expect {{chance}};
            """);
}
