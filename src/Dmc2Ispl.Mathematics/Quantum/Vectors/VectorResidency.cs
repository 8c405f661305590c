using Dmc2Ispl.Mathematics.Quantum.Kernels;

namespace Dmc2Ispl.Mathematics.Quantum.Vectors;

/// <summary>A large vector's memory, if it has any now, and how to fill it again.</summary>
internal sealed class VectorResidency(LazyVector recipe)
{
    public LazyVector Recipe { get; set; } = recipe;

    public NativeBuffer? Buffer { get; set; }

    public int Holds { get; set; }

    public long LastUse { get; set; }
}

/// <summary>Large vectors that must not be dropped for now.</summary>
internal readonly struct PinnedVectors(List<VectorResidency>? held) : IDisposable
{
    public void Add(VectorResidency residence)
    {
        residence.Holds++;
        held!.Add(residence);
    }

    public void Dispose() => held?.ForEach(residence => residence.Holds--);
}
