using Dmc2Ispl.Diagrams;

namespace Dmc2Ispl.Models;

/// <summary>The configurations of a network as diagrams, and the ways to move between sets of them.</summary>
internal sealed class StateSpace
{
    private readonly Layout layout;
    private readonly ImmutableArray<Step> steps;

    public StateSpace(Layout layout, ImmutableArray<Step> steps, StateSet initial, StateSet reachable, Stepper forwards)
    {
        (this.layout, this.steps, Initial, Reachable, Forwards) = (layout, steps, initial, reachable, forwards);
        Values = reachable.Values();
        HasLoops = steps.Any(step => step.Instruction.InLoop);
    }

    public Forest Forest => Reachable.Forest;

    public StateSet Initial { get; }

    public StateSet Reachable { get; }

    /// <summary>For each variable, the values that it has in some reachable configuration, ascending.</summary>
    public ImmutableArray<ImmutableArray<int>> Values { get; }

    /// <summary>Without loops every run comes to a configuration with no step.</summary>
    public bool HasLoops { get; }

    /// <summary>Like <see cref="Backwards"/>, it leaves out the idle repeat of a configuration with no step.</summary>
    public Stepper Forwards { get; }

    public Stepper Backwards => field ??= BackwardsBy(steps);

    /// <summary>The reachable configurations with no step.</summary>
    public StateSet Terminal => field ??= FindTerminal();

    public Stepper BackwardsBy(IEnumerable<Step> chosen)
    {
        var relation = new Relation(Forest, layout.Count);
        foreach (var rule in chosen.SelectMany(step => step.Rules))
            rule.AddTo(relation, backwards: true);
        return new(Forest, relation, backwards: true);
    }

    public Projection Onto(IEnumerable<VariableId> variables) =>
        new(Forest, [.. variables.Select(variable => variable.Value).Distinct().Order()]);

    /// <summary>The configurations of a reachable set in which the condition holds.</summary>
    public StateSet Where(StateSet set, Condition condition) => new ConditionFilter(Forest, Values).Where(set, condition);

    private StateSet FindTerminal()
    {
        var enabled = new Relation(Forest, layout.Count);
        foreach (var step in steps)
        {
            enabled.Add([.. step.Positions
                .Select(at => new Update(layout.PlaceOf(at.Agent).Value, at.Place, at.Place))
                .OrderBy(update => update.Level)]);
        }
        return new Stepper(Forest, enabled).Unmatched(Reachable);
    }
}
