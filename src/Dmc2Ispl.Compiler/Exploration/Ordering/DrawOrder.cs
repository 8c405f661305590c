namespace Dmc2Ispl.Exploration.Ordering;

/// <summary>Rearranges an order so that the draws come in theirs, each with the variables that are nearest to it.</summary>
internal static class DrawOrder
{
    // What is used this much more often than the usual variable, or in a step this large, is near to everything.
    private const int TimesTheMedian = 4, FewUses = 8, LargestStep = 16;

    /// <param name="seeds">For each draw in turn, itself and whatever must stay with it.</param>
    public static List<int> Impose(List<int> order, List<int[]> seeds, List<int[]> steps)
    {
        var stepsOf = order.Select(_ => new List<int[]>()).ToArray();
        foreach (var step in steps.Where(step => step.Length <= LargestStep))
        {
            foreach (var variable in step)
                stepsOf[variable].Add(step);
        }
        var mostUses = Math.Max(FewUses, TimesTheMedian * stepsOf.Select(list => list.Count).Order().ElementAt(order.Count / 2));

        var cells = new int?[order.Count];
        Queue<int> pending = [];
        foreach (var (cell, seed) in seeds.Index())
            Array.ForEach(seed, variable => Claim(variable, cell));
        while (pending.TryDequeue(out var variable))
        {
            foreach (var step in stepsOf[variable].Count > mostUses ? [] : stepsOf[variable])
                Array.ForEach(step, neighbour => Claim(neighbour, cells[variable]!.Value));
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
