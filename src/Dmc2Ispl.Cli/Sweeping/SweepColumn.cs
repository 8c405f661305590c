using System.Text.RegularExpressions;
using Dmc2Ispl.Language.Networks;
using Dmc2Ispl.Language.Properties;
using Dmc2Ispl.Language.Semantics;

namespace Dmc2Ispl.Cli.Sweeping;

/// <summary>A property as the points of a sweep have it in common.</summary>
/// <param name="Repeat">Tells apart the properties of a file that read the same.</param>
internal sealed partial record SweepColumn(string Heading, Quantity Quantity, int Repeat)
{
    public bool IsVerdict => Quantity == Quantity.Verdict;

    /// <summary>One for each property, in their order.</summary>
    public static ImmutableArray<SweepColumn> AllOf(Network network)
    {
        Dictionary<string, int> seen = [];
        return ImmutableArray.CreateRange(network.Properties, property => new SweepColumn(
            property.Text, Quantity.Of(property, network), seen[property.Text] = seen.GetValueOrDefault(property.Text) + 1));
    }

    /// <summary>What a <c>let</c> calls the result, and the word before <c>=?</c>. Either is empty if there is none.</summary>
    public static (string Name, string Word) NamesOf(Property property) => property is Claim ? ("", "")
        : Start().Match(property.Text) is var match ? (match.Groups[1].Value, match.Groups[2].Value)
        : default;

    [GeneratedRegex(@"^(?:let ([^=]+?) ?= ?)?(\w+) ?= ?\?")]
    private static partial Regex Start();
}

/// <summary>What a result measures. Results of one quantity can share an axis.</summary>
/// <param name="Subject">Keeps apart the means of different things, and different <c>Value</c>s.</param>
internal sealed record Quantity(string Title, bool IsProbability = false, string Subject = "")
{
    public static readonly Quantity Verdict = new("verdict"), Faults = new("faults");

    private static readonly Quantity Probability = new("probability", IsProbability: true), Time = new("time (ticks)");

    public static Quantity Of(Property property, Network network) => property switch
    {
        Claim => Verdict,
        ReachabilityQuery or EndQuery { Question: ChanceOf or GuessOf or AttackBy or AttackByPlayers } => Probability,
        EndQuery { Question: FidelityTo or FidelityToInitial } => new("fidelity", IsProbability: true),
        EndQuery { Question: FaultsFor } => Faults,
        EndQuery { Question: KeyRateOf } => new("key rate (bits)"),
        EndQuery { Question: EntropyOf or LeastEntropyOf } => new("entropy (bits)"),
        RewardQuery { Tally: null } or EndQuery { Question: MeanOf { Value: ElapsedTime } } => Time,
        RewardQuery { Tally: { } tally } => OfTally(tally, network),
        EndQuery { Question: MeanOfTally mean } => OfTally(mean.Tally, network),
        EndQuery { Question: MeanOf mean } =>
            new("mean", Subject: mean.Value.Registers().Select(each => Unindexed(network.NameOf(each))).FirstOrDefault("")),
        _ => new(
            SweepColumn.NamesOf(property).Name is [_, ..] name ? Unindexed(name) : "value", Subject: $"{property.Span.Start}"),
    };

    private static Quantity OfTally(TallyId tally, Network network) => new($"mean {Unindexed(network.Tallies[tally.Value])}");

    private static string Unindexed(string name) => name.Split('[')[0];
}
