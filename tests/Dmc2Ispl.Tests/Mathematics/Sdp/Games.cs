using System.Numerics;
using Dmc2Ispl.Mathematics.Sdp;

namespace Dmc2Ispl.Tests.Mathematics.Sdp;

internal static class Games
{
    public static ComplexMatrix Pure(double weight, params Complex[] vector) =>
        ComplexMatrix.Of(vector.Length, vector.Length, (i, j) => weight * vector[i] * Complex.Conjugate(vector[j]));

    public static ComplexMatrix Product(ComplexMatrix a, ComplexMatrix b) =>
        ComplexMatrix.Of(a.Rows * b.Rows, a.Rows * b.Rows, (i, j) => a[i / b.Rows, j / b.Rows] * b[i % b.Rows, j % b.Rows]);

    public static GameTurn TellingApart(params ComplexMatrix[] states) =>
        new(states[0].Rows, 1, [.. states.Select(each => new GameMove(each, []))]);

    public static ComplexMatrix Noise(Random random, int rows, int columns, bool isComplex) =>
        ComplexMatrix.Of(rows, columns, (_, _) => new(random.NextDouble() - 0.5, isComplex ? random.NextDouble() - 0.5 : 0));

    /// <summary>Positive semidefinite, with rows whose sizes differ by up to this many powers of ten.</summary>
    public static ComplexMatrix State(Random random, int side, int rank, bool isComplex, double spread = 0)
    {
        var sizes = Enumerable.Range(0, side).Select(_ => Math.Pow(10, -spread * random.NextDouble())).ToArray();
        var noise = Noise(random, side, rank, isComplex);
        var factor = ComplexMatrix.Of(side, rank, (i, j) => sizes[i] * noise[i, j]);
        return (factor * factor.Adjoint()).Symmetrise();
    }

    public static GameTurn Any(Random random, int depth, Func<int, ComplexMatrix> payoff, int before = 1)
    {
        var (received, sent) = (before < 5 ? random.Next(1, 4) : 1, before < 3 ? random.Next(1, 3) : 1);
        var side = before * received * sent;
        return new(received, sent, [.. Enumerable.Range(0, random.Next(1, 4)).Select(_ => depth == 1
            ? new GameMove(payoff(side), [])
            : new GameMove(null, [.. Enumerable.Range(0, random.Next(1, 9 - (2 * depth)))
                .Select(_ => Any(random, depth - 1, payoff, side))]))]);
    }
}
