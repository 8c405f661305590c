using System.Diagnostics;
using System.Text.RegularExpressions;
using static Dmc2Ispl.Benchmarks.Report;

namespace Dmc2Ispl.Benchmarks;

/// <summary>Whether runaway inputs keep to the limit on memory, and how soon Ctrl-C or an edit stops them.</summary>
internal static partial class LimitsSection
{
    private const int Megabytes = 200, TargetMegabytes = (Megabytes * 5 / 4) + 50;
    private const int AmpleMegabytes = 2_000;
    private const double SecondsBeforeStop = 1, TargetSeconds = 1;
    private const int LimitStatus = 3, InterruptedStatus = 124;

    // The language server reads no larger file.
    private const int LongestEdited = 4 << 20;

    public static void Run(Bench bench, IEnumerable<Runaway> runaways)
    {
        if ((Command.Find("timeout") ?? Command.Find("gtimeout")) is not { } timeout || !bench.MeasuresCpu)
        {
            Note("The limits are not measured, since GNU time or timeout is not on the PATH.");
            return;
        }
        Table(
            $"Runaway inputs under --max-memory {Megabytes}", "input", "ends with", "CPU time", "peak",
            $"target {TargetMegabytes} MB", "Ctrl-C", "edit", "target 1 s");
        foreach (var runaway in runaways)
            Measure(bench, runaway, timeout);
    }

    private static void Measure(Bench bench, Runaway runaway, string timeout)
    {
        var path = bench.Scratch("runaway.dmc");
        File.WriteAllText(path, runaway.Text);
        File.WriteAllText(bench.Scratch("runaway.qasm"), runaway.Qasm);

        var limited = bench.ExecuteForCpu(Within(Megabytes), bench.Cut.TotalSeconds);
        var ample = Within(AmpleMegabytes);
        var stopped = new Command(timeout, ["-s", "INT", $"{SecondsBeforeStop}", ample.Program, .. ample.Arguments])
            .Execute(bench.Cut);
        double? interrupt = stopped.Status is InterruptedStatus or null ? stopped.Seconds - SecondsBeforeStop : null;
        double? edit = runaway.Command.StartsWith("check", StringComparison.Ordinal) && runaway.Text.Length < LongestEdited
            ? SecondsAfterEdit(bench, runaway, path)
            : null;
        Row(runaway.Name, Ending(bench, limited), limited.Time, limited.Memory,
            limited.Megabytes is null ? "-" : Target(limited.Megabytes <= TargetMegabytes),
            Delay(interrupt), Delay(edit), Target(Math.Max(interrupt ?? 0, edit ?? 0) <= TargetSeconds));

        Command Within(int megabytes) => bench.Tool([.. runaway.Command.Split(' '), path, "--max-memory", $"{megabytes}"]);
    }

    private static string Delay(double? seconds) => seconds is { } known ? Time(known) : "-";

    private static string Ending(Bench bench, Run run) => run.Status switch
    {
        0 or 1 => "a result",
        LimitStatus => LimitCode().Match(run.Errors).Value,
        null => "the cut",
        _ => bench.Fault(run.Failure),
    };

    // Checks run one at a time, so the verdict on the new text shows that the work on the old one has stopped.
    private static double SecondsAfterEdit(Bench bench, Runaway runaway, string path)
    {
        var limits = LimitOption().Matches(runaway.Command).SelectMany(option => option.Value.Split(' '));
        var tool = bench.Tool(["lsp", .. limits]);
        var uri = new Uri(path).AbsoluteUri;
        using var process = Process.Start(
            new ProcessStartInfo(tool.Program, tool.Arguments) { RedirectStandardInput = true, RedirectStandardOutput = true })!;
        var client = new EditorClient(process.StandardInput.BaseStream, process.StandardOutput.BaseStream);
        var verdict = Task.Factory.StartNew(() => AwaitVerdict(client), TaskCreationOptions.LongRunning);
        client.Ask(1, "initialize", "{}");
        client.Open(uri, runaway.Text);
        Save();
        Thread.Sleep(TimeSpan.FromSeconds(SecondsBeforeStop));
        var clock = Stopwatch.StartNew();
        client.Change(uri, "A: {}, {}, {}, do { x := 0; }; AF {x = 1};", version: 2);
        Save();
        var seconds = verdict.Wait(bench.Cut) ? clock.Elapsed.TotalSeconds : bench.Cut.TotalSeconds;
        process.Kill();
        return seconds;

        void Save() => client.Notify("textDocument/didSave", $$"""{"textDocument": {"uri": "{{uri}}"} }""");
    }

    private static void AwaitVerdict(EditorClient client)
    {
        while (client.Receive() is { } message)
        {
            if (message.TryGetProperty("params", out var published) && published.GetProperty("version").GetInt32() == 2
                && published.GetProperty("diagnostics").GetRawText().Contains("FALSE", StringComparison.Ordinal))
            {
                return;
            }
        }
        throw new InvalidOperationException("The language server has ended.");
    }

    [GeneratedRegex(@"DMC09\d\d")]
    private static partial Regex LimitCode();

    [GeneratedRegex(@"--max-\S+ \S+")]
    private static partial Regex LimitOption();
}
