using Dmc2Ispl.Engines.StateSpace.Models;
using Dmc2Ispl.Export.Ispl;
using Dmc2Ispl.Mathematics.Diagrams;
using Dmc2Ispl.Tests.Support;

namespace Dmc2Ispl.Tests.Export.Ispl;

/// <summary>Networks at the edges of what ISPL can say, in the real MCMAS and in both encodings.</summary>
public class UnusualNetworkTests
{
    [McmasTheory]
    [InlineData("A: {1}, {}, {}, {Me(1, 0, -, -, s)}; 1: |0>;", "", 3)]
    [InlineData("A: {}, {}, {a}, {}; {a = 0}; K(A, {a = 0}) or K(A, {a = 1}); AG EX {done};", "FTT", 2)]
    [InlineData("A: {}, {}, {}, {}; 1: |0>; 2, 3: ghz; {1 = |0>}; {2 = |0>}; EG {done}; EF {deadlock};", "TFTF", 1)]
    [InlineData("A: {}, {}, {}, {}; true; false; !false; K(A, true); all(i in 1..0, false); any(i in 1..0, true);", "TFTTTF", 1)]
    [InlineData("A: {}, {}, {}, {c?(B, x)}; B: {}, {}, {}, {c?(A, y)}; EG {deadlock}; AF {done}; AX false;", "TFF", 1)]
    [InlineData("A: {}, {}, {}, do { while 1 { } }; B: {}, {}, {}, do { x := 1; }; AF {x = 1}; EF {x = 1};", "FT", 2)]
    [InlineData("A: {}, {}, {}, do { flip(x); }; Pmax=? [F {x = 1}]; EF {x = 1}; Pmin=? [F {x = 0}]; AF {x = 1};", "TF", 3)]
    [InlineData("A: {}, {}, {}, do { flip(x); }; Pmax=? [F {x = 1}];", "", 3)]
    public void Empty_parts_and_idle_agents_are_valid(string text, string verdicts, int count) => Check(text, verdicts, count);

    [McmasTheory]
    [InlineData("1: |0>; {1 = |0>}; AX {1 = |1>};", "TF")]
    [InlineData("G = {}; {done}; {deadlock}; GK(G, false); !GCK(G, false);", "TFTF")]
    public void A_network_with_no_agent_is_valid(string text, string verdicts) => Check(text, verdicts, 1);

    [McmasFact]
    public void Names_that_flatten_alike_stay_apart() => Check(
        """
        P[1]: {}, {}, {}, do { s[1] := 1; s_1 := 0; s1 := 1; s_1_ := 0; c!(P_1, s[1]); c!(P1, s_1); };
        P_1: {}, {}, {}, do { c?(P[1], x); };
        P1: {}, {}, {_u}, do { c?(P[1], y); };
        AF ({s[1] = 1} and {s_1 = 0} and {s1 = 1} and {s_1_ = 0} and {x = 1} and {y = 0});
        K(P1, {_u = 0}) or K(P1, {_u = 1});
        K(P_1, {_u = 0}) or K(P_1, {_u = 1});
        """,
        "TTF",
        14);

    [McmasFact]
    public void Names_of_the_generated_model_are_free_to_use() => Check(
        """
        e: {1, 2}, {}, {zero, undef}, do { cX(1, zero); Other(1, skip); qc!(init, 2); c!(init, undef); };
        init: {}, {}, {held, wait, e_1, idle}, do { qc?(e, qubit2); c?(e, q2); cZ(qubit2, q2); };
        Other(q, out) = do { Mz(q, out); };
        1: |0>; 2: |+>;
        Agent = {e, init};
        AF {skip = zero};
        AF GCK(Agent, {q2 = undef});
        AF {2 = |+>} and AF AG {2 = |+>};
        """,
        "TTF",
        384);

    [McmasFact]
    public void Names_outside_ascii_are_spelt_out() => Check(
        """
        Zoë: {}, {}, {α}, {c!(Zou00EB, α)};
        Zou00EB: {}, {}, {u03B1}, {c?(Zoë, β)};
        AF {β = α};
        K(Zoë, {α = 0}) ∨ K(Zoë, {α = 1});
        K(Zou00EB, {α = 0}) ∨ K(Zou00EB, {α = 1});
        """,
        "TTF",
        8);

