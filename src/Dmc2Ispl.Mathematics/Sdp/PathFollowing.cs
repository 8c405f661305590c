using Dmc2Ispl.Core.Resources;
using static Dmc2Ispl.Mathematics.Sdp.BlockDiagonal;

namespace Dmc2Ispl.Mathematics.Sdp;

/// <summary>A point X, and multipliers y with their slack Z, which is to become Σ yA - C.</summary>
internal sealed record PathPoint(ComplexMatrix[] X, double[] Y, ComplexMatrix[] Z);

/// <summary>
/// Maximises tr(CX) under independent equations, all of about the size 1, from a start that need not meet them. It is the
/// primal-dual method of Helmberg, Kojima and Monteiro with Mehrotra's corrector, as <see cref="InteriorPoint"/> is for games,
/// but with one dense system for all equations. Nothing here is trusted: <see cref="DualBound"/> says what a solution proves.
/// </summary>
internal sealed class PathFollowing(BlockProgram program, LinearForm objective, WorkMeter meter)
{
    private const int MostSteps = 100, Patience = 5, Refinements = 6;
    private const double Stiffening = 2e-15, Start = 10;

    private readonly SchurComplement schur = new(program);
    private readonly bool isReal = objective.IsReal && program.Equations.All(each => each.Form.IsReal);
    private readonly int order = program.Blocks.Sum(block => block.Side);

    // Set once the Schur complement has lost too many digits for a step to meet the equations.
    private bool isDelicate;

    // Gives the dY, with its dZ and X·dZ·W, for which the equations' left sides at the last are as asked.
    private delegate PathPoint Corrector(double[] missing);

    private Budget Budget => meter.Budget;

    private int Parts => isReal ? 1 : 2;

    /// <summary>The point with the least <see cref="Error"/> on the way.</summary>
    /// <param name="isEnough">Stops it early.</param>
    public PathPoint Solve(double aim, Func<PathPoint, bool>? isEnough = null)
    {
        var count = program.Equations.Length;
        meter.RequireSize((2.0 * count * count) + program.Blocks.Sum(block => (isReal ? 12.0 : 24.0) * block.Side * block.Side));
        var perStep = (Math.Pow(count, 3) / 6)
            + ((isReal ? 1 : 4) * (schur.Work + program.Blocks.Sum(block => 20 * Math.Pow(block.Side, 3))));
        meter.Expect(2 * Patience * perStep);

        var point = new PathPoint(Identities(Start), new double[count], Identities(Start));
        var (best, least) = (point, double.PositiveInfinity);
        for (int steps = 0, idle = 0; steps < MostSteps && idle < Patience && least > aim && order > 0; steps++)
        {
            var progress = FormattableString.Invariant($"iteration {steps + 1}, gap {Math.Min(least, 1):0e0}");
            Budget.Progress = () => progress;
            meter.Add(perStep);
            if (Step(point, onlyCentres: false) is not { } next)
                break;
            point = next;
            if (isEnough?.Invoke(point) == true)
                return point;
            var error = Error(point);
            idle = error < 0.9 * least || (least > 1e-3 && steps < MostSteps / 2) ? 0 : idle + 1;
            if (error < least)
                (best, least) = (point, error);
        }
        return best;
    }

    /// <summary>
    /// On the central path, X and Z have the eigenvectors of their limits to within the gap; beside it, only to within its root.
    /// </summary>
    public PathPoint Centred(PathPoint point)
    {
        for (var i = 0; i < Refinements && Step(point, onlyCentres: true) is { } next && Error(next) < 4 * Error(point); i++)
            point = next;
        return point;
    }

    /// <summary>How far the point is from being feasible and best, in units of the objective.</summary>
    public double Error(PathPoint point)
    {
        var (primal, dual) = (program.Residuals(point.X), DualResidual(point));
        return Dot(point.X, point.Z) + Math.Abs(DenseKernels.Dot(primal, point.Y)) + Length(primal)
            + Math.Sqrt(order * Dot(dual, dual));
    }

    private static double Length(double[] vector) => Math.Sqrt(DenseKernels.Dot(vector, vector));

    private ComplexMatrix[] Identities(double factor) =>
        Each(block => ComplexMatrix.Identity(program.Blocks[block].Side, factor));

    private ComplexMatrix[] DualResidual(PathPoint point) =>
        Moved(objective.AddTo(program.Combination(point.Y), -1), -1, point.Z);

    private PathPoint? Step(PathPoint point, bool onlyCentres)
    {
        var (x, y, z) = point;
        var inverses = z.Select(each => each.Inverse(Budget.Cancellation)).ToArray();
        if (inverses.Contains(null))
            return null;
        ComplexMatrix[] w = inverses!;
        var correct = isDelicate ? ByRows(x, w) : BySchurComplement(x, w);
        var (gap, share) = (Dot(x, z), 0.9);
        var aim = Each(block => w[block].Times(gap / order).Add(-1, x[block]));
        if (!onlyCentres)
        {
            var guess = Direction(point, w, correct, Each(block => x[block].Times(-1)), rounds: 1);
            var (ahead, behind) = (Longest(x, guess.X, 1), Longest(z, guess.Z, 1));
            var (left, shorter) = (Dot(Moved(x, ahead, guess.X), Moved(z, behind, guess.Z)) / gap, Math.Min(ahead, behind));
            var centring = Math.Clamp(Math.Pow(left, Math.Max(1, 3 * shorter * shorter)), 1e-3, 1);
            share += 0.08 * shorter;
            aim = Each(block => w[block].Times(centring * gap / order).Add(-1, x[block])
                .Add(-1, (guess.X[block] * guess.Z[block] * w[block]).Symmetrise()));
        }
        var (dx, dy, dz) = Direction(point, w, correct, aim, Refinements);
        if (!isDelicate && Length(program.Residuals(Moved(x, 1, dx))) > Math.Max(1e-14, 1e-4 * gap / order)
            && GramFactor.IsAffordable(y.Length, Parts * x.Sum(block => (double)block.Real.Length)))
        {
            isDelicate = true;
            return Step(point, onlyCentres);
        }
        var (primal, dual) = (share * Longest(x, dx, 1 / share), share * Longest(z, dz, 1 / share));
        return Math.Max(primal, dual) > 1e-6 && double.IsFinite(Length(dy))
            ? new(Moved(x, primal, dx), [.. y.Zip(dy, (from, along) => from + (dual * along))], Moved(z, dual, dz))
            : null;
    }

