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

    private readonly int[] policy = budget.ForEachState<int>(loop);
    private double bonus;

    private PolicyEvaluation<T> Evaluation => field ??= new(loop, policy, budget);

    private T[] Values => Evaluation.Values;

    /// <summary>Gives the values on a scale from the worst to the best. Null if the bonus would drown in rounding.</summary>
    public ProcessSolution? TrySolve(double worst, double best)
    {
        Values[DecisionProcess.Reached] = 1;
        for (var state = DecisionProcess.Sinks; state < loop.StateCount; state++)
            policy[state] = loop.FirstMove(state);
        while (true)
        {
            Evaluation.Evaluate(() => (bonus > 0 ? bonus : tolerance / (4 * Evaluation.MostSteps)) / 8);
            var most = Evaluation.MostSteps;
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
        var worth = bonus > 0 ? Evaluation.WithBonus(bonus) : Values;
        var improved = false;
        for (var state = DecisionProcess.Sinks; state < loop.StateCount; state++)
        {
            // Near 1 no bound is needed, and a scheduler could collect the bonus there for ages at next to no risk.
            if (loop.MoveCountOf(state) == 1 || ((T)1 - Values[state]).Rounded <= tolerance)
                continue;
            // Elimination gets small values right to all their digits, so good news can spread far in one round.
            var scale = bonus > 0 || Evaluation.IsBySweeps ? 1 : Values[state].Rounded;
            var toBeat = loop.Gain(state, policy[state], worth) + Math.Max(margin * scale, LeastGain);
            for (var move = loop.FirstMove(state); move < loop.FirstMove(state + 1); move++)
            {
                if (loop.Gain(state, move, worth) is var gain && gain > toBeat)
                    (policy[state], toBeat, improved) = (move, gain, true);
            }
        }
        return improved;
    }

    private ProcessSolution Scaled(double worst, double best)
    {
        var scaled = budget.ForEachState<double>(loop);
        for (var state = 0; state < scaled.Length; state++)
        {
            budget.Tick();
            scaled[state] = ((Values[state] * ((T)best - worst)) + worst).Rounded;
        }
        return new(scaled, policy);
    }
}
