namespace Dmc2Ispl.Mathematics.Binary;

/// <summary>One way in which a channel goes wrong.</summary>
/// <param name="Flips">Positions among the channel's flips.</param>
internal readonly record struct NoiseOutcome(ImmutableArray<int> Flips, double Probability);

/// <summary>An outcome of a channel, by the channel's label and the position in <see cref="NoiseModel.Outcomes"/>.</summary>
internal readonly record struct FaultId(int Label, int Outcome);

/// <summary>The outcomes of a channel, which exclude each other. Channels that are alike should share one.</summary>
internal sealed class NoiseModel
{
    /// <param name="identity">The probability of no outcome, which the caller knows better than a subtraction does.</param>
    /// <param name="areFaults">False for a biased coin, whose outcomes are not counted as faults.</param>
    public NoiseModel(IEnumerable<NoiseOutcome> outcomes, double identity, bool areFaults = true)
    {
        Outcomes = [.. outcomes];
        AreFaults = areFaults;
        Identity = identity;
        IsGroup = SpanIsCovered(Outcomes);
    }

    /// <summary>Each has a probability above 0.</summary>
    public ImmutableArray<NoiseOutcome> Outcomes { get; }

    public bool AreFaults { get; }

    /// <summary>The probability that nothing happens.</summary>
    public double Identity { get; }

    /// <summary>Whether two different outcomes together always equal a third, as with depolarizing noise.</summary>
    public bool IsGroup { get; }

    private static bool SpanIsCovered(ImmutableArray<NoiseOutcome> outcomes)
    {
        var basis = new SmallBasis();
        var keys = outcomes.Select(outcome => basis.Include(SparseBits.Of(outcome.Flips))).Append(0UL).ToHashSet();
        return !basis.Overflows && keys.Count == 1L << basis.Rank;
    }
}
