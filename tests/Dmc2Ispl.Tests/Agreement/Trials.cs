using System.Globalization;
using Dmc2Ispl.Resources;
using Dmc2Ispl.Tests.Support;
using Dmc2Ispl.Tests.Twin;
using Dmc2Ispl.Tests.Twin.Generator;

namespace Dmc2Ispl.Tests.Agreement;

/// <summary>Runs a check on many networks. DMC2ISPL_NETWORKS sets how many random ones of each dialect.</summary>
internal static class Trials
{
    private const int MostConfigurations = 1500;
    private const int FailuresShown = 3;

    public static int Count(int quickShare) => Environment.GetEnvironmentVariable("DMC2ISPL_NETWORKS") is { } count
        ? int.Parse(count, CultureInfo.InvariantCulture)
        : quickShare;

    /// <summary>The cases with known results. The one with no count is too large for the twin.</summary>
    public static IEnumerable<KnownCase> Cases =>
        KnownCase.In("core", "graphix", "extended", "probability").Where(known => known.Configurations is not null);

    public static void OnCases(Action<Trial> check) =>
        Run(Cases.Select(known => (known.Path, new RandomNetwork(known.Text, IsRisky: false))), int.MaxValue, trial =>
        {
            check(trial);
            return true;
        });

    /// <summary>
    /// Takes the seeds from 0 up until it has checked enough networks that are valid and small enough for the twin.
    /// </summary>
    public static void OnValid(Dialect dialect, int count, Action<Trial> check) => Run(Random(dialect, count), count, trial =>
    {
        if (trial.Twin.Faults.Count > 0)
            return false;
        check(trial);
        return true;
    }).Should().Be(count);

    /// <summary>Like <see cref="OnValid"/>, but with the networks that have run-time errors too.</summary>
    public static void OnAny(Dialect dialect, int count, Action<Trial> check) => Run(Random(dialect, count), count, trial =>
    {
        check(trial);
        return true;
    }).Should().Be(count);

    private static IEnumerable<(string, RandomNetwork)> Random(Dialect dialect, int count) =>
        Enumerable.Range(0, (3 * count) + 10).Select(seed => ($"{dialect} seed {seed}", RandomNetwork.Generate(seed, dialect)));

    // It goes on after a failure, to show the shortest files that fail.
    private static int Run(IEnumerable<(string Name, RandomNetwork File)> files, int count, Func<Trial, bool> check)
    {
        List<(int Length, string Report)> failures = [];
        var done = 0;
        foreach (var (name, file) in files.TakeWhile(_ => done + failures.Count < count))
        {
            var failure = Record.Exception(() => done += DeepStack.Run(() => Prepare(file) is { } trial && check(trial)) ? 1 : 0);
            if (failure is not null)
                failures.Add((file.Text.Length, $"{name}: {failure}\n{file.Text}"));
        }
        var shortest = failures.Order().Take(FailuresShown).Select(failure => failure.Report);
        Assert.True(failures.Count == 0, $"{failures.Count} networks fail.\n{string.Join('\n', shortest)}");
        return done;
    }

    private static Trial? Prepare(RandomNetwork file)
    {
        if (TwinModel.Explore(Pipeline.Bind(file.Text), MostConfigurations) is not { } twin)
            return null;
        if (!file.IsRisky)
            twin.Faults.Should().BeEmpty("the file is meant to be valid");
        return new(twin);
    }
}
