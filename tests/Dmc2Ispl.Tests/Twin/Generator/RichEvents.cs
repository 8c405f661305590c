using Dmc2Ispl.Language.Networks;

namespace Dmc2Ispl.Tests.Twin.Generator;

/// <summary>Writes the events of one agent that only the rich dialects have, and the macros that they call.</summary>
internal sealed class RichEvents(Dice dice, Phrases phrases, LocalEvents local, Dialect dialect)
{
    private readonly List<string> circuits = [];

    /// <summary>The tallies that some agent surely mentions.</summary>
    public SortedSet<string> Tallies { get; } = new(StringComparer.Ordinal);

    private Arithmetic Numbers => phrases.Numbers;

    /// <summary>Marks an integer as set, and gives its name. Call it after writing what the same event reads.</summary>
    public string Target(Party party)
    {
        var own = party.Integers.Intersect(Arithmetic.Names).ToList();
        return party.DefineInteger(dice.Pick<string>(own.Count > 0 && dice.Chance(0.35 * own.Count) ? own : Arithmetic.Names));
    }

    public Amount Amount(Party party) => Numbers.Any(party.Defined, party.DefinedIntegers);

    public string[] Write(Party party, string[] q)
    {
        var (one, two) = (q.Length >= 1 ? 1 : 0, q.Length >= 2 ? 1 : 0);
        var some = q[..Math.Min(q.Length, dice.Pick(1, 1, 2, 2, 3))];
        var free = local.IsClifford ? 0 : 1;
        return dice.Weigh<Func<string[]>>(
            (4, () => [Assignment(party)]),
            (2, () => [$"{(dialect.IsAboutEnds || dice.Chance(0.6) ? "flip" : "choose")}({Target(party)})"]),
            (1, () => [$"flip({Toss(party)})"]),
            (dialect.IsAboutEnds ? 4 : 1, () => [Tally(party)]),
            (6 * one, () => [Gate(party, q)]),
            (3 * one, () => [$"Me({q[0]}, {Angle(party)}, {dice.Pick("-", local.Signal(party))}, -, {local.Target(party)})"]),
            (3 * one, () => [$"Mp({Paulis(some)}, {local.Target(party)})"]),
            (2 * one, () => [$"Reset({q[0]})"]),
            (2 * one, () => [$"Prep({Phrases.List(some)}, {local.Preparation(some.Length)})"]),
            (dialect.HasSpy ? 0 : 6 * two, () => [$"Prep({q[0]}, {q[1]}, {local.Preparation(2)})"]),
            ((dialect.IsAboutEnds ? 8 : 12) * one, () => [Channel(party, q)]),
            (3 * two * free, () => [Circuit(party, q)]),
            (4 * one, () => [Macro(party, q)]),
            (one, () => [$"for i in {dice.Pick("1..0 by -1", "{0, 3}")} {{", $"Rx({q[0]}, i*pi/2)", $"S({q[0]})", "}"]))();
    }

    public string Tally(Party party)
    {
        var name = dice.Pick("tries", "tries", "cost");
        Tallies.Add(name);
        return $"tally({name}{dice.Pick("", "", ", 0.25", ", -1.5", $", {Amount(party).Phrase.Text}")})";
    }

    private string Angle(Party party) => Numbers.Angle(party, local.IsClifford);

    private string Paulis(string[] qubits) => Phrases.List(qubits.Select(qubit => $"{dice.Pick('X', 'Y', 'Z', 'Z')}({qubit})"));

    private string Assignment(Party party)
    {
        var value = Amount(party);
        var target = Target(party);
        return $"{target} := {Numbers.Within(Arithmetic.RangeOf(target), value).Text}";
    }

    private string Toss(Party party)
    {
        var probability = Numbers.Probability(party);
        return $"{local.Target(party)}, {probability}";
    }

