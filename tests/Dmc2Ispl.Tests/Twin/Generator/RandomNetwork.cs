using System.Text;

namespace Dmc2Ispl.Tests.Twin.Generator;

/// <summary>
/// A small random DMC file. Most have tens or hundreds of configurations, and a few have too many for the twin. One that is not
/// <paramref name="IsRisky"/> meets no error in any run.
/// </summary>
internal sealed record RandomNetwork(string Text, bool IsRisky)
{
    /// <param name="spelledOut">
    /// Writes the same network with <c>do</c> blocks for lists, every parenthesis, and each message by itself.
    /// </param>
    public static RandomNetwork Generate(int seed, Dialect dialect, bool spelledOut = false)
    {
        var dice = new Dice((seed * 3) + (int)dialect + (dialect.IsRich ? (int)dialect * 10_000_000 : 0));
        var phrases = new Phrases(dice, spelledOut, dialect.IsRich);
        var local = new LocalEvents(dice, phrases, dialect);
        string[] names = dice.Chance(0.3)
            ? ["A", "E", "K", "Environment", "Agent", "U", "AF", "for", "_1", "a_b"]
            : ["Alice", "Bob", "Carol", "Dave"];
        var parties = dice.Some(names, dialect.HasSpy ? dice.Pick(1, 1, 2, 2, 3) : dice.Pick(1, 2, 2, 2, 2, 3, 3, 3, 4))
            .ConvertAll(name => new Party(name));
        var qubits = dice.Some(
            Enumerable.Range(0, 12),
            dialect.IsAboutEnds ? dice.Pick(1, 2, 2, 3, 3, 4, 4, 4, 5) : dice.Pick(1, 2, 3, 3, 4, 4, 4, 5, 5, 6));
        var states = InitialStates(dice, phrases, qubits, dialect);
        List<Party> spies = dialect.HasSpy ? [new("Eve")] : [];
        Endow(dice, local, parties, spies, qubits, dialect);
        var choreography = new Choreography(dice, phrases, local, dialect, qubits);
        if (dialect.HasSpy)
            choreography.Write(parties, spies[0]);
        else
            choreography.Write(parties);

        string[] groups = ["All", dice.Pick("Some", "G", "Groups")];
        var formulae = new RandomFormulae(dice, phrases, parties, groups, states, spies)
        {
            MentionsDeadlock = dice.Chance(choreography.MayDeadlock ? 0.6 : 0.1),
            ComparesQubits = !dialect.IsForFlow,
        };
        List<string> declarations =
        [
            .. parties.Concat(spies).Select(party => $"{party.Name}: {party.Heading}, {Body(party)}"),
            .. states.Select(initial => $"{Phrases.List(initial.Qubits)}: {initial.State}"),
            .. local.Macros.Select(macro => $"{macro.Name} = {Body(macro)}"),
            .. choreography.Procedures.Select(procedure => $"{procedure.Name} = {Block("steps", procedure)}"),
            .. choreography.Groups.Select(group => Group(group.Name, group.Members)),
            Group(groups[0], parties),
            Group(groups[1], dice.Some(parties, dice.Between(1, 2))),
            .. dialect.IsAboutEnds ? EndQueries(new(dice, phrases, formulae, parties, states)) : Formulae(),
        ];
        if (dialect.IsRich)
            declarations.Add(Arithmetic.TableDeclaration);
        var ordered = dice.Chance(0.2) ? dice.Shuffle(declarations) : declarations;
        return new(string.Concat(ordered.Select(declaration => $"{declaration};\n")), choreography.IsRisky);

        string Body(Party party) => (dice.Chance(0.5) && dialect != Dialect.Paper) || party.NeedsBlock || spelledOut
            ? Block("do", party)
            : $"{{{Phrases.List(Enumerable.Reverse(party.Lines))}}}";

        IEnumerable<string> Formulae() =>
        [
            .. Enumerable.Range(0, 5).Select(_ => formulae.Claim()),
            .. Enumerable.Range(0, 4).Select(_ => formulae.Contrast()),
            .. Enumerable.Range(0, dialect == Dialect.Paper || dialect.IsForFlow ? 0 : 3).Select(_ => formulae.Query()),
        ];

        IEnumerable<string> EndQueries(RandomEndQueries queries)
        {
            var allies = parties.FindAll(party => !party.Loops);
            List<string> guessers = ["Eve", "Eve", "Eve", "Ring", .. allies.Take(1).Select(party => party.Name)];
            return dialect switch
            {
                Dialect.Guess =>
                [
                    Group("Ring", [.. spies, .. allies.TakeLast(1)]),
                    .. Enumerable.Range(0, 3).Select(_ => queries.Guess(guessers, choreography.Secrets)),
                ],
                Dialect.Attack or Dialect.ClassicalAttack => [.. Enumerable.Range(0, 2).Select(_ => queries.Attack(
                    "Eve", [.. choreography.Secrets, .. spies[0].Inputs.Select(input => (spies[0], input))],
                    choreography.Replies))],
                Dialect.Listening => RandomEndQueries.Naming("Eve", dice.Pick(choreography.Secrets)),
                _ => queries.Measures(local.Rich.Tallies),
            };
        }
    }

