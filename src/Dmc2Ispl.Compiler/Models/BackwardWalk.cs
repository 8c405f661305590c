using Dmc2Ispl.Diagrams;
using Dmc2Ispl.Networks;

namespace Dmc2Ispl.Models;

/// <summary>Undoes steps, one configuration at a time.</summary>
internal sealed class BackwardWalk(Model model)
{
    private const int MostTriedInRetreat = 2_000;

    // The indices of the steps, by where they take their actor.
    private readonly ILookup<Position, int> arrivals = model.Steps
        .SelectMany((step, index) =>
            PlacesAfter(step.Instruction).Select(place => KeyValuePair.Create(step.Actor with { Place = place }, index)))
        .ToLookup(pair => pair.Key, pair => pair.Value);

    /// <summary>
    /// A run from the start to a configuration, within a set of configurations that the start reaches. Every step back stays on a
    /// way to the start, so only a loop can make the walk turn round.
    /// </summary>
    public Run To(StateSet start, ImmutableArray<int> end, StateSet within)
    {
        var configuration = end.ToArray();
        Stack<Rule> rules = [];
        ulong hash = 0;
        HashSet<ulong> visited = [hash];
        while (!start.Contains(configuration))
        {
            var retreats = model.Space.HasLoops ? Retreats(configuration, start, within) : [];
            var back = retreats.Concat(Predecessors(configuration, within).Select(ImmutableArray.Create))
                .FirstOrDefault(path => visited.Add(path.Aggregate(hash, (sum, rule) => sum - rule.HashChange())));
            if (back.IsDefault)
            {
                rules.Peek().Apply(configuration);
                hash += rules.Pop().HashChange();
                continue;
            }
            foreach (var rule in back)
            {
                rule.Undo(configuration);
                hash -= rule.HashChange();
                rules.Push(rule);
            }
        }
        return new([.. configuration], [.. rules]);
    }

    /// <summary>The rules that lead to a configuration from one in the set, those of the latest step first.</summary>
    public IEnumerable<Rule> Predecessors(int[] configuration, StateSet within) =>
        Undoable(StepsInto(configuration), configuration, within);

    private IEnumerable<Rule> Undoable(IEnumerable<Step> steps, int[] configuration, StateSet within)
    {
        foreach (var rule in steps.SelectMany(step => step.Rules).Where(rule => rule.LeadsTo(configuration)))
        {
            model.Space.Forest.Budget.Tick();
            rule.Undo(configuration);
            var isWithin = within.Contains(configuration);
            rule.Apply(configuration);
            if (isWithin)
                yield return rule;
        }
    }

    private IEnumerable<Step> StepsInto(int[] configuration) => model.Network.Agents
        .SelectMany(agent => StepsInto(agent.Id, configuration))
        .OrderDescending()
        .Select(index => model.Steps[index]);

    private IEnumerable<int> StepsInto(AgentId actor, int[] configuration) => arrivals[new(actor, PlaceOf(actor, configuration))];

    // For each agent in turn, the fewest of her own steps that take her back to an earlier place. Without this the walk would
    // wander through the combinations of everybody's loops.
    private IEnumerable<ImmutableArray<Rule>> Retreats(int[] configuration, StateSet start, StateSet within)
    {
        foreach (var agent in StepsInto(configuration).Select(step => step.Actor.Agent).Distinct())
        {
            var pending = new Queue<(int[] At, ImmutableArray<Rule> Path, ulong Hash)>([([.. configuration], [], 0)]);
            HashSet<ulong> seen = [0];
            while (seen.Count < MostTriedInRetreat && pending.TryDequeue(out var here))
            {
                if (PlaceOf(agent, here.At) < PlaceOf(agent, configuration) || start.Contains(here.At))
                {
                    yield return here.Path;
                    break;
                }
                foreach (var rule in Undoable(StepsInto(agent, here.At).Select(index => model.Steps[index]), here.At, within))
                {
                    if (!seen.Add(here.Hash - rule.HashChange()))
                        continue;
                    int[] before = [.. here.At];
                    rule.Undo(before);
                    pending.Enqueue((before, here.Path.Add(rule), here.Hash - rule.HashChange()));
                }
            }
        }
    }

    private int PlaceOf(AgentId agent, int[] configuration) => configuration[model.Layout.PlaceOf(agent).Value];

    private static int[] PlacesAfter(Instruction instruction) =>
        instruction.Event is Test test && test.Else != instruction.Next ? [instruction.Next, test.Else] : [instruction.Next];
}
