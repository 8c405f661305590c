using System.Text;

namespace Dmc2Ispl.Tests.Twin.Generator;

internal enum Dialect
{
    /// <summary>The paper's language: lists of its own events, macros and formulae.</summary>
    Paper,

    /// <summary>Control flow, gates and queries too.</summary>
    Full,

    /// <summary>The full language, with one statement that is an error in some networks and not in others.</summary>
    Risky,
}

/// <summary>
/// A small random DMC file. Most have tens or hundreds of configurations, and a few have too many for the twin. None has
/// infinitely many. One that is not <paramref name="IsRisky"/> is valid.
/// </summary>
internal sealed record RandomNetwork(string Text, bool IsRisky)
{
    /// <param name="spelledOut">Writes the same network with <c>do</c> blocks for lists, and with every parenthesis.</param>
    public static RandomNetwork Generate(int seed, Dialect dialect, bool spelledOut = false)
    {
        var dice = new Dice((seed * 3) + (int)dialect);
        var phrases = new Phrases(dice, spelledOut);
        var local = new LocalEvents(dice, phrases, dialect);
        string[] names = dice.Chance(0.3)
            ? ["A", "E", "K", "Environment", "Agent", "U", "AF", "for", "_1", "a_b"]
            : ["Alice", "Bob", "Carol", "Dave"];
        var parties = dice.Some(names, dice.Pick(1, 2, 2, 2, 2, 3, 3, 3, 4)).ConvertAll(name => new Party(name));
        var qubits = dice.Some(Enumerable.Range(0, 12), dice.Pick(1, 2, 3, 3, 4, 4, 4, 5, 5, 6));
        var states = InitialStates(dice, phrases, qubits);
        Endow(dice, local, parties, qubits);
        var choreography = new Choreography(dice, phrases, local, dialect, qubits);
        choreography.Write(parties);

        string[] groups = ["All", dice.Pick("Some", "G", "Groups")];
        var formulae = new RandomFormulae(dice, phrases, parties, groups, states)
        {
            MentionsDeadlock = dice.Chance(choreography.MayDeadlock ? 0.6 : 0.1),
        };
        List<string> declarations =
        [
            .. parties.Select(party => $"{party.Name}: {party.Heading}, {Body(party.Lines, party.NeedsBlock)}"),
            .. states.Select(initial => $"{Phrases.List(initial.Qubits)}: {initial.State}"),
            .. local.Macros.Select(macro => $"{macro.Name}(p, q, angle, given, result) = "
                + Body(macro.Events, macro.Events.Exists(line => line.Contains(":=", StringComparison.Ordinal)))),
            $"{groups[0]} = {{{Phrases.List(parties.Select(party => party.Name))}}}",
            $"{groups[1]} = {{{Phrases.List(dice.Some(parties, dice.Between(1, 2)).Select(party => party.Name))}}}",
            .. Enumerable.Range(0, 5).Select(_ => formulae.Claim()),
            .. Enumerable.Range(0, 4).Select(_ => formulae.Contrast()),
            .. Enumerable.Range(0, dialect == Dialect.Paper ? 0 : 3).Select(_ => formulae.Query()),
        ];
        var ordered = dice.Chance(0.2) ? dice.Shuffle(declarations) : declarations;
        return new(string.Concat(ordered.Select(declaration => $"{declaration};\n")), choreography.IsRisky);

        string Body(List<string> lines, bool needsBlock) =>
            (dice.Chance(0.5) && dialect != Dialect.Paper) || needsBlock || spelledOut
                ? Block(lines)
                : $"{{{Phrases.List(Enumerable.Reverse(lines))}}}";
    }

    private static List<(List<int> Qubits, string State)> InitialStates(Dice dice, Phrases phrases, List<int> qubits)
    {
        List<(List<int>, string)> states = [];
        for (var left = dice.Shuffle(qubits); left.Count > 0;)
        {
            var size = Math.Min(left.Count, dice.Pick(1, 1, 1, 2, 2, 2, 3, 3, 4));
            states.Add((left[..size], dice.Chance(0.22) ? "?" : phrases.State(size)));
            left = left[size..];
        }
        return states;
    }

    // The first agent gets the most, so that gates on several qubits are common. Some qubits go to nobody.
    private static void Endow(Dice dice, LocalEvents local, List<Party> parties, List<int> qubits)
    {
        foreach (var qubit in qubits.Where((_, i) => i == 0 || dice.Chance(0.88)))
        {
            var holder = dice.Chance(0.3) ? parties[0] : dice.Pick(parties);
            holder.Held = holder.Held.Add(qubit);
        }
        foreach (var party in parties)
        {
            var known = party.Held.FindAll(_ => dice.Chance(0.25));
            var held = party.Held.FindAll(qubit => !known.Contains(qubit) || dice.Chance(0.5));
            var inputs = Enumerable.Range(0, dice.Pick(0, 0, 0, 0, 1, 1, 2)).Select(_ => local.Target(party)).Distinct();
            party.Heading = $"{{{Phrases.List(held)}}}, {{{Phrases.List(known)}}}, {{{Phrases.List(inputs)}}}";
        }
    }

    private static string Block(List<string> lines)
    {
        var text = new StringBuilder("do {\n");
        var depth = 1;
        foreach (var line in lines)
        {
            var (closes, opens) = (line.StartsWith('}'), line.EndsWith('{'));
            depth -= closes ? 1 : 0;
            text.Append(' ', 2 * depth).Append(line).Append(opens || closes ? "\n" : ";\n");
            depth += opens ? 1 : 0;
        }
        return text.Append('}').ToString();
    }
}
