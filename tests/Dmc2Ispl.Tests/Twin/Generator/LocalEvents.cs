namespace Dmc2Ispl.Tests.Twin.Generator;

/// <summary>Writes random events that one agent does by herself, and the macros that they call.</summary>
internal sealed class LocalEvents(Dice dice, Phrases phrases, Dialect dialect)
{
    private readonly string[] bitNames = dice.Chance(0.3)
        ? ["pc", "gc", "q1", "qs1", "Action", "none", "Other", "end", "true", "and", "if", "_x", "undefined", "F"]
        : ["a", "b", "c", "r", "s1", "s2", "s3", "t", "u", "w", "x1", "x2"];

    // End queries need no finite model.
    private readonly bool loopsMayWander = dialect == Dialect.Ends && dice.Chance(0.5);

    // Each takes two qubits, an angle, a bit to read and a bit to set.
    private readonly List<string> patterns = [];

    /// <summary>Each has its parameters as part of its name.</summary>
    public List<Party> Macros { get; } = [];

    public RichEvents Rich => field ??= new(dice, phrases, this, dialect);

    public bool InLoop { get; set; }

    /// <summary>Whether only Clifford operations may be written, which can make only finitely many states in a loop.</summary>
    public bool IsClifford => InLoop && !loopsMayWander;

    // The twin of the end queries would go round a loop for too long.
    private string Steepest => dialect.IsAboutEnds ? ", 0.6" : ", 0.999";

    private int Choice => dialect.IsAboutEnds ? 0 : 1;

    private int Full => dialect == Dialect.Paper ? 0 : 1;

    /// <summary>Marks a bit as set, and gives its name. Call it after writing what the same event reads.</summary>
    public string Target(Party party)
    {
        var unused = bitNames.Except(party.Bits).ToList();
        var again = unused.Count == 0 || (party.Bits.Count > 0 && dice.Chance(Full * (InLoop ? 0.7 : 0.2)));
        return party.Define(dice.Pick(again ? party.Bits : unused));
    }

    public string Signal(Party party) => phrases.Bits(party.Defined, 2, party.DefinedIntegers).Text;

    /// <summary>A signal with no exclusive or, which would be an error where its parameter stands in arithmetic.</summary>
    public string Argument(Party party) => phrases.Bits(party.Defined, dialect.IsRich ? 0 : 2, party.DefinedIntegers).Text;

    /// <summary>Its number, or a name that she has for it.</summary>
    public string Spell(Party party, int qubit) =>
        party.Names.FirstOrDefault(name => name.Value == qubit).Key is { } name && dice.Chance(0.8) ? name : $"{qubit}";

    public void Write(Party party) => Write(party, [.. dice.Shuffle(party.Held).Select(qubit => Spell(party, qubit))]);

    /// <summary>Writes an event on the first of these qubits or on none. Every local event of the paper needs a qubit.</summary>
    public void Write(Party party, string[] q)
    {
        if (q.Length == 0 && dialect == Dialect.Paper)
            return;
        if (dialect.IsRich && dice.Chance(0.6))
        {
            party.Lines.AddRange(Rich.Write(party, q));
            return;
        }
        var (one, two, three) = (q.Length >= 1 ? 1 : 0, q.Length >= 2 ? 1 : 0, q.Length >= 3 && !IsClifford ? 1 : 0);
        party.Lines.AddRange(dice.Weigh<Func<string[]>>(
            (6 * one, () =>
                [$"Me({q[0]}, {phrases.Angle(IsClifford)}, {Dependency(party)}, {Dependency(party)}, {Target(party)})"]),
            (4 * one, () => [$"{dice.Pick("cX", "cZ")}({q[0]}, {Signal(party)})"]),
            (7 * two, () => [$"En({q[0]}, {q[1]})"]),
            (IsClifford ? 0 : 4 * two,
                () => [$"{Macro()}({q[0]}, {q[1]}, {phrases.Angle(false)}, {Argument(party)}, {Target(party)})"]),
            (4 * one * Full, () => [Gate(q[0], IsClifford)]),
            (4 * two * Full, () => [$"{dice.Pick("CNOT", "CNOT", "SWAP")}({q[0]}, {q[1]})"]),
            (4 * three * Full, () => [$"CCX({q[0]}, {q[1]}, {q[2]})"]),
            (2 * one * Full, () => [$"Mz({q[0]}, {Target(party)})"]),
            (2 * one * Full, () => [$"Mz({q[0]}, {Target(party)})", $"Prep({q[0]}, {Preparation(1)})"]),
            (2 * Full, () => [Assignment(party)]),
            (Full * Choice, () => [$"choose({Target(party)})"]),
            (2 * Full, () => [Flip(Target(party))]))());
    }

