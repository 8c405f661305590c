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

    private readonly BackwardWalk walk = new(model);

    /// <summary>A short run from one set to the first configuration in the other. There must be one within the constraint.</summary>
    public Run Between(StateSet from, StateSet to, StateSet? within = null)
    {
        if ((from & to) is { IsEmpty: false } already)
            return new(Earliest(already), []);
        return (space.HasLoops ? Shortest(from, to, within) : null) ?? CutAt(to, Direct(from, to, within));
    }

    /// <summary>One step from a configuration into a set; no step if it has none and so repeats.</summary>
    public Run StepInto(ImmutableArray<int> from, StateSet to) => new(from, Successors([.. from], to).Take(1).ToImmutableArray());

    /// <summary>
    /// A run that ends or closes a loop within a set, in which each configuration has a step into the set, or none at all.
    /// </summary>
    public Run Wander(ImmutableArray<int> from, StateSet within)
    {
        var configuration = from.ToArray();
        List<Rule> rules = [];
        Dictionary<ulong, int> visited = [];
        var (agents, finished) = (model.Network.Agents, 0);
        for (ulong hash = 0; ; hash += rules[^1].HashChange())
        {
            if (!visited.TryAdd(hash, rules.Count))
                return new(from, [.. rules], visited[hash]);
            while (finished < agents.Length && configuration[layout.PlaceOf(new(finished)).Value] == agents[finished].End)
                finished++;
            var options = Successors(configuration, within, finished).Take(space.HasLoops ? MostOptions : 1).ToList();
            if (options.Count == 0)
                return new(from, [.. rules]);
            rules.Add(options.Find(rule => visited.ContainsKey(hash + rule.HashChange())) ?? options[0]);
            rules[^1].Apply(configuration);
        }
    }

    /// <summary>The configuration of a set in which the agents have come least far.</summary>
    public ImmutableArray<int> Earliest(StateSet set) =>
        set.Cheapest((level, value) => layout.Variables[level] is PlaceVariable ? value : 0);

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
            rules[i] = walk.Predecessors(configuration, layers[i]).First();
            rules[i].Undo(configuration);
        }
        return new([.. configuration], [.. rules]);
    }

    private Run Direct(StateSet from, StateSet to, StateSet? within)
    {
        var reached = within is null && from.SetEquals(space.Initial) ? space.Reachable : space.Forwards.Closure(from, within);
        return walk.To(from, Earliest(reached & to), reached);
    }

    private static Run CutAt(StateSet target, Run run)
    {
        var configuration = run.Start.ToArray();
        var length = 0;
        while (!target.Contains(configuration))
            run.Rules[length++].Apply(configuration);
        return run with { Rules = run.Rules[..length] };
    }

    private IEnumerable<Rule> Successors(int[] configuration, StateSet within, int firstAgent = 0)
    {
        space.Forest.Budget.Tick();
        List<Move> moves = [];
        for (var agent = firstAgent; agent < model.Network.Agents.Length; agent++)
        {
            moves.Clear();
            model.Moves.Add(new(agent), configuration, moves);
            foreach (var rule in moves.SelectMany(move => move.Outcomes))
            {
                rule.Apply(configuration);
                var isWithin = within.SetEquals(space.Reachable) || within.Contains(configuration);
                rule.Undo(configuration);
                if (isWithin)
                    yield return rule;
            }
        }
    }
}
