namespace Dmc2Ispl.Tests.Twin.Generator;

/// <summary>
/// Seeded Clifford networks with Pauli noise, aimed at the stabilizer engine's shortcuts: tests that it follows in all runs at
/// once and those that make cases, noise that is certain or no group, counts that are really conjunctions or parities, variables
/// that only some runs define, and feedback from functions that are no parities. Some have errors, and some can deadlock.
/// </summary>
internal sealed class CliffordChoreography
{
    private static readonly string[] OneQubit = ["|0>", "|1>", "|+>", "|->", "|0> + (0, 1)*|1>", "{(0, 0.7071), (0.7071, 0)}"];

    private static readonly string[] TwoQubits =
        ["ghz", "w", "|0+> + |1->", "|++> - |-->", "|01> + (0, 1)*|10>", "|+1>", "{(0.5, 0), (0, 0.5), (0, 0.5), (0.5, 0)}"];

    private readonly Dice dice;
    private readonly bool isForPossibility;
    private readonly List<Role> roles;
    private readonly List<string> lines = [], everyBit = [], everyNumber = [];
    private readonly List<int[]> systems = [];
    private readonly int qubits;
    private int names, noise, draws;
    private bool hasTally;

    /// <param name="isForPossibility">For <c>Faults</c> and formulae, with <c>choose</c>; otherwise for probabilities.</param>
    public CliffordChoreography(int seed, bool isForPossibility)
    {
        dice = new(seed);
        this.isForPossibility = isForPossibility;
        roles = [.. "ABC"[..dice.Between(1, 3)].Select(name => new Role($"{name}"))];
        qubits = dice.Between(2, 4);
        lines.Add($"const fix = {{0, 1, 1, 0}}; Everyone = {{{string.Join(", ", roles.Select(role => role.Name))}}};");
        DeclareQubits();
        var heads = roles.ConvertAll(role => $"{role.Name}: {{{string.Join(", ", role.Qubits)}}}, {{}}, {{{Input(role)}}}");
        for (var step = dice.Between(5, 14); step > 0; step--)
            Step(dice.Pick(roles));
        foreach (var role in roles)
            role.Body.AddRange(role.Qubits.Where(_ => dice.Chance(0.5)).Select(qubit => $"Mz({qubit}, {NewBit(role)});"));
        lines.AddRange(roles.Select((role, i) => $"{heads[i]}, do {{\n  {string.Join("\n  ", role.Body)}\n}};"));
        lines.AddRange((isForPossibility ? Possibilities() : Queries()).Select(property => $"{property};"));
    }

    public string Text => string.Join('\n', lines);

    private void DeclareQubits()
    {
        for (var qubit = 1; qubit <= qubits; qubit += systems[^1].Length)
        {
            systems.Add(qubit < qubits && dice.Chance(0.4) ? [qubit + 1, qubit] : [qubit]);
            var state = dice.Chance(qubit == 1 ? 0.3 : 0.05) ? "?" : State(systems[^1].Length);
            lines.Add($"{string.Join(", ", systems[^1])}: {state};");
        }
        foreach (var qubit in Enumerable.Range(1, qubits))
            (dice.Chance(0.5) ? roles[0] : dice.Pick(roles)).Qubits.Add(qubit);
    }

    private string State(int size) => dice.Pick(size == 1 ? OneQubit : TwoQubits);

    private string Input(Role role) =>
        dice.Chance(0.6) ? "" : dice.Chance(0.7) ? NewBit(role) : $"{NewNumber(role, isDeclared: true)}: -1..1";

    private string NewBit(Role role)
    {
        everyBit.Add($"b{names++}");
        role.Bits.Add(everyBit[^1]);
        return everyBit[^1];
    }

    private string NewNumber(Role role, bool isDeclared = false, string range = "-1..4")
    {
        everyNumber.Add($"k{names++}");
        role.Numbers.Add(everyNumber[^1]);
        if (!isDeclared)
            role.Body.Insert(0, $"var {everyNumber[^1]}: {range};");
        return everyNumber[^1];
    }

    private string Target(Role role) => role.Bits.Count > 0 && dice.Chance(0.25) ? dice.Pick(role.Bits) : NewBit(role);

