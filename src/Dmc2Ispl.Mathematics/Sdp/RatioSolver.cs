using Dmc2Ispl.Core.Resources;

namespace Dmc2Ispl.Mathematics.Sdp;

/// <summary>
/// The supremum of tr(NX) / tr((N + M)X) over a cone, for positive semidefinite N and M. Fixing the denominator at 1 makes that a
/// linear program (Charnes and Cooper), but one without bounds if some X of the cone has the denominator 0. Any amount of such an
/// X may be added, so the directions that it fills are free, and are projected away first.
/// </summary>
internal sealed class RatioSolver(WorkMeter meter)
{
    private const double Negligible = 1e-9, Visible = 1e-11;

    private static readonly ValueBounds Unknown = new(0, 1);

    private readonly BlockSolver solver = new(meter);

    /// <summary>Null if the denominator is 0 on the whole cone.</summary>
    /// <param name="zeros">The cone is the X ≥ 0 at which these are 0.</param>
    public ValueBounds? Supremum(ImmutableArray<LinearForm> zeros, ComplexMatrix[] wins, ComplexMatrix[] losses)
    {
        if (Supports(wins, losses).Any(HidesDirection))
            return Unknown;
        while (wins.Concat(losses).Any(block => block.Trace > 0))
        {
            var slice = Slice(zeros, wins);
            var support = LinearForm.Of(Supports(wins, losses));
            var (idle, isEmpty) = solver.Interior(new(slice with { Equations = slice.Equations.Add(new(support, 0)) }, meter));
            if (isEmpty)
                return Bounded(zeros, wins, losses);
            if (idle is null)
                return Unknown;
            ComplexMatrix[] rest = [.. wins.Select((_, block) => Complement(idle.Face.Basis(block)))];
            zeros = Projected(zeros, slice, rest, idle.Face.Noise);
            wins = [.. wins.Zip(rest, Within)];
            losses = [.. losses.Zip(rest, Within)];
        }
        return null;
    }

    /// <summary>
    /// Whether terms with so small a share of their matrices may fill a direction that counts as free. The supremum may then be
    /// larger than the one found.
    /// </summary>
    public bool MayOverlook(double share, ComplexMatrix[] wins, ComplexMatrix[] losses) =>
        share < Visible && Supports(wins, losses).Any(support => support.Trace > 0 && Rank(support, Visible) < support.Rows);

    private int Rank(ComplexMatrix matrix, double least)
    {
        meter.Add(30 * Math.Pow(matrix.Rows, 3));
        return Spectrum.Of(matrix, meter.Budget).Values.Count(value => value > least);
    }

    // Only the supports matter in these, so a rare event counts as much as a common one.
    private static ComplexMatrix[] Supports(ComplexMatrix[] wins, ComplexMatrix[] losses) =>
        [.. wins.Zip(losses, (win, loss) => Normalised(win).Add(1, Normalised(loss)))];

    private static ComplexMatrix Normalised(ComplexMatrix block) => block.Times(block.Trace > 0 ? 1 / block.Trace : 0);

    private static ComplexMatrix Within(ComplexMatrix block, ComplexMatrix basis) =>
        (basis.Adjoint() * block * basis).Symmetrise();

    // The points of the cone with the trace 1.
    private static BlockProgram Slice(ImmutableArray<LinearForm> zeros, ComplexMatrix[] shapes) => new(
        [.. shapes.Select(block => new ProgramBlock(block.Rows, 1))],
        [
            .. zeros.Select(form => new LinearEquation(form, 0)),
            new(LinearForm.Of([.. shapes.Select(block => ComplexMatrix.Identity(block.Rows))]), 1),
        ]);

    // Whether an eigenvalue is too small to be told from 0 below, though scaling the diagonal to 1 shows that it is not.
    private bool HidesDirection(ComplexMatrix support)
    {
        double[] diagonal = [.. Enumerable.Range(0, support.Rows).Select(i => support[i, i].Real)];
        if (!diagonal.Any(entry => entry is > 0 and < Negligible))
            return false;
        var scale = new ComplexMatrix(support.Rows, support.Rows);
        foreach (var (i, entry) in diagonal.Index().Where(each => each.Item > 0))
            scale[i, i] = 1 / Math.Sqrt(entry);
        return Rank(Within(support, scale), Negligible) > Rank(support, Visible);
    }

