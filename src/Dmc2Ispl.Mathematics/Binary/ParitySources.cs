namespace Dmc2Ispl.Mathematics.Binary;

/// <summary>
/// Independent sources, each with its effect: the set of wanted parities that it inverts. The parities of a run are those of the
/// <see cref="ReferenceRun"/>, plus the effects of the coins and inputs that are 1 and of the faults that happen.
/// </summary>
/// <param name="Coins">They are fair. Their effects need not be linearly independent.</param>
/// <param name="Channels">In the order of the circuit. One with no effect is left out, unless a fault in it is certain.</param>
/// <param name="Inputs">By the bit of each <see cref="OutsideInput"/>.</param>
internal sealed record ParitySources(
    ImmutableArray<SparseBits> Coins, ImmutableArray<NoiseSource> Channels, IReadOnlyDictionary<int, SparseBits> Inputs);

/// <param name="Effects">Of each of the channel's flips.</param>
internal readonly record struct NoiseSource(ImmutableArray<SparseBits> Effects, NoiseModel Model, int Label)
{
    public SparseBits EffectOf(int outcome)
    {
        var effect = default(SparseBits);
        foreach (var flip in Model.Outcomes[outcome].Flips)
            effect ^= Effects[flip];
        return effect;
    }
}
