using System.Globalization;
using static Dmc2Ispl.Benchmarks.Report;

namespace Dmc2Ispl.Benchmarks;

/// <summary>Ten layers of rotations and far-reaching En in one macro: a dense vector, for dmc2ispl and for qsim.</summary>
internal sealed class DeepCircuit
{
    private const int Layers = 10;

    private readonly int n;

    // A gate with a partner is En, and one without is Ry by so many sevenths.
    private readonly List<(int Time, int Qubit, int? Partner, int Sevenths)> gates = [];

    public DeepCircuit(int n)
    {
        this.n = n;
        for (var layer = 1; layer <= Layers; layer++)
        {
            for (var q = 1; q <= n; q++)
                gates.Add((gates.Count, q, null, (((7 * q) + (3 * layer)) % 11) + 1));
            for (var q = 2 - (layer % 2); q <= n && layer % n != 0; q += 2)
                gates.Add((gates.Count, q, ((q + layer - 1) % n) + 1, 0));
        }
    }

    private double[] Amplitudes => field ??= Simulate();

    public static void AgainstQsim(Bench bench)
    {
        if ((Environment.GetEnvironmentVariable("QSIM") ?? Command.Find("qsim_base")) is not { } qsim)
        {
            Note("Skipped, as qsim is neither in $QSIM nor on the PATH as qsim_base: a dense vector against qsim.");
            return;
        }
        var deep = new DeepCircuit(22);
        var (workload, circuit) = (deep.ToWorkload(), bench.Scratch("deep.qsim"));
        File.WriteAllLines(circuit, deep.gates
            .Select(gate => gate.Partner is { } other
                ? $"{gate.Time} cz {gate.Qubit - 1} {other - 1}"
                : $"{gate.Time} ry {gate.Qubit - 1} {gate.Sevenths / 7.0}")
            .Prepend($"{deep.n}"));
        int[] fusions = [2, 3, 4, 5];
        var runs = bench.SideBySide(
        [
            bench.Tool("check", bench.Write(workload), "--json"),
            .. fusions.Select(size => new Command(qsim, "-c", circuit, "-t", $"{Environment.ProcessorCount}", "-f", $"{size}")),
        ]);
        var (ours, best) = (runs[0], runs[1..].MinBy(run => run.Seconds)!);
        var vectors = ours.Megabytes / (16L << deep.n >> 20);
        var fault = Verification.OfCheck(ours, workload) ?? deep.FaultOfQsim(best);
        Table("A dense vector against qsim", "network", "`check`", "qsim at its best fusion", "ratio", "vectors",
            "3× and 5 vectors", "results");
        Row(
            workload.Name, ours.Time, $"{best.Time} (`-f {fusions[Array.IndexOf(runs, best) - 1]}`)", Ratio(ours, best),
            $"{vectors:0.0}",
            Target(ours.Seconds <= 3 * best.Seconds && vectors <= 5), fault is null ? "right" : bench.Fault(fault));
    }

    public Workload ToWorkload()
    {
        var body = gates.Select(
            gate => gate.Partner is { } other ? $"En({gate.Qubit}, {other});" : $"Ry({gate.Qubit}, {gate.Sevenths}/7);");
        const string Query = "Pmax=? [F {r = 0}]";
        var text = $$"""
            Circuit() = do { {{string.Join(' ', body)}} };
            Alice: {1..{{n}}}, {}, {}, do { Circuit(); Mz(1, r); };
            1..{{n}}: |{{new string('0', n)}}>;
            {{Query}};
            """;
        return new($"deep {n}", text, 4, [new(Query, Value: Amplitudes.Where((_, index) => index % 2 == 0).Sum(a => a * a))]);
    }

    // Qubit 1 is the lowest bit, as in qsim. All these gates are real.
    private double[] Simulate()
    {
        var state = new double[1 << n];
        state[0] = 1;
        foreach (var (_, qubit, partner, sevenths) in gates)
        {
            var (bit, (sin, cos)) = (1 << (qubit - 1), Math.SinCos(sevenths / 14.0));
            for (var i = bit; i < state.Length; i = (i + 1) | bit)
            {
                if (partner is null)
                    (state[i - bit], state[i]) =
                        ((cos * state[i - bit]) - (sin * state[i]), (sin * state[i - bit]) + (cos * state[i]));
                else if ((i >> (partner.Value - 1)) % 2 == 1)
                    state[i] = -state[i];
            }
        }
        return state;
    }

    // It prints the first amplitudes, in single precision.
    private string? FaultOfQsim(Run run) =>
        run.Output.Split([' ', '\n'], StringSplitOptions.RemoveEmptyEntries) is ["000:", var first, ..]
        && Math.Abs((double.Parse(first, CultureInfo.InvariantCulture) / Amplitudes[0]) - 1) < 1e-2
            ? null
            : "wrong amplitude in qsim";
}
