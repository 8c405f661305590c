using Dmc2Ispl.Engines.Stabilizer.Signals;
using Dmc2Ispl.Mathematics.Binary;

namespace Dmc2Ispl.Engines.Stabilizer.Sums;

/// <summary>Some independent choices together: a weight for each sum of their effects, by its key in a basis.</summary>
internal sealed record ParityFactor<T>(
    ImmutableArray<SparseBits> Basis, ulong[] Keys, T[] Weights) where T : struct, ISemiring<T>;

/// <summary>How the choices in a <see cref="ParitySystem"/> are weighed.</summary>
/// <param name="Outcome">For a channel and one of its outcomes, or null for none.</param>
/// <param name="Value">For the position of a signal that the question weighs, and its value.</param>
internal sealed record Weighting<T>(Func<NoiseSource, int?, T> Outcome, Func<int, double, T>? Value =
    null) where T : struct, ISemiring<T>
{
    public static Weighting<T> ByProbability(Func<ScaledDouble, T> weight, Func<int, double, T>? value = null) => new(
        (channel, outcome) =>
            weight(new(outcome is { } index ? channel.Model.Outcomes[index].Probability : channel.Model.Identity)),
        value);

    /// <summary>The rows of each independent choice.</summary>
    public IEnumerable<IEnumerable<(SparseBits Effect, T Weight)>> Choices(ParitySystem system) =>
        system.Channels.Select(Rows)
            .Concat(system.Tables.Select(table => table.Select(effect => (effect, T.One))))
            .Concat(system.Weighed.Select((table, index) => table.Select(row => (row.Effect, Value!(index, row.Value)))));

    private IEnumerable<(SparseBits Effect, T Weight)> Rows(NoiseSource channel)
    {
        if (channel.Model.Identity > 0)
            yield return (default, Outcome(channel, null));
        for (var outcome = 0; outcome < channel.Model.Outcomes.Length; outcome++)
            yield return (channel.EffectOf(outcome), Outcome(channel, outcome));
    }
}
