using Dmc2Ispl.Core.Numerics;
using Dmc2Ispl.Core.Resources;

namespace Dmc2Ispl.Mathematics.Markov;

/// <summary>
/// Solves the Markov chain of a policy by Gauss-Seidel sweeps, for loops that elimination would fill in. Once the chain has
/// mixed, what a sweep adds is in proportion to the probability that leaves in it, so all later sweeps can be added at once: the
/// time depends on how fast the loop mixes, not on how seldom it is left. Only the residual decides whether the result is
/// accepted.
/// </summary>
internal sealed class GaussSeidel<T>(DecisionProcess loop, int[] policy, long allowance, Budget budget)
    where T : struct, IExtendedFloat<T>
{
    // Taking less than the whole of a sweep lets a periodic chain settle too.
    private const double Damping = 0.9;

    // As much as one correction in doubles can be trusted to shrink the residual.
    private const double Shrinkage = 1e-10;

    private readonly SweepIncrement[] flow = budget.ForEachState<SweepIncrement>(loop);
    private readonly SweepIncrement[] swept = budget.ForEachState<SweepIncrement>(loop);
    private readonly SweepIncrement[] sum = budget.ForEachState<SweepIncrement>(loop);

    public long Work { get; private set; }

    /// <summary>Improves the values until each is within the accuracy of the reward plus what its state expects next.</summary>
    /// <param name="reward">For each move.</param>
    public bool TrySolve(T[] values, Func<int, double> reward, double accuracy)
    {
        while (Work <= allowance)
        {
            var residual = Start(values, reward);
            if (residual <= accuracy)
                return true;
            Correct(values, Math.Max(accuracy / 4, residual * Shrinkage));
        }
        return false;
    }

    // The first sweep, which takes in the residuals and the exits. Gives the largest residual.
    private double Start(T[] values, Func<int, double> reward)
    {
        Array.Clear(flow);
        Array.Clear(sum);
        flow[DecisionProcess.Missed] = flow[DecisionProcess.Reached] = new(0, 1);
        double largest = 0;
        for (var state = DecisionProcess.Sinks; state < loop.StateCount; state++)
        {
            var residual = loop.Gain(state, policy[state], values, reward(policy[state]));
            largest = Math.Max(largest, Math.Abs(residual));
            flow[state] = Next(state, flow);
            flow[state].Correction += residual;
        }
        flow[DecisionProcess.Missed] = flow[DecisionProcess.Reached] = default;
        return largest;
    }

    private void Correct(T[] values, double accuracy)
    {
        double ratio;
        do
            ratio = Sweep();
        while (Work <= allowance && !IsInProportion(ratio, accuracy));
        for (var state = DecisionProcess.Sinks; state < loop.StateCount && Work <= allowance; state++)
        {
            budget.Tick();
            values[state] += (T)ratio + (sum[state].Correction - (ratio * sum[state].Exit));
        }
    }

    // Gives the ratio of the corrections to the exits.
    private double Sweep()
    {
        flow.CopyTo(swept, 0);
        SweepIncrement total = default;
        for (var state = DecisionProcess.Sinks; state < loop.StateCount; state++)
        {
            var (old, next) = (flow[state], swept[state] = Next(state, swept));
            sum[state] = sum[state].Plus(Damping, old);
            flow[state] = default(SweepIncrement).Plus(1 - Damping, old).Plus(Damping, next);
            total = total.Plus(1, flow[state]);
        }
        return total.Exit > 0 ? total.Correction / total.Exit : 0;
    }

    private bool IsInProportion(double ratio, double accuracy)
    {
        foreach (var (correction, exit) in flow)
        {
            if (!(Math.Abs(correction - (ratio * exit)) <= accuracy))
                return false;
        }
        return true;
    }

    private SweepIncrement Next(int state, SweepIncrement[] from)
    {
        budget.Tick();
        var targets = loop.Targets(policy[state]);
        var weights = loop.Weights(policy[state]);
        SweepIncrement next = default;
        for (var i = 0; i < targets.Length; i++)
            next = next.Plus(weights[i], from[targets[i]]);
        Work += 1 + targets.Length;
        return next;
    }

    /// <summary>What one sweep adds to a state's value, and to its probability of having left the loop.</summary>
    private record struct SweepIncrement(double Correction, double Exit)
    {
        public readonly SweepIncrement Plus(double weight, SweepIncrement other) =>
            new(Correction + (weight * other.Correction), Exit + (weight * other.Exit));
    }
}
