using static Dmc2Ispl.Tests.Twin.Generator.Hazards.RandomGates;

namespace Dmc2Ispl.Tests.Twin.Generator.Hazards;

/// <summary>
/// A coin picks one of a few pure states and the sign of a tally, and gates then spread the state over all qubits. The states
/// weighted by the tally add up to an operator that is not positive, so no mixture of vectors stands for it.
/// </summary>
internal static class SignedTallies
{
    public static HazardNetwork Write(Dice dice)
    {
        var width = dice.Pick(4, 5, 5, 5);
        var coin = dice.Weigh((5, "Ry(0, pi/2); Mz(0, b)"), (1, "Rx(0, pi/2); Mz(0, b)"), (1, "flip(b)"), (1, "flip(b, 0.3)"));
        var amount = dice.Pick("1 - 2*b", "1 - 2*b", "2*b - 1", "b - 1/2", "3 - 6*b", "2 - 3*b");
        var mark = dice.Pick("cX(1, b); H(1)", "cX(1, b); H(1)", "H(1); cZ(1, b)", "Ry(1, (1 - 2*b)*pi/2)", "cX(1, b)");
        var mix = Enumerable.Range(0, dice.Pick(2, 3, 3)).SelectMany(_ => Layer(dice, width));
        string[] events =
        [
            coin,
            .. dice.Shuffle([$"tally(t, {amount})", mark]),
            dice.Chance(0.2) ? $"Dephase({dice.Between(1, width)}, 0.1)" : "",
            "Mix()",
            dice.Chance(0.15) ? dice.Gate(dice.Between(1, width)) : "",
            dice.Chance(0.85) ? "inv(Mix())" : "",
            dice.Pick("H(1); Mz(1, m)", "Me(1, 0, -, -, m)", "Ry(1, 1); Mz(1, m)"),
        ];
        var first = coin.Contains("Mz", StringComparison.Ordinal) ? 0 : 1;
        return new(
            $$"""
            Mix() = do {{Block(mix)}};
            A: {{{first}}..{{width}}}, {}, {}, do {{Block(events)}};
            for i in {{first}}..{{width}} { i: |0>; }

            """,
            ["Mean=? [t given {m = 0}]", "Mean=? [t given {m = 1}]", "Mean=? [t]", "P=? [{m = 0}]"]);
    }

    private static List<string> Layer(Dice dice, int width) =>
    [
        .. Enumerable.Range(2, width - 1)
            .SelectMany(qubit => new[] { $"Ry({qubit}, {dice.Between(3, 29)}/10)", $"En(1, {qubit})" }),
        .. Enumerable.Range(2, width - 2).Select(qubit => $"CNOT({qubit}, {qubit + 1})"),
    ];
}
