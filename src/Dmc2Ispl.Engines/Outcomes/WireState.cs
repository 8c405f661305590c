using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Dmc2Ispl.Engines.Outcomes;

/// <summary>One state of the live wires. All ways to it have the same future.</summary>
/// <param name="Numbers">Each case has an array of its own, with 0 in the slots that are not in use.</param>
/// <param name="Vector">Equal states are the same object.</param>
/// <param name="Cuts">The node, in the diagram of the cuts asked for, that the way here has led to.</param>
internal readonly record struct WireState(int[] Numbers, LiveVector Vector, int Cuts)
{
    public bool Equals(WireState other) =>
        Vector == other.Vector && Cuts == other.Cuts && Numbers.AsSpan().SequenceEqual(other.Numbers);

    public override int GetHashCode()
    {
        var hash = new HashCode();
        hash.Add(RuntimeHelpers.GetHashCode(Vector));
        hash.Add(Cuts);
        hash.AddBytes(MemoryMarshal.AsBytes(Numbers.AsSpan()));
        return hash.ToHashCode();
    }
}
