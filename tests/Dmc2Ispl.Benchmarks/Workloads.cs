using System.Numerics;

namespace Dmc2Ispl.Benchmarks;

/// <summary>A generated network, with the number of configurations and the results that it must give.</summary>
/// <param name="Configurations">Null where no closed form is known.</param>
/// <param name="Results">Empty where the text states them with <c>expect</c>.</param>
internal sealed record Workload(string Name, string Text, BigInteger? Configurations, ImmutableArray<KnownResult> Results)
{
    /// <summary>A Stim file that the text reads from its own folder.</summary>
    public (string Name, string Text)? Circuit { get; init; }
}

/// <summary>A formula with its verdict, or a query with its value.</summary>
internal sealed record KnownResult(string Text, bool? Holds = null, double? Value = null);

/// <summary>Families of networks of any size from <see cref="SmallestSize"/> up, each with a closed form for its count.</summary>
internal static class Workloads
{
    public const int SmallestSize = 3;

    private const string GraphPair = "{(0.5, 0), (0.5, 0), (0.5, 0), (-0.5, 0)}";
    private const string Zero = "(0, 0)";
    private const string RootHalf = "(1/sqrt(2), 0)";

    public static ImmutableDictionary<string, Func<int, Workload>> Families { get; } = new Dictionary<string, Func<int, Workload>>
    {
        ["pairs"] = Pairs,
        ["relay"] = Relay,
        ["rounds"] = Rounds,
        ["star"] = Star,
        ["wide"] = Wide,
        ["cluster"] = Cluster,
        ["pairs-nested"] = NestedPairs,
        ["star-nested"] = NestedStar,
        ["relay-queries"] = RelayQueries,
        ["retry-queries"] = RetryQueries,
        ["blink-queries"] = BlinkQueries,
        ["rare-queries"] = RareQueries,
        ["count-queries"] = CountQueries,
    }.ToImmutableDictionary();

    /// <summary>Teleportations that have nothing to do with each other, so that their steps interleave in every way.</summary>
    public static Workload Pairs(int n)
    {
        var arrived = Arrived(3 * n, 3 * n - 2);
        return Make(
            $"pairs {n}",
            BigInteger.Pow(24, n),
            UpTo(n).SelectMany(IEnumerable<string> (i) =>
            [
                Agent($"Alice{i}", [3 * i - 2, 3 * i - 1], Sending(3 * i - 2, $"Bob{i}", i)),
                Agent($"Bob{i}", [3 * i], Receiving(3 * i, $"Alice{i}", i)),
                $"{3 * i - 2}: ?;",
                $"{3 * i - 1}, {3 * i}: {GraphPair};",
            ]),
            new($"AF {arrived}", true),
            new($"AF K(Bob{n}, {arrived})", true),
            new($"!EF K(Alice{n}, {arrived})", false));
    }

    /// <summary>A chain of teleportations that hand one qubit on.</summary>
    public static Workload Relay(int n)
    {
        var arrived = Arrived(2 * n + 1, 1);
        return Make(
            $"relay {n}",
            (23 * BigInteger.Pow(4, n) - 20) / 3,
            [
                Agent("Node0", [1, 2], Sending(1, "Node1", 1)),
                .. UpTo(n - 1).Select(i => Agent(
                    $"Node{i}",
                    [2 * i + 1, 2 * i + 2],
                    [.. Receiving(2 * i + 1, $"Node{i - 1}", i), .. Sending(2 * i + 1, $"Node{i + 1}", i + 1)])),
                Agent($"Node{n}", [2 * n + 1], Receiving(2 * n + 1, $"Node{n - 1}", n)),
                "1: ?;",
                .. UpTo(n).Select(i => $"{2 * i}, {2 * i + 1}: {GraphPair};"),
            ],
            new($"AF {arrived}", true),
            new($"AF K(Node{n}, {arrived})", true),
            new($"EF K(Node0, {arrived})", false));
    }

