using System.Runtime.InteropServices;
using Dmc2Ispl.Resources;

namespace Dmc2Ispl.Quantum;

/// <summary>Uncleared memory outside the managed heap, which can be given back at once.</summary>
internal sealed unsafe partial class NativeBuffer : SafeHandle
{
    private const int HugePage = 1 << 21;
    private const int AdviseHugePages = 14;

    private readonly Budget budget;
    private readonly long bytes;

    public NativeBuffer(long bytes, Budget budget) : base(0, ownsHandle: true)
    {
        (this.bytes, this.budget) = (bytes, budget);
        SetHandle((nint)NativeMemory.AlignedAlloc((nuint)bytes, bytes >= HugePage ? HugePage : 64u));
        budget.CountNative(bytes);
        GC.AddMemoryPressure(bytes);
        // Faulting in small pages takes several times as long as any kernel. The advice may be refused, which does no harm.
        if (bytes >= HugePage && OperatingSystem.IsLinux())
            _ = Advise(handle, (nuint)bytes, AdviseHugePages);
    }

    public override bool IsInvalid => handle == 0;

    public void* Start => (void*)handle;

    protected override bool ReleaseHandle()
    {
        NativeMemory.AlignedFree((void*)handle);
        budget.CountNative(-bytes);
        GC.RemoveMemoryPressure(bytes);
        return true;
    }

    [LibraryImport("libc", EntryPoint = "madvise")]
    private static partial int Advise(nint start, nuint bytes, int advice);
}
