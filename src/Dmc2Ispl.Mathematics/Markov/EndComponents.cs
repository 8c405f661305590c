using Dmc2Ispl.Core.Graphs;
using Dmc2Ispl.Core.Resources;

namespace Dmc2Ispl.Mathematics.Markov;

/// <summary>
/// The largest sets of states in which a scheduler can stay for ever and go anywhere. Each is as good as one state, from which
/// she takes any of its ways out, or stays and misses the target. Once they are collapsed so, every run ends in a sink.
/// Only moves without a reward count for staying.
/// </summary>
internal sealed class EndComponents
{
    private const int Stay = -1;

    private readonly DecisionProcess process;
    private readonly SafeMoves inner;
    private readonly Budget budget;

    // For each move of the collapsed process, the move that it stands for.
    private readonly List<int> origins = [];

    private EndComponents(DecisionProcess process, SafeMoves inner, StrongComponents components, Budget budget)
    {
        (this.process, this.inner) = (process, inner);
        this.budget = budget;
        Collapsed = new(budget);
        for (var state = DecisionProcess.Sinks; state < process.StateCount; state++)
        {
            budget.Tick();
            var members = components[components.Of(state)];
            if (inner.AnyFrom(state))
                AddJump(state == members[0] ? DecisionProcess.Missed : members[0]);
            if (state == members[0])
            {
                foreach (var member in members)
                    AddWaysOut(member);
            }
            Collapsed.EndState();
        }
    }

    /// <summary>The same states. An end component's first has all its ways out, and the others only lead there.</summary>
    public DecisionProcess Collapsed { get; }

    /// <summary>Null if there are none.</summary>
    public static EndComponents? Of(DecisionProcess process, Budget budget)
    {
        var inner = new SafeMoves(process, budget, DecisionProcess.Missed, DecisionProcess.Reached);
        for (var move = 0; move < process.MoveCount; move++)
        {
            if (process.Reward(move) != 0)
                inner.Forbid(move);
        }
        while (inner.IsSafe.HasAnySet())
        {
            var components = process.Components(inner.IsSafe);
            var isClosed = true;
            for (var move = 0; move < process.MoveCount; move++)
            {
                budget.Tick();
                foreach (var target in process.Targets(move))
                {
                    if (!inner.IsSafe[move] || components.Of(target) == components.Of(inner.OwnerOf(move)))
                        continue;
                    inner.Forbid(move);
                    isClosed = false;
                }
            }
            if (isClosed)
                return new(process, inner, components, budget);
        }
        return null;
    }

    /// <summary>
    /// Turns a policy for the collapsed process into one for the original. All inner moves tie in value, so a state takes one
    /// that can bring it nearer to the chosen way out.
    /// </summary>
    public int[] Expand(int[] collapsedPolicy)
    {
        // The policy, and a queue that may double past the number of states.
        budget.RequireMemory(4L * sizeof(int) * process.StateCount, DecisionProcess.Purpose);
        var policy = new int[process.StateCount];
        Array.Fill(policy, Stay);
        Queue<int> routed = [];
        for (var state = DecisionProcess.Sinks; state < process.StateCount; state++)
        {
            if (origins[collapsedPolicy[state]] is var wayOut and not Stay)
                Route(wayOut);
        }
        while (routed.TryDequeue(out var state))
        {
            foreach (var move in inner.MovesInto(state))
            {
                if (inner.IsSafe[move] && policy[inner.OwnerOf(move)] == Stay)
                    Route(move);
            }
        }
        for (var state = DecisionProcess.Sinks; state < process.StateCount; state++)
        {
            if (policy[state] == Stay)
                policy[state] = inner.FirstFrom(state);
        }
        return policy;

        void Route(int move)
        {
            budget.Tick();
            policy[inner.OwnerOf(move)] = move;
            routed.Enqueue(inner.OwnerOf(move));
        }
    }

    private void AddJump(int target)
    {
        Collapsed.AddArc(target, 1);
        Collapsed.EndMove();
        budget.Append(origins, Stay);
    }

    private void AddWaysOut(int state)
    {
        for (var move = process.FirstMove(state); move < process.FirstMove(state + 1); move++)
        {
            if (inner.IsSafe[move])
                continue;
            for (var i = 0; i < process.Targets(move).Length; i++)
                Collapsed.AddArc(process.Targets(move)[i], process.Weights(move)[i]);
            Collapsed.EndMove(process.Reward(move));
            budget.Append(origins, move);
        }
    }
}
