using System.Text.RegularExpressions;
using static Dmc2Ispl.Benchmarks.Report;

namespace Dmc2Ispl.Benchmarks;

/// <summary>The planner against the best single engine, in CPU time, on the examples and the large cases.</summary>
internal static partial class EnginesSection
{
    private const double Factor = 5, SpareSeconds = 1;

    // Each size is one at which some engine takes a few seconds at most. A file that is not named here runs once, as written.
    private static readonly Dictionary<string, int[]> Sizes = new()
    {
        ["anonymous-broadcast"] = [6, 12, 16],
        ["bb84-rounds"] = [4, 8, 16],
        ["bb84-threshold"] = [30, 100, 150],
        ["bit-commitment"] = [1, 2, 3],
        ["leader-election"] = [4, 8, 11],
        ["quantum-money"] = [1, 2, 20],
        ["repeater-chain"] = [10, 100, 1000],
        ["secret-sharing"] = [5, 10, 60],
        ["anonymous"] = [6, 12, 100],
        ["asap"] = [2, 3, 4],
        ["election"] = [8, 14, 150],
        ["ghz"] = [9, 16, 500],
        ["grid"] = [6, 12, 100],
        ["muddy"] = [4, 6, 8],
        ["nested"] = [2, 4, 6],
        ["noisy-ghz"] = [10, 100, 1000],
        ["noisy-key"] = [10, 100, 1000],
        ["noisy-swap"] = [30, 300, 3000],
        ["noisy-switch"] = [2, 5, 8],
        ["policy"] = [3, 4, 5],
        ["proxy"] = [6, 12, 100],
        ["scrambled"] = [4, 10, 100],
        ["shares"] = [5, 20, 200],
        ["swap"] = [8, 30, 300],
        ["toric"] = [2, 3, 4],
        ["wrong-method"] = [5, 8, 100],
    };

    /// <param name="only">The name of one file, or null for all.</param>
    public static void Run(Bench bench, string? only = null)
    {
        if (!bench.MeasuresCpu)
        {
            Note("The engines are not compared, since GNU time is not on the PATH.");
            return;
        }
        Table("`check` against the best engine, in CPU time", "file", "n", "default", "each engine", "target 5× + 1 s");
        var paths = ((string[])["examples", "tests/cases/large"])
            .SelectMany(folder => Directory.GetFiles(Bench.InRepository(folder), "*.dmc").Order(StringComparer.Ordinal))
            .Append(Bench.InRepository("tests/cases/wrong/wrong-method.dmc"))
            .ToList();
        foreach (var path in paths.Where(path => only is null || Path.GetFileNameWithoutExtension(path) == only))
        {
            foreach (var size in Sizes.GetValueOrDefault(Path.GetFileNameWithoutExtension(path))?.Cast<int?>() ?? [null])
                Measure(bench, path, size);
        }
        if (Sizes.Keys.Except(paths.Select(Path.GetFileNameWithoutExtension)).ToList() is [_, ..] missing)
            Note($"Left out, since the repository has no such file: {string.Join(", ", missing)}.");
    }

    private static void Measure(Bench bench, string path, int? size)
    {
        string[] arguments = ["check", path, "--stats", .. size is null ? [] : new[] { "-D", $"n={size}" }];
        var (name, sizeText) = (Path.GetFileNameWithoutExtension(path), $"{size}");
        var planned = bench.ExecuteForCpu(bench.Tool(arguments), bench.Cut.TotalSeconds);
        // An example's `expect` may hold only at its own size. The section `check` is the one that judges results.
        if (planned.Status is not (0 or 1 or null))
        {
            Row(name, sizeText, bench.Fault(planned.Failure), "-", "-");
            return;
        }
        // After a cut there are no statistics, so the engines are those that take the file at its own size.
        var listing = planned.WasCut ? bench.Tool("check", path, "--stats").Execute(bench.Cut) : planned;
        var engines = Entrant().Matches(listing.Errors).Select(match => match.Groups[1].Value).Distinct().ToList();
        // Within the spare second the target is met, whatever the others take.
        if (planned.Seconds <= SpareSeconds || engines.Count < 2)
        {
            Row(name, sizeText, planned.Time, engines is [var one] ? $"only {one}" : "not tried", Target(met: true));
            return;
        }
        // An engine that takes longer than this cannot be the one that shows the default up.
        var cut = (planned.Seconds - SpareSeconds) / Factor;
        var alone = engines.ConvertAll(engine =>
            (Engine: engine, Run: bench.ExecuteForCpu(bench.Tool([.. arguments, "--engine", engine]), cut)));
        var best = alone.Where(each => each.Run.Status is 0 or 1).Select(each => each.Run.Seconds).DefaultIfEmpty(planned.Seconds)
            .Min();
        var times = alone.Select(each => $"{each.Engine} {(each.Run.Status is 0 or 1 or null ? each.Run.Time : "stops")}");
        Row(name, sizeText, planned.Time, string.Join(", ", times),
            planned.WasCut && best == planned.Seconds
                ? "unknown"
                : Target(!planned.WasCut && planned.Seconds <= (Factor * best) + SpareSeconds));
    }

    [GeneratedRegex(@"^    (\w+) +(?:answered|was |met )", RegexOptions.Multiline)]
    private static partial Regex Entrant();
}
