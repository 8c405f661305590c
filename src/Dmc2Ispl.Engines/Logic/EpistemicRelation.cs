using Dmc2Ispl.Engines.StateSpace.Models;
using Dmc2Ispl.Language.Networks;
using Dmc2Ispl.Mathematics.Diagrams;

namespace Dmc2Ispl.Engines.Logic;

/// <summary>Which of all the configurations that count the agents cannot tell apart.</summary>
internal sealed class EpistemicRelation(Model model, StateSet all)
{
    private readonly Dictionary<AgentId, LevelProjection> views = [];

    /// <summary>What an agent observes. Formulae that differ in a few variables share most of its cached work.</summary>
    public LevelProjection ViewOf(AgentId agent) =>
        views.TryGetValue(agent, out var view) ? view : views[agent] = model.Space.Onto(model.Layout.ObservedBy(agent));

    /// <summary>The configurations in which these agents together see what they see in some configuration of the set.</summary>
    public StateSet LookingLike(StateSet set, ImmutableArray<AgentId> agents)
    {
        model.Space.Forest.Budget.Tick();
        if (set.IsEmpty || set.SetEquals(all))
            return set;
        var view = agents is [var only] ? ViewOf(only) : model.Space.Onto(agents.SelectMany(model.Layout.ObservedBy));
        return view.Matching(all, view.Of(set));
    }

    /// <summary>The configurations that some member cannot tell from one in the set.</summary>
    public StateSet LinkedTo(StateSet set, Group group) =>
        group.Members.Aggregate(set, (linked, member) => linked.SetEquals(all) ? linked : linked | LookingLike(set, [member]));

    /// <summary>The configurations that a chain of such links joins to the set.</summary>
    public StateSet ChainedTo(StateSet set, Group group)
    {
        StateSet before;
        do
            (before, set) = (set, group.Members.Aggregate(set, (linked, member) => LookingLike(linked, [member])));
        while (!set.SetEquals(before));
        return set;
    }

    /// <summary>The configurations that these agents together cannot tell from one.</summary>
    public StateSet ViewFrom(ImmutableArray<int> configuration, ImmutableArray<AgentId> agents) =>
        LookingLike(model.Space.Only(configuration.AsSpan()), agents);
}
