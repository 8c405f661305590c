using Dmc2Ispl.Core.Resources;

namespace Dmc2Ispl.Mathematics.Sdp;

/// <summary>
/// The Cholesky factor of BBᵀ, from the rows of B by modified Gram-Schmidt. Forming the product first would square the condition,
/// which near a thin feasible set leaves no digits. It is dense, and so is kept for small programs that need it.
/// </summary>
internal static class GramFactor
{
    private const double MostWork = 1e9, MostNumbers = 1e7;

    // What is left of a row is only rounding if it is this share of its length.
    private const double Lost = 1e-15;

    public static bool IsAffordable(double rows, double columns) =>
        rows * rows * columns <= MostWork && rows * columns <= MostNumbers;

    /// <summary>In the form that <see cref="DenseKernels.Solve"/> takes. The rows become orthonormal.</summary>
    public static double[] Of(double[][] rows, WorkMeter meter)
    {
        var (count, factor) = (rows.Length, new double[rows.Length * rows.Length]);
        double[] lengths = [.. rows.Select(row => Math.Sqrt(DenseKernels.Dot(row, row)))];
        foreach (var (i, row) in rows.Index())
        {
            meter.Add(2.0 * (count - i) * row.Length);
            var length = Math.Sqrt(DenseKernels.Dot(row, row));
            factor[(i * count) + i] = length > Lost * lengths[i] ? length : double.PositiveInfinity;
            DenseKernels.Scale(row, 1 / factor[(i * count) + i]);
            for (var j = i + 1; j < count; j++)
            {
                if ((factor[(i * count) + j] = DenseKernels.Dot(row, rows[j])) is not 0 and var overlap)
                    DenseKernels.Add(rows[j], -overlap, row);
            }
        }
        return factor;
    }
}
