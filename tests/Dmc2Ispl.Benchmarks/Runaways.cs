namespace Dmc2Ispl.Benchmarks;

/// <summary>An input that takes far too much time or memory.</summary>
/// <param name="Command">The arguments before the file, with spaces between them.</param>
/// <param name="Qasm">The text of <c>runaway.qasm</c>, if the input names that file.</param>
internal sealed record Runaway(string Name, string Command, string Text, string? Qasm = null);

/// <summary>One runaway input for each kind of work. Other limits are raised where they would end the run first.</summary>
internal static class Runaways
{
    private const string ManyEvents = "--max-events 1e9", Coin = "A: {}, {}, {}, do { flip(x); };\n";
    private const string CallsQasm = "Run = qasm \"runaway.qasm\"; A: {1}, {}, {}, {Run(1)}; 1: |0>; AF {done};";

    private const string Counters = """
        A: {}, {}, {}, do { var a, b: 0..9999; choose(a); choose(b); while a != b { a := (7*a + b) mod 10000; flip(x); } };
        """;

    public static IEnumerable<Runaway> All() => [.. Reading(), .. Exploring(), .. Solving(), .. Writing()];

    private static IEnumerable<Runaway> Reading() =>
    [
        new("long file", "check", Coin + Repeat(1_500_000, _ => "EF {x = 1};\n")),
        new("many errors", "check", Coin + Repeat(1_000_000, i => $"EF {{y{i} = = 1}};\n")),
        new("long for", $"check {ManyEvents}", "A: {1}, {}, {}, do { for i in 1..900000000 { H(1); } }; 1: |0>;"),
        new("doubling macros", $"check {ManyEvents}",
            "M0(q) = {H(q)}; A: {1}, {}, {}, {M28(1)}; 1: ?;" + Repeat(28, i => $"M{i}(q) = {{M{i - 1}(q), M{i - 1}(q)}};")),
        new("long range", $"check {ManyEvents}", "A: {1..400000000}, {}, {}, {}; 1..400000000: ghz;"),
        new("long formula", $"check {ManyEvents}", Coin + "all(i in 1..20000, all(j in 1..20000, EF {x = 1}));"),
        new("OpenQASM loop", $"check {ManyEvents}", CallsQasm,
            "OPENQASM 3; include \"stdgates.inc\"; qubit q; for int i in [1:900000000] { h q; }"),
        new("OpenQASM text", "check", CallsQasm,
            "OPENQASM 3; include \"stdgates.inc\"; qubit q;\n" + Repeat(900_000, _ => "rz(1 + 2*3) q;\n")),
    ];

    private static IEnumerable<Runaway> Exploring() =>
    [
        new("many agents", "check", "for i in 1..150000 { A[i]: {i}, {}, {}, do { H(i); Mz(i, s); }; i: |0>; } AF {done};"),
        new("passed qubits", "check --method full", """
            const n = 5000;
            A[0]: {1..n}, {}, {}, do { qc!(A[1], 1..n); };
            for i in 1..n { A[i]: {}, {}, {}, do { while 1 { qc?(A[i - 1], it); qc!(A[i + 1], it); } }; i: |0>; }
            A[n + 1]: {}, {}, {}, do { while 1 { qc?(A[n], it); } };
            EF {deadlock};
            """),
        new("wide atom", "check", "A: {}, {}, {a: 0..9999, b: 0..9999, c: 0..9999}, do { x := 0; }; AG {a*b != c*c + 7};"),
        new("atom with pivots", "check", """
            A: {}, {}, {a: 0..999, b: 0..999, c: 0..999, s[1..8]}, do { x := 0; };
            AG {count(i in 1..8, a*s[i] + b = c + i) != 5};
            """),
        new("wide comparison", "check", "A: {}, {}, {a: 0..2999, b: 0..2999}, do { x := a < b; }; EF {x = 1};"),
        new("wide sum", "check", "A: {}, {}, {a[1..6]: 0..999}, do { x := a[1]*a[2] + a[3]*a[4] > a[5]*a[6]; }; EF {x = 1};"),
        new("wide macro", "check --method full", """
            M(s[1..40]) = do { for i in 1..40 { flip(t[i]); } for i in 1..40 { s[i] := t[i]*t[41 - i]; } };
            A: {}, {}, {}, do { M(r[1..40]); }; AF {done};
            """),
        new("many rules", "check",
            "A: {}, {}, {}, do { var a[1..900]: 0..65535; for i in 1..900 { choose(a[i]); } }; AF {done};"),
        new("large diagram", "check", Shuffle(60) + "AF {done};"),
        new("counters", "check", Counters + "AF {done};"),
        new("large vector", "check --method full", Circuit(26, 2) + "AF {done};"),
        new("many vectors", "check --method full", Circuit(14, 3) + "AF {done};"),
        new("endless states", "check --max-loop-substates 1e9 --max-substates 1e9",
            "A: {1}, {}, {}, do { while 1 { flip(x); if x { Rz(1, 1); } else { Rx(1, 1); } } }; 1: |+>; EF {1 = |0>};"),
        new("flow method", "check --method flow", Circuit(22, 6) + "EF {s[1] = 1};"),
    ];

