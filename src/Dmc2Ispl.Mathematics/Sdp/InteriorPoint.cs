using static Dmc2Ispl.Mathematics.Sdp.BlockDiagonal;

namespace Dmc2Ispl.Mathematics.Sdp;

/// <summary>
/// A primal-dual interior-point method: the direction of Helmberg, Kojima and Monteiro, with Mehrotra's corrector. Playing at
/// random is a strictly feasible strategy and a large multiple of the identity a strictly feasible cover, so it starts inside.
/// Nothing here is trusted: <see cref="DualityCertificate"/> says what a solution proves.
/// </summary>
internal sealed class InteriorPoint
{
    private const int Rounds = 20;

    // How far a step may miss the equations, as a share of the gap.
    private const double Accuracy = 1e-4;

    private readonly StrategyProgram program;
    private readonly NewtonSystem system;

    // The cover and the slacks are for payoffs that are divided by this, so that no size is special.
    private readonly double scale;
    private readonly int order;
    private ComplexMatrix[] x, y, z;

    public InteriorPoint(StrategyProgram program, CancellationToken cancellation)
    {
        this.program = program;
        system = new(program, cancellation);
        order = program.Moves.Sum(move => move.Side);
        scale = program.Moves.Max(move => move.Turn.AtRandom * (move.Payoff?.Trace ?? 0)) is > 0 and var most ? most : 1;
        var payoffs =
            Each(move => (program.IsReal ? move.Payoff?.RealPart() : move.Payoff)?.Times(1 / scale) ?? new(move.Side, move.Side));
        x = Each(move => ComplexMatrix.Identity(move.Side, move.Turn.AtRandom));
        y = new ComplexMatrix[program.Turns.Count];
        foreach (var turn in program.Turns.Reverse())
        {
            var needed =
                turn.Moves.Max(move => payoffs[move.Index].Norm + move.Next.Sum(next => next.Received * y[next.Index].Real[0]));
            y[turn.Index] = ComplexMatrix.Identity(turn.Side, needed + (1 / turn.AtRandom));
        }
        z = Each(move => StrategyProgram.Allowance(move, y).Add(-1, payoffs[move.Index]));
    }

    public PrimalDualPoint Solution => new(x, [.. y.Select(each => each.Times(scale))]);

    /// <summary>
    /// How far apart the two values would be if both solutions were exactly feasible, as a share of the upper one.
    /// </summary>
    public double Gap => Dot(x, z) / y[0].Trace;

    /// <summary>Multiplications in one step, roughly.</summary>
    public static double Work(StrategyProgram program) => NewtonSystem.Sides(program).Sum(side => Math.Pow(side, 3) / 6)
        + ((program.IsReal ? 1 : 4) * program.Moves.Sum(move =>
            (12 * Math.Pow(move.Side, 3)) + (4 * Math.Pow((double)move.Side * move.Turn.Side, 2))));

    /// <summary>The numbers that it keeps at once, roughly.</summary>
    public static double Size(StrategyProgram program) => NewtonSystem.Sides(program).Sum(side => (double)side * side)
        + ((program.IsReal ? 1 : 2) * program.Moves.Sum(move => 12.0 * move.Side * move.Side));

    /// <summary>False if rounding leaves no room for another step.</summary>
    public bool Step()
    {
        var inverses = z.Select(each => each.Inverse(program.Budget.Cancellation)).ToArray();
        if (inverses.Contains(null))
            return false;
        ComplexMatrix[] w = inverses!;
        system.Factor(x, w);

        var (dx, _, dz) = Direction(w, Each(move => x[move.Index].Times(-1)), rounds: 1);
        var (primal, dual) = (Longest(x, dx, 1), Longest(z, dz, 1));
        var (gap, shorter) = (Dot(x, z), Math.Min(primal, dual));
        var left = (gap + (primal * Dot(dx, z)) + (dual * Dot(x, dz)) + (primal * dual * Dot(dx, dz))) / gap;
        // The shorter the step that the predictor could take, the more the corrector aims at the centre and keeps off the edge.
        var centring = Math.Clamp(shorter > 0.8 ? left * left * left : shorter > 0.4 ? left * left : left, 1e-3, 1);
        var share = 0.9 + (0.08 * shorter);

        var aim = Each(move => w[move.Index].Times(centring * gap / order).Add(-1, x[move.Index])
            .Add(-1, (dx[move.Index] * dz[move.Index] * w[move.Index]).Symmetrise()));
        (dx, var dy, dz) = Direction(w, aim, Rounds);
        (primal, dual) = (share * Longest(x, dx, 1 / share), share * Longest(z, dz, 1 / share));
        if (Math.Max(primal, dual) < 1e-4)
            return false;
        (x, y, z) = (Moved(x, primal, dx), Moved(y, dual, dy), Moved(z, dual, dz));
        return true;
    }

    private double Longest(ComplexMatrix[] from, ComplexMatrix[] along, double length) =>
        LongestStep(from, along, length, program.Budget.Cancellation);

    private ComplexMatrix[] Each(Func<StrategyProgram.MoveBlock, ComplexMatrix> make) => [.. program.Moves.Select(move =>
    {
        ComplexMatrix.Reserve(move.Side, program.Budget);
        return Interruptible.Run(move.Side, () => make(move), program.Budget.Cancellation);
    })];

    // Solves dX = aim - X·dZ·W with X + dX a strategy. Near the end the factors are too rough for that, so they only
    // precondition conjugate gradients.
    private (ComplexMatrix[] X, ComplexMatrix[] Y, ComplexMatrix[] Z) Direction(
        ComplexMatrix[] w, ComplexMatrix[] aim, int rounds)
    {
        ComplexMatrix[] dx = aim, dy = [.. y.Select(each => new ComplexMatrix(each.Rows, each.Rows))], along = dy, excess =
            Excess(dx);
        var (best, before) = ((X: dx, Y: dy, Error: double.PositiveInfinity), 1.0);
        for (var round = 0; round < rounds && best.Error > Accuracy * Math.Min(Gap, 1e-6); round++)
        {
            var solved = system.Solve(excess);
            var size = Dot(solved, excess);
            (along, before) = (Moved(solved, size / before, along), size);
            var change = Each(move => (x[move.Index] * StrategyProgram.Allowance(move, along) * w[move.Index]).Symmetrise());
            var curvature = program.Turns.Sum(turn => StrategyProgram.Balance(turn, change).Dot(along[turn.Index]));
            if (!(curvature > 0))
                break;
            (dx, dy) = (Moved(dx, -size / curvature, change), Moved(dy, size / curvature, along));
            excess = Excess(dx);
            if (Math.Sqrt(Dot(excess, excess)) is var error && error < best.Error)
                best = (dx, dy, error);
        }
        return (best.X, best.Y, Each(move => StrategyProgram.Allowance(move, best.Y)));
    }

    private ComplexMatrix[] Excess(ComplexMatrix[] dx)
    {
        var moved = Moved(x, 1, dx);
        return [.. program.Turns.Select(turn => StrategyProgram.Excess(turn, moved))];
    }
}
