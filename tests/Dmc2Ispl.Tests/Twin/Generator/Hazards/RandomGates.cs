namespace Dmc2Ispl.Tests.Twin.Generator.Hazards;

/// <summary>Gates as statements, each of which <c>inv</c> takes.</summary>
internal static class RandomGates
{
    public static string Rotation(this Dice dice, int qubit) =>
        $"{dice.Pick("Ry", "Ry", "Rx", "Rz")}({qubit}, {dice.Between(3, 29)}/10)";

    public static string Gate(this Dice dice, int qubit) =>
        dice.Chance(0.5) ? dice.Rotation(qubit) : $"{dice.Pick("H", "X", "Y", "Z", "S", "T")}({qubit})";

    public static string Gate(this Dice dice, IReadOnlyList<int> qubits) =>
        qubits.Count > 1 && dice.Chance(0.5) ? dice.Entangler(dice.Some(qubits, 2)) : dice.Gate(dice.Pick(qubits));

    public static string Entangler(this Dice dice, IReadOnlyList<int> pair) =>
        $"{dice.Pick("CNOT", "CNOT", "En")}({Phrases.List(pair)})";

    public static IEnumerable<string> Inverse(IEnumerable<string> gates) => gates.Reverse().Select(gate => $"inv({gate})");

    /// <summary>Joins statements, and leaves out the empty ones.</summary>
    public static string Block(params IEnumerable<string> statements)
    {
        var closed = statements.Where(each => each != "").Select(each => each.EndsWith('}') ? $"{each} " : $"{each}; ");
        return $"{{ {string.Concat(closed)}}}";
    }
}