    /// <summary>An event that sets this bit, and may set it either way.</summary>
    public string[] Toss(Party party, string bit)
    {
        var qubit = party.Held.Count > 0 ? Spell(party, dice.Pick(party.Held)) : null;
        var events = dice.Weigh<string[]>(
            (3, [Flip(bit)]),
            (2 * Choice, [$"choose({bit})"]),
            (qubit is null ? 0 : 2, [$"H({qubit})", $"Mz({qubit}, {bit})"]),
            (qubit is null ? 0 : 1, [$"Me({qubit}, {phrases.Angle(true)}, -, -, {bit})"]),
            (1, [$"{bit} := {Signal(party)}"]));
        party.Define(bit);
        return events;
    }

    public string Preparation(int qubits) =>
        IsClifford ? phrases.Ket(qubits) : dice.Chance(0.2 * Choice) ? "?" : phrases.State(qubits);

    private string Dependency(Party party) => dice.Chance(party.Defined.IsEmpty ? 0.9 : 0.5) ? "-" : Signal(party);

    private string Assignment(Party party)
    {
        var value = Signal(party);
        return $"{Target(party)} := {value}";
    }

    private string Flip(string bit) =>
        $"flip({bit}{dice.Pick("", "", "", ", 1/3", ", 0.25", ", 0.9", Steepest, ", 0", ", 1")})";

    private string Gate(string qubit, bool clifford) => dice.Chance(0.65)
        ? $"{dice.Pick("H", "H", "X", "Y", "Z", "S", clifford ? "S" : "T")}({qubit})"
        : $"{dice.Pick("Rx", "Ry", "Rz")}({qubit}, {phrases.Angle(clifford)})";

    private string Macro()
    {
        if (patterns.Count > 0 && dice.Chance(0.4))
            return dice.Pick(patterns);
        List<string> events = [];
        List<string> readable = ["given"];
        for (var i = dice.Between(1, 3); i >= 0; i--)
        {
            var (p, q) = dice.Pick(("p", "q"), ("q", "p"));
            var signal = phrases.Bits(readable).Text;
            var passed = dialect.IsRich ? dice.Pick(readable) : signal;
            var angle = dice.Pick("angle", "-angle", "0", "angle + pi/2");
            // The last event sets the parameter, and the others may set a local bit.
            var target = i == 0 ? "result" : $"local{i}";
            var written = dice.Weigh(
                (3, $"Me({p}, {angle}, {dice.Pick("-", signal)}, {dice.Pick("-", "-", signal)}, {target})"),
                (patterns.Count > 0 ? 2 : 0, $"{patterns.FirstOrDefault()}({p}, {q}, {angle}, {passed}, {target})"),
                (Full, $"Mz({p}, {target})"),
                (Full, Flip(target)),
                (Full, $"{target} := {signal}"),
                (i == 0 ? 0 : 4, $"En({p}, {q})"),
                (i == 0 ? 0 : 3, $"{dice.Pick("cX", "cZ")}({p}, {signal})"),
                (i == 0 ? 0 : 2 * Full, Gate(p, false)));
            events.Add(written);
            if (written.Contains(target, StringComparison.Ordinal))
                readable.Add(target);
        }
        patterns.Add($"J{patterns.Count}");
        Macros.Add(new($"{patterns[^1]}(p, q, angle, given, result)"));
        Macros[^1].Lines.AddRange(events);
        return patterns[^1];
    }
}
