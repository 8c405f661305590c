using Dmc2Ispl.Core.Resources;

namespace Dmc2Ispl.Mathematics.Sdp;

/// <summary>Finds the value of games, each by the cheapest way that proves it. Their work adds up against one limit.</summary>
internal sealed class GameSolver(Budget budget)
{
    // Relative gaps. It aims far closer than is promised, because the gaps of a network's independent parts add up.
    private const double Aim = 1e-10, Enough = 1e-8, Near = 1e-6;
    private const int UsualSteps = 12, MostSteps = 100, Patience = 3;

    private readonly WorkMeter meter = new(budget);

    /// <summary>The multiplications that it has reckoned with so far.</summary>
    public double Work => meter.Steps;

    public static void RequireSize(double numbers, Budget budget, string cause)
    {
        budget.Require(Limit.Program, (long)Math.Min(numbers, 1e18), cause);
        if (numbers >= Array.MaxLength)
            throw budget.Exceeded(Limit.Memory, cause);
        budget.RequireMemory((long)numbers * sizeof(double), "a semidefinite program");
    }

    /// <summary>The most that a strategy wins from a move on, if nothing quantum has happened before it.</summary>
    /// <param name="tooLarge">What a limit's message starts with.</param>
    public ValueBounds Value(GameMove move, string tooLarge)
    {
        meter.Cause = tooLarge;
        return Value(move);
    }

    private static bool IsWithin(ValueBounds bounds, double gap) => bounds.Gap <= gap * bounds.Lower;

    private ValueBounds Value(GameMove move) =>
        move.Next.Aggregate(ValueBounds.Exactly(move.Payoff?.Trace ?? 0), (sum, next) => sum + Value(next));

    // Until something quantum happens, the value is a plain maximum of sums.
    private ValueBounds Value(GameTurn turn)
    {
        budget.Tick();
        return turn.IsClassical
            ? turn.Moves.Select(Value).Aggregate((a, b) => new(Math.Max(a.Lower, b.Lower), Math.Max(a.Upper, b.Upper)))
            : Quantum(turn);
    }

    private ValueBounds Quantum(GameTurn turn)
    {
        var program = new StrategyProgram(turn, budget);
        // No strategy wins more than this. Near the smallest double, squares would underflow.
        if (program.Moves.Sum(move => move.Side * Math.Abs(move.Payoff?.Trace ?? 0)) is < 1e-120 and var most)
            return new(0, most);
        if (turn.Sent > 1 || turn.Moves.Any(move => move.Payoff is null || !move.Next.IsEmpty))
            return Iterate(program, solution => Proved(program, solution));
        if (turn.Moves is [var only])
            return ValueBounds.Exactly(only.Payoff!.Trace);

        meter.RequireSize((program.IsReal ? 4.0 : 8.0) * (turn.Moves.Length + 3) * turn.Received * turn.Received);
        ComplexMatrix[] states = [.. turn.Moves.Select(move => program.IsReal ? move.Payoff!.RealPart() : move.Payoff!)];
        Spend(Math.Pow(turn.Received, 3) * states.Length * (program.IsReal ? 4 : 16));
        if (StateDiscrimination.Support(states, budget) is not { } support)
            return TellApart(states, solution => Proved(program, solution));
        var adjoint = support.Adjoint();
        var bounds = TellApart(
            [.. states.Select(state => StateDiscrimination.Between(adjoint, state, support, budget).Symmetrise())],
            solution => Proved(program, StateDiscrimination.Widened(solution, support, budget)));
        // A weight that was left outside the support can cost its square root.
        return IsWithin(bounds, Near / 10) ? bounds : bounds.Meet(TellApart(states, solution => Proved(program, solution)));
    }

    private ValueBounds TellApart(ComplexMatrix[] states, Func<PrimalDualPoint, ValueBounds> judge)
    {
        Spend(StateDiscrimination.Work(states[0].Rows, states.Length));
        var bounds = new ValueBounds(0, double.PositiveInfinity);
        foreach (var candidate in StateDiscrimination.Candidates(states, budget))
        {
            if (IsWithin(bounds = bounds.Meet(judge(candidate)), Enough))
                return bounds;
        }
        var turn = new GameTurn(states[0].Rows, 1, [.. states.Select(state => new GameMove(state, []))]);
        return bounds.Meet(Iterate(new(turn, budget), judge));
    }

    private ValueBounds Proved(StrategyProgram program, PrimalDualPoint solution)
    {
        budget.Cancellation.ThrowIfCancellationRequested();
        return DualityCertificate.Of(program, FeasibleRounding.Feasible(program, solution));
    }

    // Rounding spoils the last steps of a singular program, so each late one is judged, and the best bounds are kept.
    private ValueBounds Iterate(StrategyProgram program, Func<PrimalDualPoint, ValueBounds> judge)
    {
        var perStep = InteriorPoint.Work(program);
        meter.RequireSize(InteriorPoint.Size(program));
        Spend(UsualSteps * perStep);
        var solver = new InteriorPoint(program, budget.Cancellation);
        var bounds = new ValueBounds(0, double.PositiveInfinity);
        for (int steps = 1, idle = 0; idle < Patience && !IsWithin(bounds, Aim); steps++)
        {
            var progress = FormattableString.Invariant($"iteration {steps}, gap {solver.Gap:0e0}");
            budget.Progress = () => progress;
            Spend(steps > UsualSteps ? perStep : 0);
            if (steps > MostSteps || !solver.Step())
                return bounds.Meet(judge(solver.Solution));
            if (!(solver.Gap < Near))
                continue;
            var better = bounds.Meet(judge(solver.Solution));
            idle = better.Gap < 0.7 * bounds.Gap ? 0 : idle + (IsWithin(better, Enough) ? Patience : 1);
            bounds = better;
        }
        return bounds;
    }

    private void Spend(double multiplications)
    {
        meter.Expect(multiplications);
        meter.Add(multiplications);
    }
}
