using System.Numerics;
using System.Text.RegularExpressions;

namespace Dmc2Ispl.Benchmarks;

/// <summary>Families that are files with a constant <c>n</c>. Most state their own results with <c>expect</c>.</summary>
internal static partial class CaseWorkloads
{
    public static ImmutableDictionary<string, Func<int, Workload>> Families { get; } = new Dictionary<string, Func<int, Workload>>
    {
        ["ghz"] = n => Large("ghz", n) with { Configurations = BigInteger.Pow(3, n) - BigInteger.Pow(2, n - 1) },
        ["election"] = n =>
            Large("election", n) with { Configurations = BigInteger.Pow(2, n) + (n * BigInteger.Pow(2, n - 1)) - 1 },
        ["anonymous"] = n => Large("anonymous", n),
        ["swap"] = n => Large("swap", n),
        ["grid"] = Grid,
        ["proxy"] = n => Large("proxy", n),
        ["noisy-swap"] = n => Large("noisy-swap", n),
        ["noisy-ghz"] = n => Large("noisy-ghz", n),
        ["noisy-key"] = n => Large("noisy-key", n),
        ["noisy-switch"] = NoisySwitch,
        ["noisy-cnots"] = NoisyCnots,
        ["long-circuit"] = LongCircuit,
        ["scrambled"] = n => Large("scrambled", n),
        ["toric"] = n => Large("toric", n),
        ["nested"] = Nested,
        ["muddy"] = n => Large("muddy", n),
        ["dining"] = n => Of("dining", "tests/cases/logic/dining.dmc", n),
        ["links"] = n => Large("links", n) with { Results = [new("", true), new("", true), new("", false)] },
        ["spinners"] = n => Large("spinners", n) with { Results = [new("", true), new("", true), new("", false)] },
        ["shares"] = n => Large("shares", n),
        ["money"] = n => Of("money", "tests/cases/secrecy/money.dmc", n),
        ["key-rate"] = n => Of("key-rate", "tests/cases/keys/blocks.dmc", n),
        ["odd-cycle"] = n => Of("odd-cycle", "tests/cases/attackers/odd-cycle.dmc", n),
        ["repeater-chain"] = n => Of("repeater-chain", "examples/repeater-chain.dmc", n),
    }.ToImmutableDictionary();

    public static Workload CoinFlipping() =>
        new("coin-flipping", File.ReadAllText(Bench.InRepository("tests/cases/secrecy/coin-flipping.dmc")), null, []);

    private static Workload Large(string name, int n) => Of(name, $"tests/cases/large/{name}.dmc", n);

    private static Workload Of(string name, string path, int n) =>
        new($"{name} {n}", Size().Replace(File.ReadAllText(Bench.InRepository(path)), $"const n = {n};"), null, []);

    private static Workload Grid(int n)
    {
        var grid = Large("grid", n);
        return grid with { Text = grid.Text.Replace("const rows = 2;", "const rows = 4;", StringComparison.Ordinal) };
    }

    // The recurrence of Deutsch and others (1996) on the weights of the four Bell states.
    private static Workload Nested(int n)
    {
        double[] weights = [0.6, 0.4 / 3, 0.4 / 3, 0.4 / 3];
        for (var round = 0; round < n; round++)
        {
            var (a, b, c, d) = (weights[0], weights[1], weights[2], weights[3]);
            double[] kept = [(a * a) + (b * b), 2 * c * d, (c * c) + (d * d), 2 * a * b];
            weights = Array.ConvertAll(kept, weight => weight / kept.Sum());
        }
        return Large("nested", n) with { Results = [new("", Value: weights[0])] };
    }

    // The wait is the longest of n geometric ones, and the switch's qubit dephases once in each slot.
    private static Workload NoisySwitch(int n)
    {
        const double Failure = 0.5, Dephasing = 0.01;
        double Over(int slots) => Math.Pow(1 - Math.Pow(Failure, slots), n);
        double Mean(Func<int, double> of) => Enumerable.Range(1, 200).Sum(slots => (Over(slots) - Over(slots - 1)) * of(slots));
        var coherence = Mean(slots => Math.Pow(1 - (2 * Dephasing), slots));
        return Large("noisy-switch", n) with
        {
            Results = [new("", Value: Mean(slots => slots)), new("", Value: (1 + coherence) / 2)],
        };
    }

    // From |10>, CNOT and both channels keep the state diagonal, so four probabilities are the whole of it.
    private static Workload NoisyCnots(int n)
    {
        const double Depolarizing = 1e-5, Damping = 2e-5;
        double[] chances = [0, 0, 1, 0];
        for (var i = 0; i < n; i++)
        {
            chances = [.. new[] { chances[0], chances[1], chances[3], chances[2] }.Select(
                p => ((1 - Depolarizing) * p) + (Depolarizing / 4))];
            chances = [chances[0] + (Damping * chances[1]), (1 - Damping) * chances[1], chances[2] + (Damping * chances[3]),
                (1 - Damping) * chances[3]];
        }
        var text = $$"""
            Alice: {1, 2}, {}, {}, do { for i in 1..{{n}} { CNOT(1, 2); Depolarize(1, 2, {{Depolarizing}}); Damp(2, {{Damping}}); } };
            1, 2: |10>;
            Fidelity=? [{1, 2 = |10>}];
            """;
        return new($"noisy-cnots {n}", text, null, [new("", Value: chances[2])]);
    }

    // About n gates on five pure qubits. All gates are real, and qubit 1 is the lowest bit.
    private static Workload LongCircuit(int n)
    {
        const int Qubits = 5;
        var (layers, state) = ((n / (2 * Qubits)) + 1, new double[1 << Qubits]);
        state[0] = 1;
        for (var layer = 1; layer <= layers; layer++)
        {
            for (var q = 1; q <= Qubits; q++)
            {
                var (bit, next) = (1 << (q - 1), 1 << (q % Qubits));
                var (sin, cos) = Math.SinCos(((((7 * q) + (3 * layer)) % 11) + 1) / 14.0);
                var turned = state.Select((own, i) => (cos * own) + (((i & bit) == 0 ? -sin : sin) * state[i ^ bit])).ToArray();
                state = [.. turned.Select((_, i) => turned[(i & bit) == 0 ? i : i ^ next])];
            }
        }
        var text = $$"""
            Alice: {1..5}, {}, {}, do {
              for l in 1..{{layers}} { for q in 1..5 { Ry(q, ((7*q + 3*l) mod 11 + 1)/7); CNOT(q, q mod 5 + 1); } }
              Mz(1, r);
            };
            1..5: |00000>;
            P=? [{r = 0}];
            """;
        return new($"long-circuit {n}", text, null, [new("", Value: state.Where((_, i) => i % 2 == 0).Sum(a => a * a))]);
    }

    [GeneratedRegex(@"const n = \d+;")]
    private static partial Regex Size();
}
