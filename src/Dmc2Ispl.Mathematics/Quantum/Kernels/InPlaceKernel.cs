using System.Numerics;

namespace Dmc2Ispl.Mathematics.Quantum.Kernels;

/// <summary>
/// A controlled matrix on a plain array of amplitudes, in place. It suits the many short vectors of the circuit engines, for
/// which a <see cref="LazyVector"/> would cost more to set up than to run.
/// </summary>
internal static class InPlaceKernel
{
    /// <summary>Gives the number of pairs of amplitudes that it has changed.</summary>
    /// <param name="masks">For each of the gate's positions, the one bit of an index that is its qubit's.</param>
    public static int ApplyTo(this ControlledMatrix gate, Span<Complex> vector, ReadOnlySpan<int> masks)
    {
        var controls = 0;
        foreach (var position in gate.Controls)
            controls |= masks[position];
        var involved = controls | masks[gate.Target];
        var (a, b, c, d) = gate.Matrix;
        var isDiagonal = gate.Matrix.IsDiagonal;
        for (var rest = 0; rest < vector.Length; rest = ((rest | involved) + 1) & ~involved)
        {
            ref var zero = ref vector[rest | controls];
            ref var one = ref vector[rest | involved];
            (zero, one) = isDiagonal ? (a * zero, d * one) : ((a * zero) + (b * one), (c * zero) + (d * one));
        }
        return vector.Length >> (gate.Controls.Length + 1);
    }
}
