using System.Text.Json;
using Dmc2Ispl.Core.Resources;
using Dmc2Ispl.Engines.Faults;
using Dmc2Ispl.Language.Properties;
using Dmc2Ispl.Tests.Cli;
using Dmc2Ispl.Tests.Support;

namespace Dmc2Ispl.Tests.Engines.Faults;

public class FaultSearchTests : CommandTest
{
    private const string Flipped = "A: {1}, {}, {}, do { T(1); Pauli(1, 0.1, 0, 0); Mz(1, m); }; 1: |0>;\n";

    [Theory]
    // An event of probability 0 is no fault, and one of probability 1 is.
    [InlineData("Pauli(1, 0, 0, 0.1); misread(0, Mz(1, m));", "{m}", double.PositiveInfinity)]
    [InlineData("Pauli(1, 0, 0, 1); misread(1, Mz(1, m));", "true", 2)]
    [InlineData("Pauli(1, 1e-200, 0, 0); Mz(1, m);", "{m}", 1)]
    [InlineData("Depolarize(1, 2, 0.1); Mz(1, a); Mz(2, b);", "{a*b}", 1)]
    [InlineData("flip(m, 0.001);", "{m}", 0)]
    // Damping strikes only |1>, and its first operator changes the state without being a fault.
    [InlineData("Damp(1, 0.5); X(1); Mz(1, m);", "{!m}", double.PositiveInfinity)]
    [InlineData("X(1); Damp(1, 0.5); Mz(1, m);", "{!m}", 1)]
    [InlineData("X(1); Damp(1, 1);", "true", 1)]
    [InlineData("H(1); Damp(1, 0.5); H(1); Mz(1, m);", "{m}", 0)]
    // A misreading leaves the qubit as the true result has it.
    [InlineData("misread(0.1, Mz(1, m)); Mz(1, n);", "{n}", double.PositiveInfinity)]
    [InlineData("H(1); misread(0.1, Me(1, 0, -, -, m)); misread(0, Me(1, 0, -, 1, n));", "{m*n}", 1)]
    // The goal reads the last value of a variable, and an input that nobody else reads.
    [InlineData("m := 0; go := 1; while go { misread(0.1, Mz(1, m)); choose(go); }", "{m} and {k = 5}", 1)]
    [InlineData("Mz(1, m); if k = 3 { k := 7; misread(0.1, Mz(1, m)); }", "{m} and {k = 7}", 1)]
    [InlineData("var c: 0..9; c := 0; while c < 9 { misread(0.1, Mz(1, m)); c := c + m; }", "true", 9)]
    [InlineData("while 1 { Dephase(1, 0.1); }", "true", double.PositiveInfinity)]
    // A measured qubit is kept if the goal or a later round needs it.
    [InlineData("Pauli(1, 0.1, 0, 0); Mz(1, m);", "{1 = |1>}", 1)]
    [InlineData("X(1); go := 1; while go { Mz(1, m); choose(go); }", "{!m}", double.PositiveInfinity)]
    [InlineData("H(1); CNOT(1, 2); Reset(1); Mz(2, m);", "{m}", 0)]
    [InlineData("Pauli(1, 0.1, 0, 0); Pauli(2, 0.1, 0, 0);", "{1 = 2} and {1 != init(1)}", 2)]
    // The states of these loops never repeat.
    [InlineData("go := 1; while go { Rx(1, 1); Dephase(1, 0.1); choose(go); } Mz(2, m);", "{m}", double.PositiveInfinity)]
    [InlineData("go := 1; while go { Rx(1, 1); choose(go); } Pauli(2, 0.1, 0, 0); Mz(2, m);", "{m}", 1)]
    [InlineData("go := 1; while go { Rx(1, 1); choose(go); } Pauli(2, 0.1, 0, 0);", "{2 != |0>}", 1)]
    [InlineData("go := 1; while go { Rx(1, 1); choose(go); }", "{1 = cos(15)*|0> - (0, sin(15))*|1>}", 0)]
    // The second qubit moves by 1e-10 in a round at first, and by more as the first one turns.
    [InlineData("go := 1; while go { Rx(1, 2e-5); ctrl(1, Rx(2, 2e-4)); choose(go); } Mz(2, m);", "{m}", 0)]
    public void Finds_the_fewest(string events, string goal, double wanted)
    {
        var network = Pipeline.Bind($"A: {{1, 2}}, {{}}, {{k: 0..7}}, do {{ {events} }}; 1, 2: |00>; Faults=? [{goal}];");

        var found = new FaultSolver(network, new Budget()).Solve(((FaultsFor)((EndQuery)network.Properties[0]).Question).Goal);

        (found.Value.AtLeast, found.Value.AtMost).Should().Be((wanted, wanted));
    }

