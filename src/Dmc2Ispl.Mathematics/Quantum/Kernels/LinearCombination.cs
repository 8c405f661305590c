using System.Numerics;
using Dmc2Ispl.Mathematics.Quantum.Vectors;

namespace Dmc2Ispl.Mathematics.Quantum.Kernels;

/// <summary>A weighted sum of vectors of one size.</summary>
internal sealed class LinearCombination(ImmutableArray<(double Weight, StateVector Vector)> terms)
    : LazyVector(terms[0].Vector.QubitCount)
{
    public override IEnumerable<StateVector> Inputs => terms.Select(term => term.Vector);

    public override void Fill(long start, Span<Complex> block)
    {
        block.Clear();
        ref var to = ref Simd.First(block);
        foreach (var (weight, vector) in terms)
        {
            ref var from = ref Simd.First(vector.Block(start, block.Length));
            for (nint i = 0; i < block.Length; i++)
                to.At(i) += from.At(i) * weight;
        }
    }
}
