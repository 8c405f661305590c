namespace Dmc2Ispl.Tests.Twin.Generator;

/// <summary>Random formulae and queries about a network that has been written.</summary>
/// <param name="declared">The initial states. Atoms return to them often, since a random state is hardly ever met.</param>
/// <param name="unmentioned">Agents whose variables may share a name with the others'.</param>
internal sealed class RandomFormulae(
    Dice dice, Phrases phrases, List<Party> parties, IReadOnlyList<string> groups,
    List<(List<int> Qubits, string State)> declared, List<Party> unmentioned)
{
    private const int Implication = 0, Disjunction = 1, Conjunction = 2, Prefix = 3;

    private readonly List<int> qubits = [.. declared.SelectMany(initial => initial.Qubits)];

    private readonly List<string> bits = Spell(dice, parties, unmentioned, party => party.Bits);
    private readonly List<string> integers = Spell(dice, parties, unmentioned, party => party.Integers);

    public bool HasVariables => bits.Count + integers.Count > 0;

    /// <summary>Whether an atom may compare qubits with other qubits.</summary>
    public bool ComparesQubits { get; init; }

    /// <summary>Only some files do, since a mention silences the warning.</summary>
    public bool MentionsDeadlock { get; init; }

    public string Claim()
    {
        // Little has happened in an initial configuration, so most formulae look ahead first.
        var formula = Formula(dice.Between(1, 4), null);
        return dice.Chance(0.6)
            ? $"{dice.Pick("AF", "EF", "EF", "AG", "AG EF", "EF AG")} {phrases.Operand(formula, Prefix)}"
            : formula.Text;
    }

    /// <summary>
    /// That an operator is somewhere weaker than its neighbour. To take one for the other changes this verdict.
    /// </summary>
    public string Contrast()
    {
        var (f, g) = (Atom(null).Text, Atom(null).Text);
        var (weak, strong) = dice.Pick(
            ($"EX {f}", $"AX {f}"),
            ($"EX {f}", $"AX {f}"),
            ($"EF {f}", $"AF {f}"),
            ($"EG {f}", $"AG {f}"),
            ($"E(!{g} U {f})", $"A(!{g} U {f})"),
            ($"E(!{g} U {f})", $"A(!{g} U {f})"),
            ($"DK({groups[0]}, {f})", $"GK({groups[0]}, {f})"),
            ($"GK({groups[0]}, {f})", $"GCK({groups[0]}, {f})"));
        return $"EF ({weak} and !{strong})";
    }

    public string Query()
    {
        var goal = HasVariables && dice.Chance(0.6) ? BitAtom() : Formula(dice.Between(0, 2), null);
        var text = dice.Chance(0.3) ? $"{{done}} and {phrases.Operand(goal, Prefix)}" : goal.Text;
        return $"{dice.Pick("Pmin", "Pmax")}=? [F {text}]";
    }

    public Phrase BitAtom()
    {
        if (dice.Chance(0.1))
            return new($"{{{phrases.Bits(bits, 2, integers).Text}}}");
        if (integers.Count > 0 && (bits.Count == 0 || dice.Chance(0.4)))
            return new($"{{{phrases.Numbers.Comparison(bits, integers).Text}}}");
        var right = dice.Chance(0.7) ? dice.Pick("0", "1") : phrases.Operand(phrases.Bits(bits, 1), Phrases.Sum);
        return new($"{{{phrases.Operand(phrases.Bits(bits, 1), Phrases.Sum)} {dice.Pick("=", "=", "!=")} {right}}}");
    }

    private static List<string> Spell(Dice dice, List<Party> parties, List<Party> others, Func<Party, List<string>> variables) =>
    [
        .. from party in parties
           from name in variables(party)
           let shared = parties.Concat(others).Count(other => variables(other).Contains(name)) > 1
           select shared || dice.Chance(0.2) ? $"{party.Name}.{name}" : name,
    ];

    /// <param name="knower">The agent of the nearest <c>K</c>, if there is one.</param>
    private Phrase Formula(int depth, Party? knower)
    {
        if (depth <= 0)
            return Atom(knower);
        var agent = dice.Pick(parties);
        return dice.Weigh<Func<Phrase>>(
            (2, () => new($"!{Inner(Prefix)}", Prefix)),
            (9, () => new($"{dice.Pick("AX", "EX", "AF", "EF", "AG", "EG")} {Inner(Prefix)}", Prefix)),
            (2, () => new($"{Inner(Conjunction)} and {Inner(Prefix)}", Conjunction)),
            (2, () => new($"{Inner(Disjunction)} or {Inner(Conjunction)}", Disjunction)),
            (2, () => new($"{Inner(Disjunction)} -> {Inner(Implication)}", Implication)),
            (3, () => new($"{dice.Pick('A', 'E')}({Inner(Implication)} U {Inner(Implication)})")),
            (4, () => new($"K({agent.Name}, {Formula(depth - 1, agent).Text})")),
            (4, () => new($"{dice.Pick("GK", "DK", "GCK")}({dice.Pick(groups)}, {Formula(depth - 1, knower).Text})")))();

        string Inner(int level) => phrases.Operand(Formula(depth - dice.Pick(1, 1, 2), knower), level);
    }

    private Phrase Atom(Party? knower)
    {
        var (system, state) = dice.Pick(declared);
        var left = dice.Chance(0.5) ? system : dice.Some(qubits, dice.Pick(1, 1, 1, 2, 2, 3));
        var right = dice.Chance(0.3) ? dice.Shuffle(left) : dice.Some(qubits, left.Count);
        var stateFits = left.Count == system.Count && state is not ("?" or "ghz");
        var equals = $"{Phrases.List(left)} {dice.Pick("=", "=", "!=")}";
        return new(dice.Weigh<Func<string>>(
            (HasVariables ? 10 : 0, () => BitAtom().Text),
            (5, () => $"{{{equals} init({Phrases.List(dice.Pick(left, left, right))})}}"),
            (ComparesQubits ? 2 : 0, () => $"{{{equals} {Phrases.List(right)}}}"),
            (4, () => $"{{{equals} {(stateFits && dice.Chance(0.5) ? state : phrases.Ket(left.Count))}}}"),
            (2, () => $"{{{dice.Pick(parties).Name} has {left[0]}}}"),
            (knower is null ? 0 : 6, () => $"{{{(knower!.Held.IsEmpty ? left[0] : dice.Pick(knower.Held))}}}"),
            (3, () => "{done}"),
            (MentionsDeadlock ? 4 : 0, () => "{deadlock}"),
            (1, () => dice.Pick("true", "false")))());
    }
}
