using Dmc2Ispl.Engines.Stabilizer.Signals;
using Dmc2Ispl.Mathematics.Binary;

namespace Dmc2Ispl.Engines.Stabilizer.Sums;

/// <summary>Means of sums in a <see cref="CliffordNetwork"/>.</summary>
internal static class ParityMeans
{
    private const double StepsForATerm = 1e7;

    /// <summary>The probability of the condition, and the sum of the terms over those runs.</summary>
    public static FirstMoment Moment(CliffordNetwork network, Signal given, List<(Signal Term, double Factor)> terms)
    {
        if (given == Signal.True && terms.FindAll(each => network.IsParity(each.Term)) is [_, ..] parities
            && OfParities(network, parities) is { } moment)
        {
            return moment * Jointly(network, given, terms.FindAll(each => !network.IsParity(each.Term)));
        }
        return Jointly(network, given, terms);
    }

    private static FirstMoment Jointly(CliffordNetwork network, Signal given, List<(Signal Term, double Factor)> terms)
    {
        var weighting = Weighting<FirstMoment>.ByProbability(
            mass => new(mass, default, default), (index, value) => FirstMoment.Of(new(value), terms[index].Factor));
        var system = ParitySystemBuilder.Build(network, new([given]) { Weighed = terms.ConvertAll(each => each.Term) });
        var total = terms.Count <= 1
            ? SumProduct<FirstMoment>.Total(system, weighting, network.Work)
            : SumProduct<FirstMoment>.TryTotal(system, weighting, StepsForATerm * terms.Count, network.Work);
        // Terms that are too entwined to be summed at once may each be easy.
        return total * new FirstMoment(system.ShareOfCoins(), default, default)
            ?? terms.Select(term => Jointly(network, given, [term]))
                .Aggregate((sum, next) => sum + (next with { Mass = default }));
    }

    // Without a condition, each parity is a sum of independent bits, so one pass gives them all. Null if a function feeds one.
    private static FirstMoment? OfParities(CliffordNetwork network, List<(Signal Term, double Factor)> terms)
    {
        int[] bits = [.. terms.Select(each => ((ParityNode)network[each.Term]).Bit)];
        var sources = BackwardFrames.Sources(network.Circuit, bits.Select((bit, index) => (bit, index)), network.Work);
        if (sources.Inputs.Values.Any(effect => !effect.IsZero))
            return null;
        var chances = Array.ConvertAll(bits, _ => (Even: ScaledDouble.One, Odd: default(ScaledDouble)));
        foreach (var channel in sources.Channels)
        {
            var effects = channel.Model.Outcomes.Select((_, outcome) => channel.EffectOf(outcome)).ToArray();
            foreach (var index in channel.Effects.Aggregate(default(SparseBits), (union, effect) => union | effect))
            {
                network.Work.Add(32 * (effects.Length + 1));
                var (stays, flips) = (channel.Model.Identity, 0.0);
                for (var outcome = 0; outcome < effects.Length; outcome++)
                    (effects[outcome].Contains(index) ? ref flips : ref stays) += channel.Model.Outcomes[outcome].Probability;
                var (even, odd) = chances[index];
                chances[index] = ((even * new ScaledDouble(stays)) + (odd * new ScaledDouble(flips)),
                    (odd * new ScaledDouble(stays)) + (even * new ScaledDouble(flips)));
            }
        }
        foreach (var coin in sources.Coins)
        {
            network.Work.Add(4 * coin.Count);
            foreach (var index in coin)
                chances[index] = (new(0.5), new(0.5));
        }
        var reference = network.Reference;
        return terms.Select(
            (each, i) => FirstMoment.Of(reference[bits[i]] ^ each.Term.Negated ? chances[i].Even : chances[i].Odd, each.Factor))
            .Aggregate((sum, next) => sum * next);
    }
}
