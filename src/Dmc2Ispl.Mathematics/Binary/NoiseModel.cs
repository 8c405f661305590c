namespace Dmc2Ispl.Mathematics.Binary;

/// <summary>One way in which a channel goes wrong.</summary>
/// <param name="Flips">Positions among the channel's flips.</param>
/// <param name="Number">The caller's name for it.</param>
internal readonly record struct NoiseOutcome(ImmutableArray<int> Flips, double Probability, int Number = 0);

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
        var span = new SmallBasis();
        var keys = Outcomes.Select(outcome => span.Include(SparseBits.Of(outcome.Flips))).ToList();
        IsGroup = !span.Overflows && keys.Append(0UL).Distinct().Count() == 1L << span.Rank;
        Generators = [.. Enumerable.Range(0, IsGroup ? span.Rank : 0).Select(row => keys.IndexOf(1UL << row))];
    }

    /// <summary>Each has a probability above 0.</summary>
    public ImmutableArray<NoiseOutcome> Outcomes { get; }

    public bool AreFaults { get; }

    /// <summary>The probability that nothing happens.</summary>
    public double Identity { get; }

    /// <summary>Whether two different outcomes together always equal a third, as with depolarizing noise.</summary>
    public bool IsGroup { get; }

    /// <summary>For a group: the positions of a few outcomes, whose sums are all the others.</summary>
    public ImmutableArray<int> Generators { get; }
}
