using Dmc2Ispl.Core.Graphs;
using Dmc2Ispl.Core.Resources;
using Dmc2Ispl.Mathematics.Diagrams;

namespace Dmc2Ispl.Engines.Logic.Cycles;

/// <summary>The automaton may take it while the run leaves a configuration of the guard. Two states have one at most.</summary>
/// <param name="Postponing">For each promise, such as an <c>F</c>, the part of the guard in which it is put off.</param>
internal sealed record BuchiTransition(int From, int To, StateSet Guard, ImmutableSortedDictionary<int, StateSet> Postponing)
{
    /// <summary>The part of the guard in which the promise is not put off.</summary>
    public StateSet Keeping(int promise) => Postponing.TryGetValue(promise, out var later) ? Guard - later : Guard;
}

/// <summary>
/// A generalised Büchi automaton that reads configurations, with its acceptance on the transitions. It starts in state 0, and
/// accepts a run if it can follow it without putting any promise off for ever.
/// </summary>
internal sealed class BuchiAutomaton(int stateCount, ImmutableArray<BuchiTransition> transitions)
{
    public const int Start = 0;

    public ILookup<int, BuchiTransition> Out { get; } = transitions.ToLookup(each => each.From);

    public ILookup<int, BuchiTransition> Into { get; } = transitions.ToLookup(each => each.To);

    /// <summary>The state, if there is one, that accepts whatever follows.</summary>
    public int? Universal { get; init; }

    /// <summary>Accepts the runs that stay in the set.</summary>
    public static BuchiAutomaton Always(StateSet set) =>
        new(1, [new(Start, Start, set, ImmutableSortedDictionary<int, StateSet>.Empty)]);

    /// <summary>The guard of the transition that stays in a state; null if there is none.</summary>
    public StateSet? Staying(int state) => Out[state].FirstOrDefault(each => each.To == state)?.Guard;

    /// <summary>The strongly connected components.</summary>
    public IEnumerable<int[]> Components(Budget budget)
    {
        var states = Enumerable.Range(0, stateCount);
        var graph = new AdjacencyLists([.. states.Select(state => Out[state].Select(transition => transition.To).ToArray())]);
        var components = StrongComponents.Of(graph, budget, "the automaton of this formula");
        return states.GroupBy(components.Of).Select(same => same.ToArray());
    }
}
