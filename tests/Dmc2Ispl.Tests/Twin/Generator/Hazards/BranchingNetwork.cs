using static Dmc2Ispl.Tests.Twin.Generator.Hazards.RandomGates;

namespace Dmc2Ispl.Tests.Twin.Generator.Hazards;

/// <summary>
/// A sends qubit 2 to B if a coin says so. She also measures a parity of the qubits 1, 3 and 4, whose outcome is certain, and so
/// leaves their state as it is. Only the amplitudes show that the other outcome never comes.
/// </summary>
internal static class BranchingNetwork
{
    /// <summary>Follows the test of the branch that no run takes.</summary>
    public const string Never = "-- never";

    public static HazardNetwork Write(Dice dice, bool hasImpossibleBranch)
    {
        var parity = dice.Pick(0, 1, 1, 1);
        var (state, measurement) = dice.Pick(
            ($"|0{parity}0> + |1{1 - parity}1>", "Mp(Z(1), Z(3), c)"),
            ($"|000> {"+-"[parity]} |111>", "Mp(X(1), X(3), X(4), c)"),
            ($"|+{"+-"[parity]}0> + (0, 1)*|-{"-+"[parity]}1>", "Mp(X(1), X(3), c)"),
            ($"|{parity}00> + |{parity}11>", "Mz(1, c)"),
            ($"|{"+-"[parity]}01> - |{"+-"[parity]}10>", "Me(1, 0, -, -, c)"));
        var sent = dice.Between(0, 1);
        var isReturned = dice.Chance(0.3);
        var received = dice.Pick("2", "q");

        // The parity over three qubits needs them all with A, so B then works with a fifth.
        var holdsAll = measurement.Contains("X(4)", StringComparison.Ordinal);
        var own = holdsAll ? 5 : 4;
        string[] alice =
        [
            dice.Pick("flip(a)", "flip(a)", "flip(a, 0.2)", "H(2); Mz(2, a)"),
            dice.Chance(0.15) ? dice.Gate(2) : "",
            "c!(B, a)",
            $"if a = {sent} {Block("qc!(B, 2)")} else {Block(dice.Gate(2), "kept := 1")}",
            measurement,
            hasImpossibleBranch ? $"if c != {parity} {Never}\n{Block(Error(dice, sent))}" : "",
            dice.Chance(0.2) ? $"if a != {sent} {Block(dice.Gate([1, 2]))}" : "",
            isReturned ? $"if a = {sent} {Block("qc?(B, 2)")} {dice.Gate(2)}" : "",
        ];
        string[] borrowing =
        [
            $"qc?(A, {received})",
            dice.Pick($"En({received}, {own})", $"CNOT({received}, {own})", dice.Entangler([2, own]), $"H({received})"),
            dice.Chance(0.3) ? $"Mz({received}, seen)" : "",
            isReturned ? $"qc!(A, {received})" : "",
        ];
        var bob = Block("c?(A, b)", $"if b = {sent} {Block(borrowing)}");
        var declarations = $$"""
            A: {1, 2, 3{{(holdsAll ? ", 4" : "")}}}, {}, {}, do {{Block(["var k: 0..2", .. alice])}};
            B: {{{own}}}, {}, {}, do {{bob}};
            1, 3, 4: {{state}};
            2: {{dice.Pick("|0>", "|0>", "|0>", "|0>", "|1>", "|+>", "?")}};
            {{(holdsAll ? "5: |+>;" : "")}}

            """;
        return new(declarations, Properties(dice, parity));
    }

    // Some are errors whenever they are reached, and some only where the qubit has been sent.
    private static string Error(Dice dice, int sent) => dice.Weigh(
        (8, dice.Pick("X(2)", "Y(2)", "H(2)", "Ry(2, 1)")),
        (2, dice.Entangler(dice.Shuffle([1, 2]))),
        (1, "Mz(2, lost)"),
        (1, "cX(1, kept)"),
        (1, "k := 3 + a"),
        (1, $"Rz(3, 1/(a - {sent}))"),
        (1, "Dephase(1, 2 + a)"));

    private static List<string> Properties(Dice dice, int parity)
    {
        const string Unchanged = "{1, 3, 4 = init(1, 3, 4)}";
        return
        [
            "P=? [{B has 2}]",
            $"AG {Unchanged}",
            $"AF ({{done}} and {Unchanged})",
            $"AG ({{a = {dice.Between(0, 1)}}} -> {Unchanged})",
            $"EF K({dice.Pick("A", "B")}, !{Unchanged})",
            $"{dice.Pick("AG", "AF AG", "EF AG")} {{2 = {dice.Pick("init(2)", "|0>", "|+>")}}}",
            $"AF K(B, {{c = {parity}}})",
            "AG ({B has 2} -> K(A, !{A has 2}))",
            $"P=? [{{c = {parity}}}]",
            $"Fidelity=? [{Unchanged}]",
            $"Fidelity=? [{{2 = init(2)}} given {{b = {dice.Between(0, 1)}}}]",
        ];
    }
}