    private void Step(Role role)
    {
        if (roles.Count == 1 || dice.Chance(0.75))
        {
            var statement = Local(role, depth: 0);
            role.Body.Add(statement);
            return;
        }
        if (dice.Chance(0.1))
        {
            role.Body.Add($"announce(Everyone, {Bit(role.Bits, role.Numbers)});");
            foreach (var listener in roles.Where(other => other != role))
                listener.Body.Add($"c?({role.Name}, {NewBit(listener)});");
            return;
        }
        var peer = dice.Pick(roles.FindAll(other => other != role));
        if (role.Qubits.Count > 0 && dice.Chance(0.35))
        {
            var qubit = dice.Pick(role.Qubits);
            role.Qubits.Remove(qubit);
            peer.Qubits.Add(qubit);
            role.Body.Add($"qc!({peer.Name}, {qubit});");
            peer.Body.Add(dice.Chance(0.6) ? $"qc?({role.Name}, {qubit});" : $"qc?({role.Name}, got); Dephase(got, 0.25);");
            return;
        }
        var (sent, heard) = (Bit(role.Bits, role.Numbers), NewBit(peer));
        role.Body.Add($"c!({peer.Name}, {sent});");
        peer.Body.Add($"c?({role.Name}, {heard});");
        if (dice.Chance(0.8))
            return;
        // An answer that only some runs give. If she waits for it in others too, that is a deadlock.
        peer.Body.Add($"if {heard} {{ c!({role.Name}, {Bit(peer.Bits, peer.Numbers)}); }}");
        role.Body.Add($"if {(dice.Chance(0.8) ? sent : Bit(role.Bits, role.Numbers))} {{ c?({peer.Name}, {NewBit(role)}); }}");
        role.Bits.Remove(everyBit[^1]);
    }

    private string Local(Role role, int depth)
    {
        var (held, some) = (Math.Min(role.Qubits.Count, 1), Math.Min(role.Bits.Count, 1));
        var isFree = depth == 0 || dice.Chance(0.25) ? 1 : 0;
        return dice.Weigh<Func<string>>(
            (5 * held * isFree, () => Gate(role)),
            (noise < 4 ? 6 * held : 0, () => Channel(role)),
            (draws < 5 ? 4 * held * isFree : 0, () => Measurement(role)),
            (held * isFree, () => Preparation(role)),
            (2 * held, () => $"{dice.Pick("X", "Y", "Z")}({dice.Pick(role.Qubits)});"),
            (2 * held * some, () => $"{dice.Pick("cX", "cZ")}({dice.Pick(role.Qubits)}, {Bit(role.Bits, role.Numbers)});"),
            (draws < 5 ? 2 : 0, () => Draw(role)),
            (3 * some, () => Assignment(role)),
            (depth < 2 ? 3 * some : 0, () => Branch(role, depth)),
            (depth == 0 ? held : 0, () => Macro(role)),
            (1, () => Tally(role)))();
    }

    private string Gate(Role role)
    {
        var pair = dice.Some(role.Qubits, 2);
        if (pair is [var a, var b] && dice.Chance(0.6))
        {
            return dice.Pick(
                $"CNOT({a}, {b});", $"CNOT({a}, {b});", $"En({a}, {b});", $"SWAP({a}, {b});", $"ctrl({a}, Y({b}));",
                $"ctrl({a}, {dice.Pick("Rx", "Ry", "Rz", "Phase")}({b}, {dice.Pick("pi", "-pi", "2*pi")}));");
        }
        return dice.Pick(
            $"H({pair[0]});", $"H({pair[0]});", $"S({pair[0]});", $"inv(S({pair[0]}));",
            $"{dice.Pick("Rx", "Ry", "Rz")}({pair[0]}, {Angle(role)});", $"U({pair[0]}, {Angle(role)}, pi/2, {Angle(role)});");
    }

    private string Angle(Role role) => role.Bits.Count > 0 && dice.Chance(0.15)
        ? $"{dice.Pick([.. role.Bits, .. role.Numbers])}*pi/{dice.Between(1, 2)}"
        : $"{dice.Between(-3, 4)}*pi/2";

    private string Channel(Role role)
    {
        noise++;
        var pair = dice.Some(role.Qubits, 2);
        var chance = role.Bits.Count > 0 && dice.Chance(0.1)
            ? $"{dice.Pick(role.Bits)}/4"
            : dice.Pick("0.1", "0.1", "0.3", "0.5", "1");
        return dice.Pick(
            $"Dephase({pair[0]}, {chance});", $"Pauli({pair[0]}, {chance}, 0, 0);", $"Depolarize({pair[0]}, {chance});",
            $"Depolarize({string.Join(", ", pair)}, {chance});",
            $"Pauli({pair[0]}, {dice.Pick("0.1, 0, 0.2", "0, 0.1, 0.3", "0.7, 0.3, 0", "0.1, 0.2, 0.3", "0, 0, 0")});");
    }

