using System.Diagnostics;
using static Dmc2Ispl.Benchmarks.Report;

namespace Dmc2Ispl.Benchmarks;

/// <summary>From sending an edit to the language server until its diagnostics have arrived.</summary>
internal static class EditingSection
{
    private const int Edits = 40, Relays = 99;
    private const double TargetSeconds = 0.2;

    public static void Run(Bench bench)
    {
        Table("Diagnostics after an edit", "file", "edit", "median", "slowest", "target 200 ms", "diagnostics");
        var text = Chain();
        Measure(bench, "an unknown agent", text, text.Replace("c?(Relay50,", "c?(Nobody,", StringComparison.Ordinal));
        Measure(bench, "a syntax error", text, text.Replace("c?(Relay50,", "c?(Relay50", StringComparison.Ordinal));
    }

    // Teleportation down a line, all written out: ten lines for each relay, and ten more.
    private static string Chain() => $$"""
        -- The first sends a qubit, and each relay passes it on.
        Relay0: {1, 2}, {}, {}, do {
          CNOT(1, 2); H(1); Mz(1, z); Mz(2, x);
          c!(Relay1, x, z);
        };
        1: ?;
        2, 3: ghz;
        {{string.Join('\n', Enumerable.Range(1, Relays).Select(i => Relay(i, (2 * i) + 1)))}}
        Relay{{Relays + 1}}: { {{(2 * Relays) + 3}} }, {}, {}, do { c?(Relay{{Relays}}, x, z); };
        AF {done};
        !EF {deadlock};
        """;

    private static string Relay(int i, int qubit) => $$"""
        Relay{{i}}: { {{qubit}}, {{qubit + 1}} }, {}, {}, do {
          c?(Relay{{i - 1}}, x, z);
          cX({{qubit}}, x); cZ({{qubit}}, z);
          CNOT({{qubit}}, {{qubit + 1}});
          H({{qubit}});
          Mz({{qubit}}, b); Mz({{qubit + 1}}, a);
          c!(Relay{{i + 1}}, a, b);
        };
        {{qubit + 1}}, {{qubit + 2}}: |00> + |11>;
        AF K(Relay{{i + 1}}, {Relay{{i}}.a = Relay{{i + 1}}.x});
        """;

    // Each edit makes the mistake or mends it.
    private static void Measure(Bench bench, string mistake, string good, string bad)
    {
        var (tool, uri) = (bench.Tool("lsp"), new Uri(bench.Scratch("edited.dmc")).AbsoluteUri);
        using var process = Process.Start(
            new ProcessStartInfo(tool.Program, tool.Arguments) { RedirectStandardInput = true, RedirectStandardOutput = true })!;
        var client = new EditorClient(process.StandardInput.BaseStream, process.StandardOutput.BaseStream);
        client.Ask(1, "initialize", "{}");
        client.Open(uri, good, version: 0);
        var isRight = CountFor(client, 0) == 0;
        List<double> times = [];
        for (var version = 1; version <= Edits; version++)
        {
            var clock = Stopwatch.StartNew();
            client.Change(uri, version % 2 == 1 ? bad : good, version);
            isRight &= CountFor(client, version) == version % 2;
            times.Add(clock.Elapsed.TotalSeconds);
        }
        process.StandardInput.Close();
        process.WaitForExit();
        Row($"{good.Split('\n').Length:N0} lines", mistake, Time(Bench.Median(times)), Time(times.Max()),
            Target(times.Max() <= TargetSeconds), isRight ? "right" : bench.Fault("wrong"));
    }

    private static int CountFor(EditorClient client, int version)
    {
        while (client.Receive() is { } message)
        {
            if (message.TryGetProperty("params", out var published) && published.GetProperty("version").GetInt32() == version)
                return published.GetProperty("diagnostics").GetArrayLength();
        }
        throw new InvalidOperationException("The language server has ended.");
    }
}
