namespace Dmc2Ispl.Tests.Twin.Generator;

/// <summary>What a random timed network may hold besides time.</summary>
internal enum TimedDialect
{
    /// <summary>Finitely many states and no choice, so it has formulae, end queries and rewards.</summary>
    Finite,

    /// <summary>With <c>choose</c>, and so without end queries.</summary>
    Choosing,

    /// <summary>With damping, odd angles, a <c>?</c> and long waits, and so with end queries alone.</summary>
    Ends,

    /// <summary>Like the first, but some guards and waits have errors.</summary>
    Risky,
}

/// <summary>
/// Writes networks of two or three agents out of short episodes: retries, timeouts, races, loans of qubits and corrections. Agent
/// i has qubit i, the bits x and y, the integer k, and perhaps the clock age. Timeouts often leave a partner behind.
/// </summary>
internal sealed class RandomTimedNetwork
{
    private readonly Dice dice;
    private readonly TimedDialect dialect;
    private readonly List<string>[] scripts;
    private readonly bool[] hasClock;

    private RandomTimedNetwork(int seed, TimedDialect dialect)
    {
        dice = new(seed);
        this.dialect = dialect;
        scripts = [.. Enumerable.Range(0, dice.Weigh((3, 2), (2, 3))).Select(_ => new List<string>())];
        hasClock = [.. scripts.Select(_ => dice.Chance(0.3))];
    }

    private IEnumerable<int> Agents => Enumerable.Range(1, scripts.Length);

    private string Ticks => dialect == TimedDialect.Ends && dice.Chance(0.15) ? $"{dice.Between(4, 7)}"
        : dialect == TimedDialect.Risky && dice.Chance(0.15) ? dice.Pick("k - 1", "k/2")
        : dice.Weigh((1, "0"), (4, "1"), (3, "2"), (1, "k"), (1, "x + k"));

    private string Chance => dice.Pick("0.5", "0.75", "0.4");

    public static string Generate(int seed, TimedDialect dialect) => new RandomTimedNetwork(seed, dialect).Write();

    private string Write()
    {
        Add(dice.Pick([.. Agents]), $"wait({dice.Between(0, 1)}); tally(cost, {dice.Between(0, 1)});");
        for (var episodes = dice.Between(2, dialect == TimedDialect.Ends ? 6 : 4); episodes > 0; episodes--)
        {
            var cast = dice.Shuffle(Agents);
            dice.Weigh<Action<int, int>>(
                (4, (a, _) => Add(a, Local(a))), (3, (a, _) => Add(a, Retry(a))), (5, Timeout), (2, Gather), (2, Lend),
                (2, Correct), (1, Acknowledge), (1, Announce))(cast[0], cast[1]);
        }
        if (dice.Chance(0.25))
            EndByHalt();
        return string.Join('\n', [.. Agents.Select(Agent), $"All = {{{string.Join(", ", Agents.Select(agent => $"A{agent}"))}}};",
            States(), Tick(), .. Properties()]) + "\n";
    }

    private void Add(int agent, string statements) => scripts[agent - 1].Add(statements);

    private string Agent(int agent)
    {
        var hasInput = agent == 1 && dice.Chance(0.25);
        var start = "var k: 0..2; " + (hasClock[agent - 1] ? "clock age: 0..2; " + (dice.Chance(0.8) ? "age := 0; " : "") : "");
        var known = dice.Chance(0.5) ? $"{agent}" : "";
        return $"A{agent}: {{{agent}}}, {{{known}}}, {{{(hasInput ? "x" : "")}}}, do {{\n  {start}"
            + $"Begin({(hasInput ? "y" : "x")}, y, k);\n  {string.Join("\n  ", scripts[agent - 1])}\n}};";
    }

    private string States() => "Begin(a, b, n) = do { a := 0; b := 1; n := 1; };\n"
        + "Try(q, b) = do { Mz(q, m); if m { tally(cost, 2); } b := m; };\n"
        + $"1, 2: {dice.Pick("ghz", "|0+>", "|01> - |10>", dialect == TimedDialect.Ends ? "?" : "|+1>")};"
        + (scripts.Length == 3 ? $" 3: {dice.Pick("|0>", "|+>", dialect == TimedDialect.Ends ? "?" : "|1>")};" : "");

    private string Tick()
    {
        string[] finite = ["Dephase(1, 0.25);", "X(2);", "CNOT(1, 2);", "Pauli(2, 0.125, 0, 0);", "H(1);"];
        string[] others = ["Damp(1, 0.2);", "Rz(2, 0.3);", "Depolarize(1, 2, 0.1);", "Ry(1, 0.7);"];
        var events = dice.Some(
            dialect == TimedDialect.Ends ? [.. finite, .. others] : finite, dice.Weigh((2, 0), (3, 1), (1, 2)));
        return string.Join(' ', events.Select(e => $"tick {{ {e} }}"));
    }

