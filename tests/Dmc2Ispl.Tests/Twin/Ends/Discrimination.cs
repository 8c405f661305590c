using System.Numerics;
using MathNet.Numerics.LinearAlgebra;

namespace Dmc2Ispl.Tests.Twin.Ends;

/// <summary>
/// How well a measurement can tell some states apart. A fixed-point iteration looks for a good one, and needs no proof that it
/// converges: every measurement gives a lower bound, and every operator above all the states an upper one.
/// </summary>
internal static class Discrimination
{
    private const double Gap = 1e-7;
    private const int MostRows = 8, MostRounds = 600, RoundsBetweenProofs = 10;

    /// <param name="states">Each has its probability as its trace.</param>
    public static (double Lower, double Upper) Bounds(List<Matrix<Complex>> states)
    {
        var total = states.Sum(state => state.Weight());
        var (lower, upper) = (states.Max(state => state.Weight()), total);
        if (states.Count == 1 || states[0].RowCount == 1)
            return (lower, lower);
        if (states[0].RowCount > MostRows)
            throw new BeyondTheTwinException();
        var effects = states.ConvertAll(state => PaperMatrices.Identity(state.RowCount) / states.Count);
        for (var round = 0; round < MostRounds && upper - lower > Gap * total; round++)
        {
            // Each effect grows where its state is likely, and then they are scaled to add up to 1 again.
            var pushes = round < MostRounds / 20 ? states : Excesses(states, effects, total);
            var pushed = pushes.Zip(effects, (push, effect) => push * effect * push).ToList();
            var scale = Apply(Sum(pushed), (value, most) => value > 1e-14 * most ? 1 / Math.Sqrt(value) : 0);
            effects = pushed.ConvertAll(each => scale * each * scale);
            if (round % RoundsBetweenProofs == 0)
                (lower, upper) = (Math.Max(lower, Achieved(states, effects)), Math.Min(upper, Ceiling(states, effects)));
        }
        return (lower, upper);
    }

    // To add one operator to all the states changes no measurement's rank, so take off what the present one already gains.
    private static List<Matrix<Complex>> Excesses(List<Matrix<Complex>> states, List<Matrix<Complex>> effects, double total)
    {
        var gained = Gained(states, effects);
        var excesses = states.ConvertAll(state => state - gained);
        var spread = excesses.Max(excess => excess.FrobeniusNorm()) + (1e-12 * total);
        return excesses.ConvertAll(excess => PaperMatrices.Identity(excess.RowCount) + (excess / (1.5 * spread)));
    }

    // Rounding is taken out first: the effects are made positive, and their sum no more than 1.
    private static double Achieved(List<Matrix<Complex>> states, List<Matrix<Complex>> effects)
    {
        var positive = effects.ConvertAll(PositivePart);
        var shrink = Apply(Sum(positive), (value, _) => 1 / Math.Sqrt(Math.Max(1, value)));
        return states.Zip(positive, (state, effect) => (state * shrink * effect * shrink).Weight()).Sum();
    }

    private static double Ceiling(List<Matrix<Complex>> states, List<Matrix<Complex>> effects) =>
        states.Aggregate(Gained(states, effects), (above, state) => above + PositivePart(state - above)).Weight();

    private static Matrix<Complex> Gained(List<Matrix<Complex>> states, List<Matrix<Complex>> effects) =>
        Hermitian(Sum(states.Zip(effects, (state, effect) => state * effect)));

    private static Matrix<Complex> Sum(IEnumerable<Matrix<Complex>> terms) => terms.Aggregate((a, b) => a + b);

    private static Matrix<Complex> Hermitian(Matrix<Complex> matrix) => (matrix + matrix.ConjugateTranspose()) / 2;

    private static Matrix<Complex> PositivePart(Matrix<Complex> matrix) => Apply(matrix, (value, _) => Math.Max(0, value));

    /// <summary>A function of a Hermitian matrix, given for an eigenvalue and the largest one.</summary>
    private static Matrix<Complex> Apply(Matrix<Complex> matrix, Func<double, double, double> function)
    {
        // As a real matrix of twice the size, since the product leans on MathNet's complex decomposition.
        var (size, own) = (matrix.RowCount, Hermitian(matrix));
        var (re, im) = (own.Real(), own.Imaginary());
        var evd = re.Append(-im).Stack(im.Append(re)).Evd(Symmetricity.Symmetric);
        var values = evd.EigenValues.Real();
        var most = values.Maximum();
        var result = evd.EigenVectors
            * Matrix<double>.Build.DenseOfDiagonalVector(values.Map(value => function(value, most), Zeros.Include))
            * evd.EigenVectors.Transpose();
        return Matrix<Complex>.Build.Dense(size, size, (row, column) => new(
            (result[row, column] + result[size + row, size + column]) / 2,
            (result[size + row, column] - result[row, size + column]) / 2));
    }
}
