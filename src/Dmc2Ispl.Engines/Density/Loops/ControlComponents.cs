using Dmc2Ispl.Core.Graphs;

namespace Dmc2Ispl.Engines.Density.Loops;

/// <summary>
/// The strongly connected components of a <see cref="ControlGraph"/>, each before those it leads to, and its edges backwards.
/// </summary>
internal sealed class ControlComponents
{
    private readonly StrongComponents components;
    private readonly int[] firstSources, sources;

    public ControlComponents(ControlGraph graph, WorkCounter work)
    {
        work.Reserve(0, 48L * graph.Count);
        var ranks = Ranks = new int[graph.Count];
        var unranked = graph.Count;
        components = StrongComponents.Of(
            new ControlEdges(graph), work.Budget, work.Subject(), state => ranks[state] = --unranked);

        // A counting sort of the edges by their targets.
        firstSources = new int[graph.Count + 2];
        for (var state = 0; state < graph.Count; state++)
        {
            foreach (var move in graph.MovesOf(state))
                firstSources[move.Target + 2]++;
        }
        for (var i = 1; i < firstSources.Length; i++)
            firstSources[i] += firstSources[i - 1];
        sources = new int[firstSources[^1]];
        for (var state = 0; state < graph.Count; state++)
        {
            foreach (var move in graph.MovesOf(state))
                sources[firstSources[move.Target + 1]++] = state;
        }
        work.SpendEntries(sources.Length);
    }

    public int Count => components.Count;

    /// <summary>For each state, its place in reverse postorder, in which only the moves that close a cycle lead back.</summary>
    public int[] Ranks { get; }

    public ReadOnlySpan<int> this[int component] => components[Count - 1 - component];

    public int Of(int state) => Count - 1 - components.Of(state);

    public bool IsCycle(int component) => this[component] is not [var only] || SourcesOf(only).Contains(only);

    public ReadOnlySpan<int> SourcesOf(int state) => sources.AsSpan(firstSources[state]..firstSources[state + 1]);

    private readonly struct ControlEdges(ControlGraph graph) : IDirectedGraph
    {
        public int NodeCount => graph.Count;

        public int? TargetAt(int node, ref EdgeCursor cursor) =>
            graph.MovesOf(node) is var moves && cursor.Index < moves.Length ? moves[cursor.Index].Target : null;
    }
}