    private string Measurement(Role role)
    {
        draws++;
        var some = dice.Some(role.Qubits, dice.Between(1, 3));
        var start = dice.Pick(
            $"Mz({some[0]}", $"Me({some[0]}, {Angle(role)}, {Signal()}, {Signal()}",
            $"Mp({string.Join(", ", some.Select(qubit => $"{dice.Pick("X", "Y", "Z", "Z")}({qubit})"))}");
        var call = $"{start}, {Target(role)})";
        return dice.Chance(0.3) ? $"misread({dice.Pick("0.1", "0.25", "0.5", "1", "0")}, {call});" : $"{call};";

        string Signal() => dice.Chance(0.5) ? "-" : Bit(role.Bits, role.Numbers);
    }

    private string Preparation(Role role) => dice.Some(role.Qubits, dice.Between(1, 2)) is var some && dice.Chance(0.5)
        ? $"Reset({some[0]});"
        : $"Prep({string.Join(", ", some)}, {State(some.Count)});";

    private string Draw(Role role)
    {
        draws++;
        var verb = isForPossibility && dice.Chance(0.5) ? "choose" : "flip";
        return dice.Chance(0.3) ? $"{verb}({NewNumber(role, range: dice.Pick("0..2", "-1..2"))});"
            : dice.Chance(0.5) ? $"{verb}({Target(role)});"
            : $"flip({Target(role)}, {dice.Pick("0.2", "0.5", "0.9", "0", "1")});";
    }

    private string Assignment(Role role)
    {
        var (bit, number) = (Bit(role.Bits, role.Numbers), Number(role.Bits, role.Numbers));
        return dice.Chance(0.6) ? $"{Target(role)} := {bit};"
            : role.Numbers.Count > 0 && dice.Chance(0.6) && dice.Pick(role.Numbers) is var count
                ? $"if {bit} {{ {count} := {count} + 1; }}"
            : $"{NewNumber(role)} := {number};";
    }

    private string Tally(Role role)
    {
        hasTally = true;
        if (dice.Chance(0.1))
            return "tally(cost, 1024); tally(cost, 0.01); tally(cost, -1024);";
        return $"tally(cost, {dice.Pick("1", "0.25", "-2", Number(role.Bits, role.Numbers))});";
    }

    private string Branch(Role role, int depth)
    {
        var test = Bit(role.Bits, role.Numbers);
        return dice.Chance(0.5) ? $"if {test} {{ {Arm()} }}" : $"if {test} {{ {Arm()} }} else {{ {Arm()} }}";

        // What only an arm defines is mostly left alone afterwards. Reading it may be an error.
        string Arm()
        {
            var (bits, numbers) = (role.Bits.Count, role.Numbers.Count);
            var text = string.Join(' ', Enumerable.Range(0, dice.Between(1, 2)).Select(_ => Local(role, depth + 1)));
            if (dice.Chance(0.9))
                role.Bits.RemoveRange(bits, role.Bits.Count - bits);
            role.Numbers.RemoveRange(numbers, role.Numbers.Count - numbers);
            return text;
        }
    }

    private string Macro(Role role)
    {
        var name = $"Macro{names++}";
        var arm = dice.Pick("X(q);", "H(q);", "Dephase(q, 0.2);", "Dephase(q, 1);", "m := !m;");
        lines.Add($"{name}(q, out) = do {{ {dice.Pick("Mz(q, m)", "flip(m, 0.3)")}; flip(n); if m {{ {arm} }} out := m * n; }};");
        return $"{name}({dice.Pick(role.Qubits)}, {NewBit(role)});";
    }

    private string Bit(List<string> bits, List<string> numbers, int depth = 0) => bits.Count == 0 ? dice.Pick("0", "1")
        : depth > 1 || dice.Chance(0.45) ? dice.Pick("", "!") + dice.Pick(bits)
        : dice.Chance(0.65)
            ? $"({Bit(bits, numbers, depth + 1)} {dice.Pick("+", "+", "*", "or", "=")} {Bit(bits, numbers, depth + 1)})"
        : $"({Number(bits, numbers)} {dice.Pick("=", "!=", ">", "<=")} {dice.Between(0, 3)})";

