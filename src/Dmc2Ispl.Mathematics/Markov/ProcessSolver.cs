using System.Collections;
using Dmc2Ispl.Core.Diagnostics.Messages;
using Dmc2Ispl.Core.Graphs;
using Dmc2Ispl.Core.Numerics;
using Dmc2Ispl.Core.Resources;

namespace Dmc2Ispl.Mathematics.Markov;

/// <summary>
/// For each state, the extreme probability of the sink <c>Reached</c> or the extreme reward, and the move of a scheduler that
/// attains it.
/// </summary>
internal sealed record ProcessSolution(double[] Values, int[] Policy)
{
    /// <summary>How far loops and underflow may have moved a value.</summary>
    public double Error { get; init; }

    /// <summary>The states whose values a graph search has given.</summary>
    public BitArray? Sure { get; init; }

    public double ErrorAt(int state) => Sure?[state] == true ? 0 : Error;
}

/// <summary>Solves a decision process component by component, from the sinks backwards.</summary>
internal sealed class ProcessSolver
{
    // What all loops together may be off by. Each gets a share by its size, since a run can pass through all of them.
    private const double Tolerance = 1e-10;
    private const double Rounding = 1e-14;

    private readonly DecisionProcess process;
    private readonly bool maximises;
    private readonly Budget budget;
    private readonly double[] values;
    private readonly int[] policy;
    private BitArray? sure;
    private double error;

    private ProcessSolver(DecisionProcess process, Extreme extreme, Budget budget)
    {
        (this.process, maximises, this.budget) = (process, extreme == Extreme.Max, budget);
        budget.RequireMemory((sizeof(double) + (2L * sizeof(int))) * process.StateCount, DecisionProcess.Purpose);
        (values, policy) = (new double[process.StateCount], new int[process.StateCount]);
        values[DecisionProcess.Reached] = 1;
    }

    private int[] PlaceInLoop => field ??= new int[process.StateCount];

    public static ProcessSolution Solve(
        DecisionProcess process, Extreme extreme, bool mayLoop, Budget budget, double tolerance = Tolerance)
    {
        var ends = mayLoop ? EndComponents.Of(process, budget) : null;
        var solver = new ProcessSolver(ends?.Collapsed ?? process, extreme, budget);
        solver.SolveUnder(mayLoop ? solver.SettleSureStates() : new(process.MoveCount, true), tolerance);
        return new(solver.values, ends?.Expand(solver.policy) ?? solver.policy) { Error = solver.error, Sure = solver.sure };
    }

    // Every run ends in a sink, so whoever can keep away from the worse one gets the better one. Gives the other states' moves.
    private BitArray SettleSureStates()
    {
        var safe = new SafeMoves(process, budget, maximises ? DecisionProcess.Missed : DecisionProcess.Reached);
        var open = new BitArray(process.MoveCount);
        for (var move = 0; move < process.MoveCount; move++)
            open[move] = !safe.AnyFrom(safe.OwnerOf(move));
        sure = new(process.StateCount);
        for (var state = DecisionProcess.Sinks; state < process.StateCount; state++)
        {
            sure[state] = safe.AnyFrom(state);
            if (sure[state])
                (values[state], policy[state]) = (maximises ? 1 : 0, safe.FirstFrom(state));
        }
        return open;
    }

    private void SolveUnder(BitArray open, double tolerance)
    {
        var components = process.Components(open);
        long statesInLoops = 0;
        for (var component = 0; component < components.Count; component++)
            statesInLoops += components[component].Length > 1 ? components[component].Length : 0;
        for (var component = 0; component < components.Count; component++)
        {
            budget.Tick();
            var states = components[component];
            if (states.Length > 1)
                SolveLoop(components, component, tolerance * states.Length / statesInLoops);
            else if (states[0] >= DecisionProcess.Sinks && open[process.FirstMove(states[0])])
                SolveAlone(states[0]);
        }
    }

