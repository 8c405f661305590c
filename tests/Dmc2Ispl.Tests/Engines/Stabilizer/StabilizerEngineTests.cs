using Dmc2Ispl.Core.Resources;
using Dmc2Ispl.Engines.Density;
using Dmc2Ispl.Language.Properties;
using Dmc2Ispl.Mathematics.Binary;
using Dmc2Ispl.Tests.Support;

namespace Dmc2Ispl.Tests.Engines.Stabilizer;

/// <summary>What random networks are too small or too tame to show.</summary>
public class StabilizerEngineTests
{
    private const string Row =
        "A: {1..n}, {}, {}, do { for q in 1..n { Pauli(q, p, 0, 0); Mz(q, r[q]); } }; for q in 1..n { q: |0>; }";

    [Theory]
    [InlineData("T(1);", "a gate is no Clifford gate (line 1)")]
    [InlineData("Rx(1, 1e-17);", "a gate is no Clifford gate")]
    [InlineData("ctrl(1, S(2));", "a gate is no Clifford gate")]
    [InlineData("Me(1, pi/4, -, -, r);", "a measurement is of no Pauli")]
    [InlineData("Damp(1, 0.1);", "no Pauli channel")]
    [InlineData("Prep(1, |0> + 1e-17*|1>);", "no stabilizer state")]
    [InlineData("Prep(1, |0> + (1 + 1e-13)*|1>);", "no stabilizer state")]
    [InlineData("flip(r); while r { flip(r); }", "`while`")]
    [InlineData("wait(1);", "time")]
    [InlineData("for i in 1..9 { flip(r); if r { H(1); } }", "256 ways")]
    [InlineData("Dephase(1, 1e-200); Me(1, 0, -, -, r); if !r { x := 1; }\n y := x;", "a run meets an error (line 2)")]
    public void Says_why_it_does_not_take_a_network(string body, string reason)
    {
        var run = EngineRun.OfStabilizers(Pipeline.Bind($"A: {{1, 2}}, {{}}, {{}}, do {{ {body} }}; 1, 2: |+0>; P=? [true];"));

        EngineRun.RefusalOf(() => _ = run.Engine).Should().Contain(reason);
    }

    [Theory]
    [InlineData("AF {r[1] = 0}"), InlineData("AG {r[1] = 0}"), InlineData("AG ({done} -> K(A, {r[1] = 0}))")]
    [InlineData("AG ({done} -> {1 = 2})"), InlineData("AX {done}"), InlineData("AF {done} or AF {deadlock}")]
    [InlineData("fair {r[1] = 1}; AF ({done} and {r[1] = 1})")]
    public void Leaves_a_formula_that_is_about_more_than_the_ends(string formula)
    {
        var network = Pipeline.Bind($"const n = 2; const p = 0.1; {Row} {formula};");

        EngineRun.OfStabilizers(network).Engine.WhyNot(network.Properties[0]).Should().NotBeNull();
    }

    [Fact]
    public void A_probability_keeps_its_digits_below_the_least_double_and_just_under_1()
    {
        var answers = Answers(
            $"const n = 200; const p = 1e-20; {Row} P=? [all(q in 1..n, {{r[q]}})]; P=? [{{count(q in 1..n, r[q]) = 0}}];"
            + "P=? [{r[1] + r[2]} given all(q in 3..n, {r[q]})]; Fidelity=? [{1, 2, 3 = |000>}];");

        answers[0].Log10.Should().BeApproximately(-4000, 1e-9);
        answers[1].Complement.Should().BeApproximately(2e-18, 1e-28);
        answers[2].Value.Should().BeApproximately(2e-20, 1e-30);
        answers[3].Complement.Should().BeApproximately(3e-20, 1e-30);
    }

    [Fact]
    public void A_coin_or_a_misreading_that_is_nearly_certain_keeps_the_digits_of_its_other_side() => Answers("""
        A: {1}, {}, {}, do { flip(x, 1 - 1e-13); misread(1 - 1e-13, Mz(1, r)); }; 1: |0>;
        P=? [{!x}]; P=? [{!r}];
        """).Should().AllSatisfy(answer => answer.Value.Should().BeApproximately(1e-13, 1e-22));

    [Fact]
    public void Counts_over_hundreds_of_bits_have_their_closed_forms()
    {
        var answers = Answers(
            $"const n = 150; const p = 0.01; {Row} Mean=? [count(q in 1..n, r[q])/n]; P=? [{{count(q in 1..n, r[q]) = 1}}];"
            + "P=? [{count(q in 1..n, r[q]) mod 2 = 1}]; Faults=? [{count(q in 1..n, r[q]) > n/2}]; Guess=? [A, r[1..n]];");

        answers.Select(answer => answer.Value).Should().Equal(
            [0.01, 1.5 * Math.Pow(0.99, 149), (1 - Math.Pow(0.98, 150)) / 2, 76, 1], (a, b) => Math.Abs(a - b) < 1e-12);
        answers[4].Baseline.Value.Should().BeApproximately(Math.Pow(0.99, 150), 1e-12);
    }

