using Dmc2Ispl.Language.Properties;

namespace Dmc2Ispl.Tests.Twin;

/// <summary>
/// The plain twin of <c>Faults</c>: Bellman and Ford's shortest paths over all configurations, in every order of steps.
/// </summary>
internal sealed class TwinFewestFaults
{
    private readonly TwinChecker checker;

    public TwinFewestFaults(TwinModel twin)
    {
        checker = new(twin);
        var fewest = twin.All.Select(index => twin.Initial.Contains(index) ? 0 : double.PositiveInfinity).ToArray();
        for (var hasChanged = true; hasChanged;)
        {
            hasChanged = false;
            foreach (var from in twin.All)
            {
                foreach (var (to, faults) in twin.Moves[from].SelectMany(move => move.FewestFaults))
                {
                    hasChanged |= fewest[from] + faults < fewest[to];
                    fewest[to] = Math.Min(fewest[to], fewest[from] + faults);
                }
            }
        }
        Ends = twin.All.Where(index => twin.Moves[index].Count == 0).ToDictionary(index => index, index => fewest[index]);
    }

    /// <summary>The fewest faults that lead to each configuration with no step.</summary>
    public Dictionary<int, double> Ends { get; }

    public double For(Formula goal) =>
        Ends.Where(end => checker.Truth(goal)[end.Key]).Select(end => end.Value).DefaultIfEmpty(double.PositiveInfinity).Min();
}
