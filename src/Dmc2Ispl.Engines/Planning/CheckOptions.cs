using Dmc2Ispl.Core.Resources;

namespace Dmc2Ispl.Engines.Planning;

/// <summary>The values of <c>--method</c>. Every engine that does not list the substates counts as <c>Flow</c>.</summary>
internal enum Method { Auto, Full, Flow }

internal delegate Engine EngineFactory(EngineContext context, Budget budget);

/// <summary>How a file is to be checked.</summary>
/// <param name="NeedsCounts">The counts that only the full method gives are wanted, wherever it is within reach.</param>
internal sealed record CheckOptions(Method Method = Method.Auto, bool NeedsCounts = false, bool WantsNotes = true)
{
    /// <summary>Every engine that there is. Of those with equal prospects, the first one starts.</summary>
    public ImmutableArray<EngineFactory> Engines { get; init; } =
    [
        (context, budget) => new SubstateEngine(context, budget),
        (context, budget) => new OutcomeEngine(context, budget),
        (context, budget) => new ClassicalEngine(context, budget),
        (context, budget) => new StabilizerEngine(context, budget),
        (context, budget) => new DensityEngine(context, budget),
        (context, budget) => new TimedEngine(context, budget),
        (context, budget) => new AdversaryEngine(context, budget),
        (context, budget) => new PlayersEngine(context, budget),
        (context, budget) => new FaultEngine(context, budget),
    ];

    /// <summary>The caller will draw a run, so only engines that keep the configurations may take formulae.</summary>
    public bool NeedsModel { get; init; }

    /// <summary>The name of an engine that has to itself every question which it takes.</summary>
    public string? Chosen { get; init; }

    /// <summary>Where to record which engine answered each question.</summary>
    public PlanLog? Log { get; init; }
}
