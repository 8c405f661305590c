using System.Globalization;
using System.Numerics;
using Dmc2Ispl.Core.Resources;
using Dmc2Ispl.Engines.StateSpace.Exploration;
using Dmc2Ispl.Engines.StateSpace.Models;
using Dmc2Ispl.Mathematics.Diagrams;
using Dmc2Ispl.Mathematics.Quantum;
using Dmc2Ispl.Tests.Support;

namespace Dmc2Ispl.Tests.Engines.StateSpace;

public class ExplorerTests
{
    public static TheoryData<string> Cases => KnownCase.Paths("core", "graphix", "extended", "probability");

    [Theory, MemberData(nameof(Cases))]
    public void Known_case_has_its_count_and_verdicts(string path)
    {
        var known = KnownCase.At(path);

        var model = Pipeline.ModelOf(known.Text);

        model.Verdicts().Should().Equal(known.Verdicts);
        if (known.Configurations is not null)
            model.Space.Reachable.Count().Should().Be(BigInteger.Parse(known.Configurations, CultureInfo.InvariantCulture));
    }

    [Theory]
    [InlineData("tests/cases/core/secret-sharing.dmc")]
    [InlineData("tests/cases/extended/until-success.dmc")]
    public void Collecting_dead_nodes_all_the_time_changes_nothing(string path)
    {
        var (known, budget) = (KnownCase.At(path), new Budget());

        var model = Explorer.Explore(Pipeline.Bind(known.Text), budget, new Forest(budget, collectFrom: 0)).Value;

        model.Verdicts().Should().Equal(known.Verdicts);
        $"{model.Space.Reachable.Count()}".Should().Be(known.Configurations);
    }

    [Fact]
    public void Teleportation_names_its_substates_in_the_order_of_the_papers_table()
    {
        var model = Pipeline.ModelOf(Repository.Read("tests/cases/core/qtp.dmc"));

        model.Substates.All.Select(row => $"{row.Name} {row.MadeBy?.Instruction.Text[..4]} {string.Concat(row.Qubits)}")
            .Should().Equal(
            "qs1  1", "qs2  23", "qs3 En(1 123", "qs4 Me(1 1", "qs5 Me(1 1", "qs6 Me(1 23", "qs7 Me(1 23", "qs8 Me(2 3",
            "qs9 Me(2 3",
            "qs10 Me(2 3");
    }

    [Fact]
    public void Every_order_of_measuring_a_shared_state_has_its_rules()
    {
        var model = Pipeline.ModelOf("for i in 1..6 { P[i]: {i}, {}, {}, {Me(i, 0, -, -, s[i])}; } 1..6: ghz;");

        // A party finds her qubit with any subset of the other five: in one state if all are there, else in one of two. Alone
        // it gives one outcome, otherwise two.
        model.RuleCount.Should().Be(6 * (2 + (30 * 2 * 2) + 2));
    }

    [Fact]
    public void A_macro_forgets_its_outcomes_as_it_goes()
    {
        var model = Pipeline.ModelOf("""
            Scramble(q) = do { for i in 1..60 { flip(b[i], 0.25); cX(q, b[i]); } };
            Alice: {1}, {}, {}, {Scramble(1)};
            1: |0>;
            """);

        model.Steps.Single().Rules.Select(rule => rule.Probability)
            .Should().HaveCount(2).And.OnlyContain(p => Math.Abs(p - 0.5) < 1e-12);
    }

    [Fact]
    public void An_untouched_qubit_does_not_change_with_each_swap()
    {
        var model = Pipeline.ModelOf("""
            Alice: {0}, {}, {}, {};
            Line: {1..11}, {}, {}, do { for i in 1..5 { Hop(2*i - 1, 2*i, 2*i + 1); } };
            Hop(p, q, r) = do { En(p, q); Me(p, 0, -, -, s); Me(q, 0, -, -, t); cZ(r, s); cX(r, t); };
            0, 1: ?;
            for i in 1..5 { 2*i, 2*i + 1: |0+> + |1->; }
            AF {0, 11 = init(0, 1)};
            """);

        model.Verdicts().Should().Equal(true);
        model.Space.Values[model.Layout.Of(new QubitId(0)).Value].Should().ContainSingle();
    }

