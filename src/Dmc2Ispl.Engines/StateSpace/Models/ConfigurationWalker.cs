using Dmc2Ispl.Language.Networks;
using Dmc2Ispl.Mathematics.Diagrams;

namespace Dmc2Ispl.Engines.StateSpace.Models;

/// <summary>One reachable configuration, which takes steps and takes them back.</summary>
internal sealed class ConfigurationWalker(Model model, ImmutableArray<int> start)
{
    private readonly MembershipCursor cursor = new(model.Layout.Coding, start.AsSpan());
    private readonly ConfigurationSpace space = model.Space;

    public ImmutableArray<int> Configuration => [.. cursor.State];

    /// <summary>
    /// Of the way from the start to here, so that a long walk need not keep the configurations that it has seen.
    /// </summary>
    public ulong Hash { get; private set; }

    public int PlaceOf(AgentId agent) => cursor.State[model.Layout.PlaceOf(agent).Value];

    public bool IsIn(StateSet set) => cursor.IsIn(set);

    public void Forget(StateSet set) => cursor.Forget(set);

    public void Apply(Rule rule)
    {
        Hash += rule.HashChange();
        foreach (var change in rule.Changes)
            cursor.Set(change.Variable.Value, change.To);
    }

    public void Undo(Rule rule)
    {
        Hash -= rule.HashChange();
        foreach (var change in rule.Changes)
            cursor.Set(change.Variable.Value, change.From);
    }

    /// <summary>
    /// Rules by which she acts alone or sends, and that lead into the set. Of a step's symbolic rules it gives one at most.
    /// </summary>
    public IEnumerable<Rule> RulesOut(AgentId actor, StateSet within)
    {
        foreach (var step in model.Moves.Enabled(actor, cursor.State))
        {
            space.Forest.Budget.Tick();
            foreach (var rule in model.Moves.Listed(step, cursor.State).SelectMany(move => move.Outcomes))
            {
                if (LeadsInto(within, rule))
                    yield return rule;
            }
            if (Neighbour(step, within, backwards: false) is { } after)
                yield return step.Symbolic!.Between(Configuration, after);
        }
    }

    /// <summary>Rules of a step that lead here from the set. Of its symbolic rules it gives one at most.</summary>
    public IEnumerable<Rule> RulesIn(Step step, StateSet within)
    {
        space.Forest.Budget.Tick();
        if (step.Partner is { } partner
            && PlaceOf(partner.Agent) != model.Network[partner.Agent].Instructions[partner.Place].Next)
            yield break;
        foreach (var rule in step.Listed.SelectMany(move => move.Outcomes).Where(rule => rule.LeadsTo(cursor.State)))
        {
            Undo(rule);
            var isWithin = IsIn(within);
            Apply(rule);
            if (isWithin)
                yield return rule;
        }
        if (Neighbour(step, within, backwards: true) is { } before)
            yield return step.Symbolic!.Between(before, Configuration);
    }

    private bool LeadsInto(StateSet set, Rule rule)
    {
        if (!space.IsNarrowed && set.SetEquals(space.Reachable))
            return true;
        Apply(rule);
        var isWithin = IsIn(set);
        Undo(rule);
        return isWithin;
    }

    private ImmutableArray<int>? Neighbour(Step step, StateSet within, bool backwards) =>
        step.Symbolic is { } symbolic
            && space.By(symbolic, backwards).Step(space.Only(cursor.State), within) is { IsEmpty: false } found
            ? found.States().First()
            : null;
}
