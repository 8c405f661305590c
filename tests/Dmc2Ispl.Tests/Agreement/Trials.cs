using System.Globalization;
using Dmc2Ispl.Core.Resources;
using Dmc2Ispl.Core.Text;
using Dmc2Ispl.Frontend.Binding;
using Dmc2Ispl.Tests.Support;
using Dmc2Ispl.Tests.Twin;
using Dmc2Ispl.Tests.Twin.Ends;
using Dmc2Ispl.Tests.Twin.Generator;
using Dmc2Ispl.Tests.Twin.Generator.Hazards;

namespace Dmc2Ispl.Tests.Agreement;

/// <summary>
/// Runs a check on many networks. DMC2ISPL_NETWORKS sets how many random ones of each dialect, and DMC2ISPL_SEED the first seed.
/// </summary>
internal static class Trials
{
    public const int MostConfigurations = 1500;

    private const int FewestCases = 30;
    private const int FailuresShown = 3;

    /// <summary>The cases that have formulae, but for those that are too large to go through in every test.</summary>
    public static IEnumerable<KnownCase> Cases => KnownCase.In("core", "graphix", "extended", "probability", "variables", "noise")
        .Where(known => known.Configurations is not null);

    public static int FirstSeed => Setting("DMC2ISPL_SEED") ?? 0;

    public static int Count(int quickShare) => Setting("DMC2ISPL_NETWORKS") ?? quickShare;

    /// <summary>The test fails unless it checks every case of a size that the twin takes.</summary>
    public static void OnCases(Action<Trial> check)
    {
        var small = Cases.Where(known => double.Parse(known.Configurations, CultureInfo.InvariantCulture) <= MostConfigurations)
            .Select(known => (known.Path, known.Text, new RandomNetwork(known.Text, IsRisky: false)))
            .ToList();
        small.Should().HaveCountGreaterThanOrEqualTo(FewestCases);
        Run(small, small.Count, file => Check(file, check, takesFaults: false))
            .Should().Be(small.Count, "the twin must reach every small case");
    }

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
        from seed in Enumerable.Range(FirstSeed, (20 * count) + 100)
        let file = Generate(seed, dialect)
        select ($"{dialect} seed {seed}", file.Text, file),
        count, check).Should().Be(count, "that many networks must be within the twin's reach");

    /// <summary>Like <see cref="OnValid"/>, for any maker of networks. It skips those in which no run is fair.</summary>
    public static void OnFair(Func<int, RandomNetwork> generate, int count, Action<Trial> check) => Run(
        from seed in Enumerable.Range(FirstSeed, (20 * count) + 100)
        let file = generate(seed)
        select ($"seed {seed}", file.Text, file),
        count,
        file => TwinModel.Explore(Pipeline.Bind(file.Text), MostConfigurations) is { Faults.Count: 0 } twin
            && new TwinChecker(twin).IsFair.Contains(true) && Check(file, check, takesFaults: false))
        .Should().Be(count, "that many networks must be within the twin's reach");

    /// <param name="check">False if the network does not count.</param>
    public static void OnHazard(Hazard hazard, int count, Func<HazardNetwork, bool> check) => Run(
        from seed in Enumerable.Range(FirstSeed, (2 * count) + 20)
        let network = HazardNetwork.Generate(seed, hazard)
        select ($"{hazard} seed {seed}", network.Written.Text, network),
        count, check).Should().Be(count, "that many networks must be within the twin's reach");

    /// <summary>For a generator of another kind.</summary>
    /// <param name="check">False if the file does not count.</param>
    public static void OnTexts(Func<int, string> generate, int count, Func<string, bool> check) => Run(
        from seed in Enumerable.Range(FirstSeed, (4 * count) + 20)
        let text = generate(seed)
        select ($"seed {seed}", text, text),
        count, check).Should().Be(count, "that many networks must be within the twin's reach");

    private static RandomNetwork Generate(int seed, Dialect dialect)
    {
        var file = RandomNetwork.Generate(seed, dialect);
        if (dialect.IsRich && seed % 3 == 2)
            file = AddedNoise.Misreadings(file, seed);
        if (seed % 2 == 0 || dialect is < Dialect.Loopless or > Dialect.Guess)
            return file;
        var tangled = Tangle.Of(file, seed, dialect);
        return FrontEnd.Load(new SourceText("test.dmc", tangled.Text), new Budget()).Value is null ? file : tangled;
    }

    private static int? Setting(string name) =>
        Environment.GetEnvironmentVariable(name) is { } value ? int.Parse(value, CultureInfo.InvariantCulture) : null;

    // It goes on after a failure, to show the shortest files that fail.
    private static int Run<T>(IEnumerable<(string Name, string Text, T File)> files, int count, Func<T, bool> check)
    {
        List<(int Length, string Name, string Report)> failures = [];
        var done = 0;
        foreach (var (name, text, file) in files.TakeWhile(_ => done + failures.Count < count))
        {
            var failure = Record.Exception(() => done += DeepStack.Run(() => check(file)) ? 1 : 0);
            if (failure is not (null or BeyondTheTwinException))
                failures.Add((text.Length, name, $"{name}: {failure}\n{text}"));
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
