using Dmc2Ispl.Tests.Support;

namespace Dmc2Ispl.Tests.Engines.Time;

/// <summary>End queries with closed forms, beyond the twin's reach or aimed at one of the engine's shortcuts.</summary>
public sealed class TimedSolverTests : IDisposable
{
    private const string Retry = "A: {1}, {}, {}, do { up := 0; while !up { wait(w); flip(up, p); } }; 1: |+>;";

    private static readonly Dictionary<string, string> Files = new()
    {
        ["a wait of a billion ticks is one edge"] = """
            A: {1, 2}, {}, {}, do { wait(10^9); wait(10^9); wait(10^9); }; 1, 2: |+1>;
            tick { Dephase(1, 1e-10); Damp(2, 1e-10); }
            Mean=? [time] expect 3e9; P=? [{time = 3e9}] expect 1; P=? [{time < 3e9}] expect 0;
            Fidelity=? [{1 = |+>}] expect (1 + exp(-0.6))/2; Fidelity=? [{2 = |1>}] expect exp(-0.3);
            """,
        ["the gates of ticks add up"] = """
            A: {1}, {}, {}, do { wait(1000001); }; 1: |+>; tick { Rz(1, 0.001); }
            Fidelity=? [{1 = |+>}] expect cos(1000.001/2)^2;
            """,
        ["a loop that is left once in 1e30 rounds"] = Retry + """
            const p = 1e-30; const w = 3; tick { Dephase(1, 1e-12); }
            Mean=? [time] expect 3e30; P=? [{time <= 30}] expect 1e-29; P=? [{done}] expect 1;
            """,
        ["a slow loop with slow decay"] = Retry + """
            const p = 1e-12; const w = 1; tick { Dephase(1, 1e-12); }
            Fidelity=? [{1 = |+>}] expect 2/3;
            """,
        ["a deadline past 65,536, among jumps"] = Retry + """
            const p = 1e-4; const w = 7;
            P=? [{time <= 70006}] expect 1 - (1 - p)^10000; Mean=? [time given {time > 70006}] expect 70000 + 7/p;
            """,
        ["a tail that is too small for 1 less a sum"] = Retry + """
            const p = 0.5; const w = 1; P=? [{time > 200}] expect 2^-200; P=? [{time = 5002} given {time > 5000}] expect 1/4;
            """,
        ["a state that never leaves its loop"] = """
            A: {1}, {}, {}, do { y := 1; while y { wait(1); Mz(1, y); if !y { flip(y); } } }; 1: 0.6*|0> + 0.8*|1>;
            P=? [{done}] expect 0.36; Mean=? [time] expect 2; Fidelity=? [{1 = |0>}] expect 1;
            """,
        ["a loop without a wait stops time"] = """
            A: {}, {}, {}, do { flip(x, 0.25); while x { } }; B: {}, {}, {}, do { wait(2); };
            P=? [{time <= 5}] expect 0.75; Mean=? [time] expect 2;
            """,
        ["a guard that reads a clock stops a jump"] = """
            A: {}, {}, {}, do { clock t: 0..99; t := 0; select { on c?(B, x) if t = 40 { } after 90 { } } halt; };
            B: {}, {}, {}, do { c!(A, 1); };
            Mean=? [time] expect 40; Mean=? [t] expect 40;
            """,
        ["a clock stops at its top, and with its agent"] = """
            A: {}, {}, {}, do { clock a: 0..9; clock u: 0..9; a := 2; wait(3); };
            B: {}, {}, {}, do { clock b: -2..4; b := -2; wait(50); };
            Mean=? [a] expect 5; Mean=? [b] expect 4; P=? [{u >= 0}] expect 0;
            """,
        ["corrections through names, macros, parities and a misreading"] = """
            Bell(p, q, x, z) = do { CNOT(p, q); H(p); Mz(p, z); misread(0.125, Mz(q, x)); };
            A: {1, 2, 3}, {}, {}, do { Bell(1, 2, x, z); qc!(B, 3); z := !z; z := z + x; c!(B, x, z + x); };
            B: {}, {}, {}, do { qc?(A, q); wait(1); c?(A, x, z); cX(q, x); cZ(q, !z); };
            1: ?; 2, 3: ghz;
            Fidelity=? [{3 = init(1)}] expect 7/8 + 1/24; Fidelity=? [{3 = init(1)} given {B.z}] expect 7/8 + 1/24;
            """,
        ["a wide measurement and a wide target"] = """
            A: {1..12}, {}, {}, do { wait(3); Mp(Y(1), Y(2), X(3..12), x); }; 1..12: ghz; tick { Dephase(5, 0.25); }
            P=? [{x}] expect 9/16; Fidelity=? [{1..12 = ghz}] expect 9/16; Fidelity=? [{1..12 = ghz} given {x}] expect 1;
            """,
        ["a state too wide to work out, which the query does not see"] = """
            A: {1..40}, {}, {}, do { wait(3); }; 1..40: ghz; tick { Dephase(1, 0.1); } Mean=? [time] expect 3;
            """,
        ["forty inputs that nothing reads"] = """
            A: {}, {}, {a[1..40], k: 1..3}, do { wait(k + a[7]); };
            Mean=? [time] expect 2.5;
            """,
        ["time is 0 where nobody waits"] = """
            A: {}, {}, {}, do { flip(x); }; E: {}, {}, {}, {};
            Mean=? [time] expect 0; P=? [{time <= 3} and {x}] expect 1/2; Guess=? [E, x] expect 1/2; Rmax=? [time] expect 0;
            """,
        ["an old file keeps its own words"] = """
            wait(q) = {X(q)};
            A: {1}, {}, {}, do { var time: 0..9; time := 7; wait(1); Mz(1, halt); tally(tick, 2); select := halt; }; 1: |0>;
            Mean=? [time] expect 7; P=? [{select}] expect 1; Mean=? [tick] expect 2;
            """,
        ["a tally or a constant called time hides the ticks"] = """
            const Time = 4; A: {}, {}, {}, do { wait(2); tally(time, 5); flip(x); };
            Mean=? [time] expect 5; Rmin=? [time] expect 5; Mean=? [Time*x] expect 2; Mean=? [TIME] expect 2;
            """,
    };

