namespace Dmc2Ispl.Tests.Twin.Generator;

/// <summary>
/// A short random protocol of Alice and Bob with Eve, aimed at the shortcuts for attackers: messages under tests, variables that
/// are set twice or never, ranges that differ by branch, goals that an unfinished run meets, qubits received by name, rare
/// events, loops and announcements. Eve's own messages are unconditional, so a plain attack is defined too.
/// </summary>
internal sealed class RandomDuel
{
    private const int MostQubitMessages = 3;

    private static readonly string[] Honest = ["Alice", "Bob"], Everyone = ["Alice", "Bob", "Eve"];

    private readonly Dice dice;
    private readonly bool hasQubits, hasTests;
    private readonly Dictionary<string, List<string>> lines = [], bits = [];
    private readonly Dictionary<string, List<(int Number, string Name)>> qubits = [];
    private readonly List<string> mentioned = ["a", "b"];
    private readonly string? guess;
    private string? observed;
    private int names, qubitMessages;

    public RandomDuel(int seed, bool hasQubits)
    {
        (dice, this.hasQubits) = (new(seed), hasQubits);
        hasTests = dice.Chance(0.4);
        foreach (var (index, agent) in Everyone.Index())
        {
            lines[agent] = [];
            bits[agent] = [$"{"abe"[index]}"];
            qubits[agent] = hasQubits ? [(index + 1, $"{index + 1}")] : [];
        }
        if (hasQubits && dice.Chance(0.6))
            Intercept();
        for (var left = observed is null ? dice.Between(2, 5) : dice.Between(0, 2); left > 0; left--)
        {
            foreach (var agent in Everyone.Where(_ => dice.Chance(0.6)))
                Act(agent);
            Talk();
        }
        foreach (var agent in Honest)
        {
            foreach (var (_, name) in qubits[agent].Where(_ => dice.Chance(0.7)))
                lines[agent].Add($"if {dice.Pick(bits[agent])} {{ H({name}); }} Mz({name}, {NewBit(agent)});");
        }
        if (dice.Chance(0.6))
        {
            lines["Eve"].Add($"c!(Alice, {Value("Eve")});");
            lines["Alice"].Add($"c?(Eve, {guess = NewBit("Alice")});");
        }
        var states = observed is not null && dice.Chance(0.8)
            ? "1, 2, 3: |000>;"
            : dice.Pick("1, 2, 3: |000>;", "1, 2, 3: |0+1>;", "1, 2: ghz; 3: |0>;", "1, 3: ghz; 2: |+>;", "1: ?; 2, 3: |00>;");
        Text = string.Concat(Everyone.Select((agent, index) =>
            $"{agent}: {{{(hasQubits ? index + 1 : "")}}}, {{}}, {{{"abe"[index]}}}, "
            + $"do {{ {string.Join(' ', lines[agent])} }};\n"))
            + (hasQubits ? $"{states}\n" : "") + "All = {Alice, Bob, Eve};\n";
    }

    /// <summary>It has no query.</summary>
    public string Text { get; }

    public string Statistics =>
        observed is not null && dice.Chance(0.8) ? observed : string.Join(", ", Enumerable.Range(0, dice.Between(1, 3))
        .Select(_ => dice.Chance(0.6) ? dice.Pick(mentioned) : $"{dice.Pick(mentioned)} != {dice.Pick(mentioned)}"));

    public string Formula() => dice.Between(0, 9) switch
    {
        < 3 => Atom(),
        < 7 => $"{Atom()} and {Atom()}",
        7 => $"({Atom()} or {Atom()})",
        8 => $"({Atom()} -> {Atom()})",
        _ when hasQubits && dice.Chance(0.4) => $"{{done}} and {{{dice.Pick(Honest)} has {dice.Between(1, 3)}}}",
        _ => $"{Atom()} and {dice.Pick("{done}", "{deadlock}", $"!{Atom()}")}",
    };

    private string Atom() => guess is not null && dice.Chance(0.4) ? $"{{{guess} = {dice.Pick("a", "a", "b")}}}" :
        $"{{{dice.Pick(mentioned[^Math.Min(4, mentioned.Count)..])} {dice.Pick("=", "!=")} "
        + $"{dice.Pick(["0", "1", "e", "a", "b", .. mentioned])}}}";

    private string NewBit(string agent)
    {
        var name = $"v{names++}";
        bits[agent].Add(name);
        if (agent != "Eve")
            mentioned.Add(name);
        return name;
    }

    private string Value(string agent) =>
        dice.Chance(0.5) ? dice.Pick(bits[agent]) : $"{dice.Pick(bits[agent])} {dice.Pick("+", "*")} {dice.Pick(bits[agent])}";

