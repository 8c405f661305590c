using System.Globalization;
using System.Text;
using Dmc2Ispl.Core.Resources;
using Dmc2Ispl.Tests.Agreement;
using Xunit.Abstractions;

namespace Dmc2Ispl.Tests.Fuzzing;

/// <summary>DMC2ISPL_FUZZ sets the number of inputs, for a longer run than the usual one.</summary>
internal static class Fuzz
{
    private const int MostFailures = 10;

    public static int Inputs { get; } =
        int.Parse(Environment.GetEnvironmentVariable("DMC2ISPL_FUZZ") ?? "1200", CultureInfo.InvariantCulture);

    public static IReadOnlyDictionary<Limit, long> SmallLimits { get; } = new Dictionary<Limit, long>
    {
        [Limit.Events] = 600,
        [Limit.EntangledQubits] = 8,
        [Limit.Substates] = 200,
        [Limit.LoopSubstates] = 30,
        [Limit.Rules] = 1000,
        [Limit.Solved] = 20_000,
        [Limit.Work] = 50,
        [Limit.Program] = 100_000,
    };

    /// <summary>A line for each input that throws anything but a limit. The test's output gets the input itself.</summary>
    public static List<string> Failures(int inputs, ITestOutputHelper output, Action<byte[]> run) => DeepStack.Run(() =>
    {
        var mutator = new Mutator();
        List<string> failures = [];
        foreach (var seed in Enumerable.Range(Trials.FirstSeed, inputs).TakeWhile(_ => failures.Count < MostFailures))
        {
            var bytes = mutator.Input(seed);
            var failure = Record.Exception(() => run(bytes));
            if (failure is null or LimitException)
                continue;
            failures.Add($"seed {seed}: {failure.Message}");
            output.WriteLine($"seed {seed}: {failure}\n{Encoding.UTF8.GetString(bytes)}");
        }
        return failures;
    });
}