    private readonly Workspace here = new();

    public static TheoryData<string> Names => [.. Files.Keys];

    public void Dispose() => here.Dispose();

    [Theory, MemberData(nameof(Names))]
    public void Gives_the_closed_form(string name)
    {
        var printed = here.Feed(Files[name], "check", "-", "--no-notes");

        printed.Status.Should().Be(0, printed.Output + printed.Error);
        (printed.Output + printed.Error).Should().NotContain("to within").And.NotContain("DMC");
    }

    [Fact]
    public void A_chain_of_six_links_has_the_fidelity_of_its_waiting_times()
    {
        // Each repeater keeps one qubit for the difference of her links' waits.
        const double Success = 0.5, Kept = 1 - (2 * 0.01);
        double[] chance = [.. Enumerable.Range(0, 60).Select(failures => Success * Math.Pow(1 - Success, failures))];
        var weights = chance;
        for (var link = 1; link < 6; link++)
            weights = [.. chance.Select((p, t) => p * weights.Select((w, u) => w * Math.Pow(Kept, Math.Abs(t - u))).Sum())];

        var report = here.Run("check", here.Copy("tests/cases/large/asap.dmc"), "-D", "n=6", "--json").Json.Single();

        report.GetProperty("formulae")[2].GetProperty("value").GetDouble().Should()
            .BeApproximately((1 + weights.Sum()) / 2, 1e-10);
    }

    [Theory]
    [InlineData("wait(1);", "Pauli(1, 1e-16, 0, 0); Pauli(2, 1e-16, 0, 0);", "Fidelity=? [{1, 2 = |11>}];")]
    [InlineData("wait(1); Mz(1, a); Mz(2, b);", "Pauli(1, 1e-16, 0, 0); Pauli(2, 1e-16, 0, 0);", "P=? [{a} given {b}];")]
    [InlineData("wait(3);", "Pauli(1, 1e-11, 0, 0); SWAP(1, 2); SWAP(2, 3);", "Fidelity=? [{1..3 = |111>}];")]
    public void A_chance_that_cancels_away_is_not_given_as_a_plain_zero(string events, string tick, string query) => here
        .Feed($"A: {{1..3}}, {{}}, {{}}, do {{ {events} }}; 1..3: |000>; tick {{ {tick} }} {query}", "check", "-")
        .Output.Should().Contain(" 0 (to within 1e-");

    [Fact]
    public void An_error_comes_with_a_run_that_can_happen()
    {
        var printed = here.Feed(
            """
            A: {1, 2}, {}, {}, do { Mz(1, a); wait(5); Mz(2, b); if a != b { x := never; } if a { wait(b - 2); } };
            B: {}, {}, {}, do { select { on c?(A, y) { } after 2 { } } };
            1, 2: ghz; Mean=? [time];
            """, "check", "-");

        printed.Status.Should().Be(2);
        printed.Error.Should().Contain("DMC1600: A wait of -1 ticks").And.NotContain("DMC0301")
            .And.MatchRegex(@"1\. A: Mz\(1, a\) .*a = 1\n.*2\. tick .*2 ticks in a row\n.*3\. B: after 2 .*timeout\n");
    }

    [Fact]
    public void One_who_loops_for_ever_hides_no_error_of_another() => here.Feed(
        "A: {}, {}, {}, do { while 1 { } }; B: {}, {}, {}, do { wait(0); y := 1; while y { y := z; } }; Mean=? [time];",
        "check", "-").Error.Should().Contain("DMC0301");

    [Fact]
    public void Each_guard_with_an_error_is_reported() => here.Feed(
        "A: {}, {}, {k: 0..1}, do { select { after 1 if unset { } after 1 if 2 div (k - k) = 1 { } } }; AF {done};", "check", "-")
        .Error.Should().Contain("DMC0301").And.Contain("DMC0308");

    [Fact]
    public void A_deadlock_at_a_select_is_named() => here.Feed(
        "A: {}, {}, {x}, do { wait(1); select { after 1 if x { } } }; Mean=? [time];", "check", "-")
        .Error.Should().Contain("A has no arm ready at her select").And.Contain("with x = 0");

    [Theory]
    [InlineData("Guess=? [B, x];")]
    [InlineData("Entropy=? [B, x];")]
    public void A_query_that_needs_one_order_names_the_cause(string query)
    {
        var printed = here.Feed(
            $"A: {{}}, {{}}, {{}}, do {{ flip(x); wait(1); }}; B: {{}}, {{}}, {{}}, {{}}; {query}", "check", "-");

        printed.Status.Should().Be(2);
        printed.Error.Should().Contain("all orders of steps end alike, and line 1 has `wait(1)`");
    }
}
