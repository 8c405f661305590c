using System.Numerics;
using Dmc2Ispl.Core.Resources;
using static Dmc2Ispl.Mathematics.Sdp.DualityCertificate;

namespace Dmc2Ispl.Mathematics.Sdp;

/// <summary>
/// What any multipliers y prove about the maximum of tr(CX). If each block of Σ yA - C is at least -s·I, then no feasible X has
/// more than y·b plus each s times its block's trace. It reads the program as it was stated, sums entry by entry, and lets
/// MathNet test positivity, so neither the solver nor the reduction to a face has a say.
/// </summary>
internal static class DualBound
{
    // The last few digits of the program's own numbers are taken to be rounding.
    private const int DataRoundings = 4;

    /// <param name="noise">A further error in each equation's matrix, for a program that was derived from another.</param>
    public static double Of(BlockProgram program, LinearForm objective, double[] multipliers, Budget budget, double noise = 0)
    {
        var terms = program.Equations.Select((equation, i) => (equation.Form, Factor: multipliers[i])).Append((objective, -1))
            .Where(term => term.Factor != 0).SelectMany(term => term.Form.Parts.Select(part => (Part: part, term.Factor)))
            .ToLookup(term => term.Part.Block);
        var (sum, size, rounding) = (0.0, 0.0, 0.0);
        foreach (var (equation, multiplier) in program.Equations.Zip(multipliers).Where(each => each.First.Value != 0))
        {
            sum += equation.Value * multiplier;
            size += Math.Abs(equation.Value * multiplier);
            rounding += Math.Abs(sum);
        }
        var shifts = program.Blocks.Select((block, index) => block.MostTrace * Shift(block.Side, terms[index], budget)).Sum();
        var blur = noise * program.Equations.Select((equation, i) => Math.Abs(multipliers[i])
            * equation.Form.Parts.Select(part => program.Blocks[part.Block].MostTrace).DefaultIfEmpty().Max()).Sum();
        var bound = sum + shifts + blur + (Epsilon * (rounding + (DataRoundings * size) + (program.Blocks.Length * shifts)));
        return double.IsFinite(bound) ? bound : double.PositiveInfinity;
    }

    private static double Shift(int side, IEnumerable<(SparseBlock Part, double Factor)> terms, Budget budget)
    {
        ComplexMatrix.Reserve(2 * side, budget);
        var (sums, sizes, counts) = (new Complex[side * side], new double[side * side], new int[side * side]);
        foreach (var (part, factor) in terms)
        {
            budget.Tick();
            foreach (var (row, column, value) in part.Entries)
            {
                sums[(row * side) + column] += value * factor;
                sizes[(row * side) + column] += Math.Abs(factor) * value.Magnitude;
                counts[(row * side) + column]++;
            }
        }
        var scale = sizes.DefaultIfEmpty().Max();
        if (scale == 0 || !double.IsFinite(scale))
            return scale;
        var slack = ComplexMatrix.Of(side, side, (i, j) => sums[(i * side) + j] / scale);
        var rounding = Epsilon * Math.Sqrt(
            sizes.Select((size, at) => Math.Pow(size / scale * ((counts[at] / 2.0) + DataRoundings), 2)).Sum());

        // The eigenvalue only suggests where to start.
        var least = Spectrum.Of(slack, budget).Values.Min();
        for (var room = (2 * Margin(slack, 0)) + rounding; room < 4 * side; room *= 4)
        {
            var shift = room - least;
            if (IsPositive(slack.Times(1).Shift(shift), 0, budget))
                return scale * Math.Max(0, shift + rounding);
        }
        return double.PositiveInfinity;
    }
}
