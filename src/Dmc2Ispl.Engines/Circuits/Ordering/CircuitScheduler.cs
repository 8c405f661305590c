namespace Dmc2Ispl.Engines.Circuits.Ordering;

/// <summary>
/// Orders operations so that few wires are alive at once. No one greedy rule suits every circuit, and a pass is cheap, so it
/// makes a few and keeps the best.
/// </summary>
internal static class CircuitScheduler
{
    // A pass that is no wider than this cannot be bettered by enough to pay for another.
    private const int Narrow = 2 * DependencyGraph.QubitWeight + DependencyGraph.NumberWeight, Any = int.MaxValue;
    private const double OldestFirst = 0.25, NewestFirst = -4;

    public static List<Operation> Order(
        UnorderedCircuit unordered, List<Operation> operations, IReadOnlyList<AdjacencyHint> hints, IEnumerable<Wire> kept)
    {
        var graph = new DependencyGraph(unordered, operations, hints, kept);
        // The first measurement of a pattern is where its dependencies begin, wherever its qubits were entangled first.
        var first = operations.FindIndex(operation =>
            operation is Instrument { Measures: true } and not WireReset { IsUnconditional: true });
        var best = new GreedyScheduler(graph, mindsHints: false, OldestFirst, Any, unordered.Budget).Run(
            first, double.PositiveInfinity)!;

        // A pass that began in the middle went both ways at once, but it ended at an end.
        Try(best.LastSource, mindsHints: false, OldestFirst);
        if (hints.Count > 0)
        {
            Try(first, mindsHints: true, OldestFirst);
            Try(best.LastSource, mindsHints: true, OldestFirst);
        }
        // A sum of a few dozen terms is short enough to finish at once, which leaves them all open.
        if (best.Peak > 2 * Narrow)
            Try(PartialSchedule.None, mindsHints: hints.Count > 0, OldestFirst, mostLeftOpen: DependencyGraph.QubitWeight);
        if (best.Peak > 3 * Narrow)
        {
            Try(PartialSchedule.None, mindsHints: false, NewestFirst);
            Try(best.LastSource, mindsHints: hints.Count > 0, NewestFirst);
            var written = new PartialSchedule(graph, unordered.Budget);
            foreach (var (index, _) in operations.Index().OrderBy(each => each.Item.At is null))
                written.Pull(index);
            best = written.Cost < best.Cost ? written : best;
        }
        return best.Order.ConvertAll(index => operations[index]);

        void Try(int seed, bool mindsHints, double ageing, int mostLeftOpen = Any)
        {
            if (best.Peak > Narrow
                && new GreedyScheduler(graph, mindsHints, ageing, mostLeftOpen, unordered.Budget).Run(
                    seed, best.Cost) is { } other
                && other.Cost < best.Cost - 0.25)
                best = other;
        }
    }
}