    private Corrector BySchurComplement(ComplexMatrix[] x, ComplexMatrix[] w)
    {
        var (factor, count) = (schur.At(x, w, Budget), program.Equations.Length);
        for (var i = 0; i < count; i++)
            factor[(i * count) + i] *= 1 + Stiffening;
        DenseKernels.Eliminate(factor, count, count, count, skipsLostPivots: true, Budget.Cancellation);
        return missing =>
        {
            var dy = DenseKernels.Solve(factor, count, [.. missing]);
            var dz = program.Combination(dy);
            return new(Between(x, dz, w), dy, dz);
        };
    }

    // The Schur complement is the Gram matrix of the products √X·A·√W. Taking the change of X from their orthonormal basis,
    // and not from that of Z, keeps the rounding of Z from being multiplied by W.
    private Corrector ByRows(ComplexMatrix[] x, ComplexMatrix[] w)
    {
        var (left, right) = (Each(block => Spectrum.Root(x[block], Budget)), Each(block => Spectrum.Root(w[block], Budget)));
        var starts = new int[x.Length + 1];
        for (var block = 0; block < x.Length; block++)
            starts[block + 1] = starts[block] + (Parts * x[block].Real.Length);
        double[][] rows = [.. program.Equations.Select(equation => Row(equation.Form))];
        var factor = GramFactor.Of(rows, meter);
        return missing =>
        {
            var (shares, sum) = (DenseKernels.SubstituteForward(factor, rows.Length, [.. missing]), new double[starts[^1]]);
            // Backwards, and less what is there already, since rounding leaves the rows not quite orthogonal.
            for (var i = rows.Length - 1; i >= 0; i--)
                DenseKernels.Add(sum, shares[i] - DenseKernels.Dot(rows[i], sum), rows[i]);
            var dy = DenseKernels.SubstituteBack(factor, rows.Length, shares);
            return new(Between(left, Each(block => Unpacked(sum, block)), right), dy, program.Combination(dy));
        };

        double[] Row(LinearForm form)
        {
            var row = new double[starts[^1]];
            foreach (var part in form.Parts)
            {
                meter.Add((double)part.Rows.Length * x[part.Block].Real.Length);
                var product = part.Between(left[part.Block], right[part.Block]);
                product.Real.CopyTo(row, starts[part.Block]);
                product.Imaginary?.CopyTo(row, starts[part.Block] + product.Real.Length);
            }
            return row;
        }

        ComplexMatrix Unpacked(double[] row, int block)
        {
            var (side, at) = (x[block].Rows, starts[block]);
            return ComplexMatrix.Of(
                side, side, (i, j) => new(row[at + (i * side) + j], isReal ? 0 : row[at + ((side + i) * side) + j]));
        }
    }

    private ComplexMatrix[] Between(ComplexMatrix[] left, ComplexMatrix[] middle, ComplexMatrix[] right) =>
        Each(block => (left[block] * middle[block] * right[block]).Symmetrise());

    private double Longest(ComplexMatrix[] from, ComplexMatrix[] along, double length) =>
        LongestStep(from, along, length, Budget.Cancellation);

    // Solves dX = aim - X·dZ·W, with a full step meeting all equations. Later rounds make up for the factor's rounding.
    private PathPoint Direction(PathPoint point, ComplexMatrix[] w, Corrector correct, ComplexMatrix[] aim, int rounds)
    {
        // A residual that is only rounding is left alone, since W would magnify it.
        var residual = DualResidual(point);
        if (Dot(residual, residual) <= 1e-28 * (1 + Dot(point.Z, point.Z)))
            residual = program.Zeros();
        var found = new PathPoint(Moved(aim, -1, Between(point.X, residual, w)), new double[point.Y.Length], residual);
        var missing = program.Residuals(Moved(point.X, 1, found.X));
        for (var round = 0; round < rounds && (round == 0 || Length(missing) > 1e-15); round++)
        {
            var (dx, dy, dz) = correct(missing);
            var next = new PathPoint(Moved(found.X, 1, dx), [.. found.Y.Zip(dy, (a, b) => a - b)], Moved(found.Z, -1, dz));
            var still = program.Residuals(Moved(point.X, 1, next.X));
            if (round > 0 && !(Length(still) < Length(missing)))
                break;
            (found, missing) = (next, still);
        }
        return found;
    }

    private ComplexMatrix[] Each(Func<int, ComplexMatrix> make) => [.. program.Blocks.Select((block, index) =>
    {
        ComplexMatrix.Reserve(block.Side, Budget);
        return Interruptible.Run(block.Side, () => make(index), Budget.Cancellation);
    })];
}
