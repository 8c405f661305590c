using Dmc2Ispl.Mathematics.Diagrams;

namespace Dmc2Ispl.Engines.StateSpace.Models;

/// <summary>The configurations of a network as diagrams, and the ways to move between sets of them.</summary>
internal sealed class ConfigurationSpace
{
    private readonly VariableLayout layout;
    private readonly ImmutableArray<Step> steps;
    private readonly ConditionFilter filter;
    private readonly Saturation forwards;
    private readonly Dictionary<ISymbolicRules, Saturation> forwardsSymbolic = [], backwardsSymbolic = [];

    public ConfigurationSpace(
        VariableLayout layout, ImmutableArray<Step> steps, StateSet initial, StateSet reachable, Saturation forwards)
    {
        this.layout = layout;
        this.steps = steps;
        Initial = initial;
        Reachable = reachable;
        this.forwards = forwards;
        var digits = reachable.Digits();
        Values = Coding.Decode(digits);
        filter = new(Forest, Coding, digits);
        HasLoops = steps.Any(step => step.Instruction.InLoop);
    }

    public Forest Forest => Reachable.Forest;

    /// <summary>Sets take and give configurations. Only what walks their nodes itself needs to know about levels.</summary>
    public LevelEncoding Coding => layout.Coding;

    public StateSet Initial { get; }

    public StateSet Reachable { get; }

    /// <summary>
    /// Whether a rule may lead out of the reachable set. Each enabled step still has an outcome that stays inside.
    /// </summary>
    public bool IsNarrowed { get; private init; }

    /// <summary>For each variable, the values that it has in some reachable configuration, ascending.</summary>
    public ImmutableArray<ImmutableArray<int>> Values { get; }

    /// <summary>Without loops every run comes to a configuration with no step.</summary>
    public bool HasLoops { get; }

    /// <summary>Like the steps forwards, it leaves out the idle repeat of a configuration with no step.</summary>
    public Saturation Backwards => field ??= BackwardsBy(steps);

    /// <summary>The reachable configurations with no step.</summary>
    public StateSet Terminal => field ??= FindTerminal();

    /// <summary>The same, with only the configurations in which a condition holds. No step may make it true.</summary>
    public ConfigurationSpace Narrow(Condition condition)
    {
        var reachable = Where(Reachable, condition);
        return reachable.SetEquals(Reachable)
            ? this
            : new(layout, steps, Initial & reachable, reachable, forwards) { IsNarrowed = true };
    }

    public StateSet Only(ReadOnlySpan<int> configuration) => Forest.Only(configuration, Coding);

    /// <summary>Where one step leads from a reachable set, within a constraint if there is one.</summary>
    public StateSet After(StateSet set, StateSet? within) => forwards.Step(set, within ?? (IsNarrowed ? Reachable : null));

    /// <summary>Where any number of steps lead.</summary>
    public StateSet ReachedFrom(StateSet set, StateSet? within) => within is null && set.SetEquals(Initial)
        ? Reachable
        : forwards.Closure(set, within ?? (IsNarrowed ? Reachable : null));

    public Saturation BackwardsBy(IEnumerable<Step> chosen)
    {
        var relation = new TransitionRelation(Forest, Coding.Depth);
        List<LevelUpdate> updates = [];
        foreach (var (index, step) in chosen.Index())
        {
            foreach (var rule in step.Listed.SelectMany(move => move.Outcomes))
                relation.Add(VariableChange.Updates(rule.Changes.AsSpan(), Coding, backwards: true, updates));
            if (step.Symbolic is { } symbolic)
                relation.Add(Forest.Rules.Reverse(symbolic.Rules.Root), owner: index + 1);
        }
        return new(Forest, relation, backwards: true);
    }

    public Saturation By(ISymbolicRules symbolic, bool backwards)
    {
        var known = backwards ? backwardsSymbolic : forwardsSymbolic;
        return known.TryGetValue(symbolic, out var stepper) ? stepper : known[symbolic] = By(symbolic.Rules, backwards);
    }

    /// <param name="rules">Its root is a node of <see cref="RuleSets"/>.</param>
    public Saturation By(StateSet rules, bool backwards)
    {
        var relation = new TransitionRelation(Forest, Coding.Depth);
        relation.Add(backwards ? Forest.Rules.Reverse(rules.Root) : rules.Root, owner: 1);
        return new(Forest, relation, backwards);
    }

    /// <summary>Its sets have a level for each of the variables, in their order, unless there is a place among them.</summary>
    public LevelProjection Onto(IEnumerable<VariableId> variables) =>
        new(Forest, [.. variables.Select(variable => variable.Value).Distinct().SelectMany(Coding.LevelsOf).Order()]);

    /// <summary>The configurations of a reachable set in which the condition holds.</summary>
    public StateSet Where(StateSet set, Condition condition) => filter.Where(set, condition);

    private StateSet FindTerminal()
    {
        var enabled = new TransitionRelation(Forest, Coding.Depth);
        List<LevelUpdate> updates = [];
        foreach (var move in steps.Where(step => step.IsGuarded).SelectMany(step => step.Listed))
        {
            VariableChange[] tests = [.. move.Outcomes[0].Changes.Select(change => change with { To = change.From })];
            enabled.Add(VariableChange.Updates(tests, Coding, backwards: false, updates));
        }
        foreach (var step in steps.Where(step => !step.IsGuarded))
        {
            enabled.Add([.. step.Positions
                .Select(at => Coding.Find(layout.PlaceOf(at.Agent).Value, at.Place))
                .Select(look => new LevelUpdate(look.Level, look.Value, look.Value))
                .OrderBy(update => update.Level)]);
        }
        return new Saturation(Forest, enabled).Unmatched(Reachable);
    }
}
