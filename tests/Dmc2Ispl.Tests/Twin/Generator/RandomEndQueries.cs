namespace Dmc2Ispl.Tests.Twin.Generator;

/// <summary>Random end queries about a network that has been written.</summary>
internal sealed class RandomEndQueries(
    Dice dice, Phrases phrases, RandomFormulae formulae, List<Party> parties, List<(List<int> Qubits, string State)> declared)
{
    private readonly List<int> qubits = [.. declared.SelectMany(initial => initial.Qubits)];

    /// <summary>Those that are defined once every agent has finished, and now and then any.</summary>
    private List<string> Bits => [.. parties.SelectMany(party => Sure(party, party.Bits, party.Defined))];

    private List<string> Integers => [.. parties.SelectMany(party => Sure(party, party.Integers, party.DefinedIntegers))];

    public IEnumerable<string> Measures(IEnumerable<string> tallies) =>
    [
        $"P=? [{Condition(2)}]",
        $"P=? [{Condition(1)}{Given(1)}]",
        $"P=? [{dice.Pick("{done}", "{deadlock}", "true", Condition(0), Condition(0))}]",
        $"Mean=? [{phrases.Numbers.Any(Bits, Integers).Phrase.Text}{Given(0.4)}]",
        .. tallies.Select(tally => $"Mean=? [{tally}{Given(0.4)}]"),
        .. Enumerable.Range(0, 3).Select(i => $"Fidelity=? [{{{Fidelity(i)}}}{Given(0.4)}]"),
    ];

    /// <param name="guessers">Agents and groups that set no variable in a loop.</param>
    public string Guess(IReadOnlyList<string> guessers, List<(Party Party, string Name)> secrets)
    {
        var named = Enumerable.Range(0, dice.Pick(1, 1, 1, 2, 2, 3)).Select(_ => dice.Weigh<Func<string>>(
            (secrets.Count > 0 ? 6 : 0, () => Spell(dice.Pick(secrets))),
            (2, () => phrases.Bits(Bits, 1, Integers).Text),
            (1, () => phrases.Numbers.Any(Bits, Integers, 1).Phrase.Text))());
        return $"Guess=? [{dice.Pick(guessers)}, {Phrases.List(named)}{Given(0.35)}]";
    }

    /// <summary>Mostly that what she sends matches a secret.</summary>
    public string Attack(string spy, List<(Party Party, string Name)> secrets, List<(Party Party, string Name)> replies)
    {
        var goal = dice.Weigh<Func<string>>(
            (3, Match),
            (3, () => $"{Match()} {dice.Pick("and", "and", "or", "->")} {Match()}"),
            (2, () => $"{Match()} {dice.Pick("and", "or")} ({Condition(1)})"),
            (1, () => Condition(2)))();
        return $"Attack=? [{spy}, {goal}]";

        string Match() => secrets.Count == 0 || replies.Count == 0
            ? Condition(0)
            : $"{{{Spell(dice.Pick(replies))} {dice.Pick("=", "=", "!=")} {Spell(dice.Pick(secrets))}}}";
    }

    /// <summary>The same question twice.</summary>
    public static IEnumerable<string> Naming(string spy, (Party Party, string Name) secret) =>
        [$"Guess=? [{spy}, {Spell(secret)}]", $"Attack=? [{spy}, {{Judge.named = {Spell(secret)}}}]"];

    private static string Spell((Party Party, string Name) variable) => $"{variable.Party.Name}.{variable.Name}";

    private IEnumerable<string> Sure(Party party, List<string> all, ImmutableList<string> defined) =>
        all.Where(name => defined.Contains(name) || dice.Chance(0.1)).Select(name => Spell((party, name)));

    private string Given(double chance) => dice.Chance(chance) ? $" given {Condition(dice.Pick(0, 0, 1))}" : "";

    private string Condition(int depth) => depth > 0 && dice.Chance(0.6)
        ? $"{dice.Pick("", "", "!")}({Condition(depth - 1)} {dice.Pick("and", "or", "->")} {Condition(depth - 1)})"
        : dice.Weigh<Func<string>>(
            (formulae.HasVariables ? 14 : 0, () => formulae.BitAtom().Text),
            (1, () => $"{{{dice.Pick(parties).Name} has {dice.Pick(qubits)}}}"),
            (1, () => "{done}"),
            (formulae.MentionsDeadlock ? 2 : 0, () => "{deadlock}"))();

    // Only whole declarations are sure to have begun in a pure state.
    private string Fidelity(int turn)
    {
        var systems = dice.Some(declared, 2);
        var (system, state) = systems[0];
        if (turn == 0 || (turn == 1 && dice.Chance(0.3)))
        {
            var began = dice.Shuffle(systems.Sum(each => each.Qubits.Count) == 2 && dice.Chance(0.5)
                ? systems.SelectMany(each => each.Qubits)
                : system);
            return $"{Phrases.List(dice.Chance(0.6) ? began : dice.Some(qubits, began.Count))} = init({Phrases.List(began)})";
        }
        var some = dice.Some(qubits, dice.Pick(1, 1, 2, 2, 3));
        return state != "?" && dice.Chance(0.4)
            ? $"{Phrases.List(system)} = {state}"
            : $"{Phrases.List(some)} = {phrases.State(some.Count)}";
    }
}
