using System.Runtime.InteropServices;
using Dmc2Ispl.Core.Diagnostics.Messages;
using Dmc2Ispl.Core.Numerics;
using Dmc2Ispl.Core.Resources;

namespace Dmc2Ispl.Mathematics.Markov;

/// <summary>
/// Solves the Markov chain of a policy by taking its states out one by one, the cheapest first. As Grassmann, Taksar and Heyman
/// do, it adds up the chances of leaving a state and never subtracts, so a slow loop costs no digits.
/// </summary>
internal sealed class StateElimination<T>(DecisionProcess loop, int[] policy, Budget budget)
    where T : struct, IExtendedFloat<T>
{
    // Each step may lose a weight that is too small for a double. Over fewer steps than this, the loss cannot show.
    private const double MostSteps = 1e240;

    private readonly TransitionRow[] rows = budget.ForEachState<TransitionRow>(loop);
    private readonly int[] placeInRow = budget.ForEachState<int>(loop);

    public long Work { get; private set; }

    /// <summary>
    /// Gives what each state expects in rewards and from its sink, and how often it expects to pass a state with a choice.
    /// </summary>
    public bool TrySolve(T[] values, T[] choices, long allowance)
    {
        Load();
        if (loop.StateCount >= TableGrowth.LeastLarge)
            budget.RequireMemory(((2L * sizeof(long)) + sizeof(int)) * loop.StateCount, DecisionProcess.Purpose);
        var queue = new PriorityQueue<int, long>(loop.StateCount);
        for (var state = DecisionProcess.Sinks; state < loop.StateCount; state++)
        {
            budget.Tick();
            queue.Enqueue(state, Cost(state));
        }
        var eliminated = new Stack<int>(loop.StateCount);
        while (queue.TryDequeue(out var state, out var cost))
        {
            budget.Tick();
            if (Work > allowance)
                return false;
            if (Cost(state) > cost)
            {
                queue.Enqueue(state, Cost(state));
                continue;
            }
            Eliminate(state);
            eliminated.Push(state);
        }

        foreach (var state in eliminated)
        {
            values[state] = rows[state].Reward;
            choices[state] = rows[state].Choices;
            foreach (var (target, weight) in rows[state].Terms)
            {
                budget.Tick();
                values[state] += weight * values[target];
                choices[state] += weight * choices[target];
            }
        }
        return true;
    }

    private void Load()
    {
        for (var state = 0; state < loop.StateCount; state++)
        {
            budget.Tick();
            rows[state] = new() { Terms = [], Users = [], Choices = loop.MoveCountOf(state) > 1 ? 1 : 0, Steps = 1 };
        }
        for (var state = DecisionProcess.Sinks; state < loop.StateCount; state++)
        {
            rows[state].Reward = loop.Reward(policy[state]);
            for (var i = 0; i < loop.Targets(policy[state]).Length; i++)
                Add(state, loop.Targets(policy[state])[i], loop.Weights(policy[state])[i]);
        }
    }

    // Markowitz's count of the terms that taking it out may make, then its number.
    private long Cost(int state) => (Math.Min((long)rows[state].UserCount * rows[state].Terms.Count, int.MaxValue) << 32) + state;

    private void Eliminate(int state)
    {
        ref var row = ref rows[state];
        T leaving = 0;
        foreach (var term in row.Terms)
            leaving += term.Weight;
        row.Steps /= leaving.Rounded;
        if (!(row.Steps < MostSteps))
            throw new LimitException(Errors.LoopTooSlow());
        var scale = (T)1 / leaving;
        row.Choices *= scale;
        row.Reward *= scale;
        foreach (ref var term in CollectionsMarshal.AsSpan(row.Terms))
        {
            term.Weight *= scale;
            rows[term.Target].UserCount--;
        }
        foreach (var user in row.Users!)
        {
            if (rows[user].Users is not null)
                Substitute(state, user);
        }
        row.Users = null;
    }

    private void Substitute(int state, int user)
    {
        budget.Tick();
        ref var row = ref rows[user];
        var terms = CollectionsMarshal.AsSpan(row.Terms);
        for (var i = 0; i < terms.Length; i++)
            placeInRow[terms[i].Target] = i;
        var place = placeInRow[state];
        var share = terms[place].Weight;
        terms[place] = terms[^1];
        placeInRow[terms[place].Target] = place;
        row.Terms.RemoveAt(terms.Length - 1);

        row.Choices += share * rows[state].Choices;
        row.Reward += share * rows[state].Reward;
        row.Steps += share.Rounded * rows[state].Steps;
        foreach (var (target, weight) in CollectionsMarshal.AsSpan(rows[state].Terms))
        {
            if (target != user)
                Add(user, target, share * weight);
        }
        Work += rows[state].Terms.Count + (terms.Length / 8);
    }

    // The places left over from other rows do no harm, since each is checked before it is used.
    private void Add(int state, int target, T weight)
    {
        budget.Tick();
        var terms = CollectionsMarshal.AsSpan(rows[state].Terms);
        if (placeInRow[target] is var place && place < terms.Length && terms[place].Target == target)
        {
            terms[place].Weight += weight;
            return;
        }
        placeInRow[target] = terms.Length;
        rows[state].Terms.Add(new(target, weight));
        rows[target].Users!.Add(state);
        rows[target].UserCount++;
    }

    private record struct Transition(int Target, T Weight);

    private struct TransitionRow
    {
        public List<Transition> Terms;

        /// <summary>The rows with a term for this state, some of them eliminated. Null once this one is.</summary>
        public List<int>? Users;
        public int UserCount;
        public T Choices, Reward;
        public double Steps;
    }
}
