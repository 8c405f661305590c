namespace Dmc2Ispl.Mathematics.Sdp;

/// <summary>
/// The feasible set of a semidefinite program: the block-diagonal Hermitian X ≥ 0 that meet some linear equations. These may
/// repeat or contradict each other, and need leave no X that is positive definite.
/// </summary>
internal sealed record BlockProgram(ImmutableArray<ProgramBlock> Blocks, ImmutableArray<LinearEquation> Equations)
{
    public ComplexMatrix[] Zeros() => [.. Blocks.Select(block => new ComplexMatrix(block.Side, block.Side))];

    /// <summary>The sum of the equations' matrices, each times its multiplier.</summary>
    public ComplexMatrix[] Combination(double[] multipliers)
    {
        var sum = Zeros();
        for (var i = 0; i < Equations.Length; i++)
        {
            if (multipliers[i] != 0)
                Equations[i].Form.AddTo(sum, multipliers[i]);
        }
        return sum;
    }

    /// <summary>The same sum of their right sides.</summary>
    public double DualValue(double[] multipliers) => Equations.Select((equation, i) => equation.Value * multipliers[i]).Sum();

    /// <summary>For each equation, its right side less its left.</summary>
    public double[] Residuals(ComplexMatrix[] x) => [.. Equations.Select(equation => equation.Value - equation.Form.At(x))];
}

/// <param name="MostTrace">
/// A positive bound on the block's trace that the equations imply. The proofs rest on it, and it sets the block's scale.
/// </param>
internal readonly record struct ProgramBlock(int Side, double MostTrace);

/// <summary>It says that the form has this value.</summary>
internal sealed record LinearEquation(LinearForm Form, double Value)
{
    public LinearEquation Times(double factor) => new(Form.Times(factor), Value * factor);
}

/// <summary>What is known about the maximum of a form over a <see cref="BlockProgram"/>.</summary>
/// <param name="Upper">Proved by <see cref="DualBound"/>. It is -∞ where no X is feasible.</param>
/// <param name="Reached">
/// The value at <paramref name="Point"/>, less what the point may gain from meeting the equations only to rounding. It is -∞ if
/// no such point was found.
/// </param>
internal sealed record BlockSolution(double Upper, double Reached, ComplexMatrix[]? Point)
{
    public static readonly BlockSolution Infeasible = new(double.NegativeInfinity, double.NegativeInfinity, null);

    public bool IsInfeasible => double.IsNegativeInfinity(Upper);

    /// <summary>A point that clearly beats the proved bound is not feasible, and says nothing of the maximum.</summary>
    public ValueBounds Bounds =>
        new(Reached - Upper > 1e-7 * Math.Max(1, Math.Abs(Upper)) ? double.NegativeInfinity : Math.Min(Reached, Upper), Upper);
}
