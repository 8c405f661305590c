using System.Numerics;
using Dmc2Ispl.Core.Resources;
using MathNet.Numerics.LinearAlgebra;

namespace Dmc2Ispl.Mathematics.Sdp.Entropy;

/// <summary>
/// What one view adds to the entropy of a key, for a player who keeps a purification of R = X ⊗ I, where X is one block. With an
/// operator Q = V†V for each value of the key, it is the sum of S(V·R·V†) over them, less the same for their total, in nats.
/// That is a relative entropy, and so is convex in X (Winick, Lütkenhaus and Coles, arXiv 1710.05511).
/// </summary>
internal sealed class EntropyTerm
{
    // Shares of the largest eigenvalue, or of the trace, that are only rounding.
    private const double Negligible = 4e-15, MostDefect = 1e-12;

    // The V of each value, stacked, is this isometry times the total's V. These are its rows for each value.
    private readonly ComplexMatrix[] shares;

    /// <param name="late">The side of the I: what she receives after her last move.</param>
    public EntropyTerm(int block, int late, IReadOnlyList<ComplexMatrix> operators, WorkMeter meter)
    {
        (Block, Late) = (block, late);
        var side = operators[0].Rows;
        meter.Add(30 * Math.Pow(side, 3) * operators.Count);
        Keys = [.. operators.Select(each => Root(each, meter.Budget)).Where(root => root.Rows > 0)];
        var rows = Keys.SelectMany(root => Enumerable.Range(0, root.Rows).Select(row => (root, row))).ToList();
        var stacked = ComplexMatrix.Of(rows.Count, side, (i, j) => rows[i].root[rows[i].row, j]);
        var isometry = rows.Count <= side ? ComplexMatrix.Identity(rows.Count) : Orthonormalised(stacked);
        Total = isometry.Adjoint() * stacked;
        var first = 0;
        shares = [.. Keys.Select(root =>
        {
            var offset = (first += root.Rows) - root.Rows;
            return ComplexMatrix.Of(root.Rows, isometry.Columns, (i, j) => isometry[offset + i, j]);
        })];
        IsFactored = IsIsometry(isometry) && (isometry * Total).Add(-1, stacked).Norm <= MostDefect * stacked.Norm;
    }

    public int Block { get; }

    public int Late { get; }

    /// <summary>The V of each value.</summary>
    public ImmutableArray<ComplexMatrix> Keys { get; }

    /// <summary>A V of the total.</summary>
    public ComplexMatrix Total { get; }

    private bool IsFactored { get; }

    /// <summary>
    /// The columns of a V for each basis state of what comes late, so that V·R·V† is the sum of V·X·V† over these.
    /// </summary>
    public ComplexMatrix[] Slices(ComplexMatrix root) => [.. Enumerable.Range(0, Late).Select(state =>
        ComplexMatrix.Of(root.Rows, root.Columns / Late, (i, j) => root[i, (j * Late) + state]))];

    /// <summary>
    /// A matrix G such that the term is at least tr(GX) for every X ≥ 0, with near equality at this one. Forgetting coherence
    /// lowers a relative entropy, so for any state σ the term is at least tr ρ(log σ - log of σ's diagonal blocks). And the
    /// logarithm is monotone, so a block may be raised by all that rounding has done to it.
    /// </summary>
    public ComplexMatrix Tangent(ComplexMatrix x, Budget budget)
    {
        var state = Total * new ComplexMatrix(Total.Columns, Total.Columns).AddWidened(1, x) * Total.Adjoint();
        // The term is never negative, so 0 is always safe.
        var none = new ComplexMatrix(x.Rows, x.Rows);
        if (!(state.Trace > 1e-200) || !IsFactored)
            return none;
        var found = Spectrum.Of(state.Times(1 / state.Trace).Symmetrise(), budget);
        var whole = found with { Values = [.. found.Values.Select(value => Math.Max(value, 0) + Negligible)] };
        if (!IsIsometry(whole.Vectors))
            return none;
        var (sigma, gradient) = (whole.Map(value => value), Total.Adjoint() * whole.Map(Math.Log) * Total);
        foreach (var (share, root) in shares.Zip(Keys))
        {
            var block = (share * sigma * share.Adjoint()).Symmetrise();
            var part = Spectrum.Of(block, budget);
            if (!IsIsometry(part.Vectors))
                return none;
            var raise = Negligible + part.Map(value => Math.Max(value, 0)).Add(-1, block).Norm;
            gradient.Add(-1, root.Adjoint() * part.Map(value => Math.Log(Math.Max(value, 0) + raise)) * root);
        }
        return none.AddTraced(1, gradient).Symmetrise();
    }

    private static bool IsIsometry(ComplexMatrix matrix) => (matrix.Adjoint() * matrix).Shift(-1).Norm <= MostDefect;

    private static ComplexMatrix Root(ComplexMatrix positive, Budget budget)
    {
        var (values, vectors) = Spectrum.Of(positive, budget);
        var floor = Negligible * values.Max();
        int[] kept = [.. Enumerable.Range(0, values.Length).Where(index => values[index] > floor)];
        return ComplexMatrix.Of(
            kept.Length, positive.Rows, (i, j) => Complex.Conjugate(vectors[j, kept[i]]) * Math.Sqrt(values[kept[i]]));
    }

    private static ComplexMatrix Orthonormalised(ComplexMatrix tall)
    {
        var norm = tall.Norm;
        var q = Matrix<Complex>.Build.Dense(tall.Rows, tall.Columns, (i, j) => tall[i, j] / norm).QR().Q;
        return ComplexMatrix.Of(tall.Rows, tall.Columns, (i, j) => tall.Imaginary is null ? q[i, j].Real : q[i, j]);
    }
}
