using Dmc2Ispl.Engines.Outcomes;
using Dmc2Ispl.Language.Networks;

namespace Dmc2Ispl.Engines.Planning;

/// <summary>What all the engines for one file are given.</summary>
internal sealed class EngineContext(Network network, CheckOptions options)
{
    // Logarithms of the full method's cost: up to the first it takes milliseconds, and past the second no machine is enough.
    private const double Small = 10, Reach = 28;

    private double? costOfSubstates;

    public Network Network => network;

    public CheckOptions Options => options;

    /// <summary>Why the ends may depend on the order of steps, as a clause. Null if they cannot.</summary>
    public string? WhyNotConfluent { get; init; } = network.FirstTimed is { } timed
        ? $"it assumes that all orders of steps end alike, and {network.Source.PlaceOf(timed.Span.Start)} has `{timed.Text}`"
        : null;

    /// <summary>A guess at the logarithm of what it costs to list the substates.</summary>
    public double CostOfSubstates => costOfSubstates ??= CostEstimate.OfFull(network);

    public Prospect ProspectOfSubstates => CostOfSubstates switch
    {
        <= Small => Prospect.Good,
        <= Reach => Prospect.Fair,
        _ => Prospect.Poor,
    };
}
