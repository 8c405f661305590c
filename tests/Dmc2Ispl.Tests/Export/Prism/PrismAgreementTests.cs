using System.Globalization;
using Dmc2Ispl.Engines.StateSpace.Exploration;
using Dmc2Ispl.Language.Properties;
using Dmc2Ispl.Mathematics.Markov;
using Dmc2Ispl.Tests.Agreement;
using Dmc2Ispl.Tests.Support;
using Dmc2Ispl.Tests.Twin.Generator;

namespace Dmc2Ispl.Tests.Export.Prism;

/// <summary>Each run starts a Java machine, so there are few by default.</summary>
public class PrismAgreementTests
{
    public static TheoryData<string> Cases => KnownCase.Paths("probability");

    [PrismTheory, MemberData(nameof(Cases))]
    public void Prism_gives_the_known_values_and_count(string path)
    {
        var known = KnownCase.At(path);
        var right = known.Results.Where(result => result is not ("T" or "F"))
            .Select(each => double.Parse(each, CultureInfo.InvariantCulture));
        Pipeline.ModelOf(known.Text).ShouldAgreeWithPrism(RealPrism.Exact)
            .Should().Equal(right, (a, b) => Math.Abs(a - b) <= 1e-9);
    }

    [PrismTheory]
    [InlineData(Dialect.Full)]
    [InlineData(Dialect.Rich)]
    internal void Prism_agrees_on_random_networks(Dialect dialect) => Trials.OnValid(dialect, Trials.Count(1), trial =>
    {
        // Every formula of the file becomes two queries, so that all its atoms and operators are put to the test.
        var queries = trial.Network.Formulae.SelectMany(
            _ => Enum.GetValues<Extreme>(),
            (each, extreme) => new ReachabilityQuery(extreme, each.Formula, null, each.Text, each.Span));
        Explorer.Explore(trial.Network with { Properties = [.. queries] }, new()).Value
            .ShouldAgreeWithPrism(RealPrism.Explicit);
    });

    [PrismFact]
    public void No_name_clashes_with_a_word_of_prism_or_with_another_name() => Pipeline.ModelOf("""
        module: {1}, {}, {init}, do { H(1); Mz(1, pc); Mz(1, q1); c!(qs1, pc); };
        qs1: {}, {}, {}, do { c?(module, on_1); flip(α, 1/3); };
        a: {}, {}, {}, do { flip(b_c, 1e-7); };
        a_b: {}, {}, {}, do { choose(c); };
        1: |0>;
        Pmax=? [F {on_1 + α + b_c + c = 1} and {init = 1} and K(qs1, {q1 = 1})];
        Pmin=? [F {init = 0} or {α = 1}];
        Pmin=? [F {b_c = 1}];
        """).ShouldAgreeWithPrism(RealPrism.Explicit).Should().Equal([0.5, 1.0 / 3, 1e-7], (a, b) => Math.Abs(a - b) <= 1e-12);

    [PrismFact]
    public void Integers_and_noise_keep_their_meaning() => Pipeline.ModelOf("""
        Alice: {1}, {}, {k: -2..1}, do {
            var n: -30000..30000; n := 10000*k; Damp(1, (k + 3)/5); tally(t); Mz(1, m); c!(Bob, k); };
        Bob: {}, {}, {}, do { var j: -2..1; var pick: -1..1; c?(Alice, j); choose(pick); };
        1: |1>;
        Pmax=? [F {m = 0} and {n < 0} and {pick = j}];
        Pmin=? [F {m = 0} and K(Bob, {n div 10000 = j})];
        Pmax=? [F {m = 0} and {n div 7 = -2858} and {pick*j - count(i in 1..2, j < i - 2) != 2*m}];
        """).ShouldAgreeWithPrism(RealPrism.Exact).Should().Equal([0.4, 0.2, 0.2], (a, b) => Math.Abs(a - b) <= 1e-12);

    // From x = 1 a run may come to the start with x = 0. If the scheduler could raise x again there, she would win for sure.
    [PrismFact]
    public void A_run_from_one_start_to_another_keeps_its_inputs() => Pipeline.ModelOf("""
        Alice: {1}, {1}, {x}, do { while x { Round(1, x); } };
        Round(q, x) = do { H(q); Mz(q, m); x := 0; };
        1: |0>;
        Pmax=? [F {1 = |1>}];
        """).ShouldAgreeWithPrism(RealPrism.Explicit).Should().Equal(0.5);

    [PrismFact]
    public void A_network_in_which_nothing_changes_has_one_state() =>
        Pipeline.ModelOf("A: {}, {}, {}, {c!(B, 1)}; B: {}, {}, {}, {c!(A, 1)}; Pmin=? [F {deadlock}];")
            .ShouldAgreeWithPrism(RealPrism.Explicit).Should().Equal(1);
}
