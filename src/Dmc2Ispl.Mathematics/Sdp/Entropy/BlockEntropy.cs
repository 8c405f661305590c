using System.Numerics;
using Dmc2Ispl.Core.Resources;

namespace Dmc2Ispl.Mathematics.Sdp.Entropy;

/// <summary>
/// The <see cref="EntropyTerm"/>s of one block of a face, with their derivatives. A point is given by a factor L, and a change
/// of it by the Δ in X = L(I + Δ)L†, so that a tiny eigenvalue of X is as well resolved as a large one.
/// </summary>
internal sealed class BlockEntropy
{
    private const double Tiny = 1e-200;

    private readonly List<(double Sign, ComplexMatrix[] Slices)> states = [];
    private readonly WorkMeter meter;
    private readonly int side;

    // Whether the products of two columns are the same in either order, which makes the Hessian four times cheaper.
    private readonly bool isSymmetric;

    /// <param name="basis">The face's, for this block.</param>
    public BlockEntropy(IEnumerable<EntropyTerm> terms, ComplexMatrix basis, bool isReal, WorkMeter meter)
    {
        (this.meter, side) = (meter, basis.Columns);
        foreach (var term in side == 0 ? [] : terms)
        {
            foreach (var (sign, root) in term.Keys.Select(key => (-1.0, key)).Append((1, term.Total)))
                states.Add((sign, [.. term.Slices(root).Select(slice => slice * basis)]));
        }
        isSymmetric = isReal && states.All(state => state.Slices.Length == 1);
        var (rows, parts) = (states.Sum(state => state.Slices[0].Rows * Math.Pow(state.Slices.Length, 2)), isReal ? 1 : 2);
        var unknowns = isReal ? side * (side + 1.0) / 2 : (double)side * side;
        Size = (unknowns * unknowns) + (rows == 0 ? 0 : parts * Pairs * (Pairs + (2 * rows)));
        Work = (Math.Pow(unknowns, 3) / 6) + (parts * parts * rows * Pairs * Pairs);
        meter.RequireSize(Size);
        Coordinates = new(side, isReal);
    }

    public HermitianCoordinates Coordinates { get; }

    /// <summary>The numbers that a Newton step keeps, roughly.</summary>
    public double Size { get; }

    /// <summary>Its multiplications.</summary>
    public double Work { get; }

    private int Pairs => isSymmetric ? side * (side + 1) / 2 : side * side;

    public double Value(ComplexMatrix factor) =>
        states.Sum(state => state.Sign * Diagonalised(state.Slices, factor).Values.Sum(value => value * Math.Log(value)));

    /// <summary>Gives the gradient, and writes the Hessian's upper triangle into rows of this length.</summary>
    public ComplexMatrix Derivatives(ComplexMatrix factor, double[] hessian, int rowLength)
    {
        var gradient = new ComplexMatrix(side, side);
        if (states.Count == 0)
            return gradient;
        var count = states.Sum(state => state.Slices[0].Rows * state.Slices.Length * state.Slices.Length);
        var (left, right, next) = (new ComplexMatrix(Pairs, count), new ComplexMatrix(count, Pairs), 0);
        foreach (var (sign, slices) in states)
        {
            var (values, rotated) = Diagonalised(slices, factor);
            var differences = ComplexMatrix.Of(values.Length, values.Length, (a, b) => LogSlope(values[a], values[b]));
            foreach (var w in rotated)
            {
                gradient.Add(sign, w.Adjoint() * ComplexMatrix.Of(w.Rows, side, (a, i) => w[a, i] * Math.Log(values[a])));
                foreach (var products in rotated.Select(other => ConjugateProducts(w, other)))
                {
                    var weighted = differences * products;
                    for (var a = 0; a < values.Length; a++, next++)
                    {
                        right.AddRow(next, sign, weighted, a);
                        for (var pair = 0; pair < Pairs; pair++)
                            left[pair, next] = Complex.Conjugate(products[a, pair]);
                    }
                }
            }
        }
        Write(Interruptible.Run(Pairs, () => left * right, meter.Budget.Cancellation), hessian, rowLength);
        return gradient.Symmetrise();
    }

    // The divided difference of the logarithm.
    private static double LogSlope(double a, double b) =>
        Math.Abs(a - b) > 1e-5 * a ? Math.Log(a / b) / (a - b) : 2 / (a + b);

    private int Pair(int i, int k) => !isSymmetric ? (i * side) + k : i < k ? (k * (k + 1) / 2) + i : (i * (i + 1) / 2) + k;

    private ComplexMatrix ConjugateProducts(ComplexMatrix first, ComplexMatrix second)
    {
        var products = new ComplexMatrix(first.Rows, Pairs);
        for (var a = 0; a < first.Rows; a++)
        {
            meter.Budget.Tick();
            for (var i = 0; i < side; i++)
            {
                for (var k = isSymmetric ? i : 0; k < side; k++)
                    products[a, Pair(i, k)] = Complex.Conjugate(first[a, i]) * second[a, k];
            }
        }
        return products;
    }

    // The entry of the pairs (i, k) and (j, l) is the second derivative by Δ[i, j] and the conjugate of Δ[k, l].
    private void Write(ComplexMatrix byPairs, double[] hessian, int rowLength)
    {
        var basis = Coordinates.Basis;
        for (var p = 0; p < basis.Length; p++)
        {
            meter.Budget.Tick();
            var (i, j, own) = basis[p];
            for (var q = p; q < basis.Length; q++)
            {
                var (k, l, other) = basis[q];
                var sum = (Complex.Conjugate(other) * byPairs[Pair(i, k), Pair(j, l)])
                    + (other * byPairs[Pair(i, l), Pair(j, k)]);
                hessian[(p * rowLength) + q] = 2 * (own * sum).Real;
            }
        }
    }

    // The state's eigenvalues, and its slices in its eigenbasis. The length of a row keeps a small eigenvalue's digits.
    private (double[] Values, ComplexMatrix[] Slices) Diagonalised(ComplexMatrix[] slices, ComplexMatrix factor)
    {
        var rank = slices[0].Rows;
        meter.Add((30 * Math.Pow(rank, 3)) + (4.0 * slices.Length * rank * side * (rank + side)));
        ComplexMatrix[] scaled = [.. slices.Select(slice => slice * factor)];
        var state = scaled.Aggregate(new ComplexMatrix(rank, rank), (sum, each) => sum.Add(1, each * each.Adjoint()));
        var back = Spectrum.Of(state.Symmetrise(), meter.Budget).Vectors.Adjoint();
        ComplexMatrix[] rotated = [.. scaled.Select(each => back * each)];
        var values = new double[rank];
        for (var a = 0; a < rank; a++)
            values[a] = Tiny + rotated.Sum(w => Enumerable.Range(0, side).Sum(i => (w[a, i] * Complex.Conjugate(w[a, i])).Real));
        return (values, rotated);
    }
}
