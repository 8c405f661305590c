using System.Globalization;
using System.Runtime.CompilerServices;
using Dmc2Ispl.Core.Resources;

namespace Dmc2Ispl.Cli;

/// <summary>Sets up the collector. This comes before any use of <see cref="Limit"/>, which reads the size of the heap.</summary>
internal static class HeapSettings
{
    private const long Advised = 1L << 30, FirstAllocations = 16L << 20;
    private const int SmallObject = 80_000;
    private const ulong SmallestHardLimit = 16L << 20;

    public static void Prepare()
    {
        if (!RuntimeFeature.IsDynamicCodeSupported)
            ApplyHardLimit();
        if (OperatingSystem.IsLinux() && Limit.Memory.Default << 20 >= Advised)
            AskForHugePages();
    }

    // The native runtime reads this variable only without the usual 0x, and otherwise runs with no limit at all.
    private static void ApplyHardLimit()
    {
        if (Environment.GetEnvironmentVariable("DOTNET_GCHeapHardLimit") is ['0', 'x' or 'X', .. var digits]
            && ulong.TryParse(digits, NumberStyles.AllowHexSpecifier, CultureInfo.InvariantCulture, out var bytes) && bytes > 0)
        {
            AppContext.SetData("GCHeapHardLimit", Math.Max(bytes, SmallestHardLimit));
            GC.RefreshMemoryLimit();
        }
    }

    // A short run spends much of its time on the first touch of fresh pages. The heap grows upwards from the newest object, in
    // steps too small for huge pages unless the collector is told to set memory aside. Both calls are only advice.
    private static void AskForHugePages()
    {
        HugePages.Advise(Skip(1), Advised);
        if (!GC.TryStartNoGCRegion(2 * FirstAllocations, lohSize: FirstAllocations))
            return;
        // The runtime has already put small pages under the start of the heap, so the allocations move on to the first huge one.
        var page = Skip(1) / HugePages.Size;
        for (var skipped = 0; skipped < HugePages.Size && (Skip(SmallObject) + SmallObject) / HugePages.Size == page;)
            skipped += SmallObject;
    }

    // Allocates without touching the memory, and gives its address.
    private static unsafe nint Skip(int bytes)
    {
        fixed (byte* start = GC.AllocateUninitializedArray<byte>(bytes))
            return (nint)start;
    }
}
