using static Dmc2Ispl.Tests.Twin.Generator.Hazards.RandomGates;

namespace Dmc2Ispl.Tests.Twin.Generator.Hazards;

/// <summary>Eve serves A in an endless loop and sets no variable, so all that she learns is in where she has been.</summary>
internal static class LoopingGuessers
{
    /// <summary>How many of her messages A takes depends on the secret.</summary>
    public static HazardNetwork AtSeveralPlaces(Dice dice)
    {
        var round = Enumerable.Range(0, dice.Between(1, 3))
            .SelectMany(_ => new[] { $"c!(A, {dice.Between(0, 1)})", dice.Pick("Z(1)", "Z(1)", "S(1)", dice.Gate(1), "") })
            .ToList();
        var talk = Enumerable.Range(0, dice.Between(1, 3)).Select(_ => dice.Weigh(
            (4, $"if {dice.Pick("s", "!s", "s*t", "s + t", "s + noise")} {Block("c?(Eve, x)")}"),
            (1, $"flip(more, 0.2); while more*s {Block("c?(Eve, x)", "flip(more, 0.2)")}"),
            (1, "c?(Eve, x)")));
        return new(
            $$"""
            A: {}, {}, {s, t}, do {{Block(["flip(noise, 0.2)", .. talk])}};
            Eve: {1}, {}, {}, do { while 1 {{Block(round)}} };
            1: {{dice.Pick("|0>", "|0>", "|+>")}};

            """,
            ["Guess=? [Eve, s]", $"Guess=? [Eve, {dice.Pick("s, t", "s + t", "s given {t = 1}")}]"]);
    }

    /// <summary>Which qubits A lends her, and how often, depends on the secret and on coins.</summary>
    public static HazardNetwork WithQubitNames(Dice dice)
    {
        var lending = dice.Pick(
            Lend(1),
            $"if s {Block(Lend(1))} else {Block(Lend(2))}",
            $"flip(noise, 0.2); if s + noise {Block(Lend(1))} else {Block(Lend(2))}",
            $"{Lend(1)}; if s {Block(Lend(2))}");
        var rate = dice.Pick("0.1", "0.2", "0.1 + 0.2*s");
        string[] alice = [dice.Pick($"flip(more, {rate})", "more := 1"), $"while more {Block(lending, $"flip(more, {rate})")}"];
        string[] round = ["qc?(A, q)", dice.Pick("", "Z(q)", "H(q)", "CNOT(q, 3)"), "qc!(A, q)"];
        return new(
            $$"""
            A: {1, 2}, {}, {s}, do {{Block(alice)}};
            Eve: {3}, {}, {}, do { while 1 {{Block(round)}} };
            1, 2, 3: |0{{dice.Pick('0', '1', '+')}}0>;

            """,
            ["Guess=? [Eve, s]"]);

        static string Lend(int qubit) => $"qc!(Eve, {qubit}); qc?(Eve, {qubit})";
    }
}
