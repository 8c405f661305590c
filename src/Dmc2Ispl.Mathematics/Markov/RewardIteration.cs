using Dmc2Ispl.Core.Numerics;
using Dmc2Ispl.Core.Resources;

namespace Dmc2Ispl.Mathematics.Markov;

/// <summary>
/// Finds the greatest expected total of rewards until a sink, by policy iteration. The rewards have one sign, no state's value is
/// 0, and whoever stays in the loop for ever loses without bound.
/// </summary>
/// <remarks>
/// It proves its bound as <see cref="PolicyIteration{T}"/> does, by a bonus for each step. The bonus is small enough for the
/// least of the values, so the bound is relative for all of them.
/// </remarks>
/// <param name="policy">One that comes to a sink for sure. It is improved in place.</param>
internal sealed class RewardIteration<T>(DecisionProcess loop, int[] policy, double tolerance, Budget budget)
    where T : struct, IExtendedFloat<T>
{
    private readonly PolicyEvaluation<T> evaluation = new(loop, policy, budget);

    private IEnumerable<double> Sizes => evaluation.Values.Skip(DecisionProcess.Sinks).Select(value => Math.Abs(value.Rounded));

    /// <summary>Its error is relative. Null if the bonus would drown in rounding.</summary>
    public ProcessSolution? TrySolve()
    {
        // Until there are values, the largest reward gives their scale.
        var (bonus, least) = (0.0, Enumerable.Range(0, loop.MoveCount).Max(move => Math.Abs(loop.Reward(move))));
        while (true)
        {
            evaluation.Evaluate(() => (bonus > 0 ? bonus : tolerance * least / (4 * evaluation.MostSteps)) / 8);
            var (most, resolution) = (evaluation.MostSteps, T.Resolution * Sizes.Max());
            least = Math.Max(Sizes.Min(), resolution);
            var affordable = tolerance * least / (4 * most);
            if (most > 0 && Improve(bonus, margin: bonus > 0 ? bonus / 2 : Math.Max(affordable, resolution)))
                continue;
            // With no step counted there is no choice, and the elimination's values are right as they are.
            if (most == 0 || (bonus > 0 && bonus * most <= tolerance * least))
            {
                var error = most > 0 ? 2 * tolerance : 0;
                return new([.. evaluation.Values.Select(value => value.Rounded)], policy) { Error = error };
            }
            if (!(affordable >= resolution))
                return null;
            bonus = affordable;
        }
    }

    private bool Improve(double bonus, double margin)
    {
        var worth = bonus > 0 ? evaluation.WithBonus(bonus) : evaluation.Values;
        var improved = false;
        for (var state = DecisionProcess.Sinks; state < loop.StateCount; state++)
        {
            if (loop.MoveCountOf(state) == 1)
                continue;
            var toBeat = loop.Gain(state, policy[state], worth, loop.Reward(policy[state])) + margin;
            for (var move = loop.FirstMove(state); move < loop.FirstMove(state + 1); move++)
            {
                if (loop.Gain(state, move, worth, loop.Reward(move)) is var gain && gain <= toBeat)
                    continue;
                policy[state] = move;
                toBeat = gain;
                improved = true;
            }
        }
        return improved;
    }
}
