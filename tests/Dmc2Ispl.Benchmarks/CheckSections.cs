using static Dmc2Ispl.Benchmarks.Report;
using static Dmc2Ispl.Benchmarks.Workloads;

namespace Dmc2Ispl.Benchmarks;

/// <summary>The sections that need only dmc2ispl itself.</summary>
internal static class CheckSections
{
    private static readonly Allowance ForLarge = new(60, 8), ForEnds = new(20, 2);

    public static ImmutableDictionary<string, Func<int, Workload>> AllFamilies { get; } =
        Families.AddRange(CaseWorkloads.Families).AddRange(CodeWorkloads.Families).AddRange(TimeWorkloads.Families)
            .Add("deep", n => new DeepCircuit(n).ToWorkload());

    public static void Large(Bench bench) => Tabulate(bench, "`check` on large networks", ForLarge, Sized(
        ("ghz", 1000), ("election", 300), ("anonymous", 200), ("swap", 500), ("grid", 50), ("proxy", 200), ("cluster", 1000),
        ("wide", 1000), ("rounds", 500)));

    public static void Full(Bench bench) => Tabulate(bench, "`check` with every substate named", ForLarge, Sized(
        ("pairs", 1000), ("relay", 1000), ("rounds", 40), ("star", 13), ("cluster", 22), ("wide", 26), ("pairs-nested", 50),
        ("star-nested", 12), ("repeater-chain", 1000)));

    public static void Noise(Bench bench) => Tabulate(bench, "End queries under noise", ForEnds, Sized(
        ("noisy-swap", 10_000), ("noisy-ghz", 1000), ("noisy-key", 1000), ("noisy-switch", 10), ("noisy-cnots", 100_000),
        ("long-circuit", 100_000)));

    public static void Knowledge(Bench bench) =>
        Tabulate(bench, "Knowledge in classical puzzles", new(60, 8), Sized(("muddy", 12), ("dining", 50)));

    public static void Secrecy(Bench bench)
    {
        Tabulate(bench, "The best attack", new(10, 8), [CaseWorkloads.CoinFlipping(), .. Sized(("money", 2))]);
        Tabulate(bench, "The key rate", new(10, 8), Sized(("key-rate", 2)));
        Tabulate(bench, "A nonlocal game", new(10, 8), Sized(("odd-cycle", 51)));
        Tabulate(bench, "The best guess", new(20, 8), Sized(("shares", 200)));
    }

    public static void Codes(Bench bench) => Tabulate(bench, "Clifford networks", new(20, 8), Sized(
        ("surface", 25), ("toric", 15), ("bicycle", 12), ("colour", 13), ("surface-decoder", 3), ("capacity-decoder", 7),
        ("scrambled", 1000), ("nested", 8)));

    public static void Time(Bench bench) => Tabulate(bench, "Networks that run in time", ForLarge, Sized(
        ("asap", 8), ("policy", 6), ("cut-off", 5000), ("deadline", 200_000)));

    public static void Chosen(Bench bench, IEnumerable<Workload> workloads) => Tabulate(bench, "`check`", ForLarge, workloads);

    public static void Queries(Bench bench) =>
        Tabulate(
            bench, "Probability queries", new(30, 2),
            [BlinkQueries(10), RelayQueries(9), RetryQueries(6), RareQueries(30), CountQueries(24)]);

    public static void Compile(Bench bench)
    {
        var allowance = new Allowance(5, 1);
        Table("Compiling", "network", "encoding", "time", "memory", "ISPL", allowance.Heading);
        foreach (var workload in (Workload[])[Relay(12), Rounds(8), Wide(20)])
        {
            foreach (var encoding in (string[])["agents", "compact"])
            {
                var output = bench.Scratch("compiled.ispl");
                var run = bench.SideBySide(bench.Tool(bench.Write(workload), "--encoding", encoding, "-o", output))[0];
                var size = run.Status == 0 ? $"{new FileInfo(output).Length / 1024:N0} KB" : bench.Fault(run.Failure);
                Row(workload.Name, encoding, run.Time, run.Memory, size, allowance.Judge(run));
            }
        }
    }

