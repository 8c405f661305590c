using Dmc2Ispl.Engines.Density.States;

namespace Dmc2Ispl.Engines.Density.Loops;

/// <summary>
/// Passes a block's tables down its control graph, one component after another, and solves each component that is a cycle.
/// </summary>
/// <param name="qubits">How many columns hold the block's qubits. The next holds the moment.</param>
internal sealed class LoopPropagation(
    DensityEvolution evolution, ControlGraph graph, ControlComponents components, LoopExits exits, int qubits)
{
    private readonly WorkCounter work = evolution.Density.Work;
    private readonly SparseDensity?[] tables = new SparseDensity?[graph.Count];

    public void Run(Dictionary<int, SparseDensity> entered)
    {
        foreach (var (state, table) in entered)
            tables[state] = table;
        for (var component = 0; component < components.Count && evolution.Fault is null; component++)
        {
            List<(int State, SparseDensity Table)> arrived = [];
            foreach (var state in components[component])
            {
                if (tables[state] is { } table)
                    arrived.Add((state, table));
                tables[state] = null;
            }
            if (arrived.Count > 0)
                (components.IsCycle(component) ? SolveCycle(component, arrived) : arrived).ForEach(
                    each => Leave(each.State, each.Table));
        }
    }

    /// <summary>Adds what a move makes of a table to another table.</summary>
    public static void Follow(ControlNode control, ControlEdge move, SparseDensity table, SparseDensity into)
    {
        var changed = new int[table.Width];
        foreach (var (key, value) in table)
        {
            foreach (var term in move.Outcome.Superoperator.Of(key, control.Qubits))
            {
                if (move.Write(term, key, control.Qubits, changed))
                    into.Add(changed, value * term.Value);
            }
        }
    }

    private void Leave(int state, SparseDensity table)
    {
        var control = graph[state];
        work.Risks.Rarity += graph.MovesOf(state) is [var first, ..] ? first.Outcome.Superoperator.Rarity : 0;
        if (control.Fault is not null)
            evolution.Fault ??= exits.IsPossible(table) ? control.Fault : null;
        else if (graph.MovesOf(state).IsEmpty)
            exits.Add(state, table);
        foreach (var move in graph.MovesOf(state))
        {
            if (components.Of(move.Target) == components.Of(state))
                continue;
            var into = tables[move.Target] ??= new(table.Width, work, table.Count);
            Follow(control, move, table, into);
            if (control.Amount != 0)
                Follow(control, move, Weighted(table, control.Amount), into);
        }
    }

    private SparseDensity Weighted(SparseDensity table, double amount)
    {
        var weighted = new SparseDensity(table.Width, work);
        var changed = new int[table.Width];
        foreach (var (key, value) in table)
        {
            key.CopyTo(changed);
            changed[qubits] = Moments.Total;
            if (key[qubits] == Moments.Chance)
                weighted.Add(changed, value * amount);
        }
        return weighted;
    }

    // Gives the sum, over all rounds, of the tables in each state that has a way out.
    private List<(int State, SparseDensity Table)> SolveCycle(int component, List<(int State, SparseDensity Table)> arrived)
    {
        var cycle = new CycleSystem(graph, components, component, qubits, work, evolution.Goal.IsPerturbed);
        var spectators = new RowInterner(arrived[0].Table.Width - qubits, work);
        var changed = new int[arrived[0].Table.Width];
        List<List<(int Node, ExtendedComplex Value)>> sources = [];
        var entering = ExtendedComplex.Zero;
        foreach (var (state, table) in arrived)
        {
            foreach (var (key, value) in table)
            {
                work.Append(SourcesFor(key[qubits..]), (cycle.Node(state, key), value));
                entering += exits.IsChance(key) ? value : ExtendedComplex.Zero;
            }
        }
        cycle.Complete();
        evolution.Trapped += cycle.HasWayOut ? ExtendedComplex.Zero : entering;
        work.Risks.Rarity += cycle.Rarity;

        // The loop does the same whatever the other wires hold. Totals come after the chances, which add to them.
        Dictionary<int, SparseDensity> visited = [];
        foreach (var isChance in cycle.HasWayOut ? (bool[])[true, false] : [])
        {
            for (var group = 0; group < spectators.Count; group++)
            {
                if (spectators[group][0] == Moments.Chance == isChance)
                    Spread(group, cycle.Visits(sources[group]));
            }
        }
        if (cycle.MayKeepRuns)
        {
            evolution.HasEndless = true;
            if (evolution.Goal.KeepsEndless)
                arrived.ForEach(each => exits.Add(each.State, each.Table));
        }
        return [.. visited.Select(each => (each.Key, each.Value))];

        List<(int Node, ExtendedComplex Value)> SourcesFor(ReadOnlySpan<int> others)
        {
            var group = spectators.Add(others);
            if (group == sources.Count)
                sources.Add([]);
            return sources[group];
        }

        void Spread(int group, ExtendedComplex[] visits)
        {
            var arriving = sources[group].Select(each => each.Value.Order).DefaultIfEmpty().Max();
            work.Risks.HasSlowLoop |= Array.Exists(visits, each => each.Order > arriving + CycleSolver.BitsOfASlowLoop);
            spectators[group].CopyTo(changed.AsSpan(qubits));
            foreach (var node in cycle.ExitNodes)
            {
                if (visits[node].IsZero)
                    continue;
                if (!visited.TryGetValue(cycle.StateOf(node), out var table))
                    visited[cycle.StateOf(node)] = table = new(changed.Length, work);
                cycle.QubitsOf(node).CopyTo(changed);
                table.Add(changed, visits[node]);
            }
            foreach (var node in cycle.DeadEnds)
            {
                cycle.QubitsOf(node).CopyTo(changed);
                evolution.Trapped += exits.IsChance(changed) ? visits[node] : ExtendedComplex.Zero;
            }
            if (changed[qubits] != Moments.Chance || cycle.Tallies.Count == 0)
                return;
            changed[qubits] = Moments.Total;
            work.Reserve(0, 96L * cycle.Tallies.Count);
            SourcesFor(changed.AsSpan(qubits))
                .AddRange(cycle.Tallies.Select(tally => (tally.To, visits[tally.From] * tally.Amount)));
        }
    }
}
