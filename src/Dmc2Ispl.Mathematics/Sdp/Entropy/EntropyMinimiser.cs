using Dmc2Ispl.Core.Resources;

namespace Dmc2Ispl.Mathematics.Sdp.Entropy;

/// <summary>
/// Minimises a sum of <see cref="EntropyTerm"/>s over a program's feasible set, by Newton's method with the barrier -μ·log det X
/// on the face that has an interior. The lower bound trusts none of that: it is what <see cref="DualBound"/> proves about the
/// terms' tangents.
/// </summary>
internal sealed class EntropyMinimiser
{
    private const double Aim = 2e-8, Enough = 1e-6, LeastBarrier = 2e-11, Shrink = 0.1, MostResidual = 1e-8;
    private const double LeastPivot = 1e-10;
    private const int MostCorrections = 15, MostHalvings = 20, Refinements = 3;

    // Room for the rounding in the tangents, whose logarithms reach about 35.
    private const double Rounding = 1e-10;

    private readonly WorkMeter meter;
    private readonly Face face;
    private readonly BlockProgram program;
    private readonly IReadOnlyList<EntropyTerm> terms;
    private readonly BlockEntropy[] blocks;
    private readonly ILookup<int, (int Equation, SparseBlock Part)> users;
    private readonly double[] multipliers;
    private ComplexMatrix[] factors;

    public EntropyMinimiser(RelativeInterior start, IReadOnlyList<EntropyTerm> terms, WorkMeter meter)
    {
        (this.meter, this.terms, face, program) = (meter, terms, start.Face, start.Face.Independent.Program);
        var isReal = face.Stated.Equations.All(each => each.Form.IsReal) && terms.All(term => term.Total.Imaginary is null);
        var byBlock = terms.ToLookup(term => term.Block);
        blocks = [.. program.Blocks.Select((_, block) => new BlockEntropy(byBlock[block], face.Basis(block), isReal, meter))];
        users = program.Equations.SelectMany((equation, index) => equation.Form.Parts.Select(part => (index, part)))
            .ToLookup(each => each.part.Block);
        multipliers = new double[program.Equations.Length];
        factors = [.. start.Point.Select(block => Spectrum.Root(block, meter.Budget))];
    }

    private ComplexMatrix[] Point => [.. factors.Select(factor => (factor * factor.Adjoint()).Symmetrise())];

    /// <summary>In nats. The upper bound is the value at a point that meets the equations to rounding.</summary>
    public (ValueBounds Bounds, ComplexMatrix[]? Point) Minimum()
    {
        var count = (double)multipliers.Length;
        meter.RequireSize((count * count) + blocks.Select((block, i) => block.Size + ((double)Unknowns(i) * RowLength(i))).Sum());
        var perStep = (Math.Pow(count, 3) / 6)
            + blocks.Select((block, i) => block.Work + ((double)Unknowns(i) * users[i].Count() * RowLength(i))).Sum();
        meter.Expect(10 * perStep);

        var order = Math.Max(1, program.Blocks.Sum(block => block.Side));
        var (bounds, solver) = (new ValueBounds(0, double.PositiveInfinity), new BlockSolver(meter));
        for (double barrier = Shrink / order, before = barrier; ; before = barrier, barrier *= Shrink)
        {
            var isLate = order * barrier <= 10 * Enough || barrier * Shrink < LeastBarrier;
            // With the last barrier in the Hessian, the first step follows the central path instead of overshooting it.
            for (var steps = 0; steps < MostCorrections; steps++)
            {
                meter.Add(perStep);
                if (!(Step(barrier, steps == 0 ? before : barrier) > (isLate ? 0.01 : 0.5)) && (steps > 0 || !isLate))
                    break;
            }
            if (!isLate)
                continue;
            var tangent = NegatedTangent();
            var better = bounds.Meet(new(-solver.Prove(face, tangent, multipliers) - Rounding, Reached()));
            var isLast = better.Gap <= Aim || barrier * Shrink < LeastBarrier || better.Gap > 0.7 * bounds.Gap;
            if (isLast && better.Gap > Enough)
                better = better.Meet(new(-solver.Maximise(face, tangent).Upper - Rounding, double.PositiveInfinity));
            if (isLast)
                return (better with { Upper = Math.Max(better.Lower, better.Upper) }, face.Widen(Point));
            bounds = better;
        }
    }

    private double Value(ComplexMatrix[] at) => blocks.Select((block, i) => block.Value(at[i])).Sum();

    private double Reached() => face.Program.Residuals(Point).All(residual => Math.Abs(residual) <= MostResidual)
        ? Value(factors) + Rounding + (2 * Math.Abs(DenseKernels.Dot(program.Residuals(Point), multipliers)))
        : double.PositiveInfinity;

    private LinearForm NegatedTangent()
    {
        var (x, sum) = (face.Widen(Point), face.Stated.Zeros());
        foreach (var term in terms)
        {
            meter.Add(40 * Math.Pow(term.Total.Columns, 3) * term.Keys.Length);
            sum[term.Block].Add(-1, term.Tangent(x[term.Block], meter.Budget));
        }
        return LinearForm.Of(sum);
    }

