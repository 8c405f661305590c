using System.Collections;
using Dmc2Ispl.Engines.Density.States;

namespace Dmc2Ispl.Engines.Density.Loops;

/// <summary>
/// Which qubits may still be used from each state of a control graph. The text cannot tell: a pair that has been made is never
/// measured again, but only the value of its bit says so.
/// </summary>
internal sealed class LiveQubits
{
    private readonly BitArray[] live;

    /// <param name="needed">For each qubit's column, whether it is used after the block.</param>
    /// <param name="stopsBetweenRounds">Whether runs may come out of the block between two rounds.</param>
    public LiveQubits(ControlGraph graph, ControlComponents components, bool[] needed, bool stopsBetweenRounds, WorkCounter work)
    {
        live = new BitArray[needed.Length];
        for (var column = 0; column < needed.Length; column++)
        {
            work.SpendEntries(graph.Count / 4);
            var here = live[column] = new(graph.Count);
            Stack<int> pending = new(Enumerable.Range(0, graph.Count).Where(state => Uses(state, column)));
            while (pending.TryPop(out var state))
            {
                if (here[state])
                    continue;
                here[state] = true;
                foreach (var source in components.SourcesOf(state))
                {
                    if (!here[source] && !graph[source].Qubits.Contains(column))
                        pending.Push(source);
                }
            }
        }
        List<int> traced = [];
        for (var state = 0; state < graph.Count; state++)
        {
            foreach (ref var move in graph.MovesOf(state))
            {
                work.Spend(20L + (4 * live.Length));
                traced.Clear();
                for (var column = 0; column < live.Length; column++)
                {
                    if (!live[column][move.Target] && (live[column][state] || graph[state].Qubits.Contains(column)))
                        traced.Add(column);
                }
                move.Traced = [.. traced];
            }
        }

        bool Uses(int state, int column) => graph[state].Qubits.Contains(column)
            ? !graph[state].Overwrites
            : needed[column] && (graph.MovesOf(state).IsEmpty || (stopsBetweenRounds && graph[state].IsBetweenRounds));
    }

    /// <summary>Traces the columns out of a key, and leaves them in |0>. False if the entry adds nothing to the trace.</summary>
    public static bool Trace(Span<int> key, int[] columns)
    {
        foreach (var column in columns)
        {
            if (!SparseDensity.IsDiagonal(key[column]))
                return false;
            key[column] = 0;
        }
        return true;
    }

    public int[] DeadAt(int state) => [.. Enumerable.Range(0, live.Length).Where(column => !live[column][state])];
}
