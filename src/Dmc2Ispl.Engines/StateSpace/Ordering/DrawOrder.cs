namespace Dmc2Ispl.Engines.StateSpace.Ordering;

/// <summary>Rearranges an order so that the draws come in theirs, each with the variables that are nearest to it.</summary>
internal static class DrawOrder
{
    // A group this large is near to everything.
    private const int LargestEdge = 16;

    /// <param name="seeds">For each draw in turn, itself and whatever must stay with it.</param>
    public static List<int> Impose(List<int> order, List<int[]> seeds, List<int[]> edges)
    {
        var edgesOf = order.Select(_ => new List<int[]>()).ToArray();
        foreach (var edge in edges.Where(edge => edge.Length <= LargestEdge))
        {
            foreach (var variable in edge)
                edgesOf[variable].Add(edge);
        }

        var cells = new int?[order.Count];
        Queue<int> pending = [];
        foreach (var (cell, seed) in seeds.Index())
            Array.ForEach(seed, variable => Claim(variable, cell));
        while (pending.TryDequeue(out var variable))
        {
            foreach (var edge in edgesOf[variable])
                Array.ForEach(edge, neighbour => Claim(neighbour, cells[variable]!.Value));
        }

        // What no draw is near to stays behind the variable that it followed.
        var last = order.Select(variable => cells[variable]).FirstOrDefault(cell => cell is not null);
        foreach (var variable in order)
            last = cells[variable] ??= last;
        return [.. order.OrderBy(variable => cells[variable])];

        void Claim(int variable, int cell)
        {
            if (cells[variable] is not null)
                return;
            cells[variable] = cell;
            pending.Enqueue(variable);
        }
    }
}
