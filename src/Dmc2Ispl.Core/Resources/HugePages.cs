using System.Runtime.InteropServices;

namespace Dmc2Ispl.Core.Resources;

/// <summary>Faulting in small pages, and finding them again at random, can take longer than the work done on them.</summary>
internal static unsafe partial class HugePages
{
    public const int Size = 1 << 21;

    private const int AdviseHugePages = 14;

    /// <summary>Asks for huge pages under memory not yet touched. The advice may be refused, which does no harm.</summary>
    public static void Advise(nint start, long bytes)
    {
        var (from, to) = ((start + Size - 1) & -Size, (start + (nint)bytes) & -Size);
        if (to > from && OperatingSystem.IsLinux())
            _ = Advise(from, (nuint)(to - from), AdviseHugePages);
    }

    /// <summary>A cleared array for a table, within the memory limit.</summary>
    public static T[] NewTable<T>(long length, Budget budget, string purpose)
        where T : unmanaged
    {
        if (length > Array.MaxLength)
            throw budget.Exceeded(Limit.Memory, $"No table is large enough for {purpose}");
        budget.RequireMemory(length * sizeof(T), purpose);
        var table = new T[length];
        fixed (T* start = table)
            Advise((nint)start, length * sizeof(T));
        return table;
    }

    [LibraryImport("libc", EntryPoint = "madvise")]
    private static partial int Advise(nint start, nuint bytes, int advice);
}
