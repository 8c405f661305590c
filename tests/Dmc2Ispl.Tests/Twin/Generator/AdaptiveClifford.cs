namespace Dmc2Ispl.Tests.Twin.Generator;

/// <summary>A small Clifford network with loops, tests and choices, and with formulae that hold atoms about its qubits.</summary>
internal static class AdaptiveClifford
{
    public static RandomNetwork Generate(int seed)
    {
        var dice = new Dice(seed);
        List<string> undone = [];
        var body = string.Join('\n', Enumerable.Range(0, dice.Between(2, 6)).Select(_ => Statement(depth: 2)));
        string[] single = ["?", "?", "|0>", "|->", "|0> + (0, 1)*|1>"];
        var pair = dice.Pick("?", "ghz", "|01>", "|01> - (0, 1)*|10>");
        string[] atoms =
        [
            "1 = init(1)", $"{dice.Between(1, 3)} = init(1)", "2, 3 = init(2, 3)", "3, 2 = init(2, 3)", "1, 2, 3 = init(1, 2, 3)",
            $"{dice.Between(1, 3)} = {dice.Pick(single[2..])}", "2, 3 = ghz",
        ];
        return new(
            $$"""
            Lab: {1..3}, {}, {a}, do { b := 0;
            {{body}}
            {{string.Join(' ', Enumerable.Reverse(undone).Select(gate => $"inv({gate});"))}} };
            1: {{dice.Pick(single)}};
            2, 3: {{pair}};
            EF ({{string.Join(" or ", dice.Some(atoms, 4).Select(atom => $"{{{atom}}}"))}});

            """,
            IsRisky: false);

        string Statement(int depth)
        {
            var (q, bit) = (dice.Shuffle([1, 2, 3]), dice.Pick("a", "b"));
            var pauli = () => dice.Pick('X', 'Y', 'Z');
            return dice.Weigh<Func<string>>(
                (5, () => Gate(depth, dice.Pick(
                    $"H({q[0]})", $"S({q[0]})", $"Sdg({q[0]})", $"Y({q[0]})", $"Ry({q[0]}, pi/2)", $"CNOT({q[0]}, {q[1]})",
                    $"En({q[0]}, {q[1]})", $"SWAP({q[0]}, {q[1]})", $"ctrl({q[0]}, Y({q[1]}))"))),
                (4, () => dice.Pick($"Pauli({q[0]}, 0.1, 0, 0);", $"Dephase({q[0]}, 0.1);", $"Pauli({q[0]}, 0, 0.1, 0);")),
                (2, () => $"misread({dice.Pick("0", "0.1")}, Mp({pauli()}({q[0]}), {pauli()}({q[1]}), {bit}));"),
                (1, () => dice.Pick($"Mz({q[0]}, {bit});", $"Me({q[0]}, {dice.Between(0, 3)}*pi/2, a, b, {bit});")),
                (1, () => dice.Pick($"Reset({q[0]});", $"Prep({q[0]}, {q[1]}, ghz);", $"choose({bit});", $"cZ({q[0]}, {bit});")),
                (depth, () => $"if {bit} {{ {Statement(depth - 1)} }}"),
                (depth, () =>
                    $"while {bit} {{ {Statement(0)} {Statement(0)} {dice.Pick($"flip({bit})", $"Mz({q[0]}, {bit})")}; }}"))();
        }

        // The gates that always run are undone at the end, so that qubits often come back to where they began.
        string Gate(int depth, string gate)
        {
            if (depth == 2)
                undone.Add(gate);
            return $"{gate};";
        }
    }
}
