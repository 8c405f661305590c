using System.Numerics;
using Dmc2Ispl.Core.Resources;
using MathNet.Numerics.Providers.LinearAlgebra;

namespace Dmc2Ispl.Mathematics.Sdp;

/// <summary>
/// What a solution proves: a feasible strategy's winnings are a lower bound, and a feasible cover's trace an upper one. The
/// conditions are written out again here, entry by entry, and MathNet tests positivity, so the solver's arithmetic has no say.
/// </summary>
internal static class DualityCertificate
{
    public const double Epsilon = 1.0 / (1L << 52);

    /// <summary>A strategy that is not feasible proves 0, and such a cover proves nothing.</summary>
    public static ValueBounds Of(StrategyProgram program, PrimalDualPoint solution) => new(
        IsStrategy(program, solution.Strategy) ? Math.Max(0, Winnings(program, solution.Strategy)) : 0,
        IsCover(program, solution.Cover) ? solution.Cover[0].Trace : double.PositiveInfinity);

    /// <summary>
    /// Rounding may let a factorisation pass an eigenvalue this far below zero, so it is taken off first.
    /// </summary>
    /// <param name="size">That of the terms whose difference the matrix is.</param>
    public static double Margin(ComplexMatrix matrix, double size) =>
        Epsilon * (matrix.Rows + 2) * (Math.Abs(matrix.Trace) + size);

    /// <summary>Whether it is positive with its <see cref="Margin"/> to spare.</summary>
    public static bool IsPositive(ComplexMatrix matrix, double size, Budget budget)
    {
        ComplexMatrix.Reserve(matrix.Rows, budget);
        return Interruptible.Run(matrix.Rows, () => IsPositive(matrix, size), budget.Cancellation);
    }

    private static double Winnings(StrategyProgram program, ComplexMatrix[] x) =>
        program.Moves.Sum(move => move.Payoff is { } payoff
        ? Sum(move.Side, i => Sum(move.Side, j => payoff[i, j] * x[move.Index][j, i])).Real
        : 0);

    private static bool IsStrategy(StrategyProgram program, ComplexMatrix[] x) =>
        program.Turns.All(turn => Balances(turn, x)) && x.All(each => IsPositive(each, 0, program.Budget));

    private static bool Balances(StrategyProgram.Constraint turn, ComplexMatrix[] x)
    {
        var (received, sent) = (turn.Received, turn.Sent);
        var before = turn.Before is { } move ? x[move.Index] : ComplexMatrix.Identity(1);
        var excess = ComplexMatrix.Of(turn.Side, turn.Side, (i, j) =>
            Sum(turn.Moves.Count, m => Sum(sent, t => x[turn.Moves[m].Index][(i * sent) + t, (j * sent) + t]))
            - (i % received == j % received ? before[i / received, j / received] : 0));
        return excess.Norm <= Epsilon * (64 + (sent * turn.Moves.Count)) * received * Math.Max(1, before.Norm);
    }

    private static bool IsCover(StrategyProgram program, ComplexMatrix[] y) => program.Moves.All(move =>
    {
        var (own, sent) = (y[move.Turn.Index], move.Turn.Sent);
        var slack = ComplexMatrix.Of(move.Side, move.Side, (i, j) =>
            (i % sent == j % sent ? own[i / sent, j / sent] : 0) - (move.Payoff?[i, j] ?? 0));
        foreach (var next in move.Next)
        {
            var (sofar, n) = (slack, next.Received);
            slack = ComplexMatrix.Of(
                move.Side, move.Side, (i, j) => sofar[i, j] - Sum(n, t => y[next.Index][(i * n) + t, (j * n) + t]));
        }
        return IsPositive(slack, own.Norm, program.Budget);
    });

    private static bool IsPositive(ComplexMatrix matrix, double size)
    {
        var (side, margin) = (matrix.Rows, Margin(matrix, size));
        if (!double.IsFinite(matrix.Norm))
            return false;
        Complex Entry(int at) => ((matrix[at % side, at / side] + Complex.Conjugate(matrix[at / side, at % side])) / 2)
            - (at % side == at / side ? margin : 0);
        try
        {
            var entries = Enumerable.Range(0, side * side).Select(Entry);
            if (matrix.Imaginary is null)
                ManagedLinearAlgebraProvider.Instance.CholeskyFactor(entries.Select(each => each.Real).ToArray(), side);
            else
                ManagedLinearAlgebraProvider.Instance.CholeskyFactor(entries.ToArray(), side);
            return true;
        }
        catch (ArgumentException)
        {
            return false;
        }
    }

    private static Complex Sum(int count, Func<int, Complex> term)
    {
        var sum = Complex.Zero;
        for (var i = 0; i < count; i++)
            sum += term(i);
        return sum;
    }
}