    private string Number(List<string> bits, List<string> numbers)
    {
        var terms = Enumerable.Range(0, dice.Between(2, 3)).Select(_ => Bit(bits, [], depth: 2)).ToList();
        var count = $"count(i in 1..1, {terms[0]}){string.Concat(terms.Skip(1).Select(term => $" + {term}"))}";
        return numbers.Count > 0 && dice.Chance(0.5) && dice.Pick(numbers) is var k
            ? dice.Pick(k, k, $"{k} + {terms[0]}", $"2 - {k}", $"2 div {k}", $"fix[{k}]", $"{k}*{terms[0]}")
            : dice.Pick(count, count, $"({count}) mod 2", $"fix[{count}]");
    }

    private string Formula(int depth = 0) => depth > 1 || dice.Chance(0.35) ? Atom() : dice.Pick(
        $"({Formula(depth + 1)} and {Formula(depth + 1)})", $"({Formula(depth + 1)} and {Formula(depth + 1)} and {Atom()})",
        $"({Formula(depth + 1)} or {Formula(depth + 1)})", $"({Formula(depth + 1)} -> {Atom()})", $"!{Formula(depth + 1)}");

    private string Atom() => dice.Weigh<Func<string>>(
        (everyBit.Count > 0 ? 14 : 0, () => $"{{{Bit(everyBit, everyNumber)}}}"),
        (1, () => dice.Pick("{done}", $"{{A has {dice.Between(1, qubits)}}}")),
        (isForPossibility ? 6 : 0, () => $"{dice.Pick("", "!")}{QubitAtom()}"))();

    private string QubitAtom()
    {
        var system = dice.Chance(0.8) ? dice.Pick(systems) : [.. dice.Some(systems, 2).SelectMany(each => each)];
        var now = dice.Chance(0.6) ? [.. system] : dice.Some(Enumerable.Range(1, qubits), system.Length);
        var side = system.Length > 2 || dice.Chance(0.6) ? $"init({string.Join(", ", system)})" : State(system.Length);
        return $"{{{string.Join(", ", now)} = {side}}}";
    }

    private string Given() => dice.Chance(0.5) ? "" : $" given {Formula(depth: 1)}";

    private IEnumerable<string> Queries()
    {
        yield return $"P=? [{Formula()}]";
        yield return $"P=? [{Formula()}{Given()}]";
        yield return $"Fidelity=? [{QubitAtom()}{Given()}]";
        yield return $"Fidelity=? [{QubitAtom()}]";
        if (hasTally)
            yield return $"Mean=? [cost{Given()}]";
        if (everyBit.Count == 0)
            yield break;
        yield return $"Mean=? [{dice.Pick("", "1/3*", "0.5 - ")}({Number(everyBit, everyNumber)}){Given()}]";
        foreach (var guesser in roles.Select(role => role.Name).Concat(dice.Chance(0.2) ? ["Everyone"] : []))
        {
            var secrets = dice.Some([.. everyBit, .. everyNumber], dice.Between(1, 2));
            if (everyNumber.Count > 0 && dice.Chance(0.2))
                secrets = [$"({dice.Pick([.. everyNumber])}/10 + {dice.Pick([.. everyNumber])}/10)*10"];
            yield return $"Guess=? [{guesser}, {string.Join(", ", secrets)}{Given()}]";
        }
    }

    private IEnumerable<string> Possibilities() =>
    [
        .. Enumerable.Range(0, 4).Select(_ => $"Faults=? [{Formula()} and {Formula(depth: 1)}]"),
        dice.Pick(
            $"AF ({{done}} and {Formula()})", $"AG ({{done}} and {Atom()} -> {Formula()})", $"!EF ({{done}} and {Formula()})"),
        dice.Pick(
            $"EF ({{done}} and {Formula()})", $"EG (!{{done}} or {Formula()})", $"AF {{done}} and !AF ({{done}} and {Atom()})"),
        .. dice.Chance(0.3) ? ["AG !{deadlock}"] : Array.Empty<string>(),
    ];

    private sealed record Role(string Name)
    {
        public List<int> Qubits { get; } = [];

        /// <summary>Those that she may read.</summary>
        public List<string> Bits { get; } = [];

        public List<string> Numbers { get; } = [];

        public List<string> Body { get; } = [];
    }
}
