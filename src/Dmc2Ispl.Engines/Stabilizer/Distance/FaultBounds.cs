using Dmc2Ispl.Mathematics.Binary;

namespace Dmc2Ispl.Engines.Stabilizer.Distance;

/// <summary>What is proved so far about the fewest faults that make a goal true. It is exact once the bounds meet.</summary>
internal sealed class FaultBounds
{
    /// <summary>Infinite if no run makes the goal true.</summary>
    public double AtLeast { get; private set; }

    /// <summary>The fewest faults that were found to do it.</summary>
    public ImmutableArray<FaultId>? Witness { get; private set; }

    public double AtMost => Witness?.Length ?? double.PositiveInfinity;

    public bool IsExact => AtLeast >= AtMost;

    public void Raise(double bound) => AtLeast = Math.Max(AtLeast, Math.Min(bound, AtMost));

    public void Offer(ImmutableArray<FaultId>? witness)
    {
        if (witness?.Length < AtMost)
            Witness = witness;
    }
}
