using Dmc2Ispl.Core.Diagnostics;
using Dmc2Ispl.Core.Resources;
using Dmc2Ispl.Engines.Mdp;
using Dmc2Ispl.Engines.StateSpace.Exploration;
using Dmc2Ispl.Engines.StateSpace.Models;
using Dmc2Ispl.Language.Networks;
using Dmc2Ispl.Language.Properties;

namespace Dmc2Ispl.Engines.Planning;

/// <summary>The full method, which is the paper's: its configurations hold a named substate for each entangled system.</summary>
internal sealed class SubstateEngine(EngineContext context, Budget budget) : ModelEngine(context, budget)
{
    public override string Name => "full";

    public override bool AssumesConfluence => false;

    public override Method Method => Method.Full;

    public override Prospect Prospect => Context.ProspectOfSubstates;

    private QuerySolver Queries =>
        field ??= new(Model!, Checker, Budget, seed => Explorer.Explore(Network, Budget, seed).Value);

    public override string? WhyNot(Property property) =>
        property is ModelProperty ? null : "it answers only formulae, Pmin, Pmax, Rmin and Rmax";

    protected override Result<Model> Explore(Network network) => Explorer.Explore(network, Budget);

    protected override Result<PropertyResult> SolveOnModel(Property property)
    {
        if (property is RewardQuery reward && Queries.Solve(reward) is var mean)
            return new(new RewardResult(reward, mean), mean.Diagnostics);
        if (property is not ReachabilityQuery query)
            return base.SolveOnModel(property);
        var answer = Queries.Solve(query);
        return new(new QueryResult(query, answer), answer.Diagnostics);
    }
}
