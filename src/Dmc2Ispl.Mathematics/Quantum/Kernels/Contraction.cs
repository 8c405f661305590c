using System.Numerics;
using Dmc2Ispl.Mathematics.Quantum.Vectors;

namespace Dmc2Ispl.Mathematics.Quantum.Kernels;

/// <summary>What the qubits at these bits are left in when the others are found in the state <paramref name="rest"/>.</summary>
internal sealed class Contraction(StateVector source, long bits, StateVector rest) : LazyVector((int)long.PopCount(bits))
{
    private readonly IndexMap kept = IndexMap.Spread(bits);

    public override IEnumerable<StateVector> Inputs => [source, rest];

    public override void Fill(long start, Span<Complex> block)
    {
        block.Clear();
        ref var to = ref Simd.First(block);
        long others = (source.Length - 1) & ~bits, high = kept[start], place = 0;
        var offsets = kept.Low;
        for (var j = 0L; j < rest.Length; j++, place = (place - others) & others)
        {
            var weight = new Multiplier(Complex.Conjugate(rest[j]) / rest.Norm);
            ref var from = ref Simd.First(source.Block(high | place, 1));
            for (var i = 0; i < offsets.Length; i++)
                to.At(i) += weight.Times(from.At((nint)offsets[i]));
        }
    }
}
