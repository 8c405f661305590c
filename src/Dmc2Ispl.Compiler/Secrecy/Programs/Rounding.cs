using Dmc2Ispl.Resources;

namespace Dmc2Ispl.Secrecy.Programs;

/// <summary>Turns any solution into a feasible one. The nearer it was to feasible, the less its two values move.</summary>
internal static class Rounding
{
    private const double Least = 1e-15, Growth = 4;

    public static Solution Feasible(StrategyProgram program, Solution solution) =>
        new(Strategy(program, solution.Strategy), Cover(program, solution.Cover));

    // First meets each equation, from the first turn on. Then mixes in playing at random, which keeps them, until X ≥ 0.
    private static Matrix[] Strategy(StrategyProgram program, Matrix[] strategy)
    {
        Matrix[] x = [.. strategy.Select(each => each.Times(1).Symmetrise())];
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
                share = Math.Min(1, Growth * Math.Max(share, Certificate.Margin(x[move.Index], 0) / move.Turn.AtRandom));
        }
        return [.. program.Moves.Select(Mixed)];

        Matrix Mixed(StrategyProgram.Block move) => x[move.Index].Times(1 - share).Shift(share * move.Turn.AtRandom);
    }

    // Raises each Y by a multiple of the identity, from the last turn back, since that only tightens the move before.
    private static Matrix[] Cover(StrategyProgram program, Matrix[] cover)
    {
        Matrix[] y = [.. cover.Select(each => each.Times(1).Symmetrise())];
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
                        Math.Max(shift, 1e-290), Math.Max(Least * slack.Norm, Certificate.Margin(slack, size)));
            }
            y[turn.Index].Shift(shift);
        }
        return y;
    }

    private static bool IsClearlyPositive(Matrix scratch, double size, Budget budget)
    {
        Matrix.Reserve(2 * scratch.Rows, budget);
        return scratch.Shift(-2 * Certificate.Margin(scratch, size)).IsPositive(budget.Cancellation);
    }
}
