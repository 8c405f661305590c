using Dmc2Ispl.Circuits;

namespace Dmc2Ispl.Ensembles;

/// <summary>Numbers what has been seen so far, so that one cell of a key can hold it. The empty trail is 0.</summary>
internal sealed class Trails
{
    private const int Joined = -1, Seen = -2;

    private readonly Rows links;
    private readonly List<Fork> forks = [];
    private readonly Dictionary<Fork, int> numbers = [];

    public Trails(Work work)
    {
        links = new(3, work);
        links.Add([Joined, 0, 0]);
    }

    public int Pair(int first, int second) => links.Add([Joined, first, second]);

    public int After(int trail, int seen) => links.Add([Seen, trail, seen]);

    public int After(int trail, Fork fork, int outcome)
    {
        if (numbers.TryAdd(fork, forks.Count))
            forks.Add(fork);
        return links.Add([numbers[fork], trail, outcome]);
    }

    /// <summary>For each fork on the trail, its outcomes with the earliest on top.</summary>
    public Dictionary<(Site? At, int Index), Stack<int>> Outcomes(int trail)
    {
        Dictionary<(Site?, int), Stack<int>> outcomes = [];
        for (Stack<int> pending = new([trail]); pending.TryPop(out var next);)
        {
            if (next == 0)
                continue;
            var (kind, before, last) = (links[next][0], links[next][1], links[next][2]);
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
