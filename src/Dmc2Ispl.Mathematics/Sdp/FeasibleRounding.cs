using Dmc2Ispl.Core.Resources;

namespace Dmc2Ispl.Mathematics.Sdp;

/// <summary>Turns any solution into a feasible one. The nearer it was to feasible, the less its two values move.</summary>
internal static class FeasibleRounding
{
    private const double Least = 1e-15, Growth = 4;

    public static PrimalDualPoint Feasible(StrategyProgram program, PrimalDualPoint solution) =>
        new(Strategy(program, solution.Strategy), Cover(program, solution.Cover));

    // First meets each equation, from the first turn on. Then mixes in playing at random, which keeps them, until X ≥ 0.
    private static ComplexMatrix[] Strategy(StrategyProgram program, ComplexMatrix[] strategy)
    {
        ComplexMatrix[] x = [.. strategy.Select(each => each.Times(1).Symmetrise())];
        foreach (var turn in program.Turns)
        {
            var excess = StrategyProgram.Excess(turn, x);
            foreach (var move in turn.Moves)
                x[move.Index].AddWidened(-1.0 / turn.Sent / turn.Moves.Count, excess);
        }
        var share = Least;
        foreach (var move in program.Moves)
        {
            while (share < 1 && !IsClearlyPositive(Mixed(move), 0, program.Budget))
                share = Math.Min(1, Growth * Math.Max(share, DualityCertificate.Margin(x[move.Index], 0) / move.Turn.AtRandom));
        }
        return [.. program.Moves.Select(Mixed)];

        ComplexMatrix Mixed(StrategyProgram.MoveBlock move) => x[move.Index].Times(1 - share).Shift(share * move.Turn.AtRandom);
    }

    // Raises each Y by a multiple of the identity, from the last turn back, since that only tightens the move before.
    private static ComplexMatrix[] Cover(StrategyProgram program, ComplexMatrix[] cover)
    {
        ComplexMatrix[] y = [.. cover.Select(each => each.Times(1).Symmetrise())];
        foreach (var turn in program.Turns.Reverse())
        {
            var shift = 0.0;
            foreach (var move in turn.Moves)
            {
                var slack = StrategyProgram.Allowance(move, y);
                if (move.Payoff is { } payoff)
                    slack.Add(-1, payoff);
                var size = y[turn.Index].Norm;
                while (double.IsFinite(shift) && !IsClearlyPositive(slack.Times(1).Shift(shift), size, program.Budget))
                    shift = Growth * Math.Max(
                        Math.Max(shift, 1e-290), Math.Max(Least * slack.Norm, DualityCertificate.Margin(slack, size)));
            }
            y[turn.Index].Shift(shift);
        }
        return y;
    }

    private static bool IsClearlyPositive(ComplexMatrix scratch, double size, Budget budget)
    {
        ComplexMatrix.Reserve(2 * scratch.Rows, budget);
        return scratch.Shift(-2 * DualityCertificate.Margin(scratch, size)).IsPositive(budget.Cancellation);
    }
}