    private void SolveAlone(int state)
    {
        for (var move = process.FirstMove(state); move < process.FirstMove(state + 1); move++)
        {
            var targets = process.Targets(move);
            var weights = process.Weights(move);
            double sum = 0, total = 0;
            for (var i = 0; i < targets.Length; i++)
            {
                if (targets[i] != state)
                    (sum, total) = (sum + (weights[i] * values[targets[i]]), total + weights[i]);
            }
            var value = sum / total;
            for (var i = 0; i < targets.Length && sum < Estimate.Least; i++)
                error = values[targets[i]] > 0 ? Math.Max(error, Estimate.Least) : error;
            if (move == process.FirstMove(state) || (maximises ? value > values[state] : value < values[state]))
                (values[state], policy[state]) = (value, move);
        }
    }

    private void SolveLoop(StrongComponents components, int component, double tolerance)
    {
        var states = components[component];
        var (least, most) = RangeOfExits(components, component);
        if (most - least <= Math.Min(tolerance, Rounding * most))
        {
            foreach (var state in states)
                (values[state], policy[state]) = (least, process.FirstMove(state));
            error += most - least;
            return;
        }

        var (worst, best) = maximises ? (least, most) : (most, least);
        var loop = Extract(components, component, worst, best);
        // With a choice in it, a loop that is left once in 10^16 rounds takes DoubleDouble, and one in 10^20 takes BigFloat.
        var solution = new PolicyIteration<DoubleDouble>(loop, tolerance, budget).TrySolve(worst, best)
            ?? new PolicyIteration<BigFloat>(loop, tolerance, budget).TrySolve(worst, best)
            ?? throw new LimitException(Errors.LoopTooSlow());
        error += Math.Max(solution.Error, Estimate.Least);
        foreach (var state in states)
        {
            var place = PlaceInLoop[state];
            values[state] = Math.Clamp(solution.Values[place], least, most);
            policy[state] = process.FirstMove(state) + solution.Policy[place] - loop.FirstMove(place);
        }
    }

    private (double Least, double Most) RangeOfExits(StrongComponents components, int component)
    {
        double least = 1, most = 0;
        foreach (var state in components[component])
        {
            budget.Tick();
            for (var move = process.FirstMove(state); move < process.FirstMove(state + 1); move++)
            {
                foreach (var target in process.Targets(move))
                {
                    if (components.Of(target) != component)
                        (least, most) = (Math.Min(least, values[target]), Math.Max(most, values[target]));
                }
            }
        }
        return (least, most);
    }

    // The component as a process of its own, in which Reached is the best exit, Missed the worst, and any other a mixture of
    // them. No move there leads back to its own state, and its weights sum to 1.
    private DecisionProcess Extract(StrongComponents components, int component, double worst, double best)
    {
        var states = components[component];
        for (var i = 0; i < states.Length; i++)
            PlaceInLoop[states[i]] = DecisionProcess.Sinks + i;
        var loop = new DecisionProcess(budget);
        foreach (var state in states)
        {
            budget.Tick();
            for (var move = process.FirstMove(state); move < process.FirstMove(state + 1); move++)
            {
                var targets = process.Targets(move);
                var weights = process.Weights(move);
                double total = 0, reached = 0, missed = 0;
                for (var i = 0; i < targets.Length; i++)
                    total += targets[i] == state ? 0 : weights[i];
                for (var i = 0; i < targets.Length; i++)
                {
                    if (components.Of(targets[i]) != component)
                    {
                        reached += weights[i] / total * ((values[targets[i]] - worst) / (best - worst));
                        missed += weights[i] / total * ((best - values[targets[i]]) / (best - worst));
                    }
                    else if (targets[i] != state)
                    {
                        loop.AddArc(PlaceInLoop[targets[i]], weights[i] / total);
                    }
                }
                if (reached > 0)
                    loop.AddArc(DecisionProcess.Reached, reached);
                if (missed > 0)
                    loop.AddArc(DecisionProcess.Missed, missed);
                loop.EndMove();
            }
            loop.EndState();
        }
        return loop;
    }
}
