using System.Numerics;
using Dmc2Ispl.Mathematics.Quantum.Vectors;

namespace Dmc2Ispl.Mathematics.Quantum.Kernels;

/// <summary>What the other qubits are left in when the qubit at <paramref name="bit"/> gives this outcome.</summary>
internal sealed class QubitProjection(StateVector source, long bit, Basis basis, int outcome) : LazyVector(source.QubitCount - 1)
{
    private readonly Complex weightOfOne = Complex.Conjugate(GateMatrices.BasisState(basis, outcome).One);

    public override IEnumerable<StateVector> Inputs => [source];

    public override void Fill(long start, Span<Complex> block)
    {
        var above = (nint)(-bit);
        // Adding an index's high part to it shifts that part left, which leaves a 0 at the measured bit.
        ref var zero = ref Simd.First(source.Block(start + (start & above), 1));
        ref var one = ref zero.At((nint)bit);
        ref var to = ref Simd.First(block);
        if (basis.Angle is null)
        {
            ref var kept = ref outcome == 0 ? ref zero : ref one;
            for (nint i = 0; i < block.Length; i++)
                to.At(i) = kept.At(i + (i & above));
            return;
        }
        var weight = new Multiplier(weightOfOne);
        if (block.Length == 1)
        {
            to = zero + weight.Times(one);
            return;
        }
        nint next = bit == 1 ? 2 : 1, length = block.Length;
        for (nint i = 0; i < length; i += 2)
        {
            ref var a = ref zero.At(i + (i & above));
            ref var b = ref one.At(i + (i & above));
            ref var pair = ref to.At(i);
            Simd.Prefetch(ref a, 2 * VectorBlocks.Length);
            Simd.Prefetch(ref b, 2 * VectorBlocks.Length);
            (pair, pair.At(1)) = (a + weight.Times(b), a.At(next) + weight.Times(b.At(next)));
        }
    }
}