    [Theory]
    [InlineData("wait(3); Mz(1, m);", "{m}", "1")]
    [InlineData("Mz(1, m); wait(3);", "{m}", "inf")]
    [InlineData("wait(k); Mz(1, m);", "{m} and {k = 0}", "inf")]
    [InlineData("wait(k); Mz(1, m);", "{m} and {time = 2}", "1")]
    [InlineData("wait(k); Mz(1, m);", "{time > 3}", "inf")]
    [InlineData("wait(1); Mz(1, m); wait(1); Mz(1, n);", "{m} and {!n}", "2")]
    [InlineData("m := 0; while !m { wait(2); Mz(1, m); }", "{time >= 7}", "1")]
    [InlineData("m := 0; while !m { wait(2); Mz(1, m); }", "{time = 7}", "inf")]
    [InlineData("clock age: 0..9; age := 0; wait(4);", "{age = 4}", "0")]
    [InlineData("wait(1); Mz(1, m); if m { halt; } c?(B, x);", "{done} and {time = 1}", "1")]
    // B sends after 2 ticks, and a message comes before a timeout that is due at the same time.
    [InlineData("select { on c?(B, x) { late := 0; } after k { late := 1; c?(B, x); } }", "{late} and {k = 2}", "inf")]
    [InlineData("select { on c?(B, x) { late := 0; } after k { late := 1; c?(B, x); } }", "{late} and {k = 1}", "0")]
    public void Follows_time_as_the_other_end_queries_do(string events, string goal, string wanted)
    {
        var sender = events.Contains("c?", StringComparison.Ordinal) ? "wait(2); c!(A, 1);" : "";

        var printed = Here.Feed(
            $$"""
            A: {1}, {}, {k: 0..3}, do { {{events}} };
            B: {}, {}, {}, do { {{sender}} };
            1: |0>;
            tick { Pauli(1, 0.1, 0, 0); Z(1); }
            Faults=? [{{goal}}] expect {{wanted}};
            """,
            "check", "-", "--explain");

        printed.Status.Should().Be(0, printed.Output + printed.Error);
        printed.Output.Contains("1. line 4  tick: X(1)", StringComparison.Ordinal).Should().Be(wanted is "1" or "2");
    }

    [Fact]
    public void An_endless_loop_does_not_hide_another_agents_error()
    {
        var network = Pipeline.Bind(
            "A: {}, {}, {}, do { while 1 { } }; B: {}, {}, {}, do { x := 1; while x { x := y; y := 0; } };");

        new FaultSolver(network, new Budget()).Validate().Select(error => error.Code).Should().Equal("DMC0301");
    }

    [Fact]
    public void A_Clifford_network_with_a_loop_needs_no_vector()
    {
        var printed = Here.Feed(
            """
            A: {0..70}, {}, {}, do {
              bad := 1;
              while bad {
                for q in 0..70 { Reset(q); }
                H(1);
                for q in 2..70 { CNOT(q - 1, q); if q mod 16 = 0 { Pauli(q, 0.1, 0, 0); } }
                CNOT(1, 0); CNOT(70, 0); misread(0.1, Mz(0, bad));
              }
              Mp(Z(1), Z(65), apart);
            };
            for q in 0..70 { q: |0>; }
            Faults=? [{apart}] expect 2;
            Faults=? [{1..70 != ghz}] expect 2;
            """,
            "check", "-");

        printed.Status.Should().Be(0, printed.Output + printed.Error);
    }

    [Fact]
    public void Inputs_and_results_that_are_used_up_do_not_multiply_the_runs()
    {
        var printed = Here.Feed(
            """
            A: {0..40}, {}, {x[1..40]}, do {
              for i in 1..40 { cX(i, x[i]); cX(i, x[i]); H(i); En(i - 1, i); Me(i - 1, 0, -, -, s[i]); cX(i, s[i]); }
              Dephase(40, 0.1);
            };
            0: ?; for i in 1..40 { i: |0>; }
            Faults=? [{40 != init(0)}] expect 1;
            """,
            "check", "-", "--max-solved", "5000");

        printed.Status.Should().Be(0, printed.Output + printed.Error);
    }

    [Theory]
    [InlineData("{m}", "1", 0)]
    [InlineData("{m}", ">= 2", 1)]
    [InlineData("{m}", "inf", 1)]
    [InlineData("{m}", "<= inf", 0)]
    [InlineData("{m} given {!m}", "inf", 0)]
    [InlineData("false", ">= 3", 0)]
    [InlineData("false", "<= 3", 1)]
    [InlineData("false", "3", 1)]
    public void An_expectation_may_be_infinite(string goal, string expected, int status) =>
        Here.Feed($"{Flipped}Faults=? [{goal}] expect {expected};", "check", "-").Status.Should().Be(status);

