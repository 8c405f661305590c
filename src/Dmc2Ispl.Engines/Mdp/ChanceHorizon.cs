using Dmc2Ispl.Engines.StateSpace.Models;
using Dmc2Ispl.Language.Networks;
using Dmc2Ispl.Language.Semantics;

namespace Dmc2Ispl.Engines.Mdp;

/// <summary>
/// How far each agent comes before an input or a random outcome can reach her. Up to there her values follow from choices
/// alone, which the players of a game could have agreed on beforehand.
/// </summary>
internal sealed class ChanceHorizon
{
    private readonly Model model;
    private readonly bool hasInputs;

    // For each agent, the first place whose step may depend on chance or on an input; her end if there is none.
    private readonly int[] horizons;
    private readonly HashSet<RegisterId> uncertain;

    public ChanceHorizon(Model model)
    {
        this.model = model;
        var (network, budget) = (model.Network, model.Space.Forest.Budget);
        horizons = [.. network.Agents.Select(agent => agent.End)];
        uncertain = [.. network.Registers.Where(register => register.IsInput).Select(register => register.Id)];
        hasInputs = uncertain.Count > 0;
        foreach (var input in uncertain)
            horizons[network[input].Owner.Value] = 0;
        for (var changed = true; changed;)
        {
            changed = false;
            foreach (var step in model.Steps)
            {
                budget.Tick();
                if (IsPast(step.Actor) || step.Instruction.Event.Flatten().Any(e => e.Branches() == Branching.SeenChance))
                    changed = step.Receivers.DefaultIfEmpty(step.Actor)
                        .Aggregate(changed, (any, each) => PullBackTo(each) || any);
            }
        }
        uncertain.UnionWith(model.Steps.SelectMany(step => step.Positions).Where(IsPast)
            .SelectMany(at => network[at.Agent].Instructions[at.Place].Event.Flatten())
            .Select(e => e.Target()).OfType<AgentRegister>().Select(register => register.Id));
    }

    /// <summary>True at least wherever some agent has an input, or has seen a random outcome.</summary>
    public Condition Crossed => hasInputs ? Condition.True : new AnyOf([.. model.Network.Agents.Select(CrossedBy)]);

    public bool FollowsFromChoices(RegisterId register) => !uncertain.Contains(register);

    private bool IsPast(ProgramPoint at) => at.Place >= horizons[at.Agent.Value];

    // A loop carries what it has seen round to its first place, its test.
    private bool PullBackTo(ProgramPoint at)
    {
        if (IsPast(at))
            return false;
        var (instructions, place) = (model.Network[at.Agent].Instructions, at.Place);
        while (place > 0 && instructions[place].InLoop && instructions[place - 1].InLoop)
            place--;
        horizons[at.Agent.Value] = place;
        return true;
    }

    private Condition CrossedBy(Agent agent)
    {
        var horizon = horizons[agent.Id.Value];
        var first = horizon < agent.End && agent.Instructions[horizon].InLoop ? horizon : horizon + 1;
        return first > agent.End
            ? Condition.False
            : new OneOf(model.Layout.PlaceOf(agent.Id), [.. Enumerable.Range(first, agent.End - first + 1)]);
    }
}
