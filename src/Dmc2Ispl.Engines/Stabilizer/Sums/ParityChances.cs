using Dmc2Ispl.Engines.Stabilizer.Signals;

namespace Dmc2Ispl.Engines.Stabilizer.Sums;

/// <summary>Probabilities in a <see cref="CliffordNetwork"/>. Each keeps its digits, however small it is.</summary>
internal static class ParityChances
{
    // A difference that is at least this share of its terms loses two digits at most.
    private const double SafeShare = 0.01;

    public static Weighting<ScaledDouble> Probabilities { get; } = Weighting<ScaledDouble>.ByProbability(mass => mass);

    /// <summary>The probability that all the conditions hold.</summary>
    public static ScaledDouble Probability(CliffordNetwork network, params IEnumerable<Signal> conditions)
    {
        var conjuncts = network.Conjuncts(conditions);
        if (!conjuncts.Exists(network.IsDisjunction))
            return Sum(network, conjuncts);

        // As a chain of gates, a long disjunction would force its own order on the elimination.
        var longest = conjuncts.Where(network.IsDisjunction).MaxBy(each => network.Conjuncts(!each).Count);
        conjuncts.Remove(longest);
        var denials = network.Conjuncts(!longest);
        var system = ParitySystemBuilder.Build(network, new(conjuncts) { Weighed = denials });
        if (system.CoinPivots.Length > 0)
        {
            // Coins can tie all the alternatives together, while the complement is still only a rank.
            var all = Sum(network, conjuncts);
            var some = all - Sum(network, network.Conjuncts([.. conjuncts, .. denials]));
            if (all.IsZero || (some / all).ToDouble() >= SafeShare)
                return some;
        }
        var weighting = Weighting<NoneOrSome>.ByProbability(
            mass => new(mass, default), (_, denial) => denial != 0 ? NoneOrSome.One : new(default, ScaledDouble.One));
        return SumProduct<NoneOrSome>.Total(system, weighting, network.Work).Some * system.ShareOfCoins();
    }

    /// <summary>The probability that the coins take one given value of their pivots.</summary>
    public static ScaledDouble ShareOfCoins(this ParitySystem system) => ScaledDouble.PowerOfHalf(system.CoinPivots.Length);

    private static ScaledDouble Sum(CliffordNetwork network, List<Signal> conjuncts)
    {
        if (conjuncts is [] || conjuncts.Contains(Signal.False))
            return conjuncts is [] ? ScaledDouble.One : default;
        var system = ParitySystemBuilder.Build(network, new(conjuncts));
        return SumProduct<ScaledDouble>.Total(system, Probabilities, network.Work) * system.ShareOfCoins();
    }
}
