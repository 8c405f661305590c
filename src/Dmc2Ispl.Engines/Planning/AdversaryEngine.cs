using Dmc2Ispl.Core.Diagnostics;
using Dmc2Ispl.Core.Resources;
using Dmc2Ispl.Engines.Adversary;
using Dmc2Ispl.Language.Properties;

namespace Dmc2Ispl.Engines.Planning;

/// <summary>Answers the queries about an adversary's best strategy, by semidefinite programs.</summary>
internal sealed class AdversaryEngine(EngineContext context, Budget budget) : Engine(context, budget)
{
    public override string Name => "adversary";

    public override bool AssumesConfluence => true;

    public override bool AwaitsListeners => true;

    public override string? WhyNot(Property property) =>
        property is EndQuery { Question: GuessOf } or EndQuery { Question: AttackBy { IsRushing: false, Kept: [] }, Given: null }
            ? null
            : "it answers only Guess and a plain Attack";

    public override Result<PropertyResult> Solve(Property property) =>
        ResultOf((EndQuery)property, new SecrecySolver(Network, Budget).Solve((EndQuery)property));
}
