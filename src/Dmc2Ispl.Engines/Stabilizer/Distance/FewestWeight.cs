using Dmc2Ispl.Engines.Stabilizer.Sums;
using Dmc2Ispl.Mathematics.Binary;

namespace Dmc2Ispl.Engines.Stabilizer.Distance;

/// <summary>The min-plus semiring: the least number of faults, with a set that has so many.</summary>
internal readonly struct FewestWeight : ISemiring<FewestWeight>
{
    private readonly int count;

    // Null, a FaultId, or a Union. Products share their operands' sets.
    private readonly object? faults;
    private readonly bool possible;

    private FewestWeight(int count, object? faults)
    {
        this.count = count;
        this.faults = faults;
        possible = true;
    }

    public static FewestWeight One => new(0, null);

    public static Weighting<FewestWeight> Counting { get; } = new((channel, outcome) =>
        outcome is { } index && channel.Model.AreFaults ? new(1, new FaultId(channel.Label, index)) : One);

    public bool IsZero => !possible;

    public static FewestWeight operator +(FewestWeight a, FewestWeight b) => b.IsZero || !a.IsZero && a.count <= b.count ? a : b;

    public static FewestWeight operator *(FewestWeight a, FewestWeight b) =>
        a.IsZero || b.IsZero ? default
        : a.faults is null ? b
        : b.faults is null ? a
        : new(a.count + b.count, new Union(a.faults, b.faults));

    /// <summary>In the order of their labels. Null if there is no run.</summary>
    public ImmutableArray<FaultId>? Witness()
    {
        var found = new List<FaultId>();
        var pending = new Stack<object?>([faults]);
        while (pending.TryPop(out var next))
        {
            if (next is FaultId fault)
                found.Add(fault);
            if (next is not Union union)
                continue;
            pending.Push(union.Left);
            pending.Push(union.Right);
        }
        return IsZero ? null : [.. found.OrderBy(fault => fault.Label)];
    }

    private sealed record Union(object Left, object Right);
}
