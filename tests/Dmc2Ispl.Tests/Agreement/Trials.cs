using System.Globalization;
using Dmc2Ispl.Binding;
using Dmc2Ispl.Resources;
using Dmc2Ispl.Tests.Support;
using Dmc2Ispl.Tests.Twin;
using Dmc2Ispl.Tests.Twin.Ends;
using Dmc2Ispl.Tests.Twin.Generator;
using Dmc2Ispl.Text;

namespace Dmc2Ispl.Tests.Agreement;

/// <summary>
/// Runs a check on many networks. DMC2ISPL_NETWORKS sets how many random ones of each dialect, and DMC2ISPL_SEED the first seed.
/// </summary>
internal static class Trials
{
    private const int MostConfigurations = 1500;
    private const int FailuresShown = 3;

    /// <summary>The cases that have formulae, but for those that are too large to go through in every test.</summary>
    public static IEnumerable<KnownCase> Cases => KnownCase.In("core", "graphix", "extended", "probability", "variables", "noise")
        .Where(known => known.Configurations is not null);

    public static int FirstSeed => Setting("DMC2ISPL_SEED") ?? 0;

    public static int Count(int quickShare) => Setting("DMC2ISPL_NETWORKS") ?? quickShare;

    public static void OnCases(Action<Trial> check) => Run(
        Cases.Select(known => (known.Path, new RandomNetwork(known.Text, IsRisky: false))), int.MaxValue,
        file => Check(file, check, takesFaults: false));

    /// <summary>
    /// Takes one seed after another until it has checked enough networks that are valid and small enough for the twin.
    /// </summary>
    public static void OnValid(Dialect dialect, int count, Action<Trial> check) =>
        OnFiles(dialect, count, file => Check(file, check, takesFaults: false));

    /// <summary>Like <see cref="OnValid"/>, but with the networks that have run-time errors too.</summary>
    public static void OnAny(Dialect dialect, int count, Action<Trial> check) =>
        OnFiles(dialect, count, file => Check(file, check, takesFaults: true));

    /// <summary>In the dialects of the flow method and the end queries, every other network is a <see cref="Tangle"/>.</summary>
    /// <param name="check">False if the file does not count.</param>
    public static void OnFiles(Dialect dialect, int count, Func<RandomNetwork, bool> check) => Run(
        Enumerable.Range(FirstSeed, (20 * count) + 100)
            .Select(seed => ($"{dialect} seed {seed}", Generate(seed, dialect))),
        count, check).Should().Be(count, "that many networks must be within the twin's reach");

    private static RandomNetwork Generate(int seed, Dialect dialect)
    {
        var file = RandomNetwork.Generate(seed, dialect);
        if (seed % 2 == 0 || dialect is < Dialect.Loopless or > Dialect.Guess)
            return file;
        var tangled = Tangle.Of(file, seed, dialect);
        return FrontEnd.Load(new SourceText("test.dmc", tangled.Text), new Budget()).Value is null ? file : tangled;
    }

    private static int? Setting(string name) =>
        Environment.GetEnvironmentVariable(name) is { } value ? int.Parse(value, CultureInfo.InvariantCulture) : null;

    // It goes on after a failure, to show the shortest files that fail.
    private static int Run(IEnumerable<(string Name, RandomNetwork File)> files, int count, Func<RandomNetwork, bool> check)
    {
        List<(int Length, string Name, string Report)> failures = [];
        var done = 0;
        foreach (var (name, file) in files.TakeWhile(_ => done + failures.Count < count))
        {
            var failure = Record.Exception(() => done += DeepStack.Run(() => check(file)) ? 1 : 0);
            if (failure is not (null or BeyondTheTwinException))
                failures.Add((file.Text.Length, name, $"{name}: {failure}\n{file.Text}"));
        }
        var shortest = failures.Order().Take(FailuresShown).Select(failure => failure.Report);
        Assert.True(
            failures.Count == 0,
            $"{failures.Count} networks fail: {Phrases.List(failures.Select(each => each.Name))}.\n"
                + string.Join('\n', shortest));
        return done;
    }

    private static bool Check(RandomNetwork file, Action<Trial> check, bool takesFaults)
    {
        if (TwinModel.Explore(Pipeline.Bind(file.Text), MostConfigurations) is not { } twin)
            return false;
        if (!file.IsRisky)
            twin.Faults.Should().BeEmpty("the file is meant to be valid");
        if (twin.Faults.Count > 0 && !takesFaults)
            return false;
        check(new(twin));
        return true;
    }
}
