using Dmc2Ispl.Language.Networks;
using Dmc2Ispl.Mathematics.Diagrams;

namespace Dmc2Ispl.Engines.StateSpace.Models;

/// <summary>Undoes steps, one configuration at a time.</summary>
internal sealed class BackwardWalk
{
    private const int MostTriedInRetreat = 2_000;

    private readonly Model model;
    private readonly ILookup<ProgramPoint, int> arrivals;
    private readonly ConfigurationWalker walker;

    // The steps that lead to their actors' present places, by negated index, so that the latest comes first.
    private readonly SortedSet<int> undoable = [];
    private readonly Stack<Rule> undone = [];

    /// <param name="arrivals">The result of <see cref="Arrivals"/>.</param>
    public BackwardWalk(Model model, ILookup<ProgramPoint, int> arrivals, ImmutableArray<int> end)
    {
        this.model = model;
        this.arrivals = arrivals;
        walker = new(model, end);
        foreach (var agent in model.Network.Agents)
            Mark(agent.Id, isUndoable: true);
    }

    /// <summary>From where the walk has come, to where it began.</summary>
    public Run Run => new(walker.Configuration, [.. undone]);

    /// <summary>The indices of the steps, by where they take their actor.</summary>
    public static ILookup<ProgramPoint, int> Arrivals(Model model) => model.Steps
        .SelectMany((step, index) =>
            PlacesAfter(step).Select(place => KeyValuePair.Create(step.Actor with { Place = place }, index)))
        .ToLookup(pair => pair.Key, pair => pair.Value);

    /// <summary>
    /// Goes back to the start, within a set of configurations that the start reaches. Every step back stays on a way to the
    /// start, so only a loop can make the walk turn round.
    /// </summary>
    public void BackTo(StateSet start, StateSet within)
    {
        HashSet<ulong> visited = [walker.Hash];
        while (!walker.IsIn(start))
        {
            var retreats = model.Space.HasLoops ? Retreats(start, within) : [];
            var back = retreats.Concat(Predecessors(within).Select(ImmutableArray.Create))
                .FirstOrDefault(path => visited.Add(path.Aggregate(walker.Hash, (sum, rule) => sum - rule.HashChange())));
            if (back.IsDefault)
                Move(undone.Pop(), backwards: false);
            foreach (var rule in back.IsDefault ? [] : back)
                Undo(rule);
        }
    }

    /// <summary>Takes one step back into a set. There must be one.</summary>
    public void StepBackInto(StateSet set)
    {
        Undo(Predecessors(set).First());
        walker.Forget(set);
    }

    private IEnumerable<Rule> Predecessors(StateSet within) =>
        undoable.SelectMany(index => walker.RulesIn(model.Steps[-index], within));

    private void Undo(Rule rule)
    {
        Move(rule, backwards: true);
        undone.Push(rule);
    }

    private void Move(Rule rule, bool backwards)
    {
        var moved = rule.Step.Kind == StepKind.Halt
            ? model.Network.Agents.Select(agent => agent.Id)
            : rule.Step.Positions.Select(at => at.Agent);
        foreach (var agent in moved)
            Mark(agent, isUndoable: false);
        if (backwards)
            walker.Undo(rule);
        else
            walker.Apply(rule);
        foreach (var agent in moved)
            Mark(agent, isUndoable: true);
    }

    private void Mark(AgentId agent, bool isUndoable)
    {
        foreach (var index in StepsInto(agent))
            _ = isUndoable ? undoable.Add(-index) : undoable.Remove(-index);
    }

    private IEnumerable<int> StepsInto(AgentId actor) => arrivals[new(actor, walker.PlaceOf(actor))];

    // For each agent in turn, the fewest of her own steps that take her back to an earlier place. Without this the walk would
    // wander through the combinations of everybody's loops.
    private IEnumerable<ImmutableArray<Rule>> Retreats(StateSet start, StateSet within) => undoable
        .Select(index => model.Steps[-index].Actor.Agent)
        .Distinct()
        .Select(agent => Retreat(agent, start, within))
        .Where(path => !path.IsDefault);

    private ImmutableArray<Rule> Retreat(AgentId agent, StateSet start, StateSet within)
    {
        var place = walker.PlaceOf(agent);
        var pending = new Queue<ImmutableArray<Rule>>([[]]);
        HashSet<ulong> seen = [walker.Hash];
        while (seen.Count < MostTriedInRetreat && pending.TryDequeue(out var path))
        {
            foreach (var rule in path)
                walker.Undo(rule);
            var hasArrived = walker.PlaceOf(agent) < place || walker.IsIn(start);
            var steps = hasArrived ? [] : StepsInto(agent);
            foreach (var rule in steps.SelectMany(index => walker.RulesIn(model.Steps[index], within)))
            {
                if (seen.Add(walker.Hash - rule.HashChange()))
                    pending.Enqueue(path.Add(rule));
            }
            for (var i = path.Length - 1; i >= 0; i--)
                walker.Apply(path[i]);
            if (hasArrived)
                return path;
        }
        return default;
    }

    private static int[] PlacesAfter(Step step) =>
        step.Instruction.Event is Test test && test.Else != step.Next ? [step.Next, test.Else] : [step.Next];
}
