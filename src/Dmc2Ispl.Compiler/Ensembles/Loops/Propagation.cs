namespace Dmc2Ispl.Ensembles;

/// <summary>Passes a block's tables down its flowchart, one stage after another, and solves each stage that is a cycle.</summary>
/// <param name="qubits">How many columns hold the block's qubits. The next holds the moment.</param>
internal sealed class Propagation(Walk walk, Flowchart chart, Stages stages, BlockExits exits, int qubits)
{
    // In fewer rounds, the rounding of gates stays far under what a value can show.
    private const int BitsOfASlowLoop = 12;

    private readonly Work work = walk.Ensemble.Work;
    private readonly Table?[] tables = new Table?[chart.Count];

    public void Run(Dictionary<int, Table> entered)
    {
        foreach (var (state, table) in entered)
            tables[state] = table;
        for (var stage = 0; stage < stages.Count && walk.Fault is null; stage++)
        {
            List<(int State, Table Table)> arrived = [];
            foreach (var state in stages[stage])
            {
                if (tables[state] is { } table)
                    arrived.Add((state, table));
                tables[state] = null;
            }
            if (arrived.Count > 0)
                (stages.IsCycle(stage) ? Circle(stage, arrived) : arrived).ForEach(each => Leave(each.State, each.Table));
        }
    }

    /// <summary>Adds what a move makes of a table to another table.</summary>
    public static void Follow(Box box, Move move, Table table, Table into)
    {
        var changed = new int[table.Width];
        foreach (var (key, value) in table)
        {
            foreach (var term in move.Outcome.Transfer.Of(key, box.Qubits))
            {
                if (move.Write(term, key, box.Qubits, changed))
                    into.Add(changed, value * term.Value);
            }
        }
    }

    private void Leave(int state, Table table)
    {
        var box = chart[state];
        work.Doubts.Rarity += chart.MovesOf(state) is [var first, ..] ? first.Outcome.Transfer.Rarity : 0;
        if (box.Fault is not null)
            walk.Fault ??= exits.IsPossible(table) ? box.Fault : null;
        else if (chart.MovesOf(state).IsEmpty)
            exits.Add(state, table);
        foreach (var move in chart.MovesOf(state))
        {
            if (stages.Of(move.Target) == stages.Of(state))
                continue;
            var into = tables[move.Target] ??= new(table.Width, work, table.Count);
            Follow(box, move, table, into);
            if (box.Amount != 0)
                Follow(box, move, Weighted(table, box.Amount), into);
        }
    }

    private Table Weighted(Table table, double amount)
    {
        var (weighted, changed) = (new Table(table.Width, work), new int[table.Width]);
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
    private List<(int State, Table Table)> Circle(int stage, List<(int State, Table Table)> arrived)
    {
        var cycle = new Cycle(chart, stages, stage, qubits, work, walk.Purpose.IsPerturbed);
        var (onlookers, changed) = (new Rows(arrived[0].Table.Width - qubits, work), new int[arrived[0].Table.Width]);
        List<List<(int Node, Scalar Value)>> sources = [];
        foreach (var (state, table) in arrived)
        {
            foreach (var (key, value) in table)
                work.Append(SourcesFor(key[qubits..]), (cycle.Node(state, key), value));
        }
        cycle.Complete();
        work.Doubts.Rarity += cycle.Rarity;

        // The loop does the same whatever the other wires hold. Totals come after the chances, which add to them.
        Dictionary<int, Table> visited = [];
        foreach (var isChance in cycle.HasWayOut ? (bool[])[true, false] : [])
        {
            for (var group = 0; group < onlookers.Count; group++)
            {
                if (onlookers[group][0] == Moments.Chance == isChance)
                    Spread(group, cycle.Visits(sources[group]));
            }
        }
        if (cycle.MayKeepRuns)
        {
            walk.HasEndless = true;
            if (walk.Purpose.KeepsEndless)
                arrived.ForEach(each => exits.Add(each.State, each.Table));
        }
        return [.. visited.Select(each => (each.Key, each.Value))];

        List<(int Node, Scalar Value)> SourcesFor(ReadOnlySpan<int> others)
        {
            var group = onlookers.Add(others);
            if (group == sources.Count)
                sources.Add([]);
            return sources[group];
        }

        void Spread(int group, Scalar[] visits)
        {
            var arriving = sources[group].Select(each => each.Value.Order).DefaultIfEmpty().Max();
            work.Doubts.HasSlowLoop |= Array.Exists(visits, each => each.Order > arriving + BitsOfASlowLoop);
            onlookers[group].CopyTo(changed.AsSpan(qubits));
            foreach (var node in cycle.Doors)
            {
                if (visits[node].IsZero)
                    continue;
                if (!visited.TryGetValue(cycle.StateOf(node), out var table))
                    visited[cycle.StateOf(node)] = table = new(changed.Length, work);
                cycle.QubitsOf(node).CopyTo(changed);
                table.Add(changed, visits[node]);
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
