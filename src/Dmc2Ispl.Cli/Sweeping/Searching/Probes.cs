using System.Collections.Concurrent;
using Dmc2Ispl.Core.Numerics;

namespace Dmc2Ispl.Cli.Sweeping.Searching;

/// <summary>Where a search has ended, and the nearest positions on either side that it has ruled out.</summary>
/// <param name="Rivals">The further peaks, or crossings, that the first look has shown.</param>
internal sealed record Found(double Position, double Before, double After, int Rivals)
{
    /// <summary>Whether it has stopped early, at a position without a result.</summary>
    public bool IsCutShort { get; init; }
}

/// <summary>The result that a search is about, as a function of the position. Each position is worked out once.</summary>
/// <param name="evaluate">Null where there is no result.</param>
internal sealed class Probes(Func<double, Estimate?> evaluate)
{
    private readonly ConcurrentDictionary<double, Estimate?> known = [];

    public int Count => known.Count;

    /// <summary>Those that have been tried and have a result, ascending.</summary>
    public List<double> Positions => [.. known.Where(each => each.Value is not null).Select(each => each.Key).Order()];

    public Estimate? this[double position] => known.GetOrAdd(position, evaluate);

    /// <summary>The sign of the difference; 0 unless it is greater than the errors.</summary>
    public static int Compare(Estimate a, Estimate b)
    {
        if (double.IsInfinity(a.Value) || double.IsInfinity(b.Value))
            return a.Value.CompareTo(b.Value);
        if (a.Log10 is { } first && b.Log10 is { } second)
            return first.CompareTo(second);
        var excess = a.Value is > 0.5 and <= 1 && b.Value is > 0.5 and <= 1 ? b.Complement - a.Complement : a.Value - b.Value;
        return excess > a.Below + b.Above ? 1 : -excess > a.Above + b.Below ? -1 : 0;
    }
}