    private string Guard(int agent, bool mayReadClock) => !dice.Chance(0.35) ? "" : " if " + (
        dialect == TimedDialect.Risky && dice.Chance(0.3) ? dice.Pick("got", "2 div (k - 1) = 2")
        : mayReadClock && hasClock[agent - 1]
            && scripts[agent - 1].Exists(line => line.StartsWith("age", StringComparison.Ordinal))
        ? dice.Pick("age >= 2", "age != 1")
        : dice.Pick("x", "!x", "y", "x = y", "k < 2", "1", "0"));

    private string Simple(int agent) => dice.Weigh(
        (2, ""), (2, "x := !x;"), (1, "k := (k + 1) mod 3;"), (2, $"tally(cost, {dice.Pick("1", "k", "0.5")});"),
        (1, $"wait({Ticks});"), (1, $"{dice.Pick("H", "X", "S")}({agent});"), (1, $"flip(y, {Chance});"));

    private string Local(int agent) => dice.Weigh(
        (3, $"wait({Ticks});"), (1, $"flip(x, {Chance});"), (1, "flip(k);"), (2, $"Mz({agent}, {dice.Pick("x", "y")});"),
        (1, $"Try({agent}, x);"), (1, $"Reset({agent});"), (1, $"if y {{ wait({Ticks}); }} else {{ {Simple(agent)} }}"),
        (hasClock[agent - 1] ? 4 : 0, "age := 0;"),
        (dialect == TimedDialect.Choosing ? 8 : 0, $"choose({dice.Pick("x", "y", "k")});"),
        (dialect == TimedDialect.Choosing ? 3 : 0, "select { after 0 { } after 0 { choose(x); tally(cost, x); } }"),
        (dialect == TimedDialect.Choosing ? 2 : 0, "y := 1; while y { select { after 0 { y := 0; } after 0 { } } }"),
        (dialect == TimedDialect.Ends ? 2 : 0, $"{dice.Pick("Rx", "Ry")}({agent}, 0.4 + k);"),
        (1, $"select {{ after {Ticks}{Guard(agent, false)} {{ {Simple(agent)} }} after {Ticks} {{ {Simple(agent)} }} }}"));

    private string Retry(int agent) => "y := 1; while y { " + dice.Weigh(
        (4, $"wait({Ticks}); tally(cost); flip(y, 0.25);"),
        (2, $"H({agent}); wait({Ticks}); Mz({agent}, y);"),
        // In this one |1> may stay for ever.
        (1, $"Mz({agent}, y); wait({Ticks});"),
        (1, "flip(y, 0.5); tally(cost, y);"),
        (dialect == TimedDialect.Choosing ? 8 : 0,
            $"choose(k); if k = 0 {{ tally(cost); wait(2); flip(y, 0.25); }} else if k = 1 {{ tally(cost, {dice.Between(0, 3)}); "
            + $"wait(1); flip(y, {Chance}); }} else {{ {Simple(agent)} }}")) + " }";

    private string Arms(params IEnumerable<string> arms) => $"select {{ {string.Join(' ', dice.Shuffle(arms))} }}";

    private string After(int agent) => $"after {Ticks}{Guard(agent, false)} {{ {Simple(agent)} }}";

    private void Timeout(int listener, int speaker)
    {
        string Listen() => $"on c?(A{speaker}, {dice.Pick("x", "y")}){Guard(listener, true)} {{ {Simple(listener)} }}";
        var message = $"c!(A{listener}, {dice.Pick("x", "y", "1")})";
        Add(listener, Arms([Listen(), After(listener), .. dice.Chance(0.2) ? [Listen()] : Array.Empty<string>()]));
        Add(speaker, $"wait({Ticks}); "
            + (dice.Chance(0.3)
                ? $"{message};"
                : Arms($"on {message}{Guard(speaker, true)} {{ {Simple(speaker)} }}", After(speaker))));
    }

    // With two agents, each offers both to speak and to listen.
    private void Gather(int host, int guest)
    {
        if (scripts.Length == 2)
        {
            foreach (var (one, other) in new[] { (host, guest), (guest, host) })
                Add(one, Arms($"on c!(A{other}, x) {{ k := 0; }}", $"on c?(A{other}, y){Guard(one, true)} {{ k := 2; }}"));
            return;
        }
        var guests = Agents.Where(agent => agent != host).ToList();
        guests.ForEach(each => Add(each, $"{Simple(each)} c!(A{host}, {each % 2});"));
        Add(host, $"for round in 1..2 {{ {Arms(guests.Select(each => $"on c?(A{each}, x) {{ {Simple(host)} }}"))} }}");
    }

    private void Lend(int owner, int borrower)
    {
        var name = dice.Pick("lent", $"{owner}");
        var use = dice.Pick($"CNOT({name}, {borrower});", $"Mz({name}, x);", $"wait({Ticks});",
            $"Mp({dice.Pick("X", "Y", "Z")}({name}), {dice.Pick("X", "Y", "Z")}({borrower}), {dice.Pick("y", "unread")});",
            $"Prep({name}, {borrower}, ghz);");
        Add(owner, Arms($"on qc!(A{borrower}, {owner}) {{ qc?(A{borrower}, {owner}); }}", After(owner)));
        Add(borrower, Arms($"on qc?(A{owner}, {name}) {{ {use} qc!(A{owner}, {name}); }}", After(borrower)));
    }