    public static void Growth(Bench bench)
    {
        Table("`check` at ten times the size", "family", "sizes", "time", "grows", "memory", "grows", "results");
        (string, int)[] starts =
        [
            ("ghz", 100), ("cluster", 100), ("wide", 100), ("rounds", 50), ("pairs", 100), ("relay", 100), ("noisy-swap", 10_000),
            ("noisy-ghz", 1000), ("noisy-key", 1000), ("noisy-switch", 1), ("noisy-cnots", 100_000),
        ];
        foreach (var (family, n) in starts)
        {
            Workload small = AllFamilies[family](n), large = AllFamilies[family](10 * n);
            var runs = bench.SideBySide(CheckOf(bench, small), CheckOf(bench, large));
            Row(
                family,
                $"{n:N0} → {10 * n:N0}",
                $"{runs[0].Time} → {runs[1].Time}",
                Ratio(runs[1], runs[0]),
                $"{runs[0].Memory} → {runs[1].Memory}",
                runs[1].Megabytes / runs[0].Megabytes is { } ratio ? Times(ratio) : "-",
                string.Join(
                    ", ", new[] { Judge(bench, runs[0], small), Judge(bench, runs[1], large, mayStop: true) }.Distinct()));
        }
    }

    public static void Further(Bench bench)
    {
        Table("How much further `check` goes", "network", "configurations", "time", "memory", "result", ForLarge.Heading);
        (string Family, int First)[] ladders =
        [
            ("ghz", 4000), ("election", 600), ("anonymous", 400), ("swap", 1000), ("grid", 100), ("proxy", 400),
            ("cluster", 4000),
            ("wide", 4000), ("rounds", 1000), ("pairs", 8000), ("relay", 8000), ("money", 4), ("shares", 800),
        ];
        foreach (var (family, first) in ladders)
        {
            for (var (n, within) = (first, true); within; n *= 2)
                within = Measure(bench, AllFamilies[family](n), ForLarge, mayStop: true);
        }
    }

    private static IEnumerable<Workload> Sized(params (string Family, int Size)[] sizes) =>
        sizes.Select(each => AllFamilies[each.Family](each.Size));

    private static void Tabulate(Bench bench, string title, Allowance allowance, IEnumerable<Workload> workloads)
    {
        Table(title, "network", "configurations", "time", "memory", "result", allowance.Heading);
        foreach (var workload in workloads)
            Measure(bench, workload, allowance, mayStop: false);
    }

    private static bool Measure(Bench bench, Workload workload, Allowance allowance, bool mayStop)
    {
        var run = bench.SideBySide(CheckOf(bench, workload))[0];
        var count = Verification.CountOf(run) is { } counted ? Count(counted) : "-";
        Row(workload.Name, count, run.Time, run.Memory, Judge(bench, run, workload, mayStop), allowance.Judge(run));
        return allowance.Covers(run);
    }

    // The largest sizes expand to more events than the default allows.
    private static Command CheckOf(Bench bench, Workload workload) =>
        bench.Tool("check", bench.Write(workload), "--json", "--max-events", "1e7");

    private static string Judge(Bench bench, Run run, Workload workload, bool mayStop = false)
    {
        const int LimitReached = 3;
        return mayStop && run.Status is (null or LimitReached) ? run.Failure
            : Verification.OfCheck(run, workload) is { } fault ? bench.Fault(fault)
            : "right";
    }

    private sealed record Allowance(int Seconds, int Gigabytes)
    {
        public string Heading => $"{Seconds} s and {Gigabytes} GB";

        public bool Covers(Run run) => run.Status is 0 or 1 && run.Seconds < Seconds && !(run.Megabytes >= 1024 * Gigabytes);

        public string Judge(Run run) =>
            Target(Covers(run)) + (run.Megabytes is null && !run.WasCut ? " (memory not measured)" : "");
    }
}
