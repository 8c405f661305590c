using static Dmc2Ispl.Benchmarks.Report;
using static Dmc2Ispl.Benchmarks.Workloads;

namespace Dmc2Ispl.Benchmarks;

/// <summary>The sections that run the real MCMAS. A run that is cut counts as the cut, which bounds its ratio.</summary>
internal static class McmasSections
{
    public static void Versus(Bench bench)
    {
        if (!Begin(bench, "`check` against MCMAS `-d 1` on the compact encoding", "`check`", "`check --json`", "MCMAS", "ratios"))
            return;
        List<double> ratios = [], withCounts = [];
        foreach (var workload in (Workload[])[Pairs(20), Relay(60), Rounds(24), Star(11)])
        {
            var source = bench.Write(workload);
            var runs = bench.SideBySide(
                bench.Tool("check", source), bench.Tool("check", source, "--json"),
                new(bench.Mcmas!, "-d", "1", Compile(bench, source, "compact")));
            ratios.Add(runs[2].Seconds / runs[0].Seconds);
            withCounts.Add(runs[2].Seconds / runs[1].Seconds);
            var fault = Verification.OfText(runs[0], workload) ?? Verification.OfCheck(runs[1], workload)
                ?? FirstFault(runs[2..], workload);
            Row(workload.Name, runs[0].Time, runs[1].Time, runs[2].Time, $"{Ratio(runs[2], runs[0])}, {Ratio(runs[2], runs[1])}",
                Result(bench, fault));
        }
        Conclude(ratios, 1000);
        Note("With `--json`, which keeps the number of substates:");
        Conclude(withCounts, 1000);
    }

    public static void Fairness(Bench bench)
    {
        if (!Begin(bench, "LTL and fairness, against MCMAS on the compact encoding", "`check`", "MCMAS", "MCMAS `-d 1`", "ratio"))
            return;
        List<double> ratios = [];
        foreach (var workload in (Workload[])[CaseWorkloads.Families["links"](8), CaseWorkloads.Families["spinners"](12)])
        {
            var source = bench.Write(workload);
            var model = Compile(bench, source, "compact");
            var runs = bench.SideBySide(
                bench.Tool("check", source), new(bench.Mcmas!, model), new(bench.Mcmas!, "-d", "1", model));
            var best = runs[1..].MinBy(run => run.Seconds)!;
            ratios.Add(best.Seconds / runs[0].Seconds);
            Row(workload.Name, runs[0].Time, runs[1].Time, runs[2].Time, Ratio(best, runs[0]),
                Result(bench, Verification.OfText(runs[0], workload) ?? FirstFault(runs[1..], workload)));
        }
        Conclude(ratios, 100);
    }

    public static void Encodings(Bench bench)
    {
        if (!Begin(bench, "MCMAS on the two encodings", "`agents`", "`compact`", "ratio"))
            return;
        List<double> ratios = [];
        foreach (var workload in (Workload[])[Pairs(4), Relay(6), Rounds(4), Star(6), Cluster(8)])
        {
            var source = bench.Write(workload);
            var runs = bench.SideBySide(
                new(bench.Mcmas!, Compile(bench, source, "agents")), new(bench.Mcmas!, Compile(bench, source, "compact")));
            ratios.Add(runs[0].Seconds / runs[1].Seconds);
            Row(workload.Name, runs[0].Time, runs[1].Time, Ratio(runs[0], runs[1]), Result(bench, FirstFault(runs, workload)));
        }
        Conclude(ratios, 10);
    }

    public static void Startup(Bench bench)
    {
        if (!Begin(bench, "Teleportation", "compiling", "memory", "MCMAS on the result", "no slower, under 20 MB"))
            return;
        var source = Bench.InRepository("tests/cases/core/qtp.dmc");
        var paper = new Workload("qtp.dmc", "", 24, [new("", true), new("", true), new("", true), new("", false)]);
        var runs = bench.SideBySide(bench.Tool(source), new(bench.Mcmas!, Compile(bench, source, "agents")));
        var met = runs[0].Seconds <= runs[1].Seconds && runs[0].Megabytes < 20;
        Row(paper.Name, runs[0].Time, runs[0].Memory, runs[1].Time, Target(met), Result(bench, FirstFault(runs[1..], paper)));
    }

    private static bool Begin(Bench bench, string title, params string[] columns)
    {
        if (bench.Mcmas is null)
            Note($"Skipped, as MCMAS is neither in $MCMAS nor on the PATH: {title}.");
        else
            Table(title, ["network", .. columns, "results"]);
        return bench.Mcmas is not null;
    }

    private static string Compile(Bench bench, string source, string encoding)
    {
        var model = bench.Scratch($"{encoding}.ispl");
        var run = bench.Tool(source, "--encoding", encoding, "-o", model).Execute(Timeout.InfiniteTimeSpan);
        return run.Status == 0 ? model : throw new InvalidOperationException($"Compiling {source} failed: {run.Errors}");
    }

    private static string? FirstFault(Run[] runs, Workload workload) =>
        runs.Select(run => Verification.OfMcmas(run, workload)).FirstOrDefault(fault => fault is not null);

    private static string Result(Bench bench, string? fault) => fault is null ? "right where finished" : bench.Fault(fault);

    private static void Conclude(List<double> ratios, int target)
    {
        var mean = Math.Exp(ratios.Average(ratio => Math.Log(ratio)));
        Note($"Geometric mean, a cut run counted as the cut: {Times(mean)}. Target {target}×: {Target(mean >= target)}.");
    }
}
