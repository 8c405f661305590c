using Dmc2Ispl.Frontend.Binding.Constants;

namespace Dmc2Ispl.Tests.Frontend.Binding;

/// <summary>
/// A file may use any word of the language as a name of its own, and then means what it would with any other name.
/// </summary>
public class UnreservedWordTests
{
    private const string Plain = "plain";

    private static readonly string[] Files =
    [
        "#(q, b) = do { H(q); cZ(q, b); }; M(q) = {#(q, 1)}; A: {1}, {}, {a}, do { #(1, a); M(1); }; 1: |0>; AF {1 = |0>};",
        "A: {1}, {}, {}, do { Mz(1, #); # := # * !#; if # { X(1); } while # = 1 { flip(#); } c!(B, #); }; "
            + "B: {}, {}, {#[1]}, {c?(A, #[2])}; 1: ?; EF {#}; AF {A.# != #[1] + #[2]}; Pmax=? [F {# = 0}];",
        "const # = 2; A: {1, #}, {}, {}, do { for i in 1..# { Rz(#, #*pi/8); } if # > 1 { Prep(#, #*|0> + |1>); } }; "
            + "#: ?; 1: |0>; {1 = #}; {#, 1 = 1, #}; {A has #}; Pmin=? [F true] expect #/2;",
        "#: {1}, {}, {a}, {qc!(B, 1), c!(B, a)}; B: {}, {}, {}, {qc?(#, 1), c?(#, b)}; 1: ?; AF K(#, {#.a = b}); {# has 1};",
        "for i in 1..2 { #[i]: {}, {}, {}, {}; } # = {#[1..2]}; GK(#, K(#[1], true));",
        "M(#) = {Rz(1, #), H(#)}; N(#) = {Prep(1, #)}; A: {1}, {}, {}, do { for # in 1..1 { M(#); } N(|1>); }; 1: ?; "
            + "all(# in 1..1, {# = init(#)});",
        "A: {1}, {}, {}, {qc!(B, 1)}; B: {}, {}, {}, {H(#), qc?(A, #)}; 1: ?;",
    ];

    public static TheoryData<string> Words =>
    [
        "Entropy", "KeyRate", "keeping", "rushing", "entangled", "classical",
        "var", "count", "div", "mod", "by", "steps", "include", "qasm", "given", "w", "W", "P", "Mean", "Fidelity", "Guess",
        "Attack", "Sdg", "Tdg", "Phase", "U", "inv", "ctrl", "Mp", "Reset", "Pauli", "Dephase", "Depolarize", "Damp", "tally",
        "and", "or", "Rmin", "werner", "int", "wait", "select", "on", "after", "clock", "halt", "tick", "time", "inf",
        "fair", "LTL", "recall", "announce", "G", "Fairness",
        .. NumberFunctions.Names,
    ];

    [Theory, MemberData(nameof(Words))]
    public void A_word_can_be_a_macro_a_bit_a_constant_an_agent_a_group_a_parameter_or_a_qubit(string word)
    {
        foreach (var file in Files)
            Meaning(file, word).Should().Equal(Meaning(file, Plain).Select(line => line.Replace(Plain, word)), file);
    }

    private static List<string> Meaning(string file, string word)
    {
        var result = Loading.Load(file.Replace("#", word));
        result.Diagnostics.Should().BeEmpty(file);
        var network = result.Value;
        return
        [
            .. network.Agents.SelectMany(agent => agent.Instructions).Select(step => $"{step.Text} {network.Show(step.Event)}"),
            .. network.Formulae.Select(property => $"{property.Text} {network.Show(property.Formula)}"),
        ];
    }
}
