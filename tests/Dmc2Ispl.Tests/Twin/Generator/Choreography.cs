namespace Dmc2Ispl.Tests.Twin.Generator;

/// <summary>Writes the agents' statements side by side, so that sends meet receives and qubits are where they are used.</summary>
internal sealed partial class Choreography(
    Dice dice, Phrases phrases, LocalEvents local, Dialect dialect, IReadOnlyList<int> qubits)
{
    /// <summary>Whether something was written that may be an error.</summary>
    public bool IsRisky { get; private set; }

    public bool MayDeadlock { get; private set; }

    /// <summary>The groups that the scenes send to.</summary>
    public List<(string Name, List<Party> Members)> Groups { get; } = [];

    public void Write(List<Party> parties)
    {
        var length = dice.Between(3, dialect == Dialect.Paper ? 10 : dialect.IsRich ? 7 : 8);
        var stray = parties.Count > 1 && dice.Chance(0.2) ? dice.Between(length / 2, length - 1) : -1;
        var risk = dialect.IsRisky ? dice.Between(length / 2, length - 1) : -1;
        for (var i = 0; i < length; i++)
        {
            Scene(parties, 0);
            if (i == stray)
                Stray(dice.Some(parties, 2));
            if (i == risk)
                Risk(dice.Shuffle(parties));
        }
    }

    // Inside a block every qubit comes back to its holder, so that all paths agree on who holds what.
    private void Scene(List<Party> parties, int depth)
    {
        var cast = dice.Shuffle(parties);
        var a = cast.Find(party => !party.Held.IsEmpty && dice.Chance(0.7)) ?? cast[0];
        var b = cast.Find(party => party != a)!;
        var (pair, holds) = (cast.Count > 1 ? 1 : 0, a.Held.IsEmpty ? 0 : 1);
        var control = dialect == Dialect.Paper || depth > 1 ? 0 : 1;
        var loops = dialect.HasLoops ? control : 0;
        dice.Weigh<Action>(
            (dialect.IsRich && depth < 2 ? 14 : 0, () => RichScene(cast, a, b, depth)),
            (dialect.IsRich ? 8 : 0, () => local.Write(a)),
            (14, () => local.Write(a)),
            (a.Defined.IsEmpty ? pair : 6 * pair, () => Tell(a, b, local.Signal(a))),
            (depth == 0 ? 4 * pair * holds : 0, () => Pass(a, b, dice.Pick(a.Held))),
            (pair * holds, () => Lend(a, b)),
            (a.Defined.IsEmpty ? 0 : 3 * control, () => Branch([a], [local.Signal(a)], depth)),
            (control * pair, () => BranchTogether(a, b, depth)),
            (loops * (3 - (2 * depth)), () => Loop(a, null, depth)),
            (loops * pair * (2 - depth), () => Loop(a, b, depth)),
            (a.Held.Count > 1 && depth == 0 ? 2 * control * pair : 0, () => Route(a, b)))();
    }

    private string Tell(Party from, Party to, string value, string? into = null)
    {
        into = into is null ? local.Target(to) : to.Define(into);
        from.Lines.Add($"c!({to.Name}, {value})");
        to.Lines.Add($"c?({from.Name}, {into})");
        return into;
    }

    private void Pass(Party from, Party to, int qubit)
    {
        var name = dice.Chance(0.5) ? dice.Pick("it", "mine") : null;
        from.Lines.Add($"qc!({to.Name}, {local.Spell(from, qubit)})");
        to.Lines.Add($"qc?({from.Name}, {name ?? $"{qubit}"})");
        (from.Held, to.Held) = (from.Held.Remove(qubit), to.Held.Add(qubit));
        if (name is not null)
            to.Names = to.Names.SetItem(name, qubit);
    }

    private void Lend(Party from, Party to)
    {
        var qubit = dice.Pick(from.Held);
        Pass(from, to, qubit);
        local.Write(to);
        Pass(to, from, qubit);
    }

    // Which qubit is sent is known only at run time.
    private void Route(Party from, Party to)
    {
        var sent = dice.Some(from.Held, 2);
        var bit = Tossed(from);
        from.Lines.AddRange([$"if {bit} {{", $"qc!({to.Name}, {sent[0]})", "} else {", $"qc!({to.Name}, {sent[1]})", "}"]);
        to.Lines.Add($"qc?({from.Name}, it)");
        to.Names = to.Names.Remove("it");
        local.Write(to, [.. dice.Shuffle(to.Held.Select(qubit => $"{qubit}").Take(1).Append("it"))]);
        if (dice.Chance(0.5))
        {
            from.Held = from.Held.RemoveRange(sent);
            return;
        }
        to.Lines.Add($"qc!({from.Name}, it)");
        from.Lines.Add($"qc?({to.Name}, back)");
        local.Write(from, ["back"]);
    }

    private string Tossed(Party party)
    {
        var defined = party.Defined;
        var bit = local.Target(party);
        party.Defined = defined;
        party.Lines.AddRange(local.Toss(party, bit));
        return bit;
    }

    private void BranchTogether(Party a, Party b, int depth)
    {
        var test = a.Defined.IsEmpty ? Tossed(a) : local.Signal(a);
        Branch([a, b], [test, Tell(a, b, test)], depth);
    }

    private void Branch(List<Party> parties, string[] tests, int depth)
    {
        List<string[]> openings = [[.. tests.Select(test => $"if {test} {{")]];
        if (parties.Count == 1 && dice.Chance(0.25))
            openings.Add([$"}} else if {local.Signal(parties[0])} {{"]);
        if (dice.Chance(0.6))
            openings.Add([.. tests.Select(_ => "} else {")]);
        Blocks(parties, openings, () => Scenes(parties, depth + 1));
    }

    private void Loop(Party leader, Party? follower, int depth)
    {
        var again = Tossed(leader);
        var heard = follower is null ? null : Tell(leader, follower, again);
        List<Party> parties = follower is null ? [leader] : [leader, follower];
        var (outer, not) = (local.InLoop, dice.Pick("", "", "!"));
        local.InLoop = true;
        Blocks(parties, [[$"while {not}{again} {{", $"while {not}{heard} {{"]], () =>
        {
            Scenes(parties, depth + 1);
            if (dialect.IsAboutEnds && dice.Chance(0.5))
                leader.Lines.Add(local.Rich.Tally(leader));
            leader.Lines.AddRange(local.Toss(leader, again));
            if (follower is not null)
                Tell(leader, follower, again, heard);
        }, repeats: true);
        local.InLoop = outer;
    }

    private void Scenes(List<Party> parties, int depth)
    {
        for (var count = dice.Pick(0, 1, 1, 1, 1, 2); count > 0; count--)
            Scene(parties, depth);
    }

    // After a block that may be skipped, only what was sure before it and is sure at its end is still sure.
    private static void Blocks(List<Party> parties, List<string[]> openings, Action body, bool repeats = false)
    {
        var defined = parties.ConvertAll(party => (party.Defined, party.DefinedIntegers));
        foreach (var opening in openings)
        {
            var names = parties.ConvertAll(party => party.Names = repeats ? party.Names.Clear() : party.Names);
            foreach (var (party, line) in parties.Zip(opening))
                party.Lines.Add(line);
            body();
            foreach (var (i, party) in parties.Index())
            {
                (party.Defined, party.DefinedIntegers) = defined[i];
                party.Loops |= repeats;
                party.Names = names[i].RemoveRange(names[i].Except(party.Names).Select(name => name.Key));
            }
        }
        parties.ForEach(party => party.Lines.Add("}"));
    }

    // Nobody may be there to meet it. It can also take the partner of a later event, which then meets the wrong one.
    private void Stray(List<Party> pair)
    {
        var (a, b) = (pair[0], pair[1]);
        var guard = dialect != Dialect.Paper && !a.Defined.IsEmpty && dice.Chance(0.7) ? $"if {local.Signal(a)} {{" : null;
        if (guard is null)
            Lone();
        else
            Blocks([a], [[guard]], Lone);
        MayDeadlock = true;
        IsRisky |= dialect != Dialect.Paper;

        void Lone() => a.Lines.Add(dice.Chance(0.5) ? $"c!({b.Name}, {local.Signal(a)})" : $"c?({b.Name}, {local.Target(a)})");
    }

    // Under a test, where it is an error only if some run gets there.
    private void Risk(List<Party> cast)
    {
        var (a, b) = (cast[0], cast[^1]);
        if (dialect.IsRich && dice.Chance(0.6))
        {
            RiskNumber(a, b);
            return;
        }
        var test = a.Defined.IsEmpty ? Tossed(a) : local.Signal(a);
        var (any, bit) = (dice.Pick(qubits), dice.Pick(a.Bits.Except(a.Defined).DefaultIfEmpty(a.Bits[0]).ToList()));
        var own = a.Held.IsEmpty ? any : dice.Pick(a.Held);
        var name = cast.Exists(other => a.Lines.Contains($"qc?({other.Name}, it)"));
        IsRisky = true;
        if (a != b && dice.Chance(0.3))
        {
            var value = dice.Chance(0.3);
            a.Lines.AddRange(
                [$"if {test} {{", value ? $"c!({b.Name}, {bit})" : $"qc!({b.Name}, {dice.Pick(own, own, any)})", "}"]);
            b.Lines.AddRange(
                ["if 1 {", value ? $"c?({a.Name}, {local.Target(b)})" : $"qc?({a.Name}, {dice.Pick(own, any)})", "}"]);
            return;
        }
        a.Lines.AddRange([$"if {test} {{", dice.Weigh(
            (2, $"cX({any}, 0)"),
            (1, $"Mz({any}, {bit})"),
            (3, $"Prep({any}, |0>)"),
            (a.Defined.Contains(bit) ? 0 : 6, $"cZ({own}, {phrases.Operand(phrases.Bits([bit], 1), Phrases.Negation)} * 0)"),
            (name ? 8 : 0, $"En(it, {own})")), "}"]);
    }
}
