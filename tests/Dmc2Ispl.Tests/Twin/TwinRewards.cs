using Dmc2Ispl.Language.Properties;
using Dmc2Ispl.Mathematics.Markov;

namespace Dmc2Ispl.Tests.Twin;

/// <summary>Rmin and Rmax on the twin, by value iteration over every configuration and every order of steps.</summary>
internal static class TwinRewards
{
    private const int MostSweeps = 20_000;

    public static double Solve(TwinModel twin, RewardQuery query)
    {
        // The least is finite where some scheduler ends for sure, and the greatest where all do.
        var isLeast = query.Extreme == Extreme.Min;
        bool[] hasEnded = [.. twin.Moves.Select(moves => moves.Count == 0)];
        var ending = TwinSolver.Values(twin, hasEnded, isLeast ? Extreme.Max : Extreme.Min);

        // From above, a loop that costs nothing is no way to a lower value.
        double[] values = [.. twin.All.Select(i => ending[i] < 1 - 1e-10 ? double.PositiveInfinity : hasEnded[i] ? 0 : 1e4)];
        int[] open = [.. twin.All.Reverse().Where(i => !hasEnded[i] && double.IsFinite(values[i]))];
        for (var sweep = 0; sweep < MostSweeps; sweep++)
        {
            double change = 0;
            foreach (var index in open)
            {
                var value = isLeast ? twin.Moves[index].Min(Worth) : twin.Moves[index].Max(Worth);
                change = Math.Max(change, Math.Abs(value - values[index]));
                values[index] = value;
            }
            if (change < 1e-13)
                return TwinSolver.Best(twin, values, query.Extreme);
        }
        throw new Ends.BeyondTheTwinException();

        double Worth(TwinMove move) => move.Successors.Sum(next => next.Value * values[next.Key])
            + (query.Tally is { } tally ? move.Amounts[tally].Sum() : move.IsTick ? 1 : 0);
    }
}
