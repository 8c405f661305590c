using System.Collections;
using Dmc2Ispl.Core.Diagnostics.Messages;
using Dmc2Ispl.Core.Numerics;
using Dmc2Ispl.Core.Resources;

namespace Dmc2Ispl.Mathematics.Markov;

/// <summary>
/// The least or the greatest expected total of rewards, none of them negative, until the sink <c>Reached</c>. It is infinite
/// under a scheduler that may never get there. Graph searches settle the infinite values and the zeros, and the rest is solved
/// component by component, from the sinks backwards.
/// </summary>
internal sealed class RewardSolver
{
    // What all loops together may be off by, relative to a value. Each gets a share by its size.
    private const double Tolerance = 1e-10;

    private readonly DecisionProcess process;
    private readonly Budget budget;
    private readonly int sign;
    private readonly double[] values;
    private readonly int[] policy, placeInLoop;

    // The moves that are still to be weighed against each other.
    private readonly BitArray open;
    private double error;

    private RewardSolver(DecisionProcess process, Extreme extreme, Budget budget)
    {
        this.process = process;
        this.budget = budget;
        sign = extreme == Extreme.Max ? 1 : -1;
        values = budget.ForEachState<double>(process);
        policy = budget.ForEachState<int>(process);
        placeInLoop = budget.ForEachState<int>(process);
        open = new(process.MoveCount);
        values[DecisionProcess.Missed] = double.PositiveInfinity;
    }

    /// <summary>The solution's error is relative.</summary>
    public static ProcessSolution Solve(DecisionProcess process, Extreme extreme, Budget budget)
    {
        // Where she can wander for free, all that counts for the least is the way out that she takes.
        var free = extreme == Extreme.Min ? EndComponents.Of(process, budget) : null;
        var solver = new RewardSolver(free?.Collapsed ?? process, extreme, budget);
        if (extreme == Extreme.Min)
            solver.SettleForLeast();
        else
            solver.SettleForGreatest();
        solver.SolveOpenStates();
        return new(solver.values, free?.Expand(solver.policy) ?? solver.policy) { Error = solver.error };
    }

    // Infinite where some scheduler may miss the end.
    private void SettleForGreatest()
    {
        var stalling = new SafeMoves(process, budget, DecisionProcess.Missed, DecisionProcess.Reached);
        List<int> endless = [DecisionProcess.Missed];
        for (var state = DecisionProcess.Sinks; state < process.StateCount; state++)
        {
            if (!stalling.AnyFrom(state))
                continue;
            policy[state] = stalling.FirstFrom(state);
            budget.Append(endless, state);
        }
        var isInfinite = Route(endless, stalling, _ => true, policy);
        for (var move = 0; move < process.MoveCount; move++)
        {
            open[move] = !isInfinite[stalling.OwnerOf(move)];
            values[stalling.OwnerOf(move)] = open[move] ? 0 : double.PositiveInfinity;
        }
    }

    // Infinite where every scheduler may miss the end, and 0 where one gets there for free.
    private void SettleForLeast()
    {
        var safe = new SafeMoves(process, budget, DecisionProcess.Missed);
        for (var hasChanged = true; hasChanged;)
        {
            var canEnd = Route([DecisionProcess.Reached], safe, move => safe.IsSafe[move], policy);
            hasChanged = false;
            for (var move = 0; move < process.MoveCount; move++)
            {
                budget.Tick();
                if (!safe.IsSafe[move] || canEnd[safe.OwnerOf(move)])
                    continue;
                safe.Forbid(move);
                hasChanged = true;
            }
        }
        open.Or(safe.IsSafe);
        for (var state = DecisionProcess.Sinks; state < process.StateCount; state++)
        {
            values[state] = safe.AnyFrom(state) ? 0 : double.PositiveInfinity;
            policy[state] = safe.AnyFrom(state) ? policy[state] : process.FirstMove(state);
        }

        // No end component is free any more, so whoever pays nothing comes to the end.
        for (var move = 0; move < process.MoveCount; move++)
        {
            if (process.Reward(move) > 0)
                safe.Forbid(move);
        }
        for (var move = 0; move < process.MoveCount; move++)
        {
            open[move] &= !safe.AnyFrom(safe.OwnerOf(move));
            if (safe.IsSafe[move])
                policy[safe.OwnerOf(move)] = move;
        }
    }

