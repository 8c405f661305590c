namespace Dmc2Ispl.Mathematics.Sdp;

/// <summary>Arithmetic on block-diagonal matrices, each given by its blocks.</summary>
internal static class BlockDiagonal
{
    private const int Halvings = 30, Bisections = 6;

    public static double Dot(ComplexMatrix[] a, ComplexMatrix[] b) => a.Zip(b, (left, right) => left.Dot(right)).Sum();

    public static ComplexMatrix[] Moved(ComplexMatrix[] from, double length, ComplexMatrix[] along) =>
        [.. from.Zip(along, (a, b) => a.Plus(length, b))];

    /// <summary>
    /// Nearly the longest step, up to the given length, that keeps every block positive. A few Cholesky factorisations cost less
    /// than the eigenvalue that would give the exact length.
    /// </summary>
    public static double LongestStep(ComplexMatrix[] from, ComplexMatrix[] along, double length, CancellationToken cancellation)
    {
        foreach (var (start, direction) in from.Zip(along))
        {
            var halvings = 0;
            for (; !start.Plus(length, direction).IsPositive(cancellation); length /= 2)
            {
                if (++halvings > Halvings)
                    return 0;
            }
            var step = length / 2;
            for (var i = 0; halvings > 0 && i < Bisections; i++, step /= 2)
                length += start.Plus(length + step, direction).IsPositive(cancellation) ? step : 0;
        }
        return length;
    }
}