    [McmasFact]
    public void Odd_names_and_a_bit_spelt_like_a_qubit_name_stay_apart() => Check(
        """
        N[-1][2]: {1}, {}, {2nd}, do { qc!(N_m1_2, 1); c!(N_m1_2, 2nd); };
        N_m1_2: {}, {}, {}, do { qc?(N[-1][2], x); c?(N[-1][2], x); cX(x, x); };
        1: |0>;
        {2nd = 1} -> AF {1 = |1>};
        AF {1 = |1>};
        """,
        "TF",
        8);

    // The Environment must know a, and which qubit `it` is, to know which outcomes are possible.
    [McmasFact]
    public void An_outcome_that_depends_on_a_local_state_is_never_impossible() => Check(
        """
        A: {1, 2}, {}, {a}, do { if a { qc!(B, 1); } else { qc!(B, 2); } };
        B: {}, {}, {b}, do { qc?(A, it); t := b + 1; Me(it, 0, -, t, r); };
        1: |+>; 2: |->;
        AF {r = a + b};
        AG EX true;
        """,
        "TT",
        20);

    [McmasFact]
    public void A_macro_tells_its_agent_what_the_quantum_state_decided() => Check(
        """
        Look(p, q, c, x, y) = do { cX(q, c); Mz(p, x); Mz(q, y); };
        A: {1}, {}, {a}, do { cX(1, a); qc!(B, 1); };
        B: {2}, {}, {b}, do { qc?(A, it); Look(it, 2, b, x, y); };
        1: |0>; 2: |0>;
        AF ({x = a} and {y = b});
        AX AX (K(B, {a = 0}) or K(B, {a = 1}));
        AF (K(B, {a = 0}) or K(B, {a = 1}));
        """,
        "TFT",
        16);

    [McmasFact]
    public void A_long_parity_in_a_formula_stays_short()
    {
        var text = """
            A: {}, {}, {a, b}, do { for i in 1..71 { s[i] := a; } };
            AF {sum(i in 1..71, s[i]) = a};
            EF {sum(i in 1..70, s[i]) + a * b = 1};
            AF {sum(i in 1..70, s[i]) + a * b = 0};
            {sum(i in 1..70, s[i]) = 0};
            AF {sum(i in 1..9, s[i]) = a};
            """;
        Check(text, "TFFFT", 288, "-d", "1");
        RealMcmas.IsplOf(Pipeline.ModelOf(text), IsplEncoding.Agents).Length.Should().BeLessThan(200_000);
    }

    // a + b * (a + b * (... 0)) with an even number of levels is a where b is 0, and 0 where b is 1.
    [McmasFact]
    public void A_deeply_nested_parity_does_not_double_at_each_level()
    {
        var nested = string.Concat(Enumerable.Repeat("a + b * (", 60)) + "0" + new string(')', 60);
        Check($"A: {{}}, {{}}, {{a, b}}, {{}}; {{{nested} = a * !b}}; {{{nested} = a}};", "TF", 4);
    }

    [McmasFact]
    public void A_step_that_reads_a_long_parity_is_not_listed_case_by_case()
    {
        var text = """
            A: {1}, {}, {a[1..10]}, do { cX(1, sum(i in 1..10, a[i])); Mz(1, r); };
            1: |0>;
            AF {r = sum(i in 1..10, a[i])};
            """;
        Check(text, "T", 3 * 1024);
        foreach (var encoding in Enum.GetValues<IsplEncoding>())
            RealMcmas.IsplOf(Pipeline.ModelOf(text), encoding).Length.Should().BeLessThan(30_000);
    }

    [McmasFact]
    public void A_very_long_chain_does_not_overflow_the_stack_of_mcmas() =>
        Check("A: {}, {}, {a}, {}; all(i in 1..30000, true);", "T", 2);

    internal static void Check(string text, string verdicts, int count, params string[] flags) =>
        Check(Pipeline.ModelOf(text), verdicts, count, flags);

    private static void Check(Model model, string verdicts, int count, params string[] flags)
    {
        model.Space.Reachable.Count().Should().Be(count);
        foreach (var encoding in Enum.GetValues<IsplEncoding>())
        {
            var report = RealMcmas.Run(model, encoding, flags);
            string.Concat(report.Verdicts.Select(holds => holds ? 'T' : 'F'))
                .Should().Be(verdicts, "the encoding is {0}", encoding);
            report.States.Should().Be($"{count}", "the encoding is {0}", encoding);
        }
    }
}
