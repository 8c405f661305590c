using Dmc2Ispl.Core.Resources;

namespace Dmc2Ispl.Mathematics.Sdp;

/// <summary>
/// A program whose blocks are confined to subspaces that hold all feasible points: X = V·X'·V†. A combination of the equations
/// whose matrix is positive semidefinite, and whose right side is 0, <i>exposes</i> such a face: X must lie in its kernel
/// (the facial reduction of Borwein and Wolkowicz). All faces of a program have the same equations, with the same multipliers.
/// </summary>
internal sealed class Face
{
    private const double RoundingOfData = 1e-15, ClearOfNoise = 1000;

    // An exposing matrix's eigenvalues under this share of the largest are left for a later round.
    private const double ClearlyPositive = 1e-4;

    private readonly WorkMeter meter;
    private readonly Face? wider;
    private readonly double[]? exposing;

    // Within the wider face. Null for a block that is as it was.
    private readonly ComplexMatrix?[] bases;

    // In the whole cone: what each block and each equation was divided by.
    private readonly double[] blockScales = [], equationScales = [];

    /// <summary>The whole cone, scaled so that each block's eigenvalues and each equation's norm are about 1.</summary>
    public Face(BlockProgram stated, WorkMeter meter)
    {
        (Stated, this.meter, Noise) = (stated, meter, RoundingOfData);
        Evident = this;
        bases = new ComplexMatrix?[stated.Blocks.Length];
        blockScales = [.. stated.Blocks.Select(block => block.MostTrace / Math.Max(1, block.Side))];
        LinearEquation[] scaled = [.. stated.Equations.Select(equation => equation with { Form = Restrict(equation.Form) })];
        equationScales = [.. scaled.Select(each => each.Form.Norm is > 0 and var norm ? norm : each.Value == 0 ? 1 : each.Value)];
        Program = new(
            [.. stated.Blocks.Select(block => block with { MostTrace = block.Side })],
            [.. scaled.Select((equation, i) => equation.Times(1 / equationScales[i]))]);
    }

    private Face(Face wider, double[] exposing, ComplexMatrix?[] bases, double noise, bool isEvident)
    {
        Evident = isEvident && wider.Evident == wider ? this : wider.Evident;
        (Stated, meter, Noise) = (wider.Stated, wider.meter, noise);
        (this.wider, this.exposing, this.bases) = (wider, exposing, bases);
        meter.RequireSize(3 * wider.Program.Equations.SelectMany(equation => equation.Form.Parts)
            .Sum(part => bases[part.Block] is { } basis ? Math.Pow(basis.Columns, 2) : part.Entries.Length));
        Program = new(
            [.. wider.Program.Blocks.Select((block, i) => block with { Side = bases[i]?.Columns ?? block.Side })],
            [.. wider.Program.Equations.Select(equation => equation with { Form = Compress(equation.Form) })]);
    }

    public BlockProgram Stated { get; }

    /// <summary>The face that is the whole cone.</summary>
    public Face Whole => wider?.Whole ?? this;

    /// <summary>The last face on the way here that single equations exposed, with no solver's help.</summary>
    public Face Evident { get; }

    /// <summary>The program for X'.</summary>
    public BlockProgram Program { get; }

    /// <summary>The error in the matrices of its equations, which had the norm 1 in the whole cone.</summary>
    public double Noise { get; }

    public IndependentEquations Independent => field ??= FindIndependent();

    /// <summary>A form of X, as one of X'.</summary>
    public LinearForm Restrict(LinearForm form) => wider is null
        ? LinearForm.Of(form.Parts.Select(part => part.Times(blockScales[part.Block])))
        : Compress(wider.Restrict(form));

    /// <summary>The V of a block. Its columns are orthogonal, and all of one length.</summary>
    public ComplexMatrix Basis(int block) =>
        wider is null ? ComplexMatrix.Identity(Stated.Blocks[block].Side, Math.Sqrt(blockScales[block]))
        : bases[block] is { } basis ? wider.Basis(block) * basis
        : wider.Basis(block);

    /// <summary>The X of an X'.</summary>
    public ComplexMatrix[] Widen(ComplexMatrix[] point) => wider is null
        ? [.. point.Select((block, i) => block.Times(blockScales[i]))]
        : wider.Widen([.. point.Select((block, i) => bases[i] is { } v ? (v * block * v.Adjoint()).Symmetrise() : block)]);

    /// <summary>The face that is left when no single equation exposes a smaller one, as one that says "never" does.</summary>
    public Face WithoutEvidentZeros()
    {
        var face = this;
        while (face.Exposed([.. face.Program.Equations.Select(face.ExposingMultiplier)], 0) is { } smaller)
            face = smaller;
        return face;
    }

