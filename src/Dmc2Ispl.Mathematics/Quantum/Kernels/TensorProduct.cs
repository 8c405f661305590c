using System.Numerics;
using Dmc2Ispl.Mathematics.Quantum.Vectors;

namespace Dmc2Ispl.Mathematics.Quantum.Kernels;

/// <summary>The tensor product of vectors, each on its own bits of the index.</summary>
internal sealed class TensorProduct : LazyVector
{
    private readonly (StateVector Vector, IndexMap Map)[] factors;

    public TensorProduct(int qubitCount, params ReadOnlySpan<(StateVector Vector, long Bits)> parts) : base(qubitCount)
    {
        factors = new (StateVector, IndexMap)[parts.Length];
        for (var i = 0; i < parts.Length; i++)
            factors[i] = (parts[i].Vector, IndexMap.Pack(parts[i].Bits, qubitCount));
    }

    public override IEnumerable<StateVector> Inputs => factors.Select(factor => factor.Vector);

    public override void Fill(long start, Span<Complex> block)
    {
        ref var to = ref Simd.First(block);
        ref var a = ref Simd.First(factors[0].Vector.Block(factors[0].Map[start], 1));
        ref var b = ref Simd.First(factors[1].Vector.Block(factors[1].Map[start], 1));
        long[] inA = factors[0].Map.Low, inB = factors[1].Map.Low;
        for (var i = 0; i < inA.Length; i++)
            to.At(i) = Simd.Multiply(a.At((nint)inA[i]), b.At((nint)inB[i]));
        foreach (var (vector, map) in factors.AsSpan(2))
        {
            ref var c = ref Simd.First(vector.Block(map[start], 1));
            for (var i = 0; i < map.Low.Length; i++)
                to.At(i) = Simd.Multiply(to.At(i), c.At((nint)map.Low[i]));
        }
    }
}
