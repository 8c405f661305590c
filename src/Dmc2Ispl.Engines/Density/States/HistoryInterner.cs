using Dmc2Ispl.Engines.Circuits;
using Dmc2Ispl.Language.Networks;

namespace Dmc2Ispl.Engines.Density.States;

/// <summary>Numbers what has been seen so far, so that one cell of a key can hold it. The empty history is 0.</summary>
internal sealed class HistoryInterner
{
    private const int Joined = -1, Seen = -2;

    private readonly RowInterner links;
    private readonly List<BranchPoint> forks = [];
    private readonly Dictionary<BranchPoint, int> numbers = [];

    public HistoryInterner(WorkCounter work)
    {
        links = new(3, work);
        links.Add([Joined, 0, 0]);
    }

    public int Pair(int first, int second) => links.Add([Joined, first, second]);

    public int After(int history, int seen) => links.Add([Seen, history, seen]);

    public int After(int history, BranchPoint fork, int outcome)
    {
        if (numbers.TryAdd(fork, forks.Count))
            forks.Add(fork);
        return links.Add([numbers[fork], history, outcome]);
    }

    /// <summary>For each fork on the history, its outcomes with the earliest on top.</summary>
    public Dictionary<(ProgramPoint? At, int Index), Stack<int>> Outcomes(int history)
    {
        Dictionary<(ProgramPoint?, int), Stack<int>> outcomes = [];
        for (Stack<int> pending = new([history]); pending.TryPop(out var next);)
        {
            if (next == 0)
                continue;
            var kind = links[next][0];
            var before = links[next][1];
            var last = links[next][2];
            pending.Push(before);
            if (kind == Joined)
            {
                pending.Push(last);
            }
            else if (kind != Seen)
            {
                outcomes.TryAdd((forks[kind].At, forks[kind].Index), []);
                outcomes[(forks[kind].At, forks[kind].Index)].Push(last);
            }
        }
        return outcomes;
    }
}
