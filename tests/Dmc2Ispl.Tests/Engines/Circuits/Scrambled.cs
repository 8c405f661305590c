namespace Dmc2Ispl.Tests.Engines.Circuits;

/// <summary>Large networks with their qubits numbered, and their declarations listed, at random.</summary>
internal sealed class Scrambled(int seed)
{
    private readonly Random random = new(seed);
    private readonly Dictionary<int, int> numbers = [];

    public string Network(string family, int n) => string.Join('\n', Shuffled(family switch
    {
        "ghz" => Ghz(n),
        "election" => Election(n),
        "swap" => Swap(n, $"for i in 1..{n - 1} {{ c?(S[i], x[i]); c?(S[i], z[i]); }} "
            + $"u := sum(i in 1..{n - 1}, x[i]); v := sum(i in 1..{n - 1}, z[i]);"),
        "nested-swap" => Swap(n, "u := 0; v := 0; " + Each(
            Range(1, n - 1).OrderBy(int.TrailingZeroCount),
            i => $"c?(S[{i}], got); u := u + got; c?(S[{i}], got); v := v + got;")),
        "tree" => Tree(n),
        "line" => Line(n),
        "grid" => Grid(3, n),
        "ring" => Ring(n),
        "sifting" => Sifting(n),
        "two-systems" => TwoSystems(n),
        _ => throw new ArgumentOutOfRangeException(nameof(family)),
    }));

    private static IEnumerable<int> Range(int first, int last) => Enumerable.Range(first, last - first + 1);

    private static string Each(IEnumerable<int> indices, Func<int, string> text) => string.Join(' ', indices.Select(text));

    private T[] Shuffled<T>(IEnumerable<T> items)
    {
        var array = items.ToArray();
        random.Shuffle(array);
        return array;
    }

    private int Q(int qubit)
    {
        if (!numbers.TryGetValue(qubit, out var number))
            numbers[qubit] = number = (random.Next(1000) * 100_000) + qubit;
        return number;
    }

    private string Qubits(IEnumerable<int> qubits) => string.Join(", ", qubits.Select(Q));

    private IEnumerable<string> Ghz(int n) =>
    [
        .. Range(1, n).Select(i => $"P[{i}]: {{{Q(i)}}}, {{}}, {{}}, do {{ Me({Q(i)}, 0, -, -, s[{i}]); }};"),
        $"{Qubits(Shuffled(Range(1, n)))}: ghz;",
        $"AF {{sum(i in 1..{n}, s[i]) = 0}}; EF K(P[1], {{s[2] = 0}}) expect false;",
        $"{{{Qubits(Range(1, n))} = ghz}} and AX !{{{Qubits(Range(1, n))} = ghz}};",
    ];

    private IEnumerable<string> Election(int n) =>
    [
        .. Range(1, n).Select(i => $"P[{i}]: {{{Q(i)}}}, {{}}, {{}}, do {{ Mz({Q(i)}, s[{i}]); }};"),
        $"{Qubits(Shuffled(Range(1, n)))}: w;",
        $"AF {{count(i in 1..{n}, s[i]) = 1}}; AG ({{s[1] = 1}} -> K(P[1], {{{Q(n)} = |0>}})); {{{Qubits(Range(1, n))} = w}};",
    ];

    private IEnumerable<string> Swap(int n, string listening) =>
    [
        $"Alice: {{{Q(1)}}}, {{}}, {{}}, {{}};",
        .. Range(1, n - 1)
            .Select(i => $"S[{i}]: {{{Qubits([2 * i, (2 * i) + 1])}}}, {{}}, {{}}, do {{ CNOT({Qubits([2 * i, (2 * i) + 1])}); "
            + $"H({Q(2 * i)}); Mz({Q(2 * i)}, z); Mz({Q((2 * i) + 1)}, x); c!(Bob, x); c!(Bob, z); }};"),
        $"Bob: {{{Q(2 * n)}}}, {{}}, {{}}, do {{ {listening} cX({Q(2 * n)}, u); cZ({Q(2 * n)}, v); }};",
        .. Range(1, n).Select(i => $"{Qubits([(2 * i) - 1, 2 * i])}: ghz;"),
        $"AF K(Bob, {{{Qubits([1, 2 * n])} = ghz}}); EF K(S[1], {{{Qubits([1, 2 * n])} = ghz}}) expect false;",
    ];

    // Each row is measured so as to pass its state on unchanged, and the links between the rows are made twice over.
    private IEnumerable<string> Grid(int rows, int n)
    {
        var (columns, last) = (2 * n, 2 * n * rows);
        var links = Range(1, last).Select(q => $"En({Qubits([q, q + rows])});")
            .Concat(Range(1, last).Where(q => q % rows != 0).SelectMany(q => Enumerable.Repeat($"En({Qubits([q, q + 1])});", 2)));
        string Column(int c) =>
            Each(Range(1, rows), r => $"Me({Q((c * rows) + r)}, 0, -, z[{r}], s); z[{r}] := x[{r}]; x[{r}] := s;");
        return
        [
            $"Alice: {{{Qubits(Range(1, last + rows))}}}, {{}}, {{}}, do {{ {string.Join(' ', Shuffled(links))} "
                + $"for r in 1..{rows} {{ x[r] := 0; z[r] := 0; }} {Each(Range(0, columns - 1), Column)} "
                + $"{Each(Range(1, rows), r => $"cX({Q(last + r)}, x[{r}]); cZ({Q(last + r)}, z[{r}]);")} }};",
            $"{Qubits(Range(1, rows))}: ?;",
            .. Range(rows + 1, last + rows).Select(q => $"{Q(q)}: |+>;"),
            $"AF ({{done}} and {{{Qubits(Range(last + 1, last + rows))} = init({Qubits(Range(1, rows))})}});",
        ];
    }