    private ComplexMatrix Complement(ComplexMatrix basis)
    {
        meter.Add(30 * Math.Pow(basis.Rows, 3));
        var spectrum = Spectrum.Of((basis * basis.Adjoint()).Symmetrise(), meter.Budget);
        var half = spectrum.Values.DefaultIfEmpty().Max() / 2;
        return spectrum.Span(value => value <= half);
    }

    // The combinations of the equations that say nothing about the free directions.
    private ImmutableArray<LinearForm> Projected(
        ImmutableArray<LinearForm> zeros, BlockProgram slice, ComplexMatrix[] rest, double noise)
    {
        LinearForm[] units = [.. zeros.Select(form => form.Times(1 / form.Norm))];
        meter.RequireSize(((double)units.Length * units.Length)
            + (3 * units.SelectMany(form => form.Parts).Sum(part => Math.Pow(rest[part.Block].Rows, 2))));
        meter.Add(Math.Pow(units.Length, 3));
        ComplexMatrix[] projectors = [.. rest.Select(basis => basis * basis.Adjoint())];
        var outside = units.Select(form => new LinearEquation(LinearForm.Of(form.Parts.Select(Outside)), 0));
        var whole = slice with { Equations = [.. units.Select(form => new LinearEquation(form, 0))] };
        List<LinearForm> found = [];
        foreach (var shares in new IndependentEquations(
            slice with { Equations = [.. outside] }, noise, meter.Budget).Dependencies())
        {
            meter.Add(rest.Sum(basis => 100 + (2 * Math.Pow(basis.Rows, 3))));
            var largest = shares.Max(Math.Abs);
            var sum = whole.Combination(
                [.. shares.Select(share => Math.Abs(share) > 100 * noise * largest ? share / largest : 0)]);
            var form = LinearForm.Of(LinearForm.Of([.. sum.Zip(rest, Within)]).Parts
                .Where(part => part.Entries.Any(entry => entry.Value.Magnitude > Math.Max(Negligible, 100 * noise))));
            if (!form.Parts.IsEmpty)
                found.Add(form);
        }
        return [.. found];

        SparseBlock Outside(SparseBlock part)
        {
            var (projector, side) = (projectors[part.Block], rest[part.Block].Rows);
            meter.Add(2 * Math.Pow(side, 3));
            var matrix = part.Between(projector, projector).Symmetrise();
            foreach (var (row, column, value) in part.Entries)
                matrix[row, column] -= value;
            return SparseBlock.Of(part.Block, matrix);
        }
    }

    // A block that no equation mentions is a ratio by itself, and may be scaled so that its denominator is the identity.
    private ValueBounds? Bounded(ImmutableArray<LinearForm> zeros, ComplexMatrix[] wins, ComplexMatrix[] losses)
    {
        HashSet<int> tied = [.. zeros.SelectMany(form => form.Parts).Select(part => part.Block)];
        var totals = BlockDiagonal.Moved(wins, 1, losses);
        var largest = tied.Select(block => totals[block].Trace).DefaultIfEmpty().Max();
        ComplexMatrix[] scales = [.. totals.Select((total, block) => tied.Contains(block)
            ? ComplexMatrix.Identity(total.Rows, largest > 0 ? 1 / Math.Sqrt(largest) : 1)
            : Spectrum.Of(total, meter.Budget).Map(value => 1 / Math.Sqrt(Math.Max(value, Negligible * total.Trace))))];
        var (numerator, denominator) =
            (LinearForm.Of([.. wins.Zip(scales, Within)]), LinearForm.Of([.. totals.Zip(scales, Within)]));

        var slice = Slice(zeros, wins);
        var least = solver.Maximise(slice, denominator.Times(-1));
        if (least.IsInfeasible)
            return null;
        if (!(least.Upper < 0))
            return Unknown;
        var program = new BlockProgram(
            [.. slice.Blocks.Select(block => block with { MostTrace = -1 / least.Upper })],
            slice.Equations.SetItem(zeros.Length, new(denominator, 1)));
        var best = solver.Maximise(program, numerator);
        if (best.IsInfeasible)
            return Unknown;
        // Where the denominator is tiny, the point meets that equation only roughly, but its own ratio is still one to be had.
        var reached = best.Point is { } point && denominator.At(point) is > 0 and var total
            ? Math.Min(best.Reached, numerator.At(point) / total)
            : 0;
        return (best with { Reached = Math.Min(reached, 1) }).Bounds.Meet(Unknown);
    }
}
