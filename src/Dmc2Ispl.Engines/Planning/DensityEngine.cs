using Dmc2Ispl.Core.Diagnostics;
using Dmc2Ispl.Core.Resources;
using Dmc2Ispl.Engines.Density;
using Dmc2Ispl.Language.Networks;
using Dmc2Ispl.Language.Properties;
using Dmc2Ispl.Mathematics.Quantum;

namespace Dmc2Ispl.Engines.Planning;

/// <summary>Answers <c>P</c>, <c>Mean</c> and <c>Fidelity</c> by taking a density operator through one order of steps.</summary>
internal sealed class DensityEngine(EngineContext context, Budget budget) : Engine(context, budget)
{
    public override string Name => "density";

    public override bool AssumesConfluence => true;

    public override bool AwaitsListeners => true;

    public override string? WhyNot(Property property) =>
        property is EndQuery { Question: ChanceOf or MeanOf or MeanOfTally or FidelityTo or FidelityToInitial }
            ? null
            : "it answers only P, Mean and Fidelity";

    // It takes a `?` for a mixed state, which allows more than the one fixed state does if that is prepared twice.
    public override string? WhyNotValidate() =>
        Network.Events.Any(e => e is Prepare { State: UnknownState }) ? "an event prepares a `?`" : null;

    public override ImmutableArray<Diagnostic> Validate() => new EndSolver(Network, Budget).Validate();

    public override Result<PropertyResult> Solve(Property property) =>
        ResultOf((EndQuery)property, new EndSolver(Network, Budget).Solve((EndQuery)property));
}
