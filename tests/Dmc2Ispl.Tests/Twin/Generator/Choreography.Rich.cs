namespace Dmc2Ispl.Tests.Twin.Generator;

// The scenes that only the rich dialects have.
internal sealed partial class Choreography
{
    /// <summary>The procedures that the scenes call, each with its parameters as part of its name.</summary>
    public List<Party> Procedures { get; } = [];

    private void RichScene(List<Party> cast, Party a, Party b, int depth)
    {
        var pair = cast.Count > 1 ? 1 : 0;
        dice.Weigh<Action>(
            (2, () => local.Write(a)),
            (4 * pair, () => TellNumber(a, b)),
            (2 * pair, () => TellSeveral(a, b)),
            (depth == 0 ? 2 * pair : 0, () => Broadcast(a, cast.FindAll(party => party != a))),
            (depth == 0 && a.Held.Count > 1 ? 2 * pair : 0, () => PassSeveral(a, b)),
            (depth == 0 && !a.Bits.Contains("post[1]") ? 3 : 0, () => Gather(a, cast)),
            (a.Held.Count > 2 && !local.IsClifford ? 2 : 0, () => Weave(a)),
            (a.Held.IsEmpty ? 0 : 3 * pair, () => Call(a, b, depth)),
            (dialect.HasLoops && depth == 0 ? 2 : 0, () => Count(pair == 1 && dice.Chance(0.4) ? [a, b] : [a])))();
    }

    private string TellNumber(Party from, Party to, string? into = null)
    {
        var value = local.Rich.Amount(from);
        into = into is null ? local.Rich.Target(to) : to.DefineInteger(into);
        from.Lines.Add($"c!({to.Name}, {phrases.Numbers.Within(Arithmetic.RangeOf(into), value).Text})");
        to.Lines.Add($"c?({from.Name}, {into})");
        return into;
    }

    private void TellSeveral(Party from, Party to)
    {
        string[] values = [local.Signal(from), local.Signal(from)];
        string[] targets = [local.Target(to), dice.Chance(0.3) ? to.DefineInteger("k") : local.Target(to)];
        Several(from, $"c!({to.Name}", values);
        Several(to, $"c?({from.Name}", targets);
    }

    private void PassSeveral(Party from, Party to)
    {
        var sent = dice.Some(from.Held, 2);
        Several(from, $"qc!({to.Name}", [.. sent.Select(qubit => local.Spell(from, qubit))]);
        Several(to, $"qc?({from.Name}", [.. sent.Select(qubit => $"{qubit}")]);
        (from.Held, to.Held) = (from.Held.RemoveRange(sent), to.Held.AddRange(sent));
    }

    private void Several(Party party, string opening, string[] items) => party.Lines.AddRange(
        dice.Chance(0.25) || phrases.IsSpelledOut
            ? items.Select(item => $"{opening}, {item})")
            : [$"{opening}, {Phrases.List(items)})"]);

    private void Broadcast(Party from, List<Party> others)
    {
        var (group, value) = ($"Audience{Groups.Count}", local.Signal(from));
        Groups.Add((group, [.. others.Take(1), from, .. others.Skip(1)]));
        from.Lines.AddRange(phrases.IsSpelledOut ? others.Select(to => $"c!({to.Name}, {value})") : [$"c!({group}, {value})"]);
        others.ForEach(to => to.Lines.Add($"c?({from.Name}, {local.Target(to)})"));
    }

    /// <summary>
    /// A procedure that works on a qubit and reports, and one that listens. They may be called twice, or both ways.
    /// </summary>
    private void Call(Party from, Party to, int depth)
    {
        var (report, listen) = ($"Report{Procedures.Count}", $"Listen{Procedures.Count}");
        var reporter = new Party($"{report}(q, to, given)") { Defined = ["given"] };
        var listener = new Party($"{listen}(from, result)");
        Procedures.AddRange([reporter, listener]);
        local.Write(reporter, ["q"]);
        if (dialect.HasLoops && depth == 0 && dice.Chance(0.2))
            Loop(reporter, null, depth + 1);
        reporter.Lines.Add($"c!(to, {local.Signal(reporter)})");
        listener.Lines.Add($"c?(from, {local.Target(listener)})");
        listener.Lines.Add($"result := {local.Signal(listener)}");
        Once(from, to);
        if (dice.Chance(0.35))
            (to.Held.IsEmpty || dice.Chance(0.5) ? () => Once(from, to) : (Action)(() => Once(to, from)))();

        void Once(Party a, Party b)
        {
            a.Lines.Add($"{report}({local.Spell(a, dice.Pick(a.Held))}, {b.Name}, {local.Argument(a)})");
            b.Lines.Add($"{listen}({a.Name}, {local.Target(b)})");
            a.Loops |= reporter.Loops;
            a.CallsProcedure = b.CallsProcedure = true;
        }
    }

