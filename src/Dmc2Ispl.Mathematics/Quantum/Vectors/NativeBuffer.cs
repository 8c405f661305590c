using System.Runtime.InteropServices;
using Dmc2Ispl.Core.Resources;

namespace Dmc2Ispl.Mathematics.Quantum.Vectors;

/// <summary>Uncleared memory outside the managed heap, which can be given back at once.</summary>
internal sealed unsafe class NativeBuffer : SafeHandle
{
    private readonly Budget budget;
    private readonly long bytes;

    public NativeBuffer(long bytes, Budget budget) : base(0, ownsHandle: true)
    {
        (this.bytes, this.budget) = (bytes, budget);
        SetHandle((nint)NativeMemory.AlignedAlloc((nuint)bytes, bytes >= HugePages.Size ? HugePages.Size : 64u));
        budget.CountNative(bytes);
        GC.AddMemoryPressure(bytes);
        HugePages.Advise(handle, bytes);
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
}
