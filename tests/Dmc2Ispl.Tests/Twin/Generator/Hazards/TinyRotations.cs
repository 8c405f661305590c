using static Dmc2Ispl.Tests.Twin.Generator.Hazards.RandomGates;

namespace Dmc2Ispl.Tests.Twin.Generator.Hazards;

/// <summary>
/// The qubits 1 and 2 are entangled by an amplitude just above the tolerance, and all that is then done to qubit 3 is undone.
/// Whoever scales the faint part up to a unit vector scales its rounding up too.
/// </summary>
internal static class TinyRotations
{
    public static HazardNetwork Write(Dice dice)
    {
        var axis = dice.Pick("Ry", "Ry", "Rx");
        string[] faint = [$"{axis}(1, {dice.Pick("2e-8", "2e-8", "3e-8", "5e-8", "2e-7")})", "CNOT(1, 2)"];
        List<string> detour =
        [
            $"{axis}(1, {dice.Between(5, 25)}/10)",
            dice.Entangler([1, 3]),
            .. Enumerable.Range(0, dice.Between(1, 2)).Select(_ => dice.Rotation(3)),
        ];
        // These keep qubit 3 in use until the others have had their last gate.
        var idle = dice.Pick<int[]>([1, 2], [1, 2], [1, 2], [2, 1])
            .SelectMany(other => Enumerable.Repeat(dice.Entangler([3, other]), 2));
        string[] events = [.. faint, .. detour, .. Inverse(detour), .. idle, .. dice.Chance(0.2) ? Inverse(faint) : []];
        return new(
            $"A: {{1, 2, 3}}, {{}}, {{}}, do {Block(events)};\n1: |0>;\n2: |0>;\n3: {dice.Pick("?", "?", "|0> + 2*|1>")};\n",
            [
                "AF AG {3 = init(3)}",
                "AG {3 = init(3)}",
                "AF AG {1 = |0>}",
                "AF ({done} and {1, 2, 3 = init(1, 2, 3)})",
                "Fidelity=? [{3 = init(3)}]",
            ]);
    }
}