    // Takes one damped step, and gives the square of Newton's decrement in units of the barrier.
    private double Step(double barrier, double curvature)
    {
        var count = multipliers.Length;
        double[][] systems = [.. blocks.Select((_, block) => Eliminated(block, barrier, curvature))];
        var factor = SchurFactor(systems);

        // The direction in each block, times U. Each round changes the multipliers so that it meets the equations better.
        double[][] scaled = [.. blocks.Select((_, block) => new double[Unknowns(block)])];
        var (residuals, change) = (program.Residuals(Point), new double[count]);
        for (var round = 0; round <= Refinements; round++)
        {
            double[] excess = [.. residuals.Select(residual => -residual)];
            foreach (var (block, system) in systems.Index())
            {
                double[] weights = [.. users[block].Select(user => change[user.Equation]), round == 0 ? 1 : 0];
                var sums = new double[weights.Length];
                for (var i = 0; i < scaled[block].Length; i++)
                {
                    var carried = system.AsSpan((i * RowLength(block)) + scaled[block].Length, weights.Length);
                    scaled[block][i] -= DenseKernels.Dot(weights, carried);
                    DenseKernels.Add(sums, scaled[block][i], carried);
                }
                foreach (var ((equation, _), sum) in users[block].Zip(sums))
                    excess[equation] += sum;
            }
            DenseKernels.Add(multipliers, 1, change);
            change = DenseKernels.Solve(factor, count, excess);
            if (!change.All(double.IsFinite))
                return 0;
        }
        var decrement = scaled.Sum(vector => DenseKernels.Dot(vector, vector));
        Spectrum[] directions = [.. blocks.Select((block, i) => Spectrum.Of(
            block.Coordinates.Matrix(DenseKernels.SubstituteBack(systems[i], RowLength(i), scaled[i])), meter.Budget))];
        return Advance(directions, barrier, isClose: decrement < 0.1 * barrier) ? decrement / barrier : 0;
    }

    private int Unknowns(int block) => blocks[block].Coordinates.Basis.Length;

    private int RowLength(int block) => Unknowns(block) + users[block].Count() + 1;

    // Factors the block's Hessian as UᵀU, with its equations and its gradient carried along as further columns. The gradient
    // includes the multipliers so far, which leaves little to cancel.
    private double[] Eliminated(int block, double barrier, double curvature)
    {
        var (coordinates, factor) = (blocks[block].Coordinates, factors[block]);
        var (unknowns, length) = (Unknowns(block), RowLength(block));
        var system = new double[unknowns * length];
        var gradient = coordinates.Of(blocks[block].Derivatives(factor, system, length).Shift(-barrier));
        var adjoint = factor.Adjoint();
        foreach (var (index, (equation, part)) in users[block].Index())
        {
            meter.Budget.Tick();
            var column = coordinates.Of(part.Between(adjoint, factor));
            DenseKernels.Add(gradient, multipliers[equation], column);
            for (var i = 0; i < unknowns; i++)
                system[(i * length) + unknowns + index] = column[i];
        }
        for (var i = 0; i < unknowns; i++)
        {
            system[(i * length) + i] += curvature;
            system[(i * length) + length - 1] = gradient[i];
        }
        DenseKernels.Eliminate(system, unknowns, length, unknowns, skipsLostPivots: true, meter.Budget.Cancellation);
        return system;
    }

    // The system for the multipliers is the Gram matrix of the equations' carried columns.
    private double[] SchurFactor(double[][] systems)
    {
        var count = multipliers.Length;
        var schur = new double[count * count];
        foreach (var (block, system) in systems.Index().Where(each => each.Item.Length > 0))
        {
            var (own, length) = (users[block].ToArray(), RowLength(block));
            var products = new double[own.Length * own.Length];
            var columns = system.AsSpan(Unknowns(block));
            DenseKernels.AddProduct(
                products, own.Length, 1, columns, 1, length, columns, length, (own.Length, Unknowns(block), own.Length));
            for (var a = 0; a < own.Length; a++)
            {
                for (var b = a; b < own.Length; b++)
                    schur[(own[a].Equation * count) + own[b].Equation] += products[(a * own.Length) + b];
            }
        }
        double[] diagonal = [.. Enumerable.Range(0, count).Select(i => schur[(i * count) + i])];
        DenseKernels.Eliminate(schur, count, count, count, skipsLostPivots: true, meter.Budget.Cancellation);
        var width = blocks.Select((_, block) => Unknowns(block)).Sum();
        return !GramFactor.IsAffordable(count, width) || diagonal.Index().All(each =>
            schur[each.Index * (count + 1)] is var pivot && double.IsFinite(pivot) && pivot * pivot > LeastPivot * each.Item)
            ? schur
            : GramFactor.Of(Rows(systems, width), meter);
    }

    private double[][] Rows(double[][] systems, int width)
    {
        double[][] rows = [.. multipliers.Select(_ => new double[width])];
        for (int block = 0, start = 0; block < blocks.Length; start += Unknowns(block++))
        {
            var (unknowns, length) = (Unknowns(block), RowLength(block));
            foreach (var (index, (equation, _)) in users[block].Index())
            {
                for (var i = 0; i < unknowns; i++)
                    rows[equation][start + i] = systems[block][(i * length) + unknowns + index];
            }
        }
        return rows;
    }

    private bool Advance(Spectrum[] directions, double barrier, bool isClose)
    {
        double[] rates = [.. directions.SelectMany(each => each.Values)];
        var (length, before) = (Math.Min(1, 0.95 / Math.Max(1e-9, -rates.DefaultIfEmpty().Min())), Merit(factors));
        for (var halvings = 0; halvings < MostHalvings; halvings++, length /= 2)
        {
            ComplexMatrix[] moved =
                [.. factors.Zip(directions, (l, along) => l * along.Map(rate => Math.Sqrt(1 + (length * rate))))];
            if (isClose || Merit(moved) - (barrier * rates.Sum(rate => Math.Log(1 + (length * rate)))) <= before + 1e-14)
            {
                factors = moved;
                return true;
            }
        }
        return false;

        // The Lagrangian, so that a step which mends the equations is not held against it.
        double Merit(ComplexMatrix[] at) =>
            Value(at) - DenseKernels.Dot(multipliers, program.Residuals([.. at.Select(factor => factor * factor.Adjoint())]));
    }
}
