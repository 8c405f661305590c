using Dmc2Ispl.Tests.Support;

namespace Dmc2Ispl.Tests.Engines.Mdp;

public sealed class RewardTests : IDisposable
{
    private static readonly Dictionary<string, string> Files = new()
    {
        ["wandering for free is no way to end"] = """
            A: {}, {}, {}, do { var k: 0..2; k := 0; while k < 2 { choose(k); } tally(cost, 3); };
            Rmin=? [cost] expect 3; Rmax=? [cost] expect inf; Rmin=? [time] expect 0;
            """,
        ["a cheap way that may not end does not count"] = """
            A: {}, {}, {}, do { choose(x); if x { flip(y, 1e-7); while y { } } else { tally(cost, 5); } };
            Rmin=? [cost] expect 5;
            """,
        ["no way ends for sure"] = """
            A: {}, {}, {}, do { choose(x); flip(y); while y { wait(1); } }; Rmin=? [time] expect inf; Rmin=? [time] expect >= 9;
            """,
        ["a gain of one in 1e8, in a loop of 1e7 rounds"] = """
            A: {}, {}, {}, do { y := 0; while !y { choose(x); tally(cost, 1 + 1e-8*x); flip(y, 1e-7); } };
            Rmin=? [cost] expect 1e7; Rmax=? [cost] expect 1e7 + 0.1;
            """,
        ["a tiny mean keeps its digits"] = """
            A: {}, {}, {}, do {
              y := 0; while !y { choose(x); flip(z, 1e-7 + 1e-7*x); if z { tally(cost, 1e-30); } flip(y); }
            };
            Rmin=? [cost] expect 2e-37; Rmax=? [cost] expect 4e-37;
            """,
        ["a macro's amount hangs on an outcome that it forgets"] = """
            Pay(q) = do { Mz(q, m); if m { tally(cost, 10); } Reset(q); };
            A: {1}, {}, {a}, do { choose(x); if x = a { H(1); } Pay(1); tally(cost, a); }; 1: |1>;
            Rmin=? [cost] expect 5; Rmax=? [cost] expect 11;
            """,
        ["a choice gains by waiting for another's coin"] = """
            A: {}, {}, {}, do { choose(x); c?(B, y); tally(cost, x = y); }; B: {}, {}, {}, do { flip(y); c!(A, y); };
            Rmin=? [cost] expect 0; Rmax=? [cost] expect 1;
            """,
        ["a race can put off the end for ever"] = """
            S: {}, {}, {}, do { x := 0; while !x { select { on c?(A, x) { } on c?(B, x) { } } tally(cost); } halt; };
            A: {}, {}, {}, do { while 1 { c!(S, 0); } }; B: {}, {}, {}, do { c!(S, 1); };
            Rmin=? [cost] expect 1; Rmax=? [cost] expect inf; Pmin=? [F {done}] expect 0; Pmax=? [F {done}] expect 1;
            """,
    };

    private readonly Workspace here = new();

    public static TheoryData<string> Names => [.. Files.Keys];

    public void Dispose() => here.Dispose();

    [Theory, MemberData(nameof(Names))]
    public void Gives_the_closed_form(string name)
    {
        var printed = here.Feed(Files[name], "check", "-", "--explain", "--no-notes");

        printed.Status.Should().Be(0, printed.Output + printed.Error);
        (printed.Output + printed.Error).Should().NotContain("to within").And.NotContain("DMC");
    }

    [Fact]
    public void The_best_policy_for_five_nodes_is_the_published_one() => here
        .Run("check", here.Copy("tests/cases/large/policy.dmc"), "-D", "n=5", "--json").Json.Single()
        .GetProperty("formulae")[0].GetProperty("value").GetDouble().Should().BeApproximately(8.3166, 5e-5);

    [Fact]
    public void A_negative_amount_that_a_run_meets_is_an_error() => here
        .Feed("A: {}, {}, {k: -1..1}, do { tally(gain, k); }; Rmax=? [gain];", "check", "-")
        .Error.Should().Contain("DMC1608").And.Contain("k = -1");

    [Fact]
    public void A_mean_that_hangs_on_an_unknown_state_says_so() => here
        .Feed("A: {1}, {}, {}, do { Mz(1, x); tally(cost, x); }; 1: ?; Rmax=? [cost];", "check", "-")
        .Error.Should().Contain("DMC0551");

    [Fact]
    public void A_table_has_only_the_variables_that_matter()
    {
        const string Text = """
            A: {}, {}, {}, do { flip(a); flip(noise); flip(b); choose(x); flip(win, 0.25 + 0.5*(x = a*b)); };
            Pmax=? [F {win}];
            """;

        var table = here.Feed(Text, "check", "-", "--json", "--explain").Json.Single().GetProperty("formulae")[0]
            .GetProperty("explanation").GetProperty("policy").EnumerateArray().Single();

        table.GetProperty("variables").EnumerateArray().Select(name => name.GetString()).Should().Equal("a", "b");
        table.GetProperty("rows").EnumerateArray().Select(row => row.GetProperty("picks").GetInt32()).Should().Equal(0, 0, 0, 1);
        here.Feed(Text, "check", "-", "--explain").Output.Should().Contain("a  b  | picks").And.Contain("1  1  | 1");
    }

    // Picking 0 ties with picking 1 in value, but never ends.
    [Fact]
    public void A_table_does_not_take_a_tie_that_stays_in_a_loop() => here
        .Feed("A: {}, {}, {}, do { x := 0; while !x { choose(x); } tally(cost); }; Rmin=? [cost];", "check", "-", "--explain")
        .Output.Should().Contain("choose(x) on line 1 picks 1.");

    // Both arms tie in value, but after the second she must still choose well.
    [Fact]
    public void The_tables_cover_each_way_of_a_race_that_has_none() => here.Feed(
        "A: {}, {}, {}, do { select { after 0 { } after 0 { choose(x); wait(5 - 5*x); } } }; Rmin=? [time] expect 0;",
        "check", "-", "--explain").Output.Should().Contain("choose(x) on line 1 picks 1.").And.NotContain("scheduler takes");

    [Theory]
    [InlineData("Rmin=? [time] expect 3;")]
    [InlineData("Pmax=? [F {z}] expect 1/2;")]
    public void A_race_whose_tie_may_stay_in_a_loop_has_a_table(string query) => here.Feed(
        "A: {}, {}, {}, do { g := 1; while g { select { after 0 { } after 0 { wait(3); g := 0; } } } flip(z); };" + query,
        "check", "-", "--explain").Output.Should().Contain("the scheduler takes A: after 0 (no. 2).");

    [Fact]
    public void A_race_that_changes_nothing_has_no_table() => here.Feed(
        "A: {}, {}, {}, do { select { after 1 { wait(1); } after 1 { x := 1; wait(1); } } }; Rmin=? [time] expect 2;",
        "check", "-", "--explain").Output.Should().Contain("No choice and no order of steps changes the mean.");

    [Fact]
    public void A_race_has_a_table() => here.Feed(
        """
        A: {}, {}, {}, do { flip(x); select { on c?(B, y) { tally(cost, 2*x); } after 0 { tally(cost); } } halt; };
        B: {}, {}, {}, do { c!(A, 1); };
        Rmin=? [cost] expect 1/2;
        """, "check", "-", "--explain").Output.Should().MatchRegex(@"0  \| B: c!\(A, 1\), A: c\?\(B, y\)\n *1  \| A: after 0\n");
}
