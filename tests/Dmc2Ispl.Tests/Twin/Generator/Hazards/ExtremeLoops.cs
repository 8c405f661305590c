using System.Numerics;
using static System.FormattableString;
using static Dmc2Ispl.Tests.Twin.Generator.Hazards.RandomGates;

namespace Dmc2Ispl.Tests.Twin.Generator.Hazards;

/// <summary>Loops that are left at once or very rarely, each put into a random network of end queries.</summary>
internal static class ExtremeLoops
{
    private const int Spare = HostNetwork.FirstSpareQubit;

    public static HazardNetwork LeftAtOnce(Dice dice)
    {
        var host = new HostNetwork(dice);
        var exit = dice.Pick(
            $"Mz({Spare}, again)",
            $"Mz({Spare}, again)",
            $"H({Spare}); Me({Spare}, 0, -, -, again)",
            $"Ry({Spare}, 0.7); Ry({Spare}, -0.7); Mz({Spare}, again)",
            $"H({Spare}); Mp(X({Spare}), again)",
            "flip(again, 0)",
            "again := 0");
        var work = host.Held.Count == 0 || dice.Chance(0.4) ? "" : $"{dice.Pick("H", "T", "X", "Reset")}({dice.Pick(host.Held)})";
        var loop = $"entered := 0; again := 1; while again {Block("entered := 1", work, "tally(passes)", exit)}";
        return new(
            host.With(loop, exit.Contains($"{Spare}", StringComparison.Ordinal) ? 1 : 0),
            ["Mean=? [passes given {entered = 1}]", "P=? [{entered = 1}]", .. host.Queries]);
    }

    /// <summary>The reference has one channel in place of the loop: the sum of the geometric series over its rounds.</summary>
    public static HazardNetwork LeftRarely(Dice dice)
    {
        var host = new HostNetwork(dice);
        var exponent = dice.Between(8, 18);
        var (round, whole) = host.Held.Count > 0 && dice.Chance(0.5)
            ? RepeatedChannel(dice, dice.Pick(host.Held), Math.Pow(10, -exponent))
            : ("tally(passes, rarity)", "tally(passes)");
        var isIdle = round.StartsWith("tally", StringComparison.Ordinal);
        var (loop, spareQubits, hasKnownMean) = isIdle && dice.Chance(0.5) ? WithMemory(dice, exponent) : Memoryless(dice, round);
        List<string> queries = ["P=? [{left = 1}]", .. host.Queries];
        if (isIdle && hasKnownMean)
            queries.Add("Mean=? [passes]");
        return new(
            new SplitFile($"const rarity = 1e-{exponent};\n" + host.With($"left := 0; {loop}", spareQubits), queries),
            new SplitFile(host.With($"left := 1; {whole};", 0), queries));
    }

    // Each round is the last with probability rarity.
    private static (string Loop, int SpareQubits, bool HasKnownMean) Memoryless(Dice dice, string round)
    {
        const string Angle = "2*asin(sqrt(rarity))";
        var (exit, spareQubits) = dice.Weigh(
            (1, ("flip(left, rarity)", 0)),
            (1, ("flip(nearly, sqrt(rarity)); if nearly { flip(left, sqrt(rarity)); }", 0)),
            (1, ($"Ry({Spare}, {Angle}); Mz({Spare}, left)", 1)),
            (3, ($"H({Spare}); Rz({Spare}, {Angle}); H({Spare}); Mz({Spare}, left)", 1)),
            (1, ($"H({Spare}); Dephase({Spare}, rarity); H({Spare}); Mz({Spare}, left)", 1)));
        return ($"while !left {Block(round, exit)}", spareQubits, true);
    }

    // The chance to leave depends on the rounds before, so all that is known is that the loop ends.
    private static (string Loop, int SpareQubits, bool HasKnownMean) WithMemory(Dice dice, int exponent)
    {
        var heads = (int)(exponent * Math.Log2(10)) + dice.Between(0, 7);
        var turn = dice.Pick($"H({Spare})", $"Ry({Spare}, 1)", $"X({Spare})");
        var inARow = Block(turn, "flip(head)", "row := (row + 1)*head", $"left := row = {heads}");
        var leaking = Block(turn, $"ctrl({Spare}, Rx({Spare + 1}, 2*sqrt(rarity)))", $"Mz({Spare + 1}, left)");
        return dice.Chance(0.4)
            ? ($"var row: 0..{heads}; row := 0; while !left {inARow}", 1, false)
            : ($"while !left {leaking}", 2, false);
    }

    // A round multiplies a coherence by z, so the loop multiplies it by p z/(1 - (1 - p) z). No form below subtracts near 1.
    private static (string Round, string Whole) RepeatedChannel(Dice dice, string qubit, double p)
    {
        var ratio = dice.Pick(0.25, 1, 3);
        var rate = ratio * p;
        var turned = p / new Complex(p - (2 * Math.Pow(Math.Sin(rate / 2), 2)), -Math.Sin(rate));
        return dice.Pick(
            (Invariant($"Dephase({qubit}, {ratio}*rarity/2)"), Invariant($"Dephase({qubit}, {Loss(rate) / 2:R})")),
            (Invariant($"Depolarize({qubit}, {ratio}*rarity)"), Invariant($"Depolarize({qubit}, {Loss(rate):R})")),
            ($"X({qubit})", Invariant($"Pauli({qubit}, {1 / (2 - p):R}, 0, 0)")),
            (Invariant($"Rz({qubit}, {ratio}*rarity)"),
                Invariant($"Rz({qubit}, {turned.Phase:R}); Dephase({qubit}, {(1 - turned.Magnitude) / 2:R})")));

        double Loss(double perRound) => perRound / (p + perRound - (p * perRound));
    }
}
