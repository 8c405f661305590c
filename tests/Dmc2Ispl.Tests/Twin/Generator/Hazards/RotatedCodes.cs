using static Dmc2Ispl.Tests.Twin.Generator.Hazards.RandomGates;

namespace Dmc2Ispl.Tests.Twin.Generator.Hazards;

/// <summary>
/// A repetition code whose qubits pass through noise and are then corrected by majority. In the reference every qubit is in the
/// Z basis, where no amplitudes cancel. Its tiny values must come out the same with the qubits in other bases.
/// </summary>
internal static class RotatedCodes
{
    /// <summary>Gates that change nothing, but make the network other than Clifford, so that another engine takes it.</summary>
    public const string Detour = "T(1); Tdg(1)";

    private static readonly Basis Z = new('Z', 'X', "|0>", "#, 0, 0");

    private static readonly Basis[] Bases =
        [new('X', 'Z', "|+>", "0, 0, #"), new('Y', 'Z', "|0> + (0, 1)*|1>", "0, 0, #"), new('X', 'Y', "|+>", "0, #, 0"), Z];

    public static HazardNetwork Write(Dice dice)
    {
        var distance = dice.Pick(5, 7, 9, 11);
        var qubits = Enumerable.Range(1, distance).ToList();
        var exponent = dice.Between(3, 7);
        var rates = qubits.ConvertAll(_ => $"{dice.Between(1, 9)}e-{exponent}");
        var isUniform = dice.Chance(0.5);
        var common = dice.Pick(Bases[..^1]);
        var bases = qubits.ConvertAll(_ => isUniform ? common : dice.Pick(Bases));
        var (isSent, tested) = (dice.Chance(0.5), dice.Pick(qubits));
        var detour = dice.Chance(0.7) ? $"{Detour}; " : "";
        var silent = $"all(q in 1..{distance - 1}, {{s[q] = 0}})";
        string[] queries =
        [
            "P=? [{fail}]",
            $"P=? [{{fail}} given {silent}]",
            $"P=? [all(q in 1..{distance - 1}, {{s[q] = 1}})]",
            $"P=? [{{s[{dice.Between(1, distance - 1)}] = 1}} given {{fail}}]",
        ];
        return new(In(qubit => bases[qubit - 1]), In(_ => Z));

        SplitFile In(Func<int, Basis> basis)
        {
            var noise = qubits.Select(q =>
                $"{(q == 1 ? detour : "")}Pauli({q}, {basis(q).Noise.Replace("#", rates[q - 1], StringComparison.Ordinal)})");
            string[] decoding =
            [
                .. qubits.SkipLast(1).Select(q => $"Mp({basis(q).Check}({q}), {basis(q + 1).Check}({q + 1}), s[{q}])"),
                "e[1] := 0",
                $"for q in 2..{distance} {Block("e[q] := e[q - 1] + s[q - 1]")}",
                $"big := count(q in 1..{distance}, e[q]) > {distance}/2",
                .. qubits.Select(q => $"if e[{q}] + big {Block($"{basis(q).Flip}({q})")}"),
                $"Mp({basis(tested).Check}({tested}), fail)",
            ];
            var all = $"1..{distance}";
            var agents = isSent
                ? $"A: {{{all}}}, {{}}, {{}}, do {Block([.. noise, $"qc!(B, {all})"])};\n"
                    + $"B: {{}}, {{}}, {{}}, do {Block([$"qc?(A, {all})", .. decoding])};\n"
                : $"A: {{{all}}}, {{}}, {{}}, do {Block([.. noise, .. decoding])};\n";
            return new(agents + string.Concat(qubits.Select(q => $"{q}: {basis(q).Start};\n")), queries);
        }
    }

    /// <summary>One check of two qubits, again and again, where each error that it finds is put right.</summary>
    public static HazardNetwork RepeatedCheck(Dice dice)
    {
        var (rounds, rate) = (dice.Between(3, 14), $"{dice.Between(1, 9)}e-{dice.Between(3, 10)}");
        var always = $"all(i in 1..{rounds}, {{s[i] = 1}})";
        string[] queries = [$"P=? [{always}]", $"P=? [{{last}} given {always}]", $"Mean=? [found given {always}]"];
        return new(In(dice.Pick(Bases[..^1]), dice.Pick(Bases)), In(Z, Z));

        SplitFile In(Basis first, Basis second)
        {
            var round = Block(
                $"Pauli(1, {first.Noise.Replace("#", rate, StringComparison.Ordinal)})",
                $"Mp({first.Check}(1), {second.Check}(2), s[i])", $"if s[i] {Block($"{first.Flip}(1)", "tally(found)")}");
            var events = Block(
                Detour, $"for i in 1..{rounds} {round}", $"Pauli(1, {first.Noise.Replace("#", "0.3", StringComparison.Ordinal)})",
                $"Mp({first.Check}(1), last)");
            return new($"A: {{1, 2}}, {{}}, {{}}, do {events};\n1: {first.Start};\n2: {second.Start};\n", queries);
        }
    }

    /// <param name="Check">The Pauli that is +1 on <paramref name="Start"/>.</param>
    /// <param name="Flip">The Pauli that the noise applies.</param>
    /// <param name="Noise">The probabilities of X, Y and Z, with # for the rate.</param>
    private sealed record Basis(char Check, char Flip, string Start, string Noise);
}
