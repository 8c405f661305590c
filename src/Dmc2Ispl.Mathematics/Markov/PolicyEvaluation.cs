using Dmc2Ispl.Core.Numerics;
using Dmc2Ispl.Core.Resources;

namespace Dmc2Ispl.Mathematics.Markov;

/// <summary>
/// The values of one policy after another: what a state expects in rewards, and from the sink that it comes to. Elimination suits
/// narrow loops, and sweeps suit those that mix well. They take turns with growing allowances until one ends.
/// </summary>
internal sealed class PolicyEvaluation<T>(DecisionProcess loop, int[] policy, Budget budget)
    where T : struct, IExtendedFloat<T>
{
    private const int WorkForEachConfigurationAllowed = 100;
    private const int SweptArcsForOneUnitOfWork = 48;

    private readonly long size = (long)loop.StateCount + loop.ArcCount;
    private double work;

    public T[] Values { get; } = budget.ForEachState<T>(loop);

    /// <summary>The steps that a state expects to take. Elimination counts only those with a choice.</summary>
    public T[] Steps { get; } = budget.ForEachState<T>(loop);

    /// <summary>A large loop starts with sweeps, since an elimination that fails has cost much memory.</summary>
    public bool IsBySweeps { get; private set; } = loop.StateCount > 1 << 16;

    public double MostSteps => Steps.Max(count => count.Rounded);

    /// <param name="accuracy">For sweeps, the residual that may be left. It is asked once the steps are known.</param>
    public void Evaluate(Func<double> accuracy)
    {
        for (var allowance = (4 * size) + (1 << 20); ; allowance *= 4)
        {
            if (IsBySweeps
                ? TrySweeps(allowance, accuracy) || TryElimination(allowance)
                : TryElimination(allowance) || TrySweeps(allowance, accuracy))
                return;
        }
    }

    /// <summary>The values, if each step were paid a bonus.</summary>
    public T[] WithBonus(double bonus)
    {
        var worth = budget.ForEachState<T>(loop);
        for (var state = 0; state < worth.Length; state++)
        {
            budget.Tick();
            worth[state] = Values[state] + (Steps[state] * bonus);
        }
        return worth;
    }

    private bool TryElimination(long allowance)
    {
        var elimination = new StateElimination<T>(loop, policy, budget);
        var solved = elimination.TrySolve(Values, Steps, allowance);
        Spend(size + elimination.Work);
        IsBySweeps &= !solved;
        return solved;
    }

    private bool TrySweeps(long allowance, Func<double> accuracy)
    {
        var sweeps = new GaussSeidel<T>(loop, policy, SweptArcsForOneUnitOfWork * allowance, budget);
        var solved = sweeps.TrySolve(Steps, reward: _ => 1, accuracy: 1.0 / 8)
            && sweeps.TrySolve(Values, loop.Reward, accuracy());
        Spend(size + (sweeps.Work / SweptArcsForOneUnitOfWork));
        IsBySweeps |= solved;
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
