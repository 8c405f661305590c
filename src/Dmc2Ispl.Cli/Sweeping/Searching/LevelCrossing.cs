using Dmc2Ispl.Core.Numerics;

namespace Dmc2Ispl.Cli.Sweeping.Searching;

/// <summary>Finds by bisection where a result first reaches a level.</summary>
internal static class LevelCrossing
{
    /// <summary>
    /// Null if the first look has every result on one side of the level, or all on it. Where the range starts on the level, as an
    /// error rate does at 0, a later crossing is the one that is meant. If there is none, it finds where the result leaves the
    /// level.
    /// </summary>
    public static Found? Run(SearchRange range, Probes probes, Estimate level)
    {
        int Side(double position) => Probes.Compare(probes[position]!, level);

        var scanned = probes.Positions;
        var steps = scanned.Zip(scanned.Skip(1)).Where(step => Side(step.First) != Side(step.Second)).ToList();
        if (steps.Count == 0)
            return null;
        var arrivals = steps.FindAll(step => Side(step.First) != 0);
        var (low, high) = arrivals.FirstOrDefault(steps[0]);
        var isCutShort = false;
        while (!isCutShort && !range.IsScannedWhole && range.Between(low, high, 0.5) is { } middle)
        {
            if (probes[middle] is null)
                isCutShort = true;
            else if (Side(middle) == Side(low))
                low = middle;
            else
                high = middle;
        }
        var rivals = arrivals.Count - (arrivals.Count > 0 && Side(scanned[0]) != 0 ? 1 : 0);
        return new(arrivals.Count > 0 ? high : low, low, high, rivals) { IsCutShort = isCutShort };
    }
}
