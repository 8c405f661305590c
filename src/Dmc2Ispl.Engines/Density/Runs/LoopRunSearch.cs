using Dmc2Ispl.Engines.Circuits;
using Dmc2Ispl.Engines.Density.Loops;
using Dmc2Ispl.Engines.Density.States;

namespace Dmc2Ispl.Engines.Density.Runs;

/// <summary>Follows single runs through a block, the shortest first, until no longer one can do anything new.</summary>
internal sealed class LoopRunSearch(DensityEvolution evolution, ControlGraph graph, LoopExits exits, Wire[] wires)
{
    private readonly SpanningRuns histories = new(evolution.Density, wires);
    private readonly Queue<(int State, SparseDensity Run)> pending = [];

    public void Run(Dictionary<int, SparseDensity> entered)
    {
        foreach (var (state, table) in entered)
        {
            foreach (var run in histories.Split(table))
                Offer(state, run);
        }
        while (pending.TryDequeue(out var next))
        {
            var (state, run) = next;
            var control = graph[state];
            if (control.Fault is not null && evolution.Fault is null)
            {
                evolution.Fault = control.Fault;
                exits.Clear();
                exits.Add(state, run);
                return;
            }
            if (graph.MovesOf(state).IsEmpty || (control.IsBetweenRounds && evolution.Goal.KeepsEndless))
                exits.Add(state, run);
            foreach (var move in graph.MovesOf(state))
            {
                var after = new SparseDensity(wires.Length, evolution.Density.Work);
                LoopPropagation.Follow(
                    control, move, control.Fork is { } fork ? Noted(run, fork, move.Outcome.Value) : run, after);
                Offer(move.Target, after);
            }
        }
    }

    private void Offer(int state, SparseDensity run)
    {
        if (histories.Admit(state, run))
            pending.Enqueue((state, run));
    }

    private SparseDensity Noted(SparseDensity run, BranchPoint fork, int outcome)
    {
        var noted = new SparseDensity(wires.Length, evolution.Density.Work, run.Count);
        var changed = new int[wires.Length];
        var view = Array.IndexOf(wires, DensityFactor.View);
        foreach (var (key, value) in run)
        {
            key.CopyTo(changed);
            changed[view] = evolution.Density.Histories.After(key[view], fork, outcome);
            noted.Add(changed, value);
        }
        return noted;
    }
}