    [Fact]
    public void A_qubit_reused_in_every_round_does_not_scatter_the_rounds_bits()
    {
        var model = Pipeline.ModelOf("""
            Alice: {1}, {}, {}, do {
              for i in 1..6 { flip(k[i]); flip(a[i]); cX(1, k[i]); if a[i] { H(1); }
                  qc!(Bob, 1); qc?(Bob, 1); Prep(1, |0>); c!(Bob, a[i]); }
            };
            Bob: {}, {}, {}, do {
              for i in 1..6 { qc?(Alice, 1); flip(b[i]); if b[i] { H(1); } Mz(1, r[i]); qc!(Alice, 1); c?(Alice, x[i]); }
            };
            1: |0>;
            """);

        var rounds =
            model.Layout.Variables.OfType<RegisterVariable>().Select(bit => model.Network[bit.Register].Name[2] - '1').ToList();
        rounds.Select((round, level) => Math.Abs(round - (level / 5)))
            .Should().HaveCount(30).And.OnlyContain(distance => distance <= 1);
    }

    [Fact]
    public void Untouched_qubits_are_compared_once_they_are_alone()
    {
        var model = Pipeline.ModelOf("""
            Alice: {2}, {}, {}, {Me(2, 0, -, -, s)};
            1, 2, 3: ghz;
            4, 5: |00> + |11>;
            AF ({s = 0} and {1, 3 = 4, 5} or {s = 1} and {3, 1 = |00> - |11>});
            {3, 1, 2 = init(1, 2, 3)};
            {1, 3 = 4, 5};
            """);

        model.Verdicts().Should().Equal(true, true, false);
    }

    [Theory]
    [InlineData("Alice: {}, {}, {a}, do { if a { x := 1; } y := x; };", "DMC0301", "y := x")]
    [InlineData("Alice: {}, {}, {a}, do { if a { H(1); } }; Bob: {1}, {}, {}, {}; 1: |0>;", "DMC0302", "H(1)")]
    [InlineData(
        "A: {1, 2}, {}, {a}, do { if a { qc!(B, 1); } else { qc!(B, 2); } }; B: {}, {}, {}, {qc?(A, 1)}; 1, 2: |00>;",
        "DMC0304", "qc?(A, 1)")]
    [InlineData(
        "A: {1}, {}, {}, {qc!(B, 1)}; B: {}, {}, {b}, do { if b { qc?(A, it); } H(it); }; 1: |0>;", "DMC0305", "H(it)")]
    [InlineData(
        "A: {1}, {}, {}, {qc!(B, 1)}; B: {}, {}, {b}, do { qc?(A, it); if b { En(it, 1); } }; 1: |0>;", "DMC0306", "En(it, 1)")]
    public void A_reachable_error_has_its_place_and_a_run(string text, string code, string place)
    {
        var result = Pipeline.Explore(text);

        result.Value.Should().BeNull();
        var error = result.Diagnostics.Should().ContainSingle().Subject;
        error.Code.Should().Be(code);
        text.Substring(error.Span.Value.Start, error.Span.Value.Length).Should().Be(place);
        error.Notes[0].Should().StartWith("A run that gets there");
        error.Notes[1].Should().StartWith("  1. ");
    }

    [Fact]
    public void An_error_that_no_run_reaches_is_none()
    {
        var result = Pipeline.Explore("Alice: {1}, {}, {}, do { Mz(1, s); if s { y := never; H(2); } }; 1, 2: |00>;");

        result.Diagnostics.Should().BeEmpty();
        result.Value.Space.Reachable.Count().Should().Be(3);
    }