    private string Gate(Party party, string[] q)
    {
        var free = local.IsClifford ? 0 : 1;
        return dice.Weigh<Func<string>>(
            (2, () => $"{dice.Pick("Sdg", "H", free == 0 ? "S" : "Tdg", free == 0 ? "Y" : "T")}({q[0]})"),
            (4, () => $"{dice.Pick("Phase", "Rx", "Ry", "Rz")}({q[0]}, {Angle(party)})"),
            (2, () => $"U({q[0]}, {Angle(party)}, {Angle(party)}, {phrases.Angle(local.IsClifford)})"),
            (2, () => $"inv({Gate(party, q)})"),
            (q.Length >= 2 ? 2 : 0, () => dice.Pick(
                $"SWAP({q[0]}, {q[1]})", $"CNOT({q[0]}, {q[1]})", $"ctrl({q[0]}, Y({q[1]}))")),
            (q.Length >= 2 ? 5 * free : 0, () => $"ctrl({q[0]}, {Gate(party, q[1..])})"),
            (q.Length >= 3 ? 2 * free : 0, () => $"ctrl({q[0]}, {q[1]}, {Gate(party, q[2..])})"))();
    }

    // Damping is the one channel that can make ever new pure states.
    private string Channel(Party party, string[] q) => dice.Weigh<Func<string>>(
        (5, () =>
            $"Pauli({q[0]}, {dice.Pick("0.1, 0, 0", "0, 0.2, 0.1", "0.1, 0.2, 0.7", $"{Numbers.Probability(party)}, 0, 0")})"),
        (3, () => $"Dephase({q[0]}, {Numbers.Probability(party)})"),
        (2, () => $"Depolarize({q[0]}, {Numbers.Probability(party)})"),
        (q.Length >= 2 ? 1 : 0, () => $"Depolarize({q[0]}, {q[1]}, {Numbers.Probability(party)})"),
        (local.IsClifford ? 0 : 4, () => $"Damp({q[0]}, {Numbers.Probability(party)})"))();

    /// <summary>A call of a macro of gates, which may be inverted and controlled.</summary>
    private string Circuit(Party party, string[] q)
    {
        if (circuits.Count == 0 || dice.Chance(0.5))
        {
            var body = new Party($"C{circuits.Count}(p, q, angle)");
            for (var i = dice.Between(1, 2); i > 0; i--)
                body.Lines.Add(Gate(body, [.. dice.Shuffle(["p", "q"])]));
            body.Lines.Insert(dice.Between(0, 1), $"{dice.Pick("Rz", "Ry", "Phase")}({dice.Pick("p", "q")}, angle)");
            local.Macros.Add(body);
            circuits.Add($"C{circuits.Count}");
        }
        var call = $"{dice.Pick(circuits)}({q[0]}, {q[1]}, {Angle(party)})";
        call = dice.Chance(0.6) ? $"inv({call})" : call;
        return q.Length >= 3 && dice.Chance(0.7) ? $"ctrl({q[2]}, {call})" : call;
    }

    /// <summary>A call of a new macro with an <c>if</c>, and perhaps an integer of its own.</summary>
    private string Macro(Party party, string[] q)
    {
        var (name, qubits) = ($"M{local.Macros.Count}", q.Length >= 2 ? new[] { "p", "q" } : ["p"]);
        var body = new Party($"{name}({Phrases.List(qubits)}, given, result)") { Defined = ["given"] };
        local.Macros.Add(body);
        var lines = body.Lines;
        if (dice.Chance(0.6))
        {
            lines.Add(dice.Pick("Mz(p, found)", "Me(p, 0, -, -, found)", "flip(found, 1/3)", $"Mp({Paulis(qubits)}, found)"));
            body.Define("found");
        }
        if (dice.Chance(0.4))
        {
            lines.Add(dice.Pick("flip(inner)", $"inner := {Numbers.Within(new ValueRange(0, 2), Amount(body)).Text}"));
            body.DefineInteger("inner");
        }
        lines.AddRange([$"if {local.Signal(body)} {{", Inside()]);
        lines.AddRange(dice.Pick<string[]>([], ["} else {", Inside()], [$"}} else if {local.Signal(body)} {{", Inside()]));
        lines.AddRange(["}", dice.Pick($"result := {local.Signal(body)}", $"result := {local.Signal(body)}", "Mz(p, result)")]);
        return $"{name}({Phrases.List(q[..qubits.Length])}, {local.Argument(party)}, {local.Target(party)})";

        string Inside() => dice.Weigh<Func<string>>(
            (5, () => Gate(body, [.. dice.Shuffle(qubits)])),
            (2, () => Channel(body, qubits)),
            (2, () => $"Reset({dice.Pick(qubits)})"),
            (2, () => $"Mz({dice.Pick(qubits)}, spare)"),
            (1, () => "tally(tries)"))();
    }
}