    [Fact]
    public void The_new_words_are_not_reserved()
    {
        var printed = Here.Feed(
            """
            const inf = 0;
            misread(q, r) = do { X(q); Mz(q, r); };
            Faults: {1}, {}, {}, do { misread(1, stim); };
            1: |0>;
            Faults=? [{Faults.stim}] expect inf;
            """,
            "check", "-", "--json");

        printed.Status.Should().Be(0, printed.Error);
        printed.Json[0].GetProperty("formulae")[0].GetProperty("value").GetInt32().Should().Be(0);
    }

    [Fact]
    public void The_explanation_gives_each_faults_line_agent_and_Pauli()
    {
        const string Text = """
            Line(q) = do { T(q);
              Pauli(q, 0, 0.1, 0); };
            Alice: {1}, {}, {a}, do { if a { Line(1); } qc!(Bob, 1); };
            Bob: {}, {}, {}, do { qc?(Alice, got); Mz(got, first); Damp(got, 0.1);
              misread(0.1, Mz(got, second)); Mz(got, third); };
            1: |0>;
            Faults=? [{first} and {second} and {!third}];
            """;

        Here.Feed(Text, "check", "-", "--explain").Lines[2..7].Select(line => line.Trim()).Should().Equal(
            "A run ends so with 3 faults, and none with fewer:",
            "1. line 2  Alice: Y(1), in `Line(1)` on line 3",
            "2. line 4  Bob: the decay of qubit 1",
            "3. line 5  Bob: a misreading of qubit 1",
            "In that run, a = 1.");
        var result = Here.Feed(Text, "check", "-", "--explain", "--json").Json[0].GetProperty("formulae")[0];
        result.GetProperty("explanation").GetProperty("faults").EnumerateArray().Select(fault => fault.GetRawText()).Should()
            .Equal(
            """{"kind":"pauli","line":2,"agent":"Alice","qubits":[1],"paulis":"Y"}""",
            """{"kind":"decay","line":4,"agent":"Bob","qubits":[1]}""",
            """{"kind":"misreading","line":5,"agent":"Bob","qubits":[1]}""");
    }

    [Fact]
    public void A_limit_gives_the_bounds_that_were_reached()
    {
        var printed = Here.Feed(
            """
            A: {1}, {}, {}, do { T(1); for i in 1..16 { misread(0.1, Mz(1, m[i])); } T(1); };
            1: |0>;
            Faults=? [{count(i in 1..16, m[i]) >= 8}];
            """,
            "check", "-", "--max-solved", "3000");

        printed.Status.Should().Be(3);
        printed.Error.Should().Contain("It takes at least 2, and 8 faults can do it. Raise it with --max-solved.");
    }

    [Fact]
    public void A_sweep_and_JSON_write_inf()
    {
        var file = Here.Write("a.dmc", $"const p = 0;\n{Flipped.Replace("0.1", "p", StringComparison.Ordinal)}Faults=? [{{m}}];");

        Here.Run("sweep", file, "-D", "p=0,0.5").Lines[1..].Should().Equal("0,inf", "0.5,1");
        var value = Here.Run("check", file, "--json").Json[0].GetProperty("formulae")[0].GetProperty("value");
        (value.ValueKind, value.ToString()).Should().Be((JsonValueKind.String, "inf"));
    }

    [Theory]
    [InlineData("misread(0.1, Mz(1, m)); Reset(1);", 0.9)]
    [InlineData("misread(0.1, Mz(1, m)); m := 0; Reset(1);", 0.9)]
    [InlineData("Look(1); Reset(1);", 0.9)]
    [InlineData("misread(0.1, Mz(1, m));", 1)]
    [InlineData("T(1); misread(0.1, Mz(1, m)); T(1);", 1)]
    public void A_guesser_sees_the_reading_and_not_whether_it_was_wrong(string events, double wanted)
    {
        var printed = Here.Feed(
            $$"""
            Look(q) = do { misread(0.1, Mp(Z(q), inner)); };
            Alice: {1}, {}, {a}, do { cX(1, a); qc!(Eve, 1); };
            Eve: {}, {}, {}, do { qc?(Alice, 1); {{events}} };
            1: |0>;
            Guess=? [Eve, a];
            """,
            "check", "-", "--json");

        printed.Json[0].GetProperty("formulae")[0].GetProperty("value").GetDouble().Should().BeApproximately(wanted, 1e-6);
    }
}
