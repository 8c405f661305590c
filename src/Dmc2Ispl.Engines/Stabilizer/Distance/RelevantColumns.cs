using Dmc2Ispl.Core.Resources;
using Dmc2Ispl.Mathematics.Binary;

namespace Dmc2Ispl.Engines.Stabilizer.Distance;

/// <summary>
/// Leaves out the faults that a smallest solution can do without, as the Y and Z errors of a CSS code where only X errors matter.
/// It finds a set of rows such that the part of any fault within them is a fault by itself. That part can then take its place.
/// </summary>
internal static class RelevantColumns
{
    public static CheckMatrix Of(CheckMatrix matrix, WorkMeter work)
    {
        var columns = matrix.Columns;
        var standIns = columns.Where(each => each.Channel == CheckMatrix.Unrestricted).Select(each => each.Effect).ToHashSet();
        var (kept, isPending) = (new bool[matrix.Width], new bool[columns.Length]);
        // The lightest goes first, since keeping its rows often settles the heavier ones that contain it.
        var pending = new PriorityQueue<int, int>();
        foreach (var row in matrix.Target.ToArray().Concat(Enumerable.Range(matrix.Detectors, matrix.Width - matrix.Detectors)))
            Keep(row);
        while (pending.TryDequeue(out var column, out var weight))
        {
            work.Add(200 + (30 * weight));
            isPending[column] = false;
            var rows = columns[column].Effect.ToArray();
            if (!standIns.Contains(SparseBits.Of(rows.Where(row => kept[row]))))
                Array.ForEach(rows, Keep);
        }
        return matrix.With([.. columns.Where(column => Array.TrueForAll(column.Detectors, row => kept[row]))]);

        void Keep(int row)
        {
            foreach (var column in kept[row] ? [] : matrix.ColumnsAt[row])
            {
                if (!isPending[column])
                    pending.Enqueue(column, columns[column].Detectors.Length);
                isPending[column] = true;
            }
            kept[row] = true;
        }
    }
}
