using Dmc2Ispl.Core.Resources;

namespace Dmc2Ispl.Mathematics.Sdp;

/// <summary>The least face that holds a program's feasible points, and one of them that is positive definite there.</summary>
internal sealed record RelativeInterior(Face Face, ComplexMatrix[] Point);

/// <summary>
/// Solves any <see cref="BlockProgram"/>. Without an interior point the dual optimum is not attained, and a solver loses half
/// its digits. So where a first try falls short, it finds the <see cref="Face"/> that has one, and solves there.
/// </summary>
internal sealed class BlockSolver(WorkMeter meter)
{
    // For an objective and equations of the norm 1.
    private const double Aim = 1e-11, Enough = 1e-8, MostResidual = 1e-8, WellLifted = 1e-6;

    // A feasible set whose points all have an eigenvalue under this counts as having no interior.
    private const double Thin = 1e-10;

    public BlockSolution Maximise(BlockProgram program, LinearForm objective)
    {
        var face = new Face(program, meter).WithoutEvidentZeros();
        if (IsContradictory(face))
            return BlockSolution.Infeasible;
        var first = Maximise(face, objective);
        if (first.Upper - first.Reached <= Enough * Math.Max(Math.Abs(first.Upper), face.Restrict(objective).Norm)
            && first.Point is not null)
        {
            return first;
        }
        var (interior, isEmpty) = Interior(face);
        if (isEmpty)
            return BlockSolution.Infeasible;
        if (interior is null || interior.Face == face)
            return first;
        var second = Maximise(interior.Face, objective);
        return (second.Point is null ? first : second) with { Upper = Math.Min(first.Upper, second.Upper) };
    }

    /// <summary>Solves on this face, but proves the bound for the program as it was stated.</summary>
    public BlockSolution Maximise(Face face, LinearForm objective)
    {
        var scale = face.Restrict(objective).Norm is > 0 and var norm ? Math.Max(norm, 1e-6 * Size(face.Stated, objective)) : 1;
        var scaled = objective.Times(1 / scale);
        var (program, form) = (face.Independent.Program, face.Restrict(scaled));
        var (x, y, _) = new PathFollowing(program, form, meter).Solve(Aim);
        var upper = scale * Prove(face, scaled, y);
        if (!Meets(face, x))
            return new(upper, double.NegativeInfinity, null);
        // Near a face the value grows as the root of a residual, which is twice what the multipliers say.
        var gain = 2 * Math.Abs(DenseKernels.Dot(program.Residuals(x), y));
        return new(upper, scale * (form.At(x) - gain), face.Widen(x));
    }

    /// <summary>
    /// The upper bound that multipliers of the face's independent equations prove for the stated program. Where the rounding of
    /// its numbers leaves that too loose, a right side of 0 is taken as exact, and the proof is for the face that those leave.
    /// </summary>
    public double Prove(Face face, LinearForm objective, double[] multipliers) =>
        ProveFromAll(face, objective, face.Independent.Spread(multipliers));

    /// <summary>Where rounding hides both a point and the proof that there is none, it gives neither.</summary>
    public (RelativeInterior? Interior, bool IsEmpty) Interior(Face face)
    {
        while (!IsContradictory(face = face.WithoutEvidentZeros()))
        {
            var (point, depth, multipliers) = Deepest(face);
            if (depth > Thin)
                return (Meets(face, point) ? new(face, point) : null, false);
            if (face.Program.Blocks.All(block => block.Side == 0))
                return (null, false);
            if (depth < -Thin && Refutes(face, multipliers))
                return (null, true);
            if (depth < -MostResidual || face.Exposed(multipliers, 10 * Thin) is not { } smaller)
                return (null, false);
            face = smaller;
        }
        return (null, true);
    }

    private static double Size(BlockProgram program, LinearForm form) => LinearForm.Of(
        form.Parts.Select(part => part.Times(program.Blocks[part.Block].MostTrace / program.Blocks[part.Block].Side))).Norm;

    private static bool Meets(Face face, ComplexMatrix[] point) =>
        face.Program.Residuals(point).All(residual => Math.Abs(residual) <= MostResidual);

    private bool IsContradictory(Face face) =>
        face.Independent.Contradiction(MostResidual / 10) is { } multipliers && Refutes(face, multipliers);

    // Farkas's lemma: multipliers that bound the form 0 below 0 leave no feasible point.
    private bool Refutes(Face face, double[] multipliers)
    {
        var value = face.Program.DualValue(multipliers);
        return ProveFromAll(face, LinearForm.Zero, [.. multipliers.Select(each => each / -value)]) < 0;
    }

    private double ProveFromAll(Face face, LinearForm objective, double[] multipliers)
    {
        var (evident, lifted) = (face.Evident, face.Lift(multipliers, objective, face.Evident));
        var bound = DualBound.Of(
            face.Stated, objective, face.Unscaled(evident.Lift(lifted, objective, face.Whole)), meter.Budget);
        return evident == face.Whole || bound <= face.Program.DualValue(multipliers) + WellLifted
            ? bound
            : Math.Min(bound, DualBound.Of(evident.Program, evident.Restrict(objective), lifted, meter.Budget, evident.Noise));
    }

    // Maximises the least eigenvalue of X under the equations, as X = X' + (2 - s)·I with X' ≥ 0 and the least s. That program
    // always has an interior. If the eigenvalue is 0, the multipliers expose a face, and if it is less they refute the program.
    private (ComplexMatrix[] Point, double Depth, double[] Multipliers) Deepest(Face face)
    {
        var program = face.Independent.Program;
        if (program.Blocks.All(block => block.Side == 0))
            return (program.Zeros(), 1, []);
        var last = program.Blocks.Length;
        ComplexMatrix[] identity = [.. program.Zeros().Select(block => block.Shift(1))];
        var shifted = new BlockProgram(program.Blocks.Add(new(1, 2)), [.. program.Equations.Select(equation =>
        {
            var trace = equation.Form.At(identity);
            return new LinearEquation(
                LinearForm.Of(equation.Form.Parts.Add(new(last, [new(0, 0, -trace)]))), equation.Value - (2 * trace));
        })]);
        var solver = new PathFollowing(shifted, LinearForm.Of([(last, 0, 0, -1)]), meter);
        var found = solver.Solve(Thin / 100, IsDeep);
        if (Depth(found) <= Thin)
            found = solver.Centred(found);
        return (Moved(found), Depth(found), face.Independent.Spread(found.Y));

        double Depth(PathPoint point) => 2 - point.X[last].Trace;

        ComplexMatrix[] Moved(PathPoint point) => BlockDiagonal.Moved(point.X[..last], Depth(point), identity);

        bool IsDeep(PathPoint point) => Depth(point) > Math.Max(Thin, solver.Error(point))
            && shifted.Residuals(point.X).All(residual => Math.Abs(residual) < 1e-13);
    }
}
