namespace Dmc2Ispl.Cli.Sweeping.Searching;

/// <summary>Narrows in on the best position that a first look has found, by golden-section search.</summary>
internal static class GoldenSection
{
    private const double Share = 0.382;

    /// <summary>Of positions whose results cannot be told apart, the one that was found first stays the best.</summary>
    /// <param name="sign">1 for a maximum, and -1 for a minimum.</param>
    public static Found Run(SearchRange range, Probes probes, int sign)
    {
        int Order(double a, double b) => sign * Probes.Compare(probes[a]!, probes[b]!);

        var scanned = probes.Positions;
        var best = scanned.Aggregate((sofar, each) => Order(each, sofar) > 0 ? each : sofar);
        var slopes = scanned.Skip(1).Zip(scanned, Order).Where(slope => slope != 0).Prepend(1).Append(-1).ToList();
        var peaks = slopes.Zip(slopes.Skip(1)).Count(pair => pair is (1, -1));

        var low = scanned.LastOrDefault(each => each < best, best);
        var high = scanned.FirstOrDefault(each => each > best, best);
        var isCutShort = false;
        while (!isCutShort && !range.IsScannedWhole && Next(range, low, best, high) is { } tried)
        {
            if (probes[tried] is null)
                isCutShort = true;
            else if (Order(tried, best) > 0)
                (low, best, high) = tried > best ? (best, tried, high) : (low, tried, best);
            else if (tried > best)
                high = tried;
            else
                low = tried;
        }

        // A peak is flat, so its place is known less closely than its height.
        var worse = probes.Positions.FindAll(each => Order(each, best) < 0);
        var before = worse.LastOrDefault(each => each < best, range.First);
        return new(best, before, worse.FirstOrDefault(each => each > best, range.Last), peaks - 1) { IsCutShort = isCutShort };
    }

    private static double? Next(SearchRange range, double low, double best, double high)
    {
        var (wider, narrower) = high - best > best - low ? (high, low) : (low, high);
        return range.Between(best, wider, Share) ?? range.Between(best, narrower, Share);
    }
}