    private static IEnumerable<Runaway> Solving() =>
    [
        new("Pmin", "check", """
            A: {}, {}, {}, do { for i in 1..24 { s[i] := 0; } while count(i in 1..24, s[i]) < 20 {
              for i in 1..24 { if !s[i] { flip(s[i], 1/(i + 1)); } } } };
            Pmin=? [F ({done} and {s[1] = s[24]})];
            """),
        new("noisy end query", "check", Circuit(16, 8, "Depolarize(i, 0.01);") + "P=? [{sum(i in 1..16, s[i]) = 1}];"),
        new("pure end query", "check", Circuit(26, 20) + "P=? [{sum(i in 1..26, s[i]) = 1}];"),
        new("mean of a loop", "check", Counters.Replace("choose", "flip", StringComparison.Ordinal) + "Mean=? [a];"),
        new("noisy loop", "check", """
            A: {1..9}, {}, {}, do { x := 0; while !x {
              for i in 1..8 { Ry(i, i); CNOT(i, i + 1); Damp(i, 0.1); } Mz(9, y); flip(x, 0.001); } };
            1..9: ghz; Fidelity=? [{1..9 = ghz}];
            """),
        new("Guess", "check --max-program 1e12", """
            A: {1..9}, {}, {}, do { for i in 1..9 { flip(k[i]); Ry(i, k[i]); } for i in 1..8 { CNOT(i, i + 1); Damp(i, 0.1); }
              qc!(E, 1..9); };
            E: {}, {}, {}, do { qc?(A, 1..9); };
            for i in 1..9 { i: |0>; } Guess=? [E, k[1..9]];
            """),
        new("Attack", "check --max-program 1e12", """
            A: {1..5}, {}, {}, do { for i in 1..5 { flip(k[i]); Ry(i, k[i]); } for i in 1..4 { CNOT(i, i + 1); }
              qc!(E, 1..5); qc?(E, 1..5); for i in 1..5 { Rx(i, i); Mz(i, s[i]); } };
            E: {}, {}, {}, do { qc?(A, 1..5); qc!(A, 1..5); };
            for i in 1..5 { i: |0>; } Attack=? [E, {count(i in 1..5, s[i] = k[i]) > 3}];
            """),
        new("three engines", "check", Circuit(24, 4) + "AF {sum(i in 1..24, s[i]) = 1};"),
        new("wide tableau", "check", """
            const n = 60000;
            A: {1..n}, {}, {}, do { for i in 1..n { H(i); CNOT(i, (7*i) mod n + 1); } Mz(1, s); };
            for i in 1..n { i: |0>; } P=? [{s = 1}];
            """),
        new("tangled parities", "check", """
            const n = 211;
            A: {}, {}, {}, do { for i in 0..n - 1 { flip(e[i], 0.01); }
              for i in 0..n - 1 { d[i] := e[i] + e[(5*i + 1) mod n] + e[(31*i + 7) mod n] + e[(89*i + 3) mod n]; } };
            P=? [all(i in 0..100, {!d[i]})];
            """),
        new("Faults", "check",
            Circuit(12, 11, "Depolarize(i, 0.01);") + "Faults=? [{sum(i in 1..12, s[i]) = 1} and {deadlock}];"),
        new("LTL", "check", """
            A: {}, {}, {}, do { while 1 { for i in 1..40 { flip(s[i]); } } };
            LTL any(i in 1..40, G F ({s[i] = 1} and X X X X X {s[41 - i] = 0}));
            """),
        new("timed links", "check", """
            for i in 1..30 { L[i]: {}, {}, {}, do { up := 0; while !up { wait(i); flip(up, 0.1); } }; }
            Mean=? [time];
            """),
        new("long explanation", "check", Odometer + "AG !{done};"),
        new("counts", "check --json", Circuit(18, 1) + "EF {s[1] = 1};"),
    ];

    private static IEnumerable<Runaway> Writing() =>
    [
        new("ISPL agents", "--encoding agents", "A: {}, {}, {a: 0..699, b: 0..699}, do { x := a*b mod 7 = 1; }; EF {x = 1};"),
        new("ISPL compact", "--encoding compact", Parity),
        new("ISPL atom", "--encoding agents", "A: {}, {}, {a[1..3]: 0..299}, do { x := 0; }; EF {a[1]*a[2] mod 293 = a[3]};"),
        new("PRISM", "--to prism", Parity),
        new("graph", "graph --max-drawn 1e12", "A: {}, {}, {}, do { for i in 1..30 { flip(s[i]); } };"),
        new("states", "states", Circuit(16, 2)),
        new("chart", "chart --line 1", $"{Odometer} EF {{done}};"),
        new("sweep", "sweep -D n=2000:1:9000", "const n = 1; A: {}, {}, {a: 0..n, b: 0..n}, do { x := a < b; }; EF {x = 1};"),
    ];

    private static string Parity => "A: {}, {}, {s[1..21]}, do { x := count(i in 1..20, s[i]*s[i + 1]) > 5; }; EF {x = 1};";

    // Its only run has hundreds of millions of steps.
    private static string Odometer =>
        "A: {}, {}, {}, do { var k[1..4]: 0..99;"
        + Repeat(4, i => $"k[{i}] := 0; while k[{i}] < 99 {{ k[{i}] := k[{i}] + 1; ")
        + "} } } } };";

    // Each input goes into three others far apart, so no order of the variables is good.
    private static string Shuffle(int n) => $$"""
        A: {}, {}, {s[0..{{n}}]}, do { for i in 0..{{n}} { t[i] := s[i]*s[7*i mod {{n + 1}}] + s[23*i mod {{n + 1}}]; } };
        """;

    private static string Circuit(int qubits, int layers, string noise = "") => $$"""
        const n = {{qubits}};
        A: {1..n}, {}, {}, do {
          for layer in 1..{{layers}} { for i in 1..n { Ry(i, 1/(i + layer)); CNOT(i, (i + layer - 1) mod n + 1); {{noise}} } }
          for i in 1..n { Me(i, 1/i, -, -, s[i]); }
        };
        for i in 1..n { i: |0>; }
        """;

    private static string Repeat(int count, Func<int, string> item) => string.Concat(Enumerable.Range(1, count).Select(item));
}
