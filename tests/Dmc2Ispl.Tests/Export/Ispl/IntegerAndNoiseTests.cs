using Dmc2Ispl.Export.Ispl;
using Dmc2Ispl.Tests.Support;

namespace Dmc2Ispl.Tests.Export.Ispl;

/// <summary>Integers, hidden outcomes and tests inside macros, in the real MCMAS and in both encodings.</summary>
public class IntegerAndNoiseTests
{
    [McmasTheory]
    [InlineData("0..2", 0, 3)]
    [InlineData("3..3", 3, 1)]
    [InlineData("-5..-1", -2, 5)]
    [InlineData("-1..0", -1, 2)]
    [InlineData("2..3", 3, 2)]
    [InlineData("-128..126", -128, 255)]
    [InlineData("-150..150", -3, 301)]
    [InlineData("999999998..1000000000", 999999999, 3)]
    public void Any_range_is_counted_exactly(string range, int member, int size) => Check(
        $$"""
        A: {}, {}, {k: {{range}}}, do { c!(B, k); };
        B: {}, {}, {}, do { var j: {{range}}; c?(A, j); };
        AF {j = k};
        {k = {{member}}} -> AF K(B, {k = {{member}}});
        {k = {{member}}} -> AG {j != {{member}} + 1};
        """,
        "TTF",
        2 * size);

    [McmasFact]
    public void A_wide_range_costs_only_the_values_that_occur() => Check(
        """
        A: {}, {}, {}, do { var n: -32768..32767; var d: -1..1; choose(d); n := 30000*d; c!(B, n); };
        B: {}, {}, {}, do { var m: -32768..32767; c?(A, m); };
        AF {m = n}; EF K(B, {d = -1}); EF {m = 29999}; EF {m div 7 = -4286};
        """,
        "TTFT",
        10);

    [McmasFact]
    public void An_angle_or_a_chance_may_hang_on_an_integer() => Check(
        """
        A: {1}, {}, {k: 0..2}, do { Ry(1, k*pi/2); Pauli(1, k/2, 0, 0); Mz(1, m); };
        1: |0>;
        {k != 1} -> AF {m = 0}; {k = 1} -> EF {m = 0} and EF {m = 1}; AF {m = 0};
        """,
        "TTF",
        13);

    [McmasTheory]
    [InlineData("Reset(1)")]
    [InlineData("Prep(1, |0>)")]
    [InlineData("Damp(1, 1)")]
    public void Nobody_sees_how_a_qubit_was_discarded(string discard) => Check(
        $$"""
        A: {1, 2}, {}, {}, do { {{discard}}; tally(t); };
        1, 2: ghz;
        AF ({2 = |0>} or {2 = |1>}); EF {2 = |1>}; EF K(A, {2 = |1>}); AF K(A, {1 = |0>});
        Mean=? [t];
        """,
        "TTFT",
        5);

    // In |0> the macro reads nothing, and in |1> it reads y. She must offer one action for both.
    [McmasFact]
    public void What_a_macro_reads_may_hang_on_its_measurement() => Check(
        """
        A: {1}, {}, {y}, do { Pauli(1, 0.5, 0, 0); Copy(1, y, x); };
        Copy(q, from, to) = do { Mz(q, m); if m { to := from; } else { to := 0; } };
        1: |0>;
        AF {done}; AG ({x = 1} -> {y = 1} and {1 = |1>}); {y = 1} -> AF {x = 1};
        """,
        "TTF",
        10);

    [McmasFact]
    public void A_long_count_is_arithmetic()
    {
        const string Text = """
            A: {}, {}, {k: -1..1}, do { for i in 1..12 { flip(s[i]); } };
            EF {count(i in 1..12, s[i]) = 11 + k};
            EF {count(i in 1..12, s[i]) > 12 - k*k};
            AF {count(i in 1..11, s[i] != s[i + 1]) <= 11 and k > -2};
            EF {count(i in 1..11, s[i] != s[i + 1]) = 11 and !(count(i in 1..12, s[i]) = 6)};
            AG {count(i in 1..12, s[i]) >= 0};
            """;
        Check(Text, "TFTFF", 3 * 8191);
        RealMcmas.IsplOf(Pipeline.ModelOf(Text), IsplEncoding.Agents).Should().Contain("A_.s_1 + A_.s_2 + ");
    }

    [McmasFact]
    public void A_file_of_end_queries_alone_is_a_model_with_comments()
    {
        const string Text = "A: {1}, {}, {}, do { Dephase(1, 0.1); }; 1: |+>; Fidelity=? [{1 = |+>}]; P=? [{done}];";
        Check(Text, "", 3);
        RealMcmas.IsplOf(Pipeline.ModelOf(Text), IsplEncoding.Compact).Should()
            .Contain("-- Left out, as ISPL has no probabilities: Fidelity=? [{1 = |+>}]\n");
    }

    private static void Check(string text, string verdicts, int count) => UnusualNetworkTests.Check(text, verdicts, count);
}
