using System.Text.Json;
using Dmc2Ispl.Tests.Support;
using static Dmc2Ispl.Tests.Engines.Adversary.Asking;

namespace Dmc2Ispl.Tests.Engines.Adversary;

public sealed class RushingTests : IDisposable
{
    private readonly Workspace here = new();

    [Fact]
    public void A_plain_attack_shows_the_rushing_value_only_where_it_is_higher()
    {
        var path = Repository.PathOf("tests/cases/attackers/early-basis.dmc");

        here.Run("check", path).Output.Split('\n').Should().ContainSingle(line => line.Contains("for a rushing Eve"))
            .Which.Should().Contain("0.75").And.Contain("; 1 for a rushing Eve)");
        First(Repository.Read("tests/cases/attackers/early-basis.dmc")).GetProperty("rushing").GetDouble().Should().Be(1);
        First(Repository.Read("tests/cases/attackers/receipt.dmc").Replace("[rushing ", "[", StringComparison.Ordinal))
            .TryGetProperty("rushing", out _).Should().BeFalse();
    }

    [Fact]
    public void Where_rushing_is_too_dear_it_says_that_a_receive_could_come_earlier() => First("""
        Alice: {}, {}, {a}, do { for i in 1..30 { c!(Eve, a); } };
        Bob: {}, {}, {}, do { for i in 1..30 { c?(Eve, g[i]); } };
        Eve: {}, {}, {}, do { for i in 1..30 { c!(Bob, 0); c?(Alice, h[i]); } };
        Attack=? [Eve, {g[1] = a} and !{g[30] = 0}];
        """).GetProperty("rushingUnknown").GetString().Should().Contain("receive earlier");

    [Fact]
    public void Rounds_stay_apart_where_one_order_is_her_best() => ShouldBeAsExpected("""
        const n = 40;
        Alice: {1..n}, {}, {}, do {
          for i in 1..n { flip(a[i]); if a[i] { H(i); } qc!(Eve, i); }
        };
        Bob: {}, {}, {}, do { for i in 1..n { c?(Eve, g[i]); } };
        Eve: {}, {}, {}, do { for i in 1..n { c!(Bob, 0); qc?(Alice, i); } };
        for i in 1..n { i: |0>; }
        Attack=? [rushing Eve, all(i in 1..n, {g[i] = a[i]})] expect cos(pi/8)^(2*n);
        """);

    [Theory]
    // She counts the ticks until Alice speaks.
    [InlineData("wait(m); c!(Eve, 0); c?(Eve, guess);", "{guess = m}", 1)]
    [InlineData("wait(3); c!(Eve, 0); c?(Eve, guess);", "{guess = m}", 0.5)]
    // The hint comes only after the deadline, or just in time.
    [InlineData("select { on c?(Eve, guess) { } after 1 { c!(Eve, m); } }", "{guess = m}", 0.5)]
    [InlineData("select { on c?(Eve, guess) { } after 1 { c!(Eve, m); c?(Eve, guess); } }", "{guess = m}", 1)]
    // Bob's message is taken before she is asked.
    [InlineData("select { on c?(Eve, guess) { } on c?(Bob, other) { } }", "{guess = 1}", 0)]
    [InlineData("clock age: 0..5; age := 0; select { on c?(Eve, guess) if age = 2 { } after 4 { } }", "{guess = 1}", 1)]
    [InlineData("clock age: 0..5; age := 0; select { on c?(Eve, guess) if age = 5 { } after 4 { } }", "{guess = 1}", 0)]
    [InlineData("if m { halt; } c?(Eve, guess);", "{done} and !{guess = 0} and !{guess = 1}", 0.5)]
    public void She_lives_in_the_networks_time(string alice, string goal, double value) => ShouldBeAsExpected($$"""
        Alice: {}, {}, {m}, do { {{alice}} };
        Bob: {}, {}, {}, do { {{(alice.Contains("Bob") ? "c!(Alice, 0);" : "")}} };
        Eve: {}, {}, {}, do { };
        Attack=? [rushing Eve, {{goal}}] expect {{value}};
        """);

    [Fact]
    public void Ticks_disturb_the_qubits_of_the_others_and_not_hers() => ShouldBeAsExpected("""
        Alice: {1, 2}, {}, {a, b}, do { cX(1, a); cX(2, b); qc!(Eve, 1); wait(2); qc!(Eve, 2); c?(Eve, first, second); };
        Eve: {}, {}, {}, do { };
        1, 2: |00>;
        tick { Pauli(1, 0.1, 0, 0); Pauli(2, 0.1, 0, 0); }
        Attack=? [rushing Eve, {first = a}] expect 1;
        Attack=? [rushing Eve, {second = b}] expect 0.82;
        """);

    [Fact]
    public void She_can_hold_up_an_announcement_and_need_not_make_one() => ShouldBeAsExpected("""
        Alice: {}, {}, {a}, do { announce(All, a); c?(Eve, x); };
        Bob: {}, {}, {}, do { got := 0; c?(Alice, got); c?(Eve, y); };
        Eve: {}, {}, {}, do { c?(Alice, heard); announce(All, heard); };
        All = {Alice, Bob, Eve};
        Attack=? [Eve, {got = 0}] expect 1/2;
        Attack=? [rushing Eve, {got = 0}] expect 1;
        Attack=? [Eve, {x != y} given {a}] expect 0;
        Attack=? [rushing Eve, {x != y}] expect 1;
        """);

    [Fact]
    public void She_sends_only_qubits_that_she_holds_and_picks_which() => ShouldBeAsExpected("""
        Alice: {}, {}, {}, do { qc?(Eve, q); qc?(Eve, 1); Mz(1, last); qc?(Eve, r); Mz(r, extra); };
        Eve: {1, 2}, {}, {}, do { };
        1, 2: |00>;
        Attack=? [rushing Eve, {last}] expect 1;
        Attack=? [rushing Eve, {extra}] expect 0;
        """);

    [Fact]
    public void A_loop_with_her_is_allowed_if_it_is_sure_to_stop() => ShouldBeAsExpected("""
        Alice: {}, {}, {}, do {
          var left: 0..3; left := 3; won := 0;
          while left > 0 and !won { flip(coin); c?(Eve, call); won := call = coin; left := left - 1; }
        };
        Eve: {}, {}, {}, do { };
        Attack=? [rushing Eve, {won}] expect 7/8;
        """);

    [Fact]
    public void Runs_that_never_end_are_lost() => ShouldBeAsExpected("""
        Alice: {}, {}, {}, do {
          c?(Eve, x); flip(stuck, 1/4); while stuck { flip(idle); } again := 1; while again { flip(again); }
        };
        Eve: {}, {}, {}, do { };
        Attack=? [rushing Eve, {x}] expect 3/4;
        """);

    [Fact]
    public void The_explanation_gives_her_moves() =>
        here.Run("check", "--explain", Repository.PathOf("tests/cases/attackers/silence.dmc")).Output.Should()
            .Contain("if Alice waits for a number: send 0 to Alice").And.Contain("if Alice sends 0: send 1 to Alice");

    public void Dispose() => here.Dispose();

    private JsonElement First(string text) => here.Feed(text, "check", "-", "--json").Json.Single().GetProperty("formulae")[0];
}