    private void Act(string agent)
    {
        var value = Value(agent);
        var qubit = qubits[agent].Count > 0 ? dice.Pick(qubits[agent]).Name : null;
        lines[agent].Add(dice.Between(qubit is null ? 7 : 0, 11) switch
        {
            0 or 1 => $"if {value} {{ {dice.Pick("H", "X", "S")}({qubit}); }} Ry({qubit}, {dice.Pick("0", "0.7", "pi/4")});",
            2 => $"{dice.Pick("H", "T")}({qubit}); cX({qubit}, {value});",
            3 => $"{dice.Pick("Depolarize", "Damp", "Dephase")}({qubit}, {dice.Pick("0.1", "0.3", "1e-4")});",
            4 => $"Mz({qubit}, {NewBit(agent)});",
            5 when qubits[agent] is [var first, var second, ..] => $"CNOT({first.Name}, {second.Name});",
            5 or 6 => $"cX({qubit}, {value}); if {Value(agent)} {{ H({qubit}); }}",
            7 or 8 => $"flip({NewBit(agent)}, {dice.Pick("1/2", "1/2", "1/4", "1e-3")});",
            9 when bits[agent].Count > 1 => $"{dice.Pick(bits[agent][1..])} := {value};",
            10 when agent != "Eve" && dice.Chance(0.2) && $"w{names++}" is var again =>
                $"{again} := {value}; while {again} {{ flip({again}, {dice.Pick("1e-3", "1")}); }}",
            _ => $"{NewBit(agent)} := {value};",
        });
    }

    // One round of key distribution, on a line that may be noiseless, noisy, lossy or tapped.
    private void Intercept()
    {
        var (x, y, result, turn) =
            (NewBit("Alice"), NewBit("Bob"), NewBit("Bob"), dice.Pick("H(1);", "Ry(1, 1);", "H(1); S(1);"));
        var noise = dice.Pick(
            "", "", "Depolarize(1, 0.1);", "Damp(1, 0.2);", "Dephase(1, 1e-7);", "Ry(1, 0.3);", "ctrl(1, Ry(3, 1));");
        lines["Alice"].Add($"flip({x}); {dice.Pick($"cX(1, a); if {x}", "if a")} {{ {turn} }} qc!(Eve, 1);");
        lines["Eve"].Add($"qc?(Alice, 1); {noise} qc!(Bob, 1);");
        lines["Bob"].Add($"qc?(Eve, 1); flip({y}); if {y} {{ H(1); }} Mz(1, {result});");
        observed = $"{x}, {y}, {dice.Pick($"a != {result}", $"a, {result}")}";
        if (dice.Chance(0.3))
        {
            var arrived = NewBit("Bob");
            lines["Eve"].Add($"flip(through, {dice.Pick("0.8", "0.4", "1e-3")}); c!(Bob, through);");
            lines["Bob"].Add($"c?(Eve, {arrived}); {result} := {result} * {arrived};");
            observed += $", {arrived}";
        }
        if (dice.Chance(0.7))
        {
            lines["Bob"].Add(dice.Chance(0.7) ? $"c!(Alice, {y});" : "");
            lines["Alice"].Add($"{(lines["Bob"][^1] == "" ? "" : "c?(Bob, his);")} c!(Eve, {x});");
            lines["Eve"].Add($"c?(Alice, {NewBit("Eve")});");
        }
        qubits["Alice"].Clear();
        qubitMessages += 2;
    }

    private void Talk()
    {
        var pair = dice.Chance(0.8) ? dice.Shuffle([dice.Pick(Honest), "Eve"]) : dice.Shuffle(Honest);
        var (from, to) = (pair[0], pair[1]);
        if (qubits[from].Count > 0 && qubitMessages < MostQubitMessages && dice.Chance(0.6))
        {
            var qubit = dice.Pick(qubits[from]);
            var name = dice.Chance(0.25) ? $"q{names++}" : $"{qubit.Number}";
            qubitMessages++;
            qubits[from].Remove(qubit);
            qubits[to].Add((qubit.Number, name));
            lines[from].Add($"qc!({to}, {qubit.Name});");
            lines[to].Add($"qc?({from}, {name});");
        }
        else if (hasQubits && dice.Chance(0.1))
        {
            lines[from].Add($"announce(All, {Value(from)});");
            foreach (var listener in Everyone.Where(each => each != from))
                lines[listener].Add($"c?({from}, {NewBit(listener)});");
        }
        else
        {
            Tell(from, to);
        }
    }

    private void Tell(string from, string to)
    {
        var (send, test) = ($"c!({to}, {Value(from)});", Value(to));
        lines[from].Add(hasTests && from != "Eve" && dice.Chance(0.4) ? $"if {Value(from)} {{ {send} }}" : send);
        var bit = NewBit(to);
        var receive = $"c?({from}, {bit});";
        lines[to].Add(!hasTests || to == "Eve" ? receive : dice.Between(0, 5) switch
        {
            0 or 1 => $"{bit} := 0; if {test} {{ {receive} }}",
            2 => $"var k{bit}: 0..2; if {test} {{ {receive} }} else {{ c?({from}, k{bit}); {bit} := k{bit} = 2; }}",
            _ => receive,
        });
    }
}