    // No outcome is corrected for until the end, so each angle's sign is the parity of every other outcome so far.
    private IEnumerable<string> Line(int n)
    {
        string Parity(int last) => $"sum(j in 0..{((last + 1) / 2) - 1}, s[{last} - 2*j])";
        var end = Q(n + 1);
        return
        [
            $"Alice: {{{Qubits(Range(1, n + 1))}}}, {{}}, {{}}, do {{ "
                + Each(Shuffled(Range(1, n)), i => $"En({Qubits([i, i + 1])});")
                + Each(Range(1, n), i => $"Me({Q(i)}, {i}/7, {Parity(i - 1)}, -, s[{i}]);")
                + $" cX({end}, {Parity(n)}); cZ({end}, {Parity(n - 1)}); "
                + Each(Range(1, n).Reverse(), i => $"H({end}); Rz({end}, {i}/7);") + " };",
            $"{Q(1)}: ?;",
            .. Range(2, n + 1).Select(q => $"{Q(q)}: |+>;"),
            $"AF ({{done}} and {{{end} = init({Q(1)})}});",
        ];
    }

    private IEnumerable<string> Ring(int n)
    {
        string Links() => Each(Shuffled(Range(1, n)), i => $"En({Qubits([i, (i % n) + 1])});");
        return
        [
            $"Alice: {{{Qubits(Range(1, n))}}}, {{}}, {{}}, do {{ {Links()} {Links()} }};",
            .. Range(1, n).Select(i => $"{Q(i)}: ?;"),
            $"AF ({{done}} and {{{Qubits(Range(1, n))} = init({Qubits(Range(1, n))})}});",
            $"AG {{{Q(1)} = init({Q(1)})}} expect false;",
        ];
    }

    // The source copies its first qubit down a binary tree, level by level.
    private IEnumerable<string> Tree(int n) =>
    [
        $"Source: {{{Qubits(Range(1, n))}}}, {{}}, {{}}, do {{ H({Q(1)}); "
            + Each(Range(2, n), i => $"CNOT({Qubits([i / 2, i])});")
            + Each(Range(1, n), i => $"qc!(P[{i}], {Q(i)});") + " };",
        .. Range(1, n).Select(i => $"P[{i}]: {{}}, {{}}, {{}}, do {{ qc?(Source, q); Me(q, 0, -, -, s[{i}]); }}; {Q(i)}: |0>;"),
        $"AF {{sum(i in 1..{n}, s[i]) = 0}};",
    ];

    // Each side sends or receives a round's outcome under its own way of writing the same test.
    private IEnumerable<string> Sifting(int n) =>
    [
        $"Alice: {{{Qubits(Range(1, n))}}}, {{}}, {{}}, do {{ "
            + Each(Range(1, n), i => $"flip(a[{i}]); if a[{i}] {{ H({Q(i)}); }} Mz({Q(i)}, s[{i}]);")
            + $" for i in 1..{n} {{ c!(Bob, a[i]); c?(Bob, heard); if heard = a[i] {{ c!(Bob, s[i]); }} }} }};",
        $"Bob: {{{Qubits(Range(n + 1, 2 * n))}}}, {{}}, {{}}, do {{ "
            + Each(Range(1, n), i => $"flip(b[{i}]); if b[{i}] {{ H({Q(n + i)}); }} Mz({Q(n + i)}, t[{i}]);")
            + $" wrong := 0; for i in 1..{n} {{ c?(Alice, basis); c!(Alice, b[i]); "
            + "if basis != b[i] { } else { c?(Alice, got); wrong := !(!wrong * (got = t[i])); } } };",
        .. Range(1, n).Select(i => $"{Qubits([i, n + i])}: ghz;"),
        "AF ({done} and {wrong = 0});",
    ];

    // Only the order of each party's own steps relates the two systems.
    private IEnumerable<string> TwoSystems(int n) =>
    [
        .. Range(1, n).Select(
            i => $"P[{i}]: {{{Qubits([i, n + i])}}}, {{}}, {{}}, do {{ Me({Q(i)}, 0, -, -, s[{i}]); Mz({Q(n + i)}, t[{i}]); }};"),
        $"{Qubits(Shuffled(Range(1, n)))}: ghz;",
        $"{Qubits(Shuffled(Range(n + 1, 2 * n)))}: w;",
        $"AF ({{sum(i in 1..{n}, s[i]) = 0}} and {{count(i in 1..{n}, t[i]) = 1}});",
    ];
}