    /// <summary>The face that these multipliers expose; null if it is no smaller.</summary>
    /// <param name="error">That of their matrix.</param>
    public Face? Exposed(double[] multipliers, double error)
    {
        if (multipliers.All(each => each == 0))
            return null;
        var spectra = Program.Combination(multipliers).Select(SpectrumOf).ToList();
        var largest = spectra.SelectMany(each => each.Values).DefaultIfEmpty().Max();
        if (!(largest > 0))
            return null;
        var cut = ClearlyPositive * largest;
        var least = spectra.SelectMany(each => each.Values).Where(value => value > cut).Min();
        return new(
            this,
            [.. multipliers.Select(each => each / largest)],
            [.. spectra.Select(each => each.Values.Any(value => value > cut) ? each.Span(value => value <= cut) : null)],
            Noise + error + (DualityCertificate.Epsilon * largest / least),
            isEvident: error == 0);
    }

    /// <summary>
    /// Multipliers for a wider face that prove nearly what these do for this one. Adding enough of the exposing ones outweighs
    /// what lies outside, at no cost but rounding. Each step that needs a large amount costs half the digits.
    /// </summary>
    /// <param name="objective">A form of X, whose size on the face is about 1.</param>
    public double[] Lift(double[] multipliers, LinearForm objective, Face target)
    {
        if (this == target)
            return multipliers;
        // Those that a solver found vanish on this face only to its accuracy, which a large amount would magnify.
        var exposer = Evident == this ? exposing! : Independent.Cancelling(exposing!);
        var (form, goal) = (wider!.Restrict(objective), Program.DualValue(multipliers) + 1e-10);
        var (best, least) = (multipliers, double.PositiveInfinity);
        for (var amount = 1.0 / 16; amount < 1e11 && least > goal; amount *= 4)
        {
            meter.Add(wider.Program.Blocks.Sum(block => 30 * Math.Pow(block.Side, 3)));
            double[] trial = [.. multipliers.Zip(exposer, (own, added) => own + (amount * added))];
            var bound = DualBound.Of(wider.Program, form, trial, meter.Budget, wider.wider is null ? 0 : wider.Evident.Noise);
            if (bound < least)
                (best, least) = (trial, bound);
            else if (amount > 1e4)
                break;
        }
        return wider.Lift(best, objective, target);
    }

    /// <summary>Multipliers of the whole cone's scaled equations, as ones of the stated program.</summary>
    public double[] Unscaled(double[] multipliers) => [.. multipliers.Zip(Whole.equationScales, (each, scale) => each / scale)];

    private IndependentEquations FindIndependent()
    {
        var count = (double)Program.Equations.Length;
        meter.RequireSize(count * Math.Min(count, Program.Blocks.Sum(block => Math.Pow(block.Side, 2))));
        var found = new IndependentEquations(Program, Noise, meter.Budget);
        meter.Add(count * Math.Pow(found.Program.Equations.Length, 2) / 2);
        return found;
    }

    private Spectrum SpectrumOf(ComplexMatrix matrix)
    {
        meter.Add(30 * Math.Pow(matrix.Rows, 3));
        return Spectrum.Of(matrix, meter.Budget);
    }

    private LinearForm Compress(LinearForm form) => LinearForm.Of(form.Parts.Select(part =>
    {
        if (bases[part.Block] is not { } basis)
            return part;
        meter.Add((double)part.Rows.Length * basis.Rows * basis.Columns);
        return SparseBlock.Of(part.Block, part.Between(basis.Adjoint(), basis).Symmetrise());
    }));

    // Makes the equation's matrix positive semidefinite with the norm 1, if its right side is 0 and a multiplier can.
    private double ExposingMultiplier(LinearEquation equation)
    {
        meter.Budget.Tick();
        if (equation.Value != 0 || equation.Form.Norm is var norm && norm < ClearOfNoise * Noise)
            return 0;
        var trace = equation.Form.Parts.SelectMany(part => part.Entries).Where(entry => entry.Row == entry.Column)
            .Sum(entry => entry.Value.Real);
        // No semidefinite matrix has a trace below its norm.
        return Math.Abs(trace) > 0.99 * norm && equation.Form.Parts.All(IsSemidefinite) ? Math.Sign(trace) / norm : 0;

        bool IsSemidefinite(SparseBlock part)
        {
            var matrix = ComplexMatrix.Identity(part.Rows.Length, 10 * Noise);
            foreach (var (row, column, value) in part.Entries)
                matrix[Array.BinarySearch(part.Rows, row), Array.BinarySearch(part.Rows, column)] += value * Math.Sign(trace);
            return matrix.IsPositive(meter.Budget.Cancellation);
        }
    }
}
