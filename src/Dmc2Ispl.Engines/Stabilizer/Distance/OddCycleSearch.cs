using Dmc2Ispl.Core.Resources;
using Dmc2Ispl.Mathematics.Binary;

namespace Dmc2Ispl.Engines.Stabilizer.Distance;

internal readonly record struct FaultEdge(int From, int To, bool IsOdd, int Column);

/// <summary>
/// Finds a shortest cycle with an odd number of odd edges. A breadth-first search from one of its vertices meets an edge whose
/// ends were reached with parities that do not fit it. That vertex is then removed, since no shorter cycle passes through it.
/// </summary>
internal sealed class OddCycleSearch
{
    private readonly WorkMeter work;
    private readonly List<FaultEdge> edges;
    private readonly int[][] edgesAt;
    private readonly bool[] removed;
    private readonly Visit[] visits;

    /// <param name="boundary">The last vertex, which is tried first as most odd edges often end there.</param>
    public OddCycleSearch(int boundary, List<FaultEdge> edges, WorkMeter work)
    {
        this.work = work;
        this.edges = edges;
        removed = new bool[boundary + 1];
        visits = new Visit[boundary + 1];
        var degrees = new int[boundary + 1];
        foreach (var edge in edges)
        {
            degrees[edge.From]++;
            degrees[edge.To]++;
        }
        edgesAt = Array.ConvertAll(degrees, degree => new int[degree]);
        for (var edge = edges.Count - 1; edge >= 0; edge--)
        {
            edgesAt[edges[edge].From][--degrees[edges[edge].From]] = edge;
            edgesAt[edges[edge].To][--degrees[edges[edge].To]] = edge;
        }
    }

    /// <summary>The columns of its edges, or null if there is none.</summary>
    /// <param name="atLeast">A known bound, at which the search may stop.</param>
    public List<int>? Shortest(int atLeast)
    {
        List<int>? best = null;
        for (var root = edgesAt.Length - 1; root >= 0 && !(best?.Count <= atLeast); root--)
        {
            if (!Array.Exists(edgesAt[root], edge => edges[edge].IsOdd && !removed[Across(edge, root)]))
                continue;
            best = From(root, best?.Count ?? int.MaxValue) ?? best;
            removed[root] = true;
        }
        return best;
    }

    private int Across(int edge, int vertex) => edges[edge].From ^ edges[edge].To ^ vertex;

    private List<int>? From(int root, int shorterThan)
    {
        var closing = -1;
        var search = root + 1;
        var pending = new Queue<int>([root]);
        visits[root] = new(search, 0, false, -1);
        while (pending.TryDequeue(out var vertex) && 2 * visits[vertex].Depth + 1 < shorterThan)
        {
            var here = visits[vertex];
            work.Add(8 * edgesAt[vertex].Length);
            foreach (var edge in edgesAt[vertex])
            {
                var next = Across(edge, vertex);
                var isOdd = here.IsOdd ^ edges[edge].IsOdd;
                if (removed[next])
                    continue;
                if (visits[next].Search != search)
                {
                    visits[next] = new(search, here.Depth + 1, isOdd, edge);
                    pending.Enqueue(next);
                }
                else if (visits[next].IsOdd != isOdd && here.Depth + 1 + visits[next].Depth < shorterThan)
                {
                    shorterThan = here.Depth + 1 + visits[next].Depth;
                    closing = edge;
                }
            }
        }
        if (closing < 0)
            return null;
        var cycle = PathTo(edges[closing].From).ToHashSet();
        cycle.SymmetricExceptWith(PathTo(edges[closing].To));
        return [.. cycle.Append(closing).Select(edge => edges[edge].Column)];
    }

    private IEnumerable<int> PathTo(int vertex)
    {
        for (; visits[vertex].Edge >= 0; vertex = Across(visits[vertex].Edge, vertex))
            yield return visits[vertex].Edge;
    }

    private readonly record struct Visit(int Search, int Depth, bool IsOdd, int Edge);
}