    /// <summary>Several qubits are measured, by anyone, and one party adds up the outcomes in one step.</summary>
    private void Gather(Party board, List<Party> cast)
    {
        var held = dice.Some(
            cast.SelectMany(party => party.Held.Select(qubit => (Party: party, Qubit: qubit))), dice.Between(3, 4));
        var measure = dice.Pick("Mz({0}, {1})", "Me({0}, 0, -, -, {1})", "Me({0}, pi/4, -, -, {1})");
        foreach (var (i, (party, qubit)) in held.Index())
        {
            var bit = party == board ? board.Define($"post[{i + 1}]") : local.Target(party);
            party.Lines.Add(string.Format(null, measure, qubit, bit));
            if (party != board)
                Tell(party, board, bit, $"post[{i + 1}]");
        }
        var (sum, count) = ($"sum(i in 1..{held.Count}, post[i])", $"count(i in 1..{held.Count}, post[i])");
        board.Lines.Add(dice.Weigh<Func<string>>(
            (2, () => $"{local.Target(board)} := {sum}"),
            (1, () => $"{local.Target(board)} := {count} >= 2"),
            (2, () => $"{board.DefineInteger("n")} := {count} mod 4"),
            (board.Held.IsEmpty ? 0 : 3, () => $"{dice.Pick("cX", "cZ")}({dice.Pick(board.Held)}, {sum})"),
            (board.Held.IsEmpty ? 0 : 1, () => $"Ry({dice.Pick(board.Held)}, {count}*pi/4)"))());
    }

    // Diagonal gates commute, and the methods that order a circuit by its data make use of that.
    private void Weave(Party party)
    {
        for (var i = dice.Between(3, 4); i > 0; i--)
        {
            var q = dice.Some(party.Held, 2);
            party.Lines.Add(dice.Weigh(
                (4, $"En({q[0]}, {q[1]})"), (1, $"T({q[0]})"), (1, $"cZ({q[0]}, {local.Signal(party)})"),
                (1, $"CNOT({q[0]}, {q[1]})")));
        }
    }

    // A loop of two rounds, which each party counts for herself.
    private void Count(List<Party> parties)
    {
        parties.ForEach(party => party.Lines.Add($"{party.DefineInteger("round")} := 0"));
        Blocks(parties, [[.. parties.Select(_ => "while round < 2 {")]], () =>
        {
            Scene(parties, 1);
            parties.ForEach(party => party.Lines.Add("round := round + 1"));
        }, repeats: true);
    }

    // Each is an error for only some values.
    private void RiskNumber(Party a, Party b)
    {
        var amount = phrases.Operand(local.Rich.Amount(a).Phrase, int.MaxValue);
        if (a.Defined.IsEmpty && a.DefinedIntegers.IsEmpty)
        {
            amount = local.Rich.Target(a);
            a.Lines.Add($"flip({amount})");
        }
        IsRisky = true;
        if (a != b && dice.Chance(0.25))
        {
            a.Lines.Add($"c!({b.Name}, {amount})");
            b.Lines.Add($"c?({a.Name}, {(dice.Chance(0.5) ? local.Target(b) : local.Rich.Target(b))})");
            return;
        }
        a.Lines.Add(dice.Weigh<Func<string>>(
            (4, () => $"{local.Rich.Target(a)} := {amount}"),
            (1, () => $"{a.DefineInteger("n")} := {amount}/2"),
            (2, () => $"{local.Target(a)} := 2 div {amount} > 0"),
            (2, () => $"flip({local.Target(a)}, {amount}/2)"),
            (a.Held.IsEmpty ? 0 : 2, () => $"Rz({a.Held[0]}, sqrt({amount}))"),
            (a.Held.IsEmpty ? 0 : 2, () => $"Pauli({a.Held[0]}, 0.25, {amount}/2, 0)"))());
    }
}
