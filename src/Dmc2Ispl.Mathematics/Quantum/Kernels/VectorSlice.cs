using System.Numerics;
using Dmc2Ispl.Mathematics.Quantum.Vectors;

namespace Dmc2Ispl.Mathematics.Quantum.Kernels;

/// <summary>Some qubits of a vector in any order, the others fixed as in the index <paramref name="rest"/>.</summary>
internal sealed class VectorSlice(StateVector source, IndexMap map, long rest = 0) : LazyVector(map.BitCount)
{
    public override IEnumerable<StateVector> Inputs => [source];

    /// <summary>The slice through the pivot. If these bits are a factor of the vector, it is that factor.</summary>
    public static VectorSlice ThroughPivot(StateVector source, long bits) =>
        new(source, IndexMap.Spread(bits), source.Pivot & ~bits);

    public override void Fill(long start, Span<Complex> block)
    {
        ref var from = ref Simd.First(source.Block(map[start] | rest, 1));
        ref var to = ref Simd.First(block);
        var offsets = map.Low;
        for (var i = 0; i < offsets.Length; i++)
            to.At(i) = from.At((nint)offsets[i]);
    }
}