    [Fact]
    public void A_deadlock_warning_says_who_waits_for_whom()
    {
        const string Text = "Alice: {}, {}, {}, {c!(Bob, 1)}; Bob: {}, {}, {}, {c?(Carol, x)}; Carol: {}, {}, {}, {};";

        Pipeline.Explore(Text).Diagnostics.Should().ContainSingle().Which.Message.Should().Be(
            "The network can deadlock: Alice waits for Bob at c!(Bob, 1); "
                + "Bob waits for Carol, who has finished, at c?(Carol, x).");
        Pipeline.Explore(Text + "{deadlock};").Diagnostics.Should().BeEmpty();
    }

    [Theory]
    [InlineData("1, 2: |00> + 0.00001*|11>;", "DMC0352")]
    [InlineData("1: {(0.8660, 0), (0.5, 0)}; {1 = {(sqrt(3)/2, 0), (0.5, 0)}};", "DMC0353")]
    [InlineData("1: {(0.8660, 0), (0.5, 0)}; 2: {(sqrt(3)/2, 0), (0.5, 0)}; {1 = 2};", "DMC0353")]
    [InlineData("1: {(0.8660, 0), (0.5, 0)}; 2: {(sqrt(3)/2, 0), (0.5, 0)}; {1 = init(2)};", "DMC0353")]
    [InlineData("A: {1, 2}, {}, {}, {CNOT(1, 2)}; 1: |0> + 0.00001*|1>; 2: |0>; AF {1, 2 = |11>};", "DMC0354")]
    [InlineData("A: {1, 2}, {}, {}, {CNOT(1, 2)}; 1: |0> + 0.00001*|1>; 2: |0>; AG {2 = |0>};", "DMC0354")]
    [InlineData("A: {}, {}, {}, {flip(s, 1e-25)};", "DMC0355")]
    [InlineData("A: {1}, {}, {}, {Mz(1, s)}; 1: |0> + 0.00001*|1>;", "DMC0355")]
    public void A_rounding_trap_gets_a_warning(string text, string code) =>
        Pipeline.Explore("Idle: {}, {}, {}, {};" + text).Diagnostics.Select(warning => warning.Code).Should().Equal(code);

    [Fact]
    public void A_flip_is_impossible_only_at_zero() =>
        Pipeline.ModelOf("A: {}, {}, {}, {flip(s, 1e-25), flip(t, 0), flip(u, 1)}; EF {s = 1}; EF {t = 1}; EF {u = 0};")
            .Verdicts().Should().Equal(true, false, false);

    [Fact]
    public void A_long_cycle_of_states_closes() =>
        Pipeline.ModelOf("A: {1}, {}, {}, do { while 1 { Rz(1, 2*pi/300); } }; 1: |+>;").Space.Reachable.Count().Should().Be(600);

    [Fact]
    public void Sides_that_are_never_close_at_the_same_time_get_no_warning() =>
        Pipeline.Explore("A: {1, 2}, {}, {}, do { X(2); X(1); }; 1: |0> + 0.00001*|1>; 2: |1>; {1, 2 = |11>};")
            .Diagnostics.Should().BeEmpty();

    [Fact]
    public void A_loop_that_keeps_making_states_stops_at_its_limit_and_names_the_event()
    {
        const string Text = "Alice: {1}, {}, {}, do { while 1 { Rz(1, 1); } }; 1: |+>;";
        var budget = new Budget(new Dictionary<Limit, long> { [Limit.LoopSubstates] = 50 });

        var limit = Assert.Throws<LimitException>(() => Pipeline.Explore(Text, budget)).Diagnostic;

        limit.Message.Should().StartWith("Exploring finds that Rz(1, 1) keeps making new quantum states");
        limit.Span.Value.Start.Should().Be(Text.IndexOf("Rz", StringComparison.Ordinal));
    }

    [Fact]
    public void Too_many_rules_stop_at_their_limit()
    {
        var budget = new Budget(new Dictionary<Limit, long> { [Limit.Rules] = 100 });

        Assert.Throws<LimitException>(
            () => Pipeline.Explore("Alice: {}, {}, {a[1..40]}, do { x := sum(i in 1..40, a[i]); };", budget))
            .Diagnostic.Hint.Should().Contain("--max-rules");
    }
}
