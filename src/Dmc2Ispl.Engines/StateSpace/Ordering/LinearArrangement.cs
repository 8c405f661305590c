using Dmc2Ispl.Core.Resources;

namespace Dmc2Ispl.Engines.StateSpace.Ordering;

/// <summary>Lines up the vertices of a hypergraph so that few of its edges are open at any point.</summary>
internal static class LinearArrangement
{
    /// <summary>
    /// The greedy order is usually best, but it can put off a vertex with many edges for ever. Then the order of waiting, or the
    /// vertices' own, leaves fewer edges open.
    /// </summary>
    public static List<int> Order(int count, List<int[]> edges, Budget budget)
    {
        var greedy = Grow(count, edges, byScore: true, budget);
        var byWaiting = Grow(count, edges, byScore: false, budget);
        var plain = new[] { byWaiting, [.. Enumerable.Range(0, count)] }.MinBy(order => Width(order, edges))!;
        return Width(plain, edges) < 0.9 * Width(greedy, edges) ? plain : greedy;
    }

    public static int MostOpen(List<int> order, List<int[]> edges) => Open(order, edges).DefaultIfEmpty().Max();

    /// <summary>A measure of how many edges an order leaves open.</summary>
    public static double Width(List<int> order, List<int[]> edges) => Open(order, edges).Sum(open => (double)open * open);

    // For each gap between vertices, the number of edges open there.
    private static int[] Open(List<int> order, List<int[]> edges)
    {
        var position = new int[order.Count];
        var open = new int[order.Count];
        for (var i = 0; i < order.Count; i++)
            position[order[i]] = i;
        foreach (var edge in edges)
        {
            var (first, last) = (int.MaxValue, 0);
            foreach (var vertex in edge)
            {
                first = Math.Min(first, position[vertex]);
                last = Math.Max(last, position[vertex]);
            }
            open[first]++;
            open[last]--;
        }
        for (var i = 1; i < open.Length; i++)
            open[i] += open[i - 1];
        return open;
    }

    // Starts at vertex 0, then always takes a vertex next to those taken: by score, the one that opens the fewest edges and
    // closes the most; otherwise, and on ties, the one that has waited longest.
    private static List<int> Grow(int count, List<int[]> edges, bool byScore, Budget budget)
    {
        var edgesOf = Enumerable.Range(0, count).Select(_ => new List<int>()).ToArray();
        for (var edge = 0; edge < edges.Count; edge++)
        {
            foreach (var vertex in edges[edge])
                edgesOf[vertex].Add(edge);
        }

        var score = Array.ConvertAll(edgesOf, list => list.Count);
        var left = edges.ConvertAll(edge => edge.Length);
        var arrival = new int[count];
        var arrivals = 0;
        var taken = new bool[count];
        var frontier = new PriorityQueue<int, long>();
        List<int> order = [];
        for (var start = 0; start < count; start++)
        {
            frontier.Enqueue(start, 0);
            while (frontier.TryDequeue(out var vertex, out _))
            {
                if (taken[vertex])
                    continue;
                budget.Poll();
                taken[vertex] = true;
                order.Add(vertex);
                foreach (var edge in edgesOf[vertex])
                {
                    var opened = left[edge]-- == edges[edge].Length ? 1 : 0;
                    var closing = left[edge] == 1 ? 1 : 0;
                    if (opened + closing > 0)
                        Promote(edges[edge], opened + closing);
                }
            }
        }
        return order;

        // Scores only fall, so a vertex's latest entry in the queue comes out before its stale ones.
        void Promote(int[] vertices, int gain)
        {
            foreach (var vertex in vertices)
            {
                if (taken[vertex])
                    continue;
                score[vertex] -= gain;
                if (arrival[vertex] == 0)
                    arrival[vertex] = ++arrivals;
                frontier.Enqueue(vertex, (byScore ? (long)score[vertex] << 32 : 0) + arrival[vertex]);
            }
        }
    }
}
