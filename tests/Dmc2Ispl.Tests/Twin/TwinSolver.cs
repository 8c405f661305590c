using Dmc2Ispl.Language.Properties;
using Dmc2Ispl.Mathematics.Markov;

namespace Dmc2Ispl.Tests.Twin;

/// <summary>Pmin and Pmax on the twin: graph search for the configurations of probability 0, then policy iteration.</summary>
internal static class TwinSolver
{
    // A gain below this is rounding. Following it could close a loop that never reaches the goal.
    private const double LeastGain = 1e-13;

    public static double Solve(TwinModel twin, TwinChecker checker, ReachabilityQuery query) =>
        Best(twin, Values(twin, checker.ForQueries.Truth(query.Formula), query.Extreme), query.Extreme);

    /// <summary>The least or greatest of the values over the inputs.</summary>
    public static double Best(TwinModel twin, double[] values, Extreme extreme) =>
        extreme == Extreme.Max ? twin.Initial.Max(index => values[index]) : twin.Initial.Min(index => values[index]);

    /// <summary>For each configuration, the least or greatest probability of reaching the goal.</summary>
    public static double[] Values(TwinModel twin, bool[] goal, Extreme extreme)
    {
        var policy = FirstPolicy(twin, goal, extreme);
        var sign = extreme == Extreme.Max ? 1 : -1;
        while (true)
        {
            var values = Evaluate(policy, goal);
            var improved = false;
            foreach (var index in policy.Keys.ToList())
            {
                var best = twin.Moves[index].MaxBy(Worth)!;
                if (Worth(best) > Worth(policy[index]) + LeastGain)
                    (policy[index], improved) = (best, true);
            }
            if (!improved)
                return values;

            double Worth(TwinMove move) => sign * move.Successors.Sum(next => next.Value * values[next.Key]);
        }
    }

    /// <summary>A move towards the goal for each configuration outside it whose probability is not 0.</summary>
    private static Dictionary<int, TwinMove> FirstPolicy(TwinModel twin, bool[] goal, Extreme extreme)
    {
        Dictionary<int, TwinMove> policy = [];
        for (var before = -1; before != policy.Count;)
        {
            before = policy.Count;
            foreach (var index in twin.All.Reverse().Where(index => !goal[index] && !policy.ContainsKey(index)))
            {
                var moves = twin.Moves[index];
                if (moves.Any(MayGain) && (extreme == Extreme.Max || moves.All(MayGain)))
                    policy[index] = moves.First(MayGain);
            }
        }
        return policy;

        bool MayGain(TwinMove move) => move.Successors.Keys.Any(next => goal[next] || policy.ContainsKey(next));
    }

    /// <summary>Solves (I - P)x = b by Gaussian elimination. The policy leaves every loop, so no pivot is zero.</summary>
    private static double[] Evaluate(Dictionary<int, TwinMove> policy, bool[] goal)
    {
        int[] unknowns = [.. policy.Keys.Order()];
        var size = unknowns.Length;
        var rows = unknowns.Select(Equation).ToArray();
        for (var pivot = 0; pivot < size; pivot++)
        {
            foreach (var row in rows.Skip(pivot + 1).Where(row => row[pivot] != 0))
            {
                var factor = row[pivot] / rows[pivot][pivot];
                for (var column = pivot; column <= size; column++)
                    row[column] -= factor * rows[pivot][column];
            }
        }
        var values = goal.Select(reached => reached ? 1.0 : 0.0).ToArray();
        for (var i = size - 1; i >= 0; i--)
        {
            var rest = rows[i][size];
            for (var column = i + 1; column < size; column++)
                rest -= rows[i][column] * values[unknowns[column]];
            values[unknowns[i]] = rest / rows[i][i];
        }
        return values;

        double[] Equation(int index, int position)
        {
            var row = new double[size + 1];
            row[position] = 1;
            foreach (var (next, probability) in policy[index].Successors)
            {
                if (goal[next])
                    row[size] += probability;
                else if (Array.BinarySearch(unknowns, next) is >= 0 and var column)
                    row[column] -= probability;
            }
            return row;
        }
    }
}
