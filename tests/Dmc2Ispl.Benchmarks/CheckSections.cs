using System.Globalization;
using System.Numerics;
using System.Text.Json;
using static Dmc2Ispl.Benchmarks.Report;
using static Dmc2Ispl.Benchmarks.Workloads;

namespace Dmc2Ispl.Benchmarks;

/// <summary>The sections that need only dmc2ispl itself.</summary>
internal static class CheckSections
{
    private static readonly Allowance ForLarge = new(60, 8);

    public static void Large(Bench bench)
    {
        Tabulate(bench, "`check` on large networks", ForLarge,
            [Pairs(1000), Relay(1000), Rounds(40), Star(13), Cluster(22), Wide(26), NestedPairs(50), NestedStar(12)]);
        var chain = CheckChain(bench, 1000);
        Row("repeater chain 1000", chain.Count, chain.Run.Time, chain.Run.Memory, chain.Result, ForLarge.Judge(chain.Run));
    }

    public static void Chosen(Bench bench, IEnumerable<Workload> workloads) => Tabulate(bench, "`check`", ForLarge, workloads);

    public static void Queries(Bench bench) =>
        Tabulate(bench, "Probability queries", new(30, 2), [BlinkQueries(10), RelayQueries(9), RetryQueries(6)]);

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
        foreach (var (family, n) in ((string, int)[])[("pairs", 100), ("relay", 100), ("rounds", 4), ("pairs-nested", 50)])
            Compare(family, n, size => Check(bench, Families[family](size)));
        Compare("repeater chain", 100, size => CheckChain(bench, size));

        static void Compare(string family, int n, Func<int, Checked> check)
        {
            Checked small = check(n), large = check(10 * n);
            Row(
                family,
                $"{n} → {10 * n}",
                $"{small.Run.Time} → {large.Run.Time}",
                Ratio(large.Run, small.Run),
                $"{small.Run.Memory} → {large.Run.Memory}",
                large.Run.Megabytes / small.Run.Megabytes is { } ratio ? Times(ratio) : "-",
                small.Result == large.Result ? small.Result : $"{small.Result}, {large.Result}");
        }
    }

    public static void Further(Bench bench)
    {
        Table("How much further `check` goes", "network", "configurations", "time", "memory", "result", ForLarge.Heading);
        (string Family, int First, Func<int, int> Next)[] ladders =
        [
            ("pairs", 2000, n => 2 * n), ("relay", 2000, n => 2 * n), ("rounds", 60, n => n * 3 / 2),
            ("star", 14, n => n + 1), ("cluster", 23, n => n + 1), ("wide", 27, n => n + 1),
        ];
        foreach (var (family, first, next) in ladders)
        {
            for (var (n, within) = (first, true); within; n = next(n))
            {
                var (run, count, result) = Check(bench, Families[family](n), mayStop: true);
                Row($"{family} {n}", count, run.Time, run.Memory, result, ForLarge.Judge(run));
                within = ForLarge.Covers(run);
            }
        }
    }

    private static void Tabulate(Bench bench, string title, Allowance allowance, IEnumerable<Workload> workloads)
    {
        Table(title, "network", "configurations", "time", "memory", "result", allowance.Heading);
        foreach (var workload in workloads)
        {
            var (run, count, result) = Check(bench, workload);
            Row(workload.Name, count, run.Time, run.Memory, result, allowance.Judge(run));
        }
    }

    private static Checked Check(Bench bench, Workload workload, bool mayStop = false)
    {
        const int LimitReached = 3;
        var run = bench.SideBySide(bench.Tool("check", bench.Write(workload), "--json"))[0];
        var result = mayStop && run.Status is (null or LimitReached) ? run.Failure
            : Verification.OfCheck(run, workload) is { } fault ? bench.Fault(fault) : "right";
        return new(run, Count(workload.Configurations), result);
    }

    // The example states its own verdicts with `expect`, and has no closed form for its count.
    private static Checked CheckChain(Bench bench, int n)
    {
        var example = Bench.InRepository("examples/repeater-chain.dmc");
        var run = bench.SideBySide(bench.Tool("check", example, "-D", $"n={n}", "--json"))[0];
        if (run.Status != 0)
            return new(run, "-", bench.Fault(run.Failure));
        using var json = JsonDocument.Parse(run.Output);
        var count = json.RootElement.GetProperty("configurations").GetString()!;
        return new(run, Count(BigInteger.Parse(count, CultureInfo.InvariantCulture)), "as expected");
    }

    private sealed record Checked(Run Run, string Count, string Result);

    private sealed record Allowance(int Seconds, int Gigabytes)
    {
        public string Heading => $"{Seconds} s and {Gigabytes} GB";

        public bool Covers(Run run) => run.Status is 0 or 1 && run.Seconds < Seconds && !(run.Megabytes >= 1024 * Gigabytes);

        public string Judge(Run run) =>
            Target(Covers(run)) + (run.Megabytes is null && !run.WasCut ? " (memory not measured)" : "");
    }
}
