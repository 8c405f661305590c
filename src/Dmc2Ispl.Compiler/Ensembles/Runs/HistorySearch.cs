using Dmc2Ispl.Circuits;

namespace Dmc2Ispl.Ensembles;

/// <summary>Follows single runs through a block, the shortest first, until no longer one can do anything new.</summary>
internal sealed class HistorySearch(Walk walk, Flowchart chart, BlockExits exits, Wire[] wires)
{
    private readonly Histories histories = new(walk.Ensemble, wires);
    private readonly Queue<(int State, Table Run)> pending = [];

    public void Run(Dictionary<int, Table> entered)
    {
        foreach (var (state, table) in entered)
        {
            foreach (var run in histories.Split(table))
                Offer(state, run);
        }
        while (pending.TryDequeue(out var next))
        {
            var (state, run) = next;
            var box = chart[state];
            if (box.Fault is not null && walk.Fault is null)
            {
                walk.Fault = box.Fault;
                exits.Clear();
                exits.Add(state, run);
                return;
            }
            if (chart.MovesOf(state).IsEmpty || (box.IsBetweenRounds && walk.Purpose.KeepsEndless))
                exits.Add(state, run);
            foreach (var move in chart.MovesOf(state))
            {
                var after = new Table(wires.Length, walk.Ensemble.Work);
                Propagation.Follow(box, move, box.Fork is { } fork ? Noted(run, fork, move.Outcome.Value) : run, after);
                Offer(move.Target, after);
            }
        }
    }

    private void Offer(int state, Table run)
    {
        if (histories.Admit(state, run))
            pending.Enqueue((state, run));
    }

    private Table Noted(Table run, Fork fork, int outcome)
    {
        var noted = new Table(wires.Length, walk.Ensemble.Work, run.Count);
        var changed = new int[wires.Length];
        var view = Array.IndexOf(wires, Part.View);
        foreach (var (key, value) in run)
        {
            key.CopyTo(changed);
            changed[view] = walk.Ensemble.Trails.After(key[view], fork, outcome);
            noted.Add(changed, value);
        }
        return noted;
    }
}
