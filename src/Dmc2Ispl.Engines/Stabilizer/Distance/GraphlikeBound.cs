using Dmc2Ispl.Core.Resources;
using Dmc2Ispl.Mathematics.Binary;

namespace Dmc2Ispl.Engines.Stabilizer.Distance;

/// <summary>
/// Bounds from a matching graph. Leaving detectors out can only lower the number of faults. So keep a set of which no fault flips
/// more than two: each fault is then an edge, and a set that flips one given row and no detector holds a cycle that flips the row
/// an odd number of times. The shortest such cycle is a lower bound. The shortest one of faults that flip nothing that was left
/// out is a candidate for a solution.
/// </summary>
internal sealed class GraphlikeBound
{
    private readonly CheckMatrix matrix;
    private readonly WorkMeter work;
    private readonly int oddRow;
    private readonly bool[] isOdd;
    private readonly bool[] kept;
    private readonly bool[] tried;
    private readonly byte[] keptEnds;

    private GraphlikeBound(CheckMatrix matrix, int oddRow, WorkMeter work)
    {
        this.matrix = matrix;
        this.work = work;
        this.oddRow = oddRow;
        work.Add(64.0 * (matrix.Columns.Length + matrix.Width));
        isOdd = new bool[matrix.Columns.Length];
        foreach (var column in matrix.ColumnsAt[oddRow])
            isOdd[column] = true;
        kept = new bool[matrix.Width];
        keptEnds = new byte[matrix.Columns.Length];

        // A row that is to be flipped is no vertex, since a cycle flips its vertices an even number of times.
        tried = new bool[matrix.Width];
        foreach (var row in matrix.Target)
            tried[row] = true;
        KeepDetectors();
    }

    /// <summary>For a matrix that the empty set does not solve.</summary>
    public static void Improve(FaultBounds bounds, CheckMatrix matrix, WorkMeter work)
    {
        var lit = matrix.Target.ToArray().Where(row => row < matrix.Detectors).ToList();
        if (lit.Count > 0)
        {
            // Each of these rows must be flipped, and the one that most faults flip is likeliest to be a logical operator.
            bounds.Raise(new GraphlikeBound(matrix, lit.MaxBy(row => matrix.ColumnsAt[row].Length), work).Bound(bounds));
            return;
        }
        var least = double.PositiveInfinity;
        for (var row = matrix.Detectors; row < matrix.Width && !bounds.IsExact; row++)
        {
            if (matrix.ColumnsAt[row].Length > 0)
                least = Math.Min(least, new GraphlikeBound(matrix, row, work).Bound(bounds));
        }
        bounds.Raise(least);
    }

    private double Bound(FaultBounds bounds)
    {
        var all = new OddCycleSearch(matrix.Detectors, Edges(wholeOnly: false), work).Shortest(atLeast: 1);
        if (all is null)
            return double.PositiveInfinity;
        bounds.Offer(matrix.Witness(all));
        if (all.Count < bounds.AtMost
            && new OddCycleSearch(matrix.Detectors, Edges(wholeOnly: true), work).Shortest(all.Count) is { } whole)
            bounds.Offer(matrix.Witness(whole));
        return all.Count;
    }

    // Any choice gives a valid bound. For a good one, the graph grows from the odd row along faults that flip two detectors, but
    // not along those that look like two faults at a boundary, as a Y there joins the X and Z graphs of a surface code.
    private void KeepDetectors()
    {
        var atBoundary = new bool[matrix.Detectors];
        for (var column = 0; column < matrix.Columns.Length; column++)
        {
            if (Degree(column) == 1)
                atBoundary[Array.Find(matrix.Columns[column].Detectors, row => row != oddRow)] = true;
        }
        var pending = new Queue<int>([oddRow]);
        while (pending.TryDequeue(out var from))
        {
            foreach (var column in matrix.ColumnsAt[from])
            {
                var ends = matrix.Columns[column].Detectors;
                if (Degree(column) > 2 || Degree(column) == 2 && ends.All(row => row == oddRow || atBoundary[row]))
                    continue;
                foreach (var end in ends)
                {
                    if (TryKeep(end))
                        pending.Enqueue(end);
                }
            }
        }
        for (var detector = 0; detector < matrix.Detectors; detector++)
            TryKeep(detector);
    }

    private int Degree(int column) =>
        matrix.Columns[column].Detectors.Length - (isOdd[column] && oddRow < matrix.Detectors ? 1 : 0);

    private bool TryKeep(int detector)
    {
        if (tried[detector])
            return false;
        tried[detector] = true;
        foreach (var column in matrix.ColumnsAt[detector])
        {
            if (keptEnds[column] == 2)
                return false;
        }
        foreach (var column in matrix.ColumnsAt[detector])
            keptEnds[column]++;
        kept[detector] = true;
        return true;
    }

    private List<FaultEdge> Edges(bool wholeOnly)
    {
        var edges = new List<FaultEdge>();
        var boundary = matrix.Detectors;
        for (var column = 0; column < matrix.Columns.Length; column++)
        {
            if (wholeOnly && keptEnds[column] < Degree(column) || keptEnds[column] == 0 && !isOdd[column])
                continue;
            var edge = new FaultEdge(boundary, boundary, isOdd[column], column);
            foreach (var detector in matrix.Columns[column].Detectors)
            {
                if (kept[detector])
                    edge = edge with { From = edge.To, To = detector };
            }
            edges.Add(edge);
        }
        return edges;
    }
}