    private static string Group(string name, IEnumerable<Party> members) =>
        $"{name} = {{{Phrases.List(members.Select(member => member.Name))}}}";

    private static List<(List<int> Qubits, string State)> InitialStates(
        Dice dice, Phrases phrases, List<int> qubits, Dialect dialect)
    {
        List<(List<int>, string)> states = [];
        for (var left = dice.Shuffle(qubits); left.Count > 0;)
        {
            var isWide = dialect.IsRich && left.Count >= 4 && dice.Chance(0.3);
            var size = Math.Min(left.Count, isWide ? dice.Pick(4, 5, 6) : dice.Pick(1, 1, 1, 2, 2, 2, 3, 3, 4));

            // The twin's mean over a wider ? would take thousands of runs.
            states.Add((left[..size], dice.Chance(0.22) && (size <= 2 || !dialect.IsAboutEnds) ? "?" : phrases.State(size)));
            left = left[size..];
        }
        return states;
    }

    // The first agent gets the most, so that gates on several qubits are common. Some qubits go to nobody.
    private static void Endow(
        Dice dice, LocalEvents local, List<Party> parties, List<Party> spies, List<int> qubits, Dialect dialect)
    {
        List<Party> holders = dialect == Dialect.ClassicalAttack ? parties : [.. parties, .. spies];
        foreach (var qubit in qubits.Where((_, i) => i == 0 || dice.Chance(0.88)))
        {
            var holder = dice.Chance(0.3) ? parties[0] : dice.Pick(holders);
            holder.Held = holder.Held.Add(qubit);
        }
        foreach (var party in parties.Concat(spies))
        {
            var known = party.Held.FindAll(_ => dice.Chance(0.25));
            var held = party.Held.FindAll(qubit => !known.Contains(qubit) || dice.Chance(0.5));

            // A goal may mention an attacker's input, so she must never set it again.
            if (spies.Contains(party))
                party.Inputs.AddRange(party.Defined = dice.Chance(0.2) ? ["aim"] : []);
            else
                party.Inputs.AddRange(
                    Enumerable.Range(0, dice.Pick(0, 0, 0, 0, 1, 1, 2)).Select(_ => local.Target(party)).Distinct());
            if (dialect.IsRich && !spies.Contains(party) && party.Inputs.Count < 2 && dice.Chance(0.2))
                party.Inputs.Add(local.Rich.Target(party));
            var inputs = party.Inputs.Select(name => party.Integers.Contains(name) ? Ranged(name) : name);
            party.Heading = $"{{{Phrases.List(held)}}}, {{{Phrases.List(known)}}}, {{{Phrases.List(inputs)}}}";
        }
    }

    private static string Ranged(string integer) => $"{integer}: {Arithmetic.RangeOf(integer)}";

    private static string Block(string word, Party party)
    {
        var text = new StringBuilder($"{word} {{\n");
        var depth = 1;
        foreach (var line in party.Integers.Except(party.Inputs).Select(name => $"var {Ranged(name)}").Concat(party.Lines))
        {
            var (closes, opens) = (line.StartsWith('}'), line.EndsWith('{'));
            depth -= closes ? 1 : 0;
            text.Append(' ', 2 * depth).Append(line).Append(opens || closes ? "\n" : ";\n");
            depth += opens ? 1 : 0;
        }
        return text.Append('}').ToString();
    }
}
