using System.Diagnostics;
using Dmc2Ispl.Language.Networks;
using Dmc2Ispl.Mathematics.Diagrams;

namespace Dmc2Ispl.Engines.StateSpace.Models;

/// <summary>Picks single runs out of the diagrams. Every set given to it lies within the reachable one.</summary>
internal sealed class RunFinder(Model model)
{
    // Breadth-first layers are far larger than the set that they add up to, so the search for the very shortest run has a
    // ceiling.
    private const int MostLayerNodes = 500_000;
    private const int MostOptions = 16;

    private readonly ConfigurationSpace space = model.Space;
    private readonly VariableLayout layout = model.Layout;

    private ILookup<ProgramPoint, int> Arrivals => field ??= BackwardWalk.Arrivals(model);

    /// <summary>
    /// A short run from one set to the first configuration in the other. There must be one within the constraint.
    /// </summary>
    public Run Between(StateSet from, StateSet to, StateSet? within = null)
    {
        if ((from & to) is { IsEmpty: false } already)
            return new(Earliest(already), []);
        return (space.HasLoops ? Shortest(from, to, within) : null) ?? CutAt(to, Direct(from, to, within));
    }

    /// <summary>One step from a configuration into a set; no step if it has none and so repeats.</summary>
    public Run StepInto(ImmutableArray<int> from, StateSet to) => new(from, [.. Successors(new(model, from), to).Take(1)]);

    /// <summary>
    /// A run that ends or closes a loop within a set, in which each configuration has a step into the set, or none at all.
    /// </summary>
    public Run Wander(ImmutableArray<int> from, StateSet within)
    {
        var walker = new ConfigurationWalker(model, from);
        List<Rule> rules = [];
        Dictionary<ulong, int> visited = [];
        var (agents, finished) = (model.Network.Agents, 0);
        while (true)
        {
            if (!visited.TryAdd(walker.Hash, rules.Count))
                return new(from, [.. rules], visited[walker.Hash]);
            while (finished < agents.Length && walker.PlaceOf(new(finished)) == agents[finished].End)
                finished++;
            var options = Successors(walker, within, finished).Take(space.HasLoops ? MostOptions : 1).ToList();
            if (options.Count == 0)
                return new(from, [.. rules]);
            rules.Add(options.Find(rule => visited.ContainsKey(walker.Hash + rule.HashChange())) ?? options[0]);
            walker.Apply(rules[^1]);
        }
    }

    /// <summary>The configuration of a set in which the agents have come least far.</summary>
    public ImmutableArray<int> Earliest(StateSet set) =>
        set.Cheapest((variable, value) => layout.Variables[variable] is PlaceVariable ? value : 0);

    private Run? Shortest(StateSet from, StateSet to, StateSet? within)
    {
        List<StateSet> layers = [from];
        var seen = from;
        for (var nodes = 0; (layers[^1] & to).IsEmpty; nodes += layers[^1].NodeCount())
        {
            if (nodes > MostLayerNodes)
                return null;
            layers.Add(space.After(layers[^1], within) - seen);
            seen |= layers[^1];
            if (layers[^1].IsEmpty)
                throw new UnreachableException("No run leads to the set.");
        }

        var walk = new BackwardWalk(model, Arrivals, Earliest(layers[^1] & to));
        for (var i = layers.Count - 2; i >= 0; i--)
            walk.StepBackInto(layers[i]);
        return walk.Run;
    }

    private Run Direct(StateSet from, StateSet to, StateSet? within)
    {
        var reached = space.ReachedFrom(from, within);
        var walk = new BackwardWalk(model, Arrivals, Earliest(reached & to));
        walk.BackTo(from, reached);
        return walk.Run;
    }

    private Run CutAt(StateSet target, Run run)
    {
        var walker = new ConfigurationWalker(model, run.Start);
        var length = 0;
        while (!walker.IsIn(target))
            walker.Apply(run.Rules[length++]);
        return run with { Rules = run.Rules[..length] };
    }

    private IEnumerable<Rule> Successors(ConfigurationWalker walker, StateSet within, int firstAgent = 0) =>
        Enumerable.Range(firstAgent, model.Network.Agents.Length - firstAgent)
            .SelectMany(agent => walker.RulesOut(new(agent), within));
}
