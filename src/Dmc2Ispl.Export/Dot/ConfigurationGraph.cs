using Dmc2Ispl.Core.Graphs;
using Dmc2Ispl.Core.Resources;
using Dmc2Ispl.Engines.StateSpace.Models;
using Dmc2Ispl.Language.Networks;
using Dmc2Ispl.Mathematics.Diagrams;

namespace Dmc2Ispl.Export.Dot;

/// <summary>A step from one configuration to another, both by their number.</summary>
internal readonly record struct GraphEdge(int From, int To, Rule Rule);

/// <summary>What one agent cannot tell apart.</summary>
/// <param name="LocalStates">For each configuration, the number of her local state, in order of first appearance.</param>
/// <param name="Links">As few pairs as join all the configurations of each local state.</param>
internal sealed record AgentView(AgentId Agent, ImmutableArray<int> LocalStates, ImmutableArray<(int A, int B)> Links);

/// <summary>The configurations of a small model one by one, numbered by how soon a run can reach them.</summary>
internal sealed class ConfigurationGraph
{
    private static readonly EqualityComparer<ImmutableArray<int>> ByValues = EqualityComparer<ImmutableArray<int>>.Create(
        (a, b) => a.AsSpan().SequenceEqual(b.AsSpan()), values => values.Aggregate(0, HashCode.Combine));

    private readonly VariableLayout layout;
    private readonly List<ImmutableArray<int>> configurations = [];
    private readonly List<int> depths = [];
    private readonly List<GraphEdge> arrows = [];

    public ConfigurationGraph(Model model, Budget budget)
    {
        var count = model.Space.Reachable.Count();
        if (count > budget[Limit.Drawn])
        {
            throw budget.Exceeded(
                Limit.Drawn,
                $"The network has {(count < 1_000_000_000 ? count : "over 10^9")} configurations to draw, a box for each");
        }
        layout = model.Layout;
        var numbers = new Dictionary<ImmutableArray<int>, int>(ByValues);
        foreach (var start in model.Space.Initial.States())
            NumberOf(start, depth: 0);
        List<Move> moves = [];
        for (var from = 0; from < configurations.Count; from++)
        {
            budget.Tick();
            model.Moves.Find(configurations[from].AsSpan(), moves);
            foreach (var rule in moves.SelectMany(move => move.Outcomes))
                arrows.Add(new(from, NumberOf(new Run(configurations[from], [rule]).End(), depths[from] + 1), rule));
        }

        int NumberOf(ImmutableArray<int> configuration, int depth)
        {
            budget.Poll();
            if (numbers.TryAdd(configuration, configurations.Count))
            {
                configurations.Add(configuration);
                depths.Add(depth);
            }
            return numbers[configuration];
        }
    }

    public IReadOnlyList<ImmutableArray<int>> Configurations => configurations;

    /// <summary>The fewest steps that reach each configuration. They ascend.</summary>
    public IReadOnlyList<int> Depths => depths;

    public IReadOnlyList<GraphEdge> Arrows => arrows;

    public AgentView ViewOf(AgentId agent)
    {
        var numbers = new Dictionary<ImmutableArray<int>, int>(ByValues);
        var localStates = configurations.Select(configuration =>
        {
            ImmutableArray<int> local = [.. layout.ObservedBy(agent).Select(variable => configuration[variable.Value])];
            numbers.TryAdd(local, numbers.Count);
            return numbers[local];
        }).ToImmutableArray();

        // A link beside a step that she does not notice is short and crosses nothing, so those are taken first.
        var unnoticed = arrows.Where(arrow => localStates[arrow.From] == localStates[arrow.To])
            .Select(arrow => (arrow.From, arrow.To));
        var neighbours = Enumerable.Range(0, configurations.Count).GroupBy(each => localStates[each])
            .SelectMany(same => same.Zip(same.Skip(1))).OrderBy(pair => depths[pair.Second] - depths[pair.First]);
        return new(agent, localStates, SpanningForest(unnoticed.Concat(neighbours)));
    }

    private ImmutableArray<(int A, int B)> SpanningForest(IEnumerable<(int A, int B)> candidates)
    {
        var connected = new DisjointSets(configurations.Count);
        return [.. candidates.Where(link => connected.Join(link.A, link.B))];
    }
}
