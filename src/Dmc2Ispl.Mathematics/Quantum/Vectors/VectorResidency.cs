using Dmc2Ispl.Mathematics.Quantum.Kernels;

namespace Dmc2Ispl.Mathematics.Quantum.Vectors;

/// <summary>A large vector's memory, if it has any now, and how to fill it again.</summary>
internal sealed class VectorResidency(LazyVector lazy)
{
    public LazyVector Lazy { get; set; } = lazy;

    public NativeBuffer? Buffer { get; set; }

    public int Holds { get; set; }

    public long LastUse { get; set; }
}

/// <summary>Large vectors that must not be dropped for now.</summary>
internal readonly struct PinnedVectors(List<VectorResidency>? held) : IDisposable
{
    public void Add(VectorResidency residency)
    {
        residency.Holds++;
        held!.Add(residency);
    }

    public void Dispose() => held?.ForEach(residency => residency.Holds--);
}
