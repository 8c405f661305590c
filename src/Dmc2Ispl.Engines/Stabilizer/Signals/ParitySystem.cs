using Dmc2Ispl.Mathematics.Binary;

namespace Dmc2Ispl.Engines.Stabilizer.Signals;

/// <summary>The sources whose outcomes a question takes as it likes, so that elimination can do away with them.</summary>
internal enum FreeSources
{
    /// <summary>For probabilities.</summary>
    FairCoins,

    /// <summary>For counting faults, where a biased coin is as good as a fair one.</summary>
    AllCoins,

    /// <summary>For what is possible at all.</summary>
    CoinsAndFaults,
}

/// <summary>What one question needs from a network.</summary>
/// <param name="Conditions">Only the runs count in which all of these are true.</param>
internal sealed record ParityQuestion(IReadOnlyList<Signal> Conditions)
{
    /// <summary>Values that give a run a weight.</summary>
    public IReadOnlyList<Signal> Weighed { get; init; } = [];

    /// <summary>Values whose joint distribution with <see cref="Secrets"/> is wanted.</summary>
    public IReadOnlyList<Signal> View { get; init; } = [];

    public IReadOnlyList<Signal> Secrets { get; init; } = [];

    public FreeSources Free { get; init; }

    /// <summary>If it is given, these faults happen and no other does.</summary>
    public ImmutableArray<FaultId>? Faults { get; init; }
}

/// <summary>
/// A question as one linear system over GF(2). A run picks an outcome of each channel and a row of each table, and their effects
/// must add up to the target on the first <paramref name="Checks"/> coordinates. The later coordinates hold the view, and from
/// <paramref name="FirstSecret"/> the secrets, each up to a constant.
/// <para>
/// A function is a table with a row for each value of its inputs. Each use of a value has coordinates of its own, to which both
/// the user and the maker add the value's number, so the sum is zero where they agree. Fair coins are already eliminated: every
/// effect is reduced modulo theirs, which leaves their pivots uniform, independent of the rest, and unused.
/// </para>
/// </summary>
/// <param name="Weighed">For each such value of the question, a table with a row for each value that it can have.</param>
/// <param name="CoinPivots">In ascending order.</param>
internal sealed record ParitySystem(
    int Checks,
    int FirstSecret,
    int Width,
    SparseBits Target,
    ImmutableArray<NoiseSource> Channels,
    ImmutableArray<ImmutableArray<SparseBits>> Tables,
    ImmutableArray<ImmutableArray<(SparseBits Effect, double Value)>> Weighed,
    ImmutableArray<int> CoinPivots);
