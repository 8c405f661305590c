using Dmc2Ispl.Resources;

namespace Dmc2Ispl.Cli;

internal static class Heap
{
    private const long Advised = 1L << 30, FirstAllocations = 8L << 20;

    /// <summary>
    /// A short run spends a third of its time on the first touch of fresh pages. The heap grows upwards from the newest object,
    /// in steps too small for huge pages unless the collector is told to set memory aside. Both calls are only advice.
    /// </summary>
    public static unsafe void Prepare()
    {
        if (!OperatingSystem.IsLinux() || Limit.Memory.Default << 20 < Advised)
            return;
        fixed (byte* newest = new byte[1])
            HugePages.Advise((nint)newest, Advised);
        GC.TryStartNoGCRegion(FirstAllocations);
    }
}
