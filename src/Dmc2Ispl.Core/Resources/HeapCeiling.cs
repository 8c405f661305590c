namespace Dmc2Ispl.Core.Resources;

/// <summary>
/// The collector's own limit on the heap of the process. It catches what polling cannot: garbage and free pages, a list that
/// doubles, and a library's allocations. It lies above the limit of the <see cref="Budget"/>, whose messages say more.
/// </summary>
internal static class HeapCeiling
{
    private const double Headroom = 1.2;
    private const long SpareBytes = 16 << 20, LowestBytes = 48 << 20;

    public static bool IsSet { get; private set; }

    /// <summary>For a process that does one piece of work. It never raises what the runtime allows.</summary>
    public static void Set(long limitInMegabytes)
    {
        if (limitInMegabytes >= Limit.Memory.Default)
            return;
        var bytes = Math.Max((long)(Headroom * (limitInMegabytes << 20)) + SpareBytes, LowestBytes);
        if (bytes >= GC.GetGCMemoryInfo().TotalAvailableMemoryBytes)
            return;
        try
        {
            AppContext.SetData("GCHeapHardLimit", (ulong)bytes);
            GC.RefreshMemoryLimit();
            IsSet = true;
        }
        catch (InvalidOperationException)
        {
            // The heap is larger than that already, so only polling holds the limit.
        }
    }
}