    /// <summary>Key distribution in which both sides measure every pair before they compare any basis.</summary>
    public static Workload Rounds(int n)
    {
        // When the sides have measured i <= j pairs, there are 12^i 8^(j - i) 4^(n - j) configurations. This sums them both ways.
        var measuring = (5 * BigInteger.Pow(3, n + 1) - BigInteger.Pow(2, n + 4) + 3) << (2 * n - 1);
        var count = measuring + 2 * n * BigInteger.Pow(12, n);
        var agreed = $"{{s{n} = t{n}}}";
        return Make(
            $"rounds {n}",
            count,
            [
                Side("Alice", -1, "a", "s", i => [$"c!(Bob, a{i})", $"c?(Bob, xb{i})"]),
                Side("Bob", 0, "b", "t", i => [$"c?(Alice, xa{i})", $"c!(Alice, b{i})"]),
                .. UpTo(n).Select(i => $"{2 * i - 1}, {2 * i}: {{{Zero}, {RootHalf}, {RootHalf}, {Zero}}};"),
            ],
            new($"{{a{n} = b{n}}} -> AF (K(Alice, {agreed}) and K(Bob, {agreed}))", true),
            new($"{{a{n} != b{n}}} -> !EF K(Alice, {agreed})", true),
            new($"AF {agreed}", false));

        string Side(string name, int offset, string basis, string outcome, Func<int, IEnumerable<string>> talk) => Agent(
            name,
            UpTo(n).Select(i => 2 * i + offset),
            UpTo(n).Select(i => $"Me({2 * i + offset}, pi/4, {basis}{i}, -, {outcome}{i})").Concat(UpTo(n).SelectMany(talk)),
            List(UpTo(n).Select(i => $"{basis}{i}")));
    }

    /// <summary>A GHZ state, written out in full, whose holders measure in any order. Every subset becomes a system.</summary>
    public static Workload Star(int n) => Make(
        $"star {n}",
        BigInteger.Pow(3, n) - BigInteger.Pow(2, n - 1),
        [
            .. UpTo(n).Select(i => Agent($"Party{i}", [i], [$"Me({i}, 0, -, -, s{i})"])),
            $"{List(UpTo(n))}: {{{List([RootHalf, .. Enumerable.Repeat(Zero, (1 << n) - 2), RootHalf])}}};",
        ],
        new($"AF {EvenParity(n)}", true),
        new("EF K(Party1, {s2 = 0})", false));

    /// <summary>Unknown qubits are tied into a ring, which is then undone from the far side.</summary>
    public static Workload Wide(int n) => Make(
        $"wide {n}",
        2 * n + 1,
        [
            Agent("Alice", UpTo(n), Ring(n, 0).Concat(Ring(n, n / 2))),
            .. UpTo(n).Select(i => $"{i}: ?;"),
        ],
        new($"AF AG ({Arrived(1, 1)} and {Arrived(n, n)})", true),
        new($"AG {Arrived(n, n)}", false));

    /// <summary>A one-way computation on a line: each measurement's basis depends on the two outcomes before it.</summary>
    public static Workload Cluster(int n)
    {
        string[] events =
        [
            .. UpTo(n - 1).Select(i => $"En({i}, {i + 1})"),
            .. UpTo(n - 1).Select(i => $"Me({i}, {i}/7, {Outcome(i - 1)}, {Outcome(i - 2)}, s{i})"),
            $"cX({n}, s{n - 1})",
            $"cZ({n}, s{n - 2})",
        ];
        return Make(
            $"cluster {n}",
            BigInteger.Pow(2, n + 1) + n - 2,
            [Agent("Alice", UpTo(n), events), .. UpTo(n).Select(i => i == 1 ? "1: ?;" : $"{i}: |+>;")],
            new($"AF K(Alice, {{{n - 1}}})", true),
            new($"EF {Arrived(n, 1)}", false));

        static string Outcome(int i) => i < 1 ? "-" : $"s{i}";
    }

    public static Workload NestedPairs(int n)
    {
        var arrived = Arrived(3 * n, 3 * n - 2);
        return Extend(
            Pairs(n),
            $"pairs-nested {n}",
            new($"AG EF K(Bob{n}, {arrived})", true),
            new($"AG EF K(Alice{n}, {arrived})", false),
            new($"AG (K(Bob{n}, {arrived}) -> AG {arrived})", true),
            new($"A(!{{done}} U K(Bob{n}, AF EG {Arrived(3, 1)}))", true),
            new($"AF {{s1 = s{n}}}", false));
    }

    public static Workload NestedStar(int n) => Extend(
        Star(n),
        $"star-nested {n}",
        new($"AF {{s1 = s{n}}}", false),
        new($"AG EF K(Party1, AF {EvenParity(n)})", true),
        new($"AG EF K(Party1, {{s{n} = 0}})", false),
        new($"EG !{{s1 = s{n}}}", true));

