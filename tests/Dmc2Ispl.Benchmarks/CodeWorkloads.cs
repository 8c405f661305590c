using System.Numerics;
using System.Text;

namespace Dmc2Ispl.Benchmarks;

/// <summary>Error-correcting codes, as Stim circuits, with the questions that the stabilizer engine answers about them.</summary>
internal static class CodeWorkloads
{
    private const string Distance = "Faults=? [all(i in 1..D, {!d[i]}) and any(k in 1..L, {o[k]})]";
    private const string Decoding = "Guess=? [Decoder, o[1..L]]";

    // The two values of Guess are sums over all syndromes of Stim's error model.
    public static ImmutableDictionary<string, Func<int, Workload>> Families { get; } = new Dictionary<string, Func<int, Workload>>
    {
        ["surface"] = n => Surface(n, rounds: n, circuitNoise: 0.001, idleNoise: 0.001).Asked($"surface {n}", Distance, n),
        ["surface-decoder"] = n => Surface(3, rounds: n, circuitNoise: 0.001, idleNoise: 0.001)
            .Asked($"surface-decoder {n}", Decoding, n == 3 ? 0.9993899018 : null),
        ["capacity-decoder"] = n => Surface(n, rounds: 1, circuitNoise: 0, idleNoise: 0.05)
            .Asked($"capacity-decoder {n}", Decoding, n == 7 ? 0.9960372106 : null),
        ["colour"] = n => Colour(n | 1).Asked($"colour {n}", Distance, n | 1),
        ["bicycle"] = n => Bicycle(n).Asked($"bicycle {n}", Distance, n is 6 or 12 ? n : null),
    }.ToImmutableDictionary();

    // A rotated surface code that keeps |0>. Data qubits have odd coordinates, and the qubits that measure them even ones.
    private static MemoryCircuit Surface(int n, int rounds, double circuitNoise, double idleNoise)
    {
        List<(int X, int Y)> data = [.. from y in Range(n) from x in Range(n) select ((2 * x) + 1, (2 * y) + 1)];
        List<(int X, int Y, bool IsX)> checks =
        [
            .. from y in Range(n + 1)
               from x in Range(n + 1)
               let isX = (x + y) % 2 == 1
               where isX ? x % n != 0 : y % n != 0
               select (2 * x, 2 * y, isX),
        ];
        var places = data.Index().ToDictionary(each => each.Item, each => each.Index);
        // The two orders differ, so that a fault halfway through a check spreads across the logical operator and not along it.
        int Partner(int check, int step) => checks[check] is var (x, y, isX) && places.TryGetValue(
            (x + ((isX ? step % 2 : step / 2) == 0 ? 1 : -1), y + ((isX ? step / 2 : step % 2) == 0 ? 1 : -1)), out var qubit)
            ? qubit
            : -1;

        var circuit = new MemoryCircuit(data.Count + checks.Count);
        var ancillas = Range(checks.Count).Select(check => data.Count + check).ToList();
        var turned = ancillas.Where((_, check) => checks[check].IsX).ToList();
        circuit.Add("R", Range(circuit.Qubits), "X_ERROR", circuitNoise);
        for (var round = 0; round < rounds; round++)
        {
            circuit.Noise("DEPOLARIZE1", idleNoise, Range(data.Count));
            circuit.Add("H", turned, "DEPOLARIZE1", circuitNoise);
            foreach (var step in Range(4))
            {
                var pairs = Range(checks.Count).Where(check => Partner(check, step) >= 0).SelectMany(check => checks[check].IsX
                    ? [ancillas[check], Partner(check, step)]
                    : new[] { Partner(check, step), ancillas[check] });
                circuit.Add("CX", pairs, "DEPOLARIZE2", circuitNoise);
            }
            circuit.Add("H", turned, "DEPOLARIZE1", circuitNoise);
            circuit.Noise("X_ERROR", circuitNoise, ancillas);
            circuit.Add("MR", ancillas, "X_ERROR", circuitNoise);
            foreach (var check in Range(checks.Count).Where(check => round > 0 || !checks[check].IsX))
                circuit.Detector(Range(round > 0 ? 2 : 1).Select(back => check - ((back + 1) * checks.Count)));
        }
        circuit.Noise("X_ERROR", circuitNoise, Range(data.Count));
        circuit.Add("M", Range(data.Count));
        foreach (var check in Range(checks.Count).Where(check => !checks[check].IsX))
        {
            var measured = Range(4).Select(step => Partner(check, step)).Where(qubit => qubit >= 0);
            circuit.Detector(measured.Select(qubit => qubit - data.Count).Append(check - checks.Count - data.Count));
        }
        circuit.Observable(Range(n).Select(qubit => qubit - data.Count));
        return circuit;
    }

