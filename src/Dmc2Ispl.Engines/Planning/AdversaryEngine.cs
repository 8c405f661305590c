using Dmc2Ispl.Core.Diagnostics;
using Dmc2Ispl.Core.Resources;
using Dmc2Ispl.Engines.Adversary;
using Dmc2Ispl.Language.Properties;

namespace Dmc2Ispl.Engines.Planning;

/// <summary>Answers the queries about an adversary's best strategy, by semidefinite programs.</summary>
internal sealed class AdversaryEngine(EngineContext context, Budget budget) : Engine(context, budget)
{
    public override string Name => "adversary";

    // A game tree settles races as end queries do. Only the questions about her events as written need one order.
    public override bool AssumesConfluence => false;

    public override bool AwaitsListeners => true;

    public override string? WhyNot(Property property) => (property as EndQuery)?.Question switch
    {
        AttackQuestion => null,
        GuessOf or EntropyOf => Context.WhyNotConfluent,
        _ => "it answers only queries about an adversary",
    };

    public override Result<PropertyResult> Solve(Property property) =>
        ResultOf((EndQuery)property, new SecrecySolver(Network, Budget).Solve((EndQuery)property));
}
