namespace Dmc2Ispl.Tests.Twin.Generator.Logic;

/// <summary>
/// A few agents with two bits and a qubit each. Their loops may be empty, nested or endless, and their messages may find no
/// partner.
/// </summary>
internal sealed class CyclicNetwork
{
    private readonly Dice dice;
    private readonly List<Party> parties;
    private readonly string[] draws;

    /// <param name="mayChoose">False for a network that end queries can be asked about.</param>
    public CyclicNetwork(Dice dice, bool mayChoose = true)
    {
        this.dice = dice;
        draws = mayChoose ? ["flip", "choose"] : ["flip"];
        parties = [.. "ABC"[..dice.Pick(1, 2, 2, 3, 3, 3)].Select(name => new Party($"{name}"))];
    }

    public bool HasLoops { get; init; } = true;

    public List<string> Atoms =>
    [
        .. parties.SelectMany(party => new[] { $"{{{party.Name}.x}}", $"{{{party.Name}.x = 0}}", $"{{{party.Name}.y}}" }),
        "{0 = |0>}", "{done}", "{deadlock}",
    ];

    public List<string> Knowers => [.. parties.Select(party => $"K({party.Name}"), "GK(All", "GCK(All"];

    public string Write()
    {
        foreach (var party in parties)
        {
            party.Inputs.AddRange(dice.Chance(0.3) ? ["x"] : []);
            party.Lines.Add(party.Inputs.Count > 0 ? "Clear(y);" : "ClearBoth(x, y);");
        }
        for (var count = HasLoops ? dice.Between(2, 4) : dice.Between(4, 7); count > 0; count--)
            Scene(parties, depth: 0);
        var agents = parties.Select((party, qubit) =>
            $"{party.Name}: {{{qubit}}}, {{}}, {{{Phrases.List(party.Inputs)}}}, do {{ {string.Join(' ', party.Lines)} }};\n");
        return string.Concat(agents) + $"0..{parties.Count - 1}: |{new string('0', parties.Count)}>;\n"
            + $"All = {{{Phrases.List(parties.Select(party => party.Name))}}};\n"
            + "Clear(a) = do { a := 0; };\nClearBoth(a, b) = do { a := 0; b := 0; };\n"
            + "Peek(q, a) = do { flip(t); if t { H(q); misread(0.5, Mz(q, s)); a := s; } };\n";
    }

    private void Scene(List<Party> cast, int depth)
    {
        var order = dice.Shuffle(cast);
        var (a, b) = (order[0], order[^1]);
        var qubit = parties.IndexOf(a);
        dice.Weigh<Action>(
            (3, () => a.Lines.Add($"{Bit()} := {Value()};")),
            (4, () => a.Lines.Add($"{dice.Pick(draws)}({Bit()});")),
            (1, () => a.Lines.Add($"Peek({qubit}, {Bit()});")),
            (2, () => a.Lines.Add(dice.Pick($"X({qubit});", $"H({qubit}); Mz({qubit}, {Bit()});"))),
            (a == b ? 0 : 4, () => Tell(a, b)),
            (cast.Count == parties.Count ? parties.Count : 1, () => Announce(a, cast)),
            (depth < 2 && HasLoops ? 7 - (4 * depth) : 0, () => Block([a], "while", depth)),
            (depth < 2 && a != b && HasLoops ? 4 - (3 * depth) : 0, () => Block(cast, "while", depth)),
            (depth < 2 ? 2 : 0, () => Block(dice.Some(cast, 2), "if", depth)))();
    }

    private void Tell(Party from, Party to)
    {
        from.Lines.Add($"c!({to.Name}, {Value()});");
        to.Lines.Add($"c?({from.Name}, {Bit()});");
    }

    // Those outside the cast do not listen here, so it may wait for ever, or meet a later receive.
    private void Announce(Party from, List<Party> cast)
    {
        from.Lines.Add($"announce(All, {Value()});");
        foreach (var listener in cast.Where(party => party != from && dice.Chance(0.95)))
            listener.Lines.Add($"c?({from.Name}, {Bit()});");
    }

    private void Block(List<Party> cast, string word, int depth)
    {
        var (bit, isEndless) = (Bit(), word == "while" && dice.Chance(0.3));
        foreach (var party in cast)
            party.Lines.Add($"{word} {(isEndless ? "1" : dice.Pick($"!{bit}", $"!{bit}", bit))} {{");
        var length = dice.Pick(0, 1, 1, 2, 2, 2, 3);
        for (var i = 0; i < length; i++)
            Scene(cast, depth + 1);
        foreach (var party in cast)
            party.Lines.Add(length > 0 && dice.Chance(0.5) ? $"{dice.Pick(draws)}({bit}); }}" : "}");
    }

    private string Bit() => dice.Pick("x", "x", "y");

    private string Value() => dice.Pick("1", "!x", "!y", "x", "x + y");
}