    // A triangle of a triangular lattice, in which every third point is the middle of a face.
    private static MemoryCircuit Colour(int n)
    {
        var side = 3 * (n - 1) / 2;
        var points = (from a in Range(side + 1) from b in Range(side + 1 - a) select (A: a, B: b))
            .ToLookup(point => (point.A + (2 * point.B)) % 3 == 1);
        var data = points[false].ToList();
        (int A, int B)[] around = [(1, 0), (0, 1), (-1, 1), (-1, 0), (0, -1), (1, -1)];
        List<int[]> faces =
        [
            .. points[true].Select(face =>
                around.Select(step => data.IndexOf((face.A + step.A, face.B + step.B))).Where(qubit => qubit >= 0).ToArray()),
        ];
        return OneRound(data.Count, faces, faces, [[.. Range(data.Count).Where(qubit => data[qubit].B == 0)]]);
    }

    // The bivariate bicycle codes of Bravyi and others (arXiv 2308.07915): [[72, 12, 6]] at n = 6, and [[144, 12, 12]] at 12.
    private static MemoryCircuit Bicycle(int n)
    {
        const int Height = 6;
        (int, int)[] first = [(3, 0), (0, 1), (0, 2)], second = [(0, 3), (1, 0), (2, 0)];
        var half = n * Height;
        List<int[]> Checks((int X, int Y)[] left, (int X, int Y)[] right, int sign) =>
        [
            .. Range(half).Select(cell => left.Concat(right).Select((step, i) => (i / 3 * half)
                + (((cell / Height) + n + (sign * step.X)) % n * Height) + ((cell + Height + (sign * step.Y)) % Height))
                    .ToArray()),
        ];

        var (xs, zs) = (Checks(first, second, 1), Checks(second, first, -1));
        return OneRound(2 * half, xs, zs, Logicals(2 * half, xs, zs));
    }

    // The sets of qubits that overlap each X check evenly, and that are independent of the Z checks and of each other.
    private static List<int[]> Logicals(int qubits, List<int[]> xs, List<int[]> zs)
    {
        List<BigInteger> rows = [];
        BigInteger Include(IEnumerable<int> ones)
        {
            var row = ones.Aggregate(BigInteger.Zero, (sum, one) => sum ^ (BigInteger.One << one));
            rows.Add(rows.Aggregate(row, (rest, other) => BigInteger.Min(rest, rest ^ other)));
            return rows[^1];
        }

        zs.ForEach(check => Include(check));
        return
        [
            .. from qubit in Range(qubits)
               let row = Include(Range(xs.Count).Where(check => xs[check].Contains(qubit)).Select(i => qubits + i).Append(qubit))
               where !row.IsZero && (row >> qubits).IsZero
               select Range(qubits).Where(bit => !(row >> bit).IsEven).ToArray(),
        ];
    }

    // Depolarizing noise between two perfect measurements of every check.
    private static MemoryCircuit OneRound(int qubits, List<int[]> xs, List<int[]> zs, List<int[]> logicals)
    {
        var circuit = new MemoryCircuit(qubits);
        List<string> checks = [.. xs.Select(check => Product('X', check)), .. zs.Select(check => Product('Z', check))];
        circuit.Add("MPP", checks);
        circuit.Noise("DEPOLARIZE1", 0.001, Range(qubits));
        circuit.Add("MPP", checks);
        foreach (var check in Range(checks.Count))
            circuit.Detector([check - checks.Count, check - (2 * checks.Count)]);
        circuit.Add("M", Range(qubits));
        logicals.ForEach(logical => circuit.Observable(logical.Select(qubit => qubit - qubits)));
        return circuit;

        static string Product(char pauli, int[] check) => string.Join('*', check.Select(qubit => $"{pauli}{qubit}"));
    }

    private static IEnumerable<int> Range(int count) => Enumerable.Range(0, count);

    /// <summary>The text of a circuit. Its detectors and observables name results by how far back they are.</summary>
    private sealed class MemoryCircuit(int qubits)
    {
        private readonly StringBuilder text = new();
        private int detectors, observables;

        public int Qubits => qubits;

        public void Add<T>(string name, IEnumerable<T> targets, string noise = "", double probability = 0)
        {
            text.Append(name).Append(' ').AppendJoin(' ', targets).Append('\n');
            Noise(noise, probability, targets);
        }

        public void Noise<T>(string name, double probability, IEnumerable<T> targets)
        {
            if (probability > 0)
                Add($"{name}({probability})", targets);
        }

        public void Detector(IEnumerable<int> results) => Add($"DETECTOR({detectors++})", results.Select(back => $"rec[{back}]"));

        public void Observable(IEnumerable<int> results) =>
            Add($"OBSERVABLE_INCLUDE({observables++})", results.Select(back => $"rec[{back}]"));

        public Workload Asked(string name, string query, double? value)
        {
            var file = $"{name.Replace(' ', '-')}.stim";
            var network = $$"""
                const Q = {{qubits}}; const D = {{detectors}}; const L = {{observables}};
                Run = stim "{{file}}";
                Lab: {1..Q}, {}, {}, do { Run(1..Q, d[1..D], o[1..L]); c!(Decoder, d[1..D]); };
                Decoder: {}, {}, {}, do { c?(Lab, heard[1..D]); };
                for q in 1..Q { q: |0>; }
                {{query}};
                """;
            return new(name, network, null, value is null ? [] : [new(query, Value: value)]) { Circuit = (file, $"{text}") };
        }
    }
}
