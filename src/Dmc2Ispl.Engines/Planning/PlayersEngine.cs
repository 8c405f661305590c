using Dmc2Ispl.Core.Diagnostics;
using Dmc2Ispl.Core.Resources;
using Dmc2Ispl.Engines.Adversary.Players;
using Dmc2Ispl.Language.Properties;

namespace Dmc2Ispl.Engines.Planning;

/// <summary>Answers an <c>Attack</c> by entangled or classical players, as a nonlocal game.</summary>
internal sealed class PlayersEngine(EngineContext context, Budget budget) : Engine(context, budget)
{
    public override string Name => "players";

    public override bool AssumesConfluence => true;

    public override string? WhyNot(Property property) =>
        property is EndQuery { Question: AttackByPlayers } ? null : "it answers only an Attack by entangled or classical players";

    public override Result<PropertyResult> Solve(Property property)
    {
        var query = (EndQuery)property;
        return ResultOf(query, new PlayersSolver(Network, query, (AttackByPlayers)query.Question, Budget).Solve());
    }
}