    [Theory]
    [InlineData("1e12*r[1] - 1e12*r[2] + 1"), InlineData("r[1]/1 - 0.9999999999999*r[1]")]
    [InlineData("1e15*r[1] + 0.001*r[1] - 1e15*r[1]")]
    public void A_mean_whose_terms_cancel_is_left_to_others(string mean)
    {
        var network = Pipeline.Bind($"const n = 2; const p = 0.1; {Row} Mean=? [{mean}];");

        EngineRun.RefusalOf(() => EngineRun.OfStabilizers(network).Answer(network.Properties[0])).Should().Contain("cancel");
    }

    [Fact]
    public void Like_terms_that_cancel_exactly_are_dropped() =>
        Answers($"const n = 3; const p = 0.1; {Row} Mean=? [(count(q in 1..3, r[q]) - count(q in 1..2, r[q]))/3];")[0]
            .Value.Should().BeApproximately(0.1 / 3, 1e-15);

    [Fact]
    public void A_large_amount_that_is_taken_back_leaves_a_small_one_in_the_tally()
    {
        var network = Pipeline.Bind(
            "A: {}, {}, {}, do { tally(t, 1e5); tally(t, 0.001); tally(t, -1e5); }; Mean=? [t];");

        EngineRun.OfStabilizers(network).Answer(network.Properties[0]).Value.Should().BeApproximately(0.001, 1e-18);
    }

    // The planner gives out turns by this count, and a network may need two tableaux for each of 256 cases.
    [Fact]
    public void A_tableau_counts_a_step_for_each_byte_that_it_takes()
    {
        var (work, before) = (new WorkMeter(new()), GC.GetAllocatedBytesForCurrentThread());

        _ = new InverseTableau(1000, work);

        work.Steps.Should().BeGreaterThan((GC.GetAllocatedBytesForCurrentThread() - before) / 2);
    }

    [Fact]
    public void A_secret_is_a_whole_number_but_for_rounding()
    {
        var network = Pipeline.Bind(
            "A: {}, {}, {k: 0..3, j: 0..3}, {}; B: {}, {}, {}, {}; Guess=? [B, (k/10 + j/10)*10]; Guess=? [B, k/2];");
        var run = EngineRun.OfStabilizers(network);

        run.Answer(network.Properties[0]).Value.Should().BeApproximately(0.25, 1e-12);
        EngineRun.RefusalOf(() => run.Answer(network.Properties[1])).Should().Contain("secret");
    }

    [Fact]
    public void A_guesser_measures_the_parity_of_her_share_of_a_wide_state()
    {
        var answers = Answers("""
            const n = 80;
            Alice: {1..n}, {}, {secret}, do { cZ(1, secret); Dephase(1, 0.1); for q in 1..n - 1 { qc!(Eve, q); } qc!(Bob, n); };
            Eve: {}, {}, {}, do { for q in 1..n - 1 { qc?(Alice, q); } };
            Bob: {}, {}, {}, do { qc?(Alice, n); };
            1..n: ghz; Both = {Eve, Bob};
            Guess=? [Eve, secret]; Guess=? [Both, secret];
            """);

        answers.Select(answer => answer.Value).Should().Equal(0.5, 0.9);
    }

    [Fact]
    public void At_a_limit_it_gives_the_bounds_that_it_has_reached()
    {
        // A random code of this size has a distance near 15, far past what the limit lets the search prove.
        var random = new Random(1);
        var checks = Enumerable.Range(0, 60)
            .Select(_ => Enumerable.Range(1, 120).Where(_ => random.Next(2) == 0).Select(q => $"r[{q}]"))
            .Select(terms => $"{{{string.Join(" + ", terms)} = 0}}");
        var network = Pipeline.Bind(
            $"const n = 120; const p = 0.1; {Row} Faults=? [{{r[1]}} and {string.Join(" and ", checks)}];");
        var run = EngineRun.OfStabilizers(network, new(new Dictionary<Limit, long> { [Limit.Work] = 20 }));

        run.Invoking(each => each.Answer(network.Properties[0])).Should().Throw<LimitException>()
            .Which.Diagnostic.Hint.Should().MatchRegex("^It takes at least [3-9]");
    }

    [Fact]
    public void A_false_formula_is_explained_by_the_atom_that_fails()
    {
        var network = Pipeline.Bind("""
            A: {1..50}, {}, {}, do { Pauli(37, 0.1, 0, 0); for q in 1..50 { Mz(q, r[q]); } }; for q in 1..50 { q: |0>; }
            AF ({done} and all(q in 1..50, {r[q] = 0}));
            """);

        EngineRun.OfStabilizers(network).Engine.Explain((Claim)network.Properties[0]).Lines()
            .Should().Equal("A run can end where {r[37] = 0} is false.", "One such end has r[37] = 1.");
    }

    private static List<EndAnswer> Answers(string text)
    {
        var network = Pipeline.Bind(text);
        return [.. network.Properties.Select(EngineRun.OfStabilizers(network).Answer)];
    }
}
