namespace Dmc2Ispl.Engines.Density.Loops;

/// <summary>
/// The strongly connected components of a flowchart, by Kosaraju's two searches. Each comes before those that it leads to.
/// </summary>
internal sealed class ControlComponents
{
    private readonly int[] firstSources, sources, stageOf, members;
    private readonly List<int> starts = [0];

    public ControlComponents(ControlGraph chart, WorkCounter work)
    {
        work.Reserve(0, 48L * chart.Count);
        (firstSources, stageOf, members, Ranks) =
            (new int[chart.Count + 2], new int[chart.Count], new int[chart.Count], new int[chart.Count]);
        for (var state = 0; state < chart.Count; state++)
        {
            foreach (var move in chart.MovesOf(state))
                firstSources[move.Target + 2]++;
        }
        for (var i = 1; i < firstSources.Length; i++)
            firstSources[i] += firstSources[i - 1];
        sources = new int[firstSources[^1]];
        for (var state = 0; state < chart.Count; state++)
        {
            foreach (var move in chart.MovesOf(state))
                sources[firstSources[move.Target + 1]++] = state;
        }
        work.SpendEntries(sources.Length);

        Array.Fill(stageOf, -1);
        foreach (var root in Rank(chart))
        {
            if (stageOf[root] >= 0)
                continue;
            var end = starts[^1];
            (members[end++], stageOf[root]) = (root, Count);
            for (var i = starts[^1]; i < end; i++)
            {
                foreach (var source in SourcesOf(members[i]))
                {
                    if (stageOf[source] < 0)
                        (members[end++], stageOf[source]) = (source, Count);
                }
            }
            starts.Add(end);
        }
    }

    public int Count => starts.Count - 1;

    /// <summary>For each state, its place in an order in which only the moves that close a cycle lead back.</summary>
    public int[] Ranks { get; }

    public ReadOnlySpan<int> this[int stage] => members.AsSpan(starts[stage]..starts[stage + 1]);

    public int Of(int state) => stageOf[state];

    public bool IsCycle(int stage) => this[stage] is not [var only] || SourcesOf(only).Contains(only);

    public ReadOnlySpan<int> SourcesOf(int state) => sources.AsSpan(firstSources[state]..firstSources[state + 1]);

    private int[] Rank(ControlGraph chart)
    {
        var (order, isSeen, left) = (new int[chart.Count], new bool[chart.Count], chart.Count);
        Stack<(int State, int Move)> path = [];
        for (var root = 0; root < chart.Count; root++)
        {
            Visit(root);
            while (path.TryPop(out var at))
            {
                if (at.Move == chart.MovesOf(at.State).Length)
                {
                    order[Ranks[at.State] = --left] = at.State;
                    continue;
                }
                path.Push((at.State, at.Move + 1));
                Visit(chart.MovesOf(at.State)[at.Move].Target);
            }
        }
        return order;

        void Visit(int state)
        {
            if (!isSeen[state])
                path.Push((state, 0));
            isSeen[state] = true;
        }
    }
}
