using System.Numerics;

namespace Dmc2Ispl.Quantum;

/// <summary>
/// What the other qubits are left in when the qubit at <paramref name="bit"/> is found in a state: the sum of the two
/// halves, weighted by the conjugates of that state's amplitudes.
/// </summary>
internal sealed class Projection(StateVector source, long bit, Complex zero, Complex one) : Recipe(source.QubitCount - 1)
{
    public override IEnumerable<StateVector> Inputs => [source];

    public override void Fill(long start, Span<Complex> block)
    {
        var above = (nint)(-bit);
        // Adding an index's high part to it shifts that part left, which leaves a 0 at the measured bit.
        ref var low = ref Simd.First(source.Block(start + (start & above), 1));
        ref var high = ref low.At((nint)bit);
        ref var to = ref Simd.First(block);
        Multiplier first = new(Complex.Conjugate(zero)), second = new(Complex.Conjugate(one));
        for (nint i = 0; i < block.Length; i++)
        {
            var j = i + (i & above);
            to.At(i) = first.Times(low.At(j)) + second.Times(high.At(j));
        }
    }
}
