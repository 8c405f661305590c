using System.Numerics;
using Dmc2Ispl.Core.Resources;

namespace Dmc2Ispl.Mathematics.Sdp;

/// <summary>
/// Shortcuts for a game of one turn in which nothing is sent: telling states apart. They offer solutions, and
/// <see cref="DualityCertificate"/> decides whether one is the best.
/// </summary>
internal static class StateDiscrimination
{
    /// <summary>A share of the whole that is only rounding.</summary>
    private const double Negligible = 1e-14;

    /// <summary>Multiplications for all of the shortcuts, roughly; eigenvectors are the slow part.</summary>
    public static double Work(int side, int states) => Math.Pow(side, 3) * (100 + (20.0 * states));

    public static IEnumerable<PrimalDualPoint> Candidates(ComplexMatrix[] states, Budget budget)
    {
        // For two states the eigenvectors of the difference are best (Helstrom). Those of states that commute are best too,
        // and an irregular combination of the states has them.
        var side = states[0].Rows;
        var mixture = new ComplexMatrix(side, side);
        for (var i = 0; i < states.Length; i++)
            mixture.Add(states.Length == 2 ? 1 - (2 * i) : Math.Sqrt(2 + (i * Math.PI)) % 1, states[i]);
        var basis = Spectrum.Of(mixture, budget).Vectors;
        var adjoint = basis.Adjoint();
        var weights = states.Select(state => Diagonal(adjoint, Product(state, basis, budget))).ToArray();
        var best = Enumerable.Range(0, side).Select(v => Enumerable.Range(0, states.Length).MaxBy(i => weights[i][v])).ToArray();
        var projectors = states.Select((_, i) => Product(Scaled(basis, v => best[v] == i ? 1 : 0), adjoint, budget));
        yield return WithCover(states, [.. projectors], budget);

        // The square-root measurement is best for states that a symmetry permutes, as those of most protocols are.
        var (values, vectors) = Spectrum.Of(Total(states), budget);
        var floor = Negligible * values.Sum();
        var root = Product(Scaled(vectors, v => values[v] > floor ? 1 / Math.Sqrt(values[v]) : 0), vectors.Adjoint(), budget);
        yield return WithCover(states, Completed([.. states.Select(state => Between(root, state, root, budget))]), budget);
    }

    /// <summary>Orthonormal columns that span all the states, if those are fewer than their side.</summary>
    public static ComplexMatrix? Support(ComplexMatrix[] states, Budget budget)
    {
        // Cholesky's elimination, largest pivot first, stops at the rank, and its pivots' columns span the support.
        var total = Total(states);
        var (side, floor) = (total.Rows, Negligible * total.Trace);
        var left = Enumerable.Range(0, side).Select(i => total[i, i].Real).ToArray();
        List<Complex[]> factors = [], basis = [];
        while (left.Max() is var most && most > floor)
        {
            if (4 * (factors.Count + 1) > 3 * side)
                return null;
            budget.Cancellation.ThrowIfCancellationRequested();
            var pivot = Array.IndexOf(left, most);
            var column = Enumerable.Range(0, side).Select(i => total[i, pivot]).ToArray();
            foreach (var factor in factors)
                Subtract(column, Complex.Conjugate(factor[pivot]), factor);
            factors.Add([.. column.Select(each => each / Math.Sqrt(most))]);
            for (var i = 0; i < side; i++)
                left[i] = i == pivot ? 0 : left[i] - (factors[^1][i] * Complex.Conjugate(factors[^1][i])).Real;
            foreach (var earlier in basis.Concat(basis))
                Subtract(column, Inner(earlier, column), earlier);
            var length = Math.Sqrt(Inner(column, column).Real);
            basis.Add([.. column.Select(each => each / length)]);
        }
        return basis.Count == 0 ? null : ComplexMatrix.Of(side, basis.Count, (i, j) => basis[j][i]);
    }

    /// <summary>A solution for the states within their support, as one for the states themselves.</summary>
    public static PrimalDualPoint Widened(PrimalDualPoint within, ComplexMatrix support, Budget budget)
    {
        var adjoint = support.Adjoint();
        return new(
            Completed([.. within.Strategy.Select(each => Between(support, each, adjoint, budget))]),
            [Between(support, within.Cover[0], adjoint, budget)]);
    }

    public static ComplexMatrix Between(ComplexMatrix left, ComplexMatrix middle, ComplexMatrix right, Budget budget) =>
        Product(Product(left, middle, budget), right, budget);

    private static ComplexMatrix Product(ComplexMatrix left, ComplexMatrix right, Budget budget)
    {
        ComplexMatrix.Reserve(left.Rows, budget);
        return Interruptible.Run(left.Rows, () => left * right, budget.Cancellation);
    }

    private static ComplexMatrix Total(ComplexMatrix[] terms) =>
        terms.Aggregate(new ComplexMatrix(terms[0].Rows, terms[0].Rows), (sum, each) => sum.Add(1, each));

    // What no state reaches goes to the first outcome.
    private static ComplexMatrix[] Completed(ComplexMatrix[] outcomes)
    {
        outcomes[0].Add(-1, Total(outcomes).Shift(-1));
        return outcomes;
    }

    // If a measurement is the best, this is a cover with the same value (Holevo; Yuen, Kennedy and Lax).
    private static PrimalDualPoint WithCover(ComplexMatrix[] states, ComplexMatrix[] outcomes, Budget budget) =>
        new(outcomes, [Total([.. states.Zip(outcomes, (state, outcome) => Product(state, outcome, budget))]).Symmetrise()]);

    private static ComplexMatrix Scaled(ComplexMatrix vectors, Func<int, double> factor) =>
        ComplexMatrix.Of(vectors.Rows, vectors.Columns, (i, j) => vectors[i, j] * factor(j));

    private static double[] Diagonal(ComplexMatrix left, ComplexMatrix right) =>
        [.. Enumerable.Range(0, left.Rows).Select(v => Enumerable.Range(0, left.Rows).Sum(i => (left[v, i] * right[i, v]).Real))];

    private static void Subtract(Complex[] target, Complex factor, Complex[] source)
    {
        for (var i = 0; i < target.Length; i++)
            target[i] -= factor * source[i];
    }

    private static Complex Inner(Complex[] left, Complex[] right) =>
        left.Zip(right).Aggregate(Complex.Zero, (sum, pair) => sum + (Complex.Conjugate(pair.First) * pair.Second));
}
