using Dmc2Ispl.Mathematics.Diagrams;

namespace Dmc2Ispl.Engines.Logic.Cycles;

/// <summary>A configuration, with a state of the automaton that is about to read it.</summary>
internal readonly record struct ProductNode(int State, ImmutableArray<int> Configuration);

/// <summary>A set of <see cref="ProductNode"/>: one diagram for each state of the automaton that occurs in it.</summary>
internal sealed class ProductSet
{
    private readonly SortedDictionary<int, StateSet> parts = [];

    public ProductSet(IEnumerable<(int State, StateSet Set)> sets)
    {
        foreach (var (state, set) in sets.Where(each => !each.Set.IsEmpty))
            parts[state] = parts.TryGetValue(state, out var earlier) ? earlier | set : set;
    }

    public bool IsEmpty => parts.Count == 0;

    /// <summary>None of the sets is empty.</summary>
    public IEnumerable<(int State, StateSet Set)> Parts => parts.Select(part => (part.Key, part.Value));

    /// <summary>Null where it is empty.</summary>
    public StateSet? this[int state] => parts.GetValueOrDefault(state);

    public static ProductSet operator |(ProductSet a, ProductSet b) => new(a.Parts.Concat(b.Parts));

    public static ProductSet operator -(ProductSet a, ProductSet b) =>
        new(a.Parts.Select(part => (part.State, b[part.State] is { } other ? part.Set - other : part.Set)));

    public ProductSet Within(StateSet configurations) => new(Parts.Select(part => (part.State, part.Set & configurations)));

    public bool Contains(ProductNode node) => this[node.State]?.Contains(node.Configuration.AsSpan()) ?? false;

    public bool SetEquals(ProductSet other) =>
        parts.Count == other.parts.Count && Parts.All(part => other[part.State]?.SetEquals(part.Set) ?? false);
}
