using System.Collections;
using System.Runtime.InteropServices;
using Dmc2Ispl.Core.Resources;

namespace Dmc2Ispl.Mathematics.Markov;

/// <summary>
/// The strongly connected components under some of the moves, by Tarjan's search with a stack of its own. Each comes after those
/// that it leads to, and lists its states as the search left them: a state's successors mostly stand before it.
/// </summary>
internal sealed class ProcessComponents
{
    private const int Closed = int.MaxValue;

    private readonly int[] order, componentOf;
    private readonly List<int> starts = [0];

    public ProcessComponents(DecisionProcess process, BitArray followed, Budget budget)
    {
        budget.RequireMemory(3L * sizeof(int) * process.StateCount, DecisionProcess.Purpose);
        (order, componentOf) = (new int[process.StateCount], new int[process.StateCount]);
        var lowest = new int[process.StateCount];
        List<int> left = [];
        List<SearchFrame> path = [];
        var visits = 0;
        for (var root = 0; root < process.StateCount; root++)
        {
            if (lowest[root] == 0)
                path.Add(Enter(root));
            while (path.Count > 0)
            {
                budget.Tick();
                if (Advance(ref CollectionsMarshal.AsSpan(path)[^1]) is { } next)
                {
                    budget.Append(path, Enter(next));
                    continue;
                }
                var visit = path[^1];
                path.RemoveAt(path.Count - 1);
                budget.Append(left, visit.State);
                if (lowest[visit.State] != visit.Number)
                    continue;
                for (var i = visit.LeftBefore; i < left.Count; i++)
                    (order[starts[^1] + i - visit.LeftBefore], componentOf[left[i]], lowest[left[i]]) = (left[i], Count, Closed);
                budget.Append(starts, starts[^1] + left.Count - visit.LeftBefore);
                left.RemoveRange(visit.LeftBefore, left.Count - visit.LeftBefore);
            }
        }

        SearchFrame Enter(int state) => new(state, lowest[state] = ++visits, left.Count) { Move = process.FirstMove(state) };

        // Stops at an arc to a new state, and looks at that arc again when the search comes back.
        int? Advance(ref SearchFrame visit)
        {
            for (; visit.Move < process.FirstMove(visit.State + 1); visit.Move++, visit.Arc = 0)
            {
                var targets = followed[visit.Move] ? process.Targets(visit.Move) : [];
                for (; visit.Arc < targets.Length; visit.Arc++)
                {
                    if (lowest[targets[visit.Arc]] == 0)
                        return targets[visit.Arc];
                    lowest[visit.State] = Math.Min(lowest[visit.State], lowest[targets[visit.Arc]]);
                }
            }
            return null;
        }
    }

    public int Count => starts.Count - 1;

    public ReadOnlySpan<int> this[int component] => order.AsSpan(starts[component]..starts[component + 1]);

    public int Of(int state) => componentOf[state];

    private record struct SearchFrame(int State, int Number, int LeftBefore, int Move = 0, int Arc = 0);
}