    // The states from which allowed moves can lead to these. Each gets a move that can bring it nearer.
    private BitArray Route(List<int> goals, SafeMoves arcs, Func<int, bool> isAllowed, int[] moves)
    {
        var found = new BitArray(process.StateCount);
        goals.ForEach(goal => found[goal] = true);
        for (var next = 0; next < goals.Count; next++)
        {
            foreach (var move in arcs.MovesInto(goals[next]))
            {
                budget.Tick();
                if (found[arcs.OwnerOf(move)] || !isAllowed(move))
                    continue;
                found[arcs.OwnerOf(move)] = true;
                moves[arcs.OwnerOf(move)] = move;
                budget.Append(goals, arcs.OwnerOf(move));
            }
        }
        return found;
    }

    private void SolveOpenStates()
    {
        var components = process.Components(open);
        long statesInLoops = 0;
        for (var component = 0; component < components.Count; component++)
            statesInLoops += components[component].Length > 1 ? components[component].Length : 0;
        for (var component = 0; component < components.Count; component++)
        {
            budget.Tick();
            var states = components[component];
            if (states is [var only])
                SolveAlone(only);
            else
                SolveLoop(states, state => components.Of(state) == components.Of(components[component][0]), statesInLoops);
        }
    }

    private void SolveAlone(int state)
    {
        var isFirst = true;
        for (var move = process.FirstMove(state); move < process.FirstMove(state + 1); move++)
        {
            if (!open[move] || Leaving(state, move, target => target == state) is not ( > 0, var value))
                continue;
            if (isFirst || sign * value > sign * values[state])
            {
                values[state] = value;
                policy[state] = move;
            }
            isFirst = false;
        }
    }

    // For a move that is repeated until it leads to another state: the weight that does so, and the mean of the rewards until
    // then together with the values outside the loop.
    private (double Weight, double Reward) Leaving(int state, int move, Func<int, bool> isInside)
    {
        var targets = process.Targets(move);
        var weights = process.Weights(move);
        double all = 0, leaving = 0, sum = 0;
        for (var i = 0; i < targets.Length; i++)
        {
            all += weights[i];
            leaving += targets[i] == state ? 0 : weights[i];
            sum += isInside(targets[i]) ? 0 : weights[i] * values[targets[i]];
        }
        var reward = (sum + (all * process.Reward(move))) / leaving;
        return leaving > 0 && !double.IsFinite(reward) ? throw new LimitException(Errors.MeanTooLarge()) : (leaving, reward);
    }

    private void SolveLoop(ReadOnlySpan<int> states, Func<int, bool> isInside, long statesInLoops)
    {
        List<int> origins = [];
        var (loop, start) = Extract(states, isInside, origins);
        var tolerance = Tolerance * states.Length / statesInLoops;
        var solution = Enumerable.Range(0, loop.MoveCount).All(move => loop.Reward(move) == 0)
            ? new(new double[loop.StateCount], start)
            : new RewardIteration<DoubleDouble>(loop, start, tolerance, budget).TrySolve()
                ?? new RewardIteration<BigFloat>(loop, start, tolerance, budget).TrySolve()
                ?? throw new LimitException(Errors.LoopTooSlow());
        error += solution.Error;
        foreach (var state in states)
        {
            values[state] = Math.Abs(solution.Values[placeInLoop[state]]);
            policy[state] = origins[solution.Policy[placeInLoop[state]]];
            if (!double.IsFinite(values[state]))
                throw new LimitException(Errors.MeanTooLarge());
        }
    }

    // The component as a process of its own, with a policy that leaves it. For the least, its rewards are negated. No move there
    // leads back to its own state, and its weights sum to 1.
    private (DecisionProcess Loop, int[] Policy) Extract(ReadOnlySpan<int> states, Func<int, bool> isInside, List<int> origins)
    {
        for (var i = 0; i < states.Length; i++)
            placeInLoop[states[i]] = DecisionProcess.Sinks + i;
        var loop = new DecisionProcess(budget);
        var start = new int[DecisionProcess.Sinks + states.Length];
        foreach (var state in states)
        {
            start[placeInLoop[state]] = loop.MoveCount;
            for (var move = process.FirstMove(state); move < process.FirstMove(state + 1); move++)
            {
                budget.Tick();
                if (!open[move] || Leaving(state, move, isInside) is not ( > 0 and var total, var reward))
                    continue;
                if (move == policy[state])
                    start[placeInLoop[state]] = loop.MoveCount;
                for (var i = 0; i < process.Targets(move).Length; i++)
                {
                    if (process.Targets(move)[i] is var target && target != state)
                        loop.AddArc(
                            isInside(target) ? placeInLoop[target] : DecisionProcess.Reached, process.Weights(move)[i] / total);
                }
                loop.EndMove(sign * reward);
                budget.Append(origins, move);
            }
            loop.EndState();
        }
        return (loop, start);
    }
}
