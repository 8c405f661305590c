using Dmc2Ispl.Engines.StateSpace.Models;
using Dmc2Ispl.Language.Networks;
using Dmc2Ispl.Mathematics.Diagrams;

namespace Dmc2Ispl.Engines.Logic.Cycles;

/// <summary>The parts of the transition relation that a search for cycles follows, backwards.</summary>
internal sealed class BackwardSteps(Model model)
{
    private readonly Dictionary<AgentId, Saturation> byAgent = [];

    /// <summary>A run that never ends comes to take only these steps.</summary>
    public Saturation InLoops => field ??= model.Space.BackwardsBy(
        model.Steps.Where(step => step.Positions.All(at => model.Network[at.Agent].Instructions[at.Place].InLoop)));

    /// <summary>The steps in which each agent has a part.</summary>
    public ILookup<AgentId, Step> Taken => field ??=
        model.Steps.SelectMany(step => step.Positions, (step, at) => (at.Agent, Step: step))
            .ToLookup(each => each.Agent, each => each.Step);

    public Saturation Of(AgentId agent) =>
        byAgent.TryGetValue(agent, out var known) ? known : byAgent[agent] = model.Space.BackwardsBy(Taken[agent]);

    /// <summary>The reachable configurations in which she can take no step.</summary>
    public StateSet Blocked(AgentId agent) =>
        model.Space.Reachable - Of(agent).Step(model.Space.Reachable, model.Space.Reachable);
}

internal static class Predecessors
{
    /// <summary>Where one of the steps leads into the set, or no step is left and a configuration of the set repeats.</summary>
    public static StateSet Before(this ConfigurationSpace space, StateSet set, StateSet within, Saturation backwards) =>
        set.IsEmpty ? set : backwards.Step(set, within) | (set & space.Terminal & within);
}