    // Outcomes that feed only corrections, unless a query or a test reads one of them.
    private void Correct(int measurer, int corrector)
    {
        Add(measurer, $"{dice.Pick($"Mz({measurer}, s);", $"Me({measurer}, 0, -, -, s);", $"Mp(Y({measurer}), s);")} "
            + dice.Pick("", "s := !s;", "s := s + x;", $"H({measurer}); Mz({measurer}, t); s := s + t + s + s;")
            + $" c!(A{corrector}, {dice.Pick("s", "s + y", "s * y")});");
        Add(corrector,
            $"c?(A{measurer}, r); {Simple(corrector)} {dice.Pick("cX", "cZ")}({corrector}, {dice.Pick("r", "!r", "r + x")});"
            + dice.Weigh((4, ""), (1, " if r { tally(cost); }"), (1, $" cZ({corrector}, r);")));
    }

    private void Acknowledge(int sender, int receiver)
    {
        Add(sender, $"y := 1; while y {{ flip(x, {Chance}); if x {{ c!(A{receiver}, 1); }} "
            + $"select {{ on c?(A{receiver}, y) {{ }} after {dice.Between(1, 2)} {{ tally(cost); }} }} }}");
        Add(receiver, $"c?(A{sender}, y); wait({dice.Between(0, 1)}); c!(A{sender}, 0);");
    }

    // One listener may be at an arm, which hears nothing.
    private void Announce(int speaker, int slow)
    {
        Add(speaker, "announce(All, y);");
        foreach (var listener in Agents.Where(agent => agent != speaker))
        {
            var first = listener != slow ? "" : dice.Pick($"wait({Ticks}); ", Arms($"on c?(A{speaker}, x) {{ }}", "after 1 { }"));
            Add(listener, $"{first}c?(A{speaker}, y);");
        }
    }

    private void EndByHalt()
    {
        var cast = dice.Shuffle(Agents);
        Add(cast[0], dice.Pick("halt;", "if y { halt; }", $"wait({Ticks}); halt; x := !x;"));
        Add(cast[1], dice.Pick($"while 1 {{ wait(1); {Simple(cast[1])} }}", "halt;", $"c?(A{cast[0]}, x);", "wait(3);"));
    }

    private string Fact()
    {
        var agent = dice.Pick([.. Agents]);
        return dice.Weigh(
            (3, $"{{A{agent}.x}}"), (2, $"{{A{agent}.y = 0}}"), (2, $"{{A{agent}.k = {dice.Between(0, 2)}}}"), (2, "{done}"),
            (1, "{deadlock}"), (1, "{A1.x = A2.x}"), (hasClock[agent - 1] ? 4 : 0, $"{{A{agent}.age = {dice.Between(1, 2)}}}"));
    }

    private string Deadline() => dice.Weigh(
        (4, $"{{time {dice.Pick("<=", "<", "=", ">", "!=")} {dice.Between(0, 6)}}}"), (1, "{2.5 < time}"),
        (1, "{time > 1 and time <= 4 or A1.x}"));

    private IEnumerable<string> Properties()
    {
        if (dialect != TimedDialect.Ends)
        {
            yield return $"AF {Fact()}; EG !{Fact()}; AG ({Fact()} -> EF {Fact()}); EX EX {Fact()}; EF AX {Fact()};";
            yield return $"EF K(A1, {Fact()}); AG ({Fact()} -> !K(A2, {Fact()})); EF K(A1, {{1}}); EF {{2 = |1>}};";
            yield return dice.Chance(0.25) ? $"fair steps; LTL G F {Fact()};" : "";
            yield return $"Pmin=? [F {Fact()}]; Pmax=? [F {Fact()} and {Fact()}];";
            yield return "Rmin=? [time]; Rmax=? [time]; Rmin=? [cost]; Rmax=? [cost];";
        }
        if (dialect == TimedDialect.Choosing)
            yield break;
        yield return $"P=? [{Fact()}]; P=? [{Fact()} or {Fact()}]; P=? [{Deadline()}]; P=? [{Fact()} given {Deadline()}];";
        yield return $"Mean=? [time]; Mean=? [cost]; Mean=? [A1.k + A2.k];";
        yield return $"Mean=? [{dice.Pick("time", "cost")} given {Deadline()}];";
        yield return $"Fidelity=? [{{1, 2 = ghz}}];";
        yield return $"Fidelity=? [{{2 = {dice.Pick("|0>", "|+>", "|0> + (0, 1)*|1>")}}} given {Fact()}];";
        yield return $"Fidelity=? [{{{(scripts.Length == 3 ? "1 = init(3)" : "2, 1 = init(1, 2)")}}} given {Deadline()}];";
    }
}
