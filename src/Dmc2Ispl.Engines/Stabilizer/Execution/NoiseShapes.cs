using Dmc2Ispl.Language.Networks;
using Dmc2Ispl.Language.Semantics;
using Dmc2Ispl.Mathematics.Binary;

namespace Dmc2Ispl.Engines.Stabilizer.Execution;

/// <summary>A channel or a coin without its place.</summary>
/// <param name="Paulis">The model's first flips, on positions among the event's qubits.</param>
/// <param name="Bits">How many bits follow them: the binary digits of a coin's value, or a herald.</param>
internal sealed record NoiseShape(NoiseModel Model, ImmutableArray<FrameFlip> Paulis, int Bits);

/// <summary>Turns the operators of channels and coins into noise models, once for each kind.</summary>
internal sealed class NoiseShapes(Network network)
{
    private readonly Dictionary<(ChannelKind, int Qubits, double, double, double, string? Products), NoiseShape> channels = [];
    private readonly Dictionary<(double Probability, bool IsFault), NoiseShape> coins = [];

    /// <summary>A value from 0 to one less than the count, each as likely.</summary>
    public static NoiseShape Uniform(int count)
    {
        var bits = int.Log2(count - 1) + 1;
        var outcomes = Enumerable.Range(1, count - 1).Select(value =>
            new NoiseOutcome([.. Enumerable.Range(0, bits).Where(bit => (value >> bit & 1) == 1)], 1.0 / count));
        return new(new(outcomes, 1.0 / count, areFaults: false), [], bits);
    }

    /// <summary>The channel where a coin gives 1, and nothing where it gives 0, as one source of faults.</summary>
    public static NoiseShape Heralded(NoiseShape channel, NoiseShape coin)
    {
        var (model, herald) = (channel.Model, channel.Paulis.Length);
        var outcomes =
            from one in coin.Model.Outcomes
            from outcome in model.Outcomes.Prepend(new([], model.Identity))
            where outcome.Probability > 0
            select outcome with { Flips = outcome.Flips.Add(herald), Probability = outcome.Probability * one.Probability };
        return new(new(outcomes, coin.Model.Identity), channel.Paulis, 1);
    }

    public NoiseShape Coin(Flip flip, double probability)
    {
        var key = (probability, IsFault: flip.Site is not null);
        if (coins.TryGetValue(key, out var known))
            return known;
        var sides = KrausOperators.Of(flip, [probability], network).ToLookup(kraus => kraus.Outcome, kraus => kraus.Weight);
        return coins[key] = new(new(sides[1].Select(one => new NoiseOutcome([0], one, 1)), sides[0].Sum(), key.IsFault), [], 1);
    }

    public NoiseShape Of(ApplyChannel channel, double[] values)
    {
        if (channel.Kind is not (ChannelKind.Pauli or ChannelKind.Dephase or ChannelKind.Depolarize or ChannelKind.Correlated))
            throw new StabilizerDecline($"`{channel.Kind}` is no Pauli channel");
        var products = channel.Kind == ChannelKind.Correlated ? string.Join(' ', channel.Products.Zip(values)) : null;
        var key = (channel.Kind, channel.Qubits.Length, At(0), At(1), At(2), products);
        return channels.TryGetValue(key, out var known) ? known : channels[key] = Make(channel, values);

        double At(int index) => index < values.Length ? values[index] : 0;
    }

    private static IEnumerable<FrameFlip> FlipsOf(char pauli, int position) => pauli switch
    {
        'X' => [FrameFlip.X(position)],
        'Y' => [FrameFlip.X(position), FrameFlip.Z(position)],
        'Z' => [FrameFlip.Z(position)],
        _ => [],
    };

    private NoiseShape Make(ApplyChannel channel, double[] values)
    {
        var operators = KrausOperators.Of(channel, values, network).ToLookup(kraus => kraus.Outcome != 0);
        var places = new OrderedDictionary<FrameFlip, int>();
        List<NoiseOutcome> outcomes =
        [
            .. from kraus in operators[true]
               let flips = Fault.PaulisOf(channel, kraus.Outcome).SelectMany(FlipsOf)
               select new NoiseOutcome([.. flips.Select(PlaceOf)], kraus.Weight, kraus.Outcome),
        ];
        return new(new(outcomes, operators[false].Sum(kraus => kraus.Weight)), [.. places.Keys], 0);

        int PlaceOf(FrameFlip flip) => places.TryAdd(flip, places.Count) ? places.Count - 1 : places[flip];
    }
}
