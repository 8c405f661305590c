using Dmc2Ispl.Core.Numerics;
using Dmc2Ispl.Core.Resources;

namespace Dmc2Ispl.Mathematics.Markov;

/// <summary>
/// Finds the greatest probability of <c>Reached</c> in a process with no end component, and proves its error bound.
/// </summary>
/// <remarks>
/// That no move gains much proves nothing: a slow loop repeats a small gain very often. So the last rounds also pay a small bonus
/// for each step. When no move gains half a bonus over the policy's, every move lowers <c>values + bonus * steps</c> on average,
/// so no scheduler does better than that; and the policy's moves raise <c>values - bonus * steps</c>, so it does no worse than
/// that. States within the tolerance of 1 are left alone, which at most doubles the error.
/// </remarks>
internal sealed class PolicyIteration<T>(DecisionProcess loop, double tolerance, Budget budget)
    where T : struct, IExtendedFloat<T>
{
    private const double LeastGain = 1e-280;
    private const int WorkForEachConfigurationAllowed = 100;
    private const int SweptArcsForOneUnitOfWork = 48;

    private readonly T[] values = budget.ForEachState<T>(loop), steps = budget.ForEachState<T>(loop);
    private readonly int[] policy = budget.ForEachState<int>(loop);
    private readonly long size = (long)loop.StateCount + loop.ArcCount;
    private double bonus;
    private double work;

    // A large loop starts with sweeps, since an elimination that fails has cost much memory.
    private bool bySweeps = loop.StateCount > 1 << 16;

    private double MostSteps => steps.Max(count => count.Rounded);

    /// <summary>Gives the values on a scale from the worst to the best. Null if the bonus would drown in rounding.</summary>
    public ProcessSolution? TrySolve(double worst, double best)
    {
        values[DecisionProcess.Reached] = 1;
        for (var state = DecisionProcess.Sinks; state < loop.StateCount; state++)
            policy[state] = loop.FirstMove(state);
        while (true)
        {
            Evaluate();
            var most = MostSteps;
            var affordable = tolerance / (4 * most);
            if (Improve(margin: bonus > 0 ? bonus / 2 : Math.Max(affordable, T.Resolution)))
                continue;
            // With no step counted there is no choice, and the elimination's values are right as they are.
            if (most == 0 || (bonus > 0 && bonus * most <= tolerance))
            {
                // Where the best is the least, a small value comes from a subtraction.
                var error = most > 0 ? 2 * tolerance : best < worst ? T.Resolution : 0;
                return Scaled(worst, best) with { Error = error * Math.Abs(best - worst) };
            }
            if (!(affordable >= T.Resolution))
                return null;
            bonus = affordable;
        }
    }

    private bool Improve(double margin)
    {
        var worth = bonus > 0 ? WithBonus() : values;
        var improved = false;
        for (var state = DecisionProcess.Sinks; state < loop.StateCount; state++)
        {
            // Near 1 no bound is needed, and a scheduler could collect the bonus there for ages at next to no risk.
            if (loop.MoveCountOf(state) == 1 || ((T)1 - values[state]).Rounded <= tolerance)
                continue;
            // Elimination gets small values right to all their digits, so good news can spread far in one round.
            var scale = bonus > 0 || bySweeps ? 1 : values[state].Rounded;
            var toBeat = loop.Gain(state, policy[state], worth) + Math.Max(margin * scale, LeastGain);
            for (var move = loop.FirstMove(state); move < loop.FirstMove(state + 1); move++)
            {
                if (loop.Gain(state, move, worth) is var gain && gain > toBeat)
                    (policy[state], toBeat, improved) = (move, gain, true);
            }
        }
        return improved;
    }

    private T[] WithBonus()
    {
        var worth = budget.ForEachState<T>(loop);
        for (var state = 0; state < worth.Length; state++)
        {
            budget.Tick();
            worth[state] = values[state] + (steps[state] * bonus);
        }
        return worth;
    }

    private ProcessSolution Scaled(double worst, double best)
    {
        var scaled = budget.ForEachState<double>(loop);
        for (var state = 0; state < scaled.Length; state++)
        {
            budget.Tick();
            scaled[state] = ((values[state] * ((T)best - worst)) + worst).Rounded;
        }
        return new(scaled, policy);
    }

    // Elimination suits narrow loops, and sweeps suit those that mix well. They take turns with growing allowances until one
    // ends.
    private void Evaluate()
    {
        for (var allowance = (4 * size) + (1 << 20); ; allowance *= 4)
        {
            if (bySweeps ? TrySweeps(allowance) || TryElimination(allowance) : TryElimination(allowance) || TrySweeps(allowance))
                return;
        }
    }

    private bool TryElimination(long allowance)
    {
        var elimination = new StateElimination<T>(loop, policy, budget);
        var solved = elimination.TrySolve(values, steps, allowance);
        Spend(size + elimination.Work);
        bySweeps &= !solved;
        return solved;
    }

    private bool TrySweeps(long allowance)
    {
        var sweeps = new GaussSeidel<T>(loop, policy, SweptArcsForOneUnitOfWork * allowance, budget);
        var solved = sweeps.TrySolve(steps, reward: 1, accuracy: 1.0 / 8)
            && sweeps.TrySolve(values, reward: 0, accuracy: (bonus > 0 ? bonus : tolerance / (4 * MostSteps)) / 8);
        Spend(size + (sweeps.Work / SweptArcsForOneUnitOfWork));
        bySweeps |= solved;
        return solved;
    }

    private void Spend(long units)
    {
        if ((work += units * T.Slowness) > (double)WorkForEachConfigurationAllowed * budget[Limit.Solved])
        {
            throw budget.Exceeded(
                Limit.Solved,
                $"Solving this query takes too much work: a loop of {loop.StateCount} configurations is slow to mix");
        }
    }
}
