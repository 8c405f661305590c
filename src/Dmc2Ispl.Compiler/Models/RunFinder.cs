using System.Diagnostics;
using Dmc2Ispl.Diagrams;

namespace Dmc2Ispl.Models;

/// <summary>Picks single runs out of the diagrams. Every set given to it lies within the reachable one.</summary>
internal sealed class RunFinder(Model model)
{
    // Breadth-first layers are far larger than the set that they add up to, so the search for the very shortest run has a ceiling.
    private const int MostLayerNodes = 500_000;
    private const int MostOptions = 16;

    private readonly StateSpace space = model.Space;
    private readonly Layout layout = model.Layout;

    // The indices of the steps, by where they take their actor.
    private readonly Dictionary<Position, List<int>> arrivals = Arrivals(model);

    /// <summary>A short run from one set to the first configuration in the other. There must be one within the constraint.</summary>
    public Run Between(StateSet from, StateSet to, StateSet? within = null)
    {
        if ((from & to) is { IsEmpty: false } already)
            return new(Earliest(already), []);
        return (space.HasLoops ? Shortest(from, to, within) : null) ?? CutAt(to, Direct(from, to, within));
    }

    /// <summary>One step from a configuration into a set; no step if it has none and so repeats.</summary>
    public Run StepInto(ImmutableArray<int> from, StateSet to) => new(from, Successors([.. from], to).Take(1).ToImmutableArray());

    /// <summary>A run that ends or closes a loop within a set, in which each configuration has a step into the set, or none at all.</summary>
    public Run Wander(ImmutableArray<int> from, StateSet within)
    {
        var configuration = from.ToArray();
        List<Rule> rules = [];
        Dictionary<ulong, int> visited = [];
        for (ulong hash = 0; ; hash += HashOf(rules[^1]))
        {
            if (!visited.TryAdd(hash, rules.Count))
                return new(from, [.. rules], visited[hash]);
            var options = Successors(configuration, within).Take(space.HasLoops ? MostOptions : 1).ToList();
            if (options.Count == 0)
                return new(from, [.. rules]);
            rules.Add(options.Find(rule => visited.ContainsKey(hash + HashOf(rule))) ?? options[0]);
            rules[^1].Apply(configuration);
        }
    }

    /// <summary>The configuration of a set in which the agents have come least far.</summary>
    public ImmutableArray<int> Earliest(StateSet set) => set.Cheapest((level, value) => layout.Variables[level] is PlaceVariable ? value : 0);

    private Run? Shortest(StateSet from, StateSet to, StateSet? within)
    {
        List<StateSet> layers = [from];
        var seen = from;
        for (var nodes = 0; (layers[^1] & to).IsEmpty; nodes += layers[^1].NodeCount())
        {
            if (nodes > MostLayerNodes)
                return null;
            layers.Add(space.Forwards.Step(layers[^1], within) - seen);
            seen |= layers[^1];
            if (layers[^1].IsEmpty)
                throw new UnreachableException("No run leads to the set.");
        }

        var configuration = Earliest(layers[^1] & to).ToArray();
        var rules = new Rule[layers.Count - 1];
        for (var i = rules.Length - 1; i >= 0; i--)
        {
            rules[i] = Predecessors(configuration, layers[i]).First();
            rules[i].Undo(configuration);
        }
        return new([.. configuration], [.. rules]);
    }

    // Walks back from the earliest target. Everything on the way comes from the start, so only a loop can make it turn round.
    private Run Direct(StateSet from, StateSet to, StateSet? within)
    {
        var reached = within is null && from.SetEquals(space.Initial) ? space.Reachable : space.Forwards.Closure(from, within);
        var configuration = Earliest(reached & to).ToArray();
        Stack<Rule> rules = [];
        ulong hash = 0;
        HashSet<ulong> visited = [hash];
        while (!from.Contains(configuration))
        {
            if (Predecessors(configuration, reached).FirstOrDefault(each => visited.Add(hash - HashOf(each))) is { } rule)
            {
                rule.Undo(configuration);
                hash -= HashOf(rule);
                rules.Push(rule);
            }
            else
            {
                rules.Peek().Apply(configuration);
                hash += HashOf(rules.Pop());
            }
        }
        return new([.. configuration], [.. rules]);
    }

    private static Run CutAt(StateSet target, Run run)
    {
        var configuration = run.Start.ToArray();
        var length = 0;
        while (!target.Contains(configuration))
            run.Rules[length++].Apply(configuration);
        return run with { Rules = run.Rules[..length] };
    }

    private IEnumerable<Rule> Successors(int[] configuration, StateSet within)
    {
        List<Move> moves = [];
        model.Moves.Find(configuration, moves);
        foreach (var rule in moves.SelectMany(move => move.Outcomes))
        {
            rule.Apply(configuration);
            var isWithin = within.Contains(configuration);
            rule.Undo(configuration);
            if (isWithin)
                yield return rule;
        }
    }

    private IEnumerable<Rule> Predecessors(int[] configuration, StateSet within)
    {
        List<int> steps = [];
        foreach (var agent in model.Network.Agents)
        {
            if (arrivals.TryGetValue(new(agent.Id, configuration[layout.PlaceOf(agent.Id).Value]), out var into))
                steps.AddRange(into);
        }
        steps.Sort();
        for (var i = steps.Count - 1; i >= 0; i--)
        {
            foreach (var rule in model.Steps[steps[i]].Rules.Where(rule => rule.LeadsTo(configuration)))
            {
                rule.Undo(configuration);
                var isWithin = within.Contains(configuration);
                rule.Apply(configuration);
                if (isWithin)
                    yield return rule;
            }
        }
    }

    private static Dictionary<Position, List<int>> Arrivals(Model model)
    {
        Dictionary<Position, List<int>> arrivals = [];
        for (var i = 0; i < model.Steps.Length; i++)
        {
            var (agent, instruction) = (model.Steps[i].Actor.Agent, model.Steps[i].Instruction);
            foreach (var place in instruction.Event is Networks.Test test ? new[] { instruction.Next, test.Else } : [instruction.Next])
            {
                arrivals.TryAdd(new(agent, place), []);
                arrivals[new(agent, place)].Add(i);
            }
        }
        return arrivals;
    }

    // What a rule adds to a hash of the configuration, so that a long run need not keep its configurations.
    private static ulong HashOf(Rule rule)
    {
        ulong sum = 0;
        foreach (var change in rule.Changes)
            sum += Mix(change.Variable, change.To) - Mix(change.Variable, change.From);
        return sum;

        static ulong Mix(VariableId variable, int value)
        {
            var x = ((((ulong)(uint)variable.Value << 32) | (uint)value) + 1) * 0x9E3779B97F4A7C15;
            x = (x ^ (x >> 30)) * 0xBF58476D1CE4E5B9;
            x = (x ^ (x >> 27)) * 0x94D049BB133111EB;
            return x ^ (x >> 31);
        }
    }
}