    public static Workload RelayQueries(int n) => Extend(
        Relay(n),
        $"relay-queries {n}",
        new($"Pmax=? [F {EvenParity(n)} and {{t{n} = 1}}]", Value: 0.25),
        new($"Pmin=? [F K(Node{n}, {{s{n} = 1}})]", Value: 0.5));

    /// <summary>Players who each retry until they succeed, and then toss two coins: cycles and interleaving together.</summary>
    public static Workload RetryQueries(int n) => Make(
        $"retry-queries {n}",
        BigInteger.Pow(11, n),
        UpTo(n).Select(i =>
            $"Player{i}: {{}}, {{}}, {{}}, do {{ flip(ok, 1/3); while !ok {{ flip(ok, 1/3); }} flip(s{i}); flip(t{i}); }};"),
        new("AF {done}", false),
        new($"Pmin=? [F {EvenParity(n)} and {{t{n} = 1}}]", Value: 0.25));

    /// <summary>Coins that show for one step only. The order of steps matters to the query, so no reduction shrinks it.</summary>
    public static Workload BlinkQueries(int n) => Make(
        $"blink-queries {n}",
        BigInteger.Pow(4, n),
        UpTo(n).Select(i => $"Player{i}: {{}}, {{}}, {{}}, do {{ flip(s{i}, 0.3); s{i} := 0; }};"),
        new("AF {done}", true),
        new($"Pmin=? [F {{{string.Join(" + ", UpTo(n).Select(i => $"s{i}"))} = 1}}]", Value: 0.3));

    /// <summary>A loop with a choice that is left once in 10^(4n) rounds. From n = 5 it needs more than 31 digits.</summary>
    public static Workload RareQueries(int n) => new(
        $"rare-queries {n}",
        $$"""
        A: {}, {}, {}, do {
          s := 0;
          while !s { choose(c); flip(r, 0.4 + 0.2*c); s := 1; for i in 1..{{n}} { flip(t, 1e-4); s := s * t; } }
        };
        Pmax=? [F {done} and {r = 1}];
        """,
        null, [new("", Value: 0.6)]);

    /// <summary>A step that reads n coins, none of which can be forgotten before it. Only the diagrams keep that small.</summary>
    public static Workload CountQueries(int n) => new(
        $"count-queries {n}",
        $$"""
        A: {}, {}, {}, do { for i in 1..{{n}} { flip(a[i], 0.01); } flip(x, count(i in 1..{{n}}, a[i])/{{2 * n}}); };
        Pmax=? [F {x = 1}];
        """,
        null, [new("", Value: 0.005)]);

    private static Workload Make(string name, BigInteger count, IEnumerable<string> declarations, params KnownResult[] results) =>
        Extend(new(name, string.Concat(declarations.Select(line => line + "\n")), count, []), name, results);

    private static Workload Extend(Workload workload, string name, params KnownResult[] results) => workload with
    {
        Name = name,
        Text = workload.Text + string.Concat(results.Select(result => result.Text + ";\n")),
        Results = workload.Results.AddRange(results),
    };

    // The events come in time order, and DMC wants the last first.
    private static string Agent(string name, IEnumerable<int> qubits, IEnumerable<string> events, string inputs = "") =>
        $"{name}: {{{List(qubits)}}}, {{}}, {{{inputs}}}, {{{List(events.Reverse())}}};";

    private static string[] Sending(int qubit, string receiver, int hop) =>
    [
        $"En({qubit}, {qubit + 1})",
        $"Me({qubit}, 0, -, -, s{hop})",
        $"Me({qubit + 1}, 0, -, -, t{hop})",
        $"c!({receiver}, s{hop})",
        $"c!({receiver}, t{hop})",
    ];

    private static string[] Receiving(int qubit, string sender, int hop) =>
        [$"c?({sender}, x{hop})", $"c?({sender}, y{hop})", $"cZ({qubit}, x{hop})", $"cX({qubit}, y{hop})"];

    private static IEnumerable<string> Ring(int n, int start) =>
        Enumerable.Range(start, n).Select(i => $"En({i % n + 1}, {(i + 1) % n + 1})");

    private static string Arrived(int qubit, int origin) => $"{{{qubit} = init({origin})}}";

    private static string EvenParity(int n) => $"{{{string.Join(" + ", UpTo(n).Select(i => $"s{i}"))} = 0}}";

    private static IEnumerable<int> UpTo(int n) => Enumerable.Range(1, n);

    private static string List<T>(IEnumerable<T> items) => string.Join(", ", items);
}
