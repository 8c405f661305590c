namespace Dmc2Ispl.Tests.Twin.Generator;

// The scenes of the agent whom Guess and Attack ask about. Her messages stand outside every test.
internal sealed partial class Choreography
{
    /// <summary>Variables of the others that something which she gets depends on.</summary>
    public List<(Party Party, string Name)> Secrets { get; } = [];

    /// <summary>Variables of the others that depend on something which she sends.</summary>
    public List<(Party Party, string Name)> Replies { get; } = [];

    public void Write(List<Party> parties, Party spy)
    {
        var count = dice.Between(2, dialect == Dialect.ClassicalAttack ? 3 : 4);
        var acts = dialect != Dialect.Listening;
        var stray = acts && parties.Count > 1 && dice.Chance(0.15) ? dice.Between(1, count - 1) : -1;
        for (var i = 0; i < count; i++)
        {
            if (dice.Chance(0.5))
                Scene(parties, 0);
            if (i == stray)
                Stray(dice.Some(parties, 2));
            var other = dice.Pick(parties);
            var holder = parties.Find(party => !party.Held.IsEmpty);
            var quantum = dialect == Dialect.ClassicalAttack ? 0 : 1;
            var (gets, gives) = !acts ? (1, 0) : dialect == Dialect.Guess || i == 0 ? (4, 1) : i == count - 1 ? (0, 1) : (1, 1);
            dice.Weigh<Action>(
                (2 * gets, () => Hint(other, spy)),
                (holder is null ? 0 : 4 * gets * quantum, () => Leak(holder!, spy)),
                (2 * gives, () => Reply(spy, other)),
                (spy.Held.IsEmpty ? 0 : 3 * gives, () => Return(spy, other)))();
            if (acts && dice.Chance(0.4))
                Scene([spy], 2);
        }
        if (!acts)
        {
            parties.Add(new("Judge") { Heading = "{}, {}, {}" });
            TellNumber(spy, parties[^1], "named");
        }
    }

    private string Secret(Party party)
    {
        var own = Secrets.Where(each => each.Party == party && party.Defined.Contains(each.Name)).ToList();
        if (own.Count > 0 && dice.Chance(0.4))
            return dice.Pick(own).Name;
        var name = local.Target(party);
        party.Lines.Add($"flip({name}{dice.Pick("", "", ", 1/3", ", 0.8")})");
        Secrets.Add((party, name));
        return name;
    }

    private void Hint(Party from, Party spy)
    {
        var (first, second) = (Secret(from), Secret(from));
        if (dice.Chance(0.2))
            TellNumber(from, spy, "k");
        else if (dice.Chance(0.25))
            HintUnderTest(from, spy, first, second);
        else
            Tell(from, spy, dice.Pick($"{first} + {second}", $"{first} * {second}", $"{first} or {second}", local.Signal(from)));
    }

    // With no second branch she may wait for ever, or take a later message for this one.
    private void HintUnderTest(Party from, Party spy, string test, string value)
    {
        from.Lines.Add($"if {test} {{");
        Tell(from, spy, value);
        if (dialect == Dialect.Listening || dice.Chance(0.6))
            from.Lines.AddRange(["} else {", $"c!({spy.Name}, {local.Signal(from)})"]);
        else
            MayDeadlock = IsRisky = true;
        from.Lines.Add("}");
    }

    private void Leak(Party from, Party spy)
    {
        var (qubit, first, second) = (dice.Pick(from.Held), Secret(from), Secret(from));
        if (dice.Chance(0.25))
        {
            second = local.Rich.Target(from);
            from.Lines.Add($"flip({second})");
            Secrets.Add((from, second));
        }
        from.Lines.AddRange(dice.Pick<string[]>(
            [$"cX({qubit}, {first})", $"Ry({qubit}, {second}*pi/2)"],
            [$"Ry({qubit}, {first}*pi/3)", $"Rz({qubit}, {second}*2*pi/3)"],
            [$"Rx({qubit}, {second}*2*pi/3)", $"cZ({qubit}, {first})"]));
        if (dice.Chance(0.3))
            local.Write(from);
        Pass(from, spy, qubit);
    }

    private void Reply(Party spy, Party to)
    {
        if (dice.Chance(0.2))
        {
            Replies.Add((to, TellNumber(spy, to, dice.Pick("k", "j", "d"))));
            return;
        }
        var isUnderTest = !to.Defined.IsEmpty && dice.Chance(0.25);
        if (isUnderTest)
            to.Lines.Add($"if {local.Signal(to)} {{");
        var got = Tell(spy, to, local.Signal(spy));
        Replies.Add((to, got));
        if (isUnderTest)
            to.Lines.AddRange(["} else {", $"c?({spy.Name}, {got})", $"{got} := !{got}", "}"]);
    }

    private void Return(Party spy, Party to)
    {
        var qubit = dice.Pick(spy.Held);
        Pass(spy, to, qubit);
        to.Lines.Add($"Ry({qubit}, {phrases.Numbers.Angle(to, false)})");
        Replies.Add((to, local.Target(to)));
        to.Lines.Add($"Mz({qubit}, {Replies[^1].Name})");
    }
}
