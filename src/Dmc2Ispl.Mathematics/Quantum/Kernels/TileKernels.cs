using System.Numerics;
using System.Runtime.Intrinsics;
using Dmc2Ispl.Mathematics.Quantum.Vectors;

namespace Dmc2Ispl.Mathematics.Quantum.Kernels;

/// <summary>Gates in place, on amplitudes that are in the cache. Each visits only the indices that it changes.</summary>
internal static class TileKernels
{
    public static void Apply(Span<Complex> tile, in BitGate gate)
    {
        var matrix = gate.Matrix;
        if (matrix.IsDiagonal)
        {
            Scale(tile, gate.Controls, gate.Target, matrix.A);
            Scale(tile, gate.Bits, 0, matrix.D);
        }
        else if (matrix is { A.Imaginary: 0, B.Imaginary: 0, C.Imaginary: 0, D.Imaginary: 0 })
        {
            MixReal(tile, gate);
        }
        else
        {
            Mix(tile, gate);
        }
    }

    /// <summary>Multiplies the amplitudes whose indices have these ones and these zeros.</summary>
    public static void Scale(Span<Complex> tile, long ones, long zeros, Complex factor)
    {
        if (factor == Complex.One)
            return;
        ref var first = ref Simd.First(tile).At((nint)ones);
        nint set = (nint)(ones | zeros), length = tile.Length;
        if (factor.Imaginary == 0)
        {
            var real = Vector128.Create(factor.Real);
            for (nint i = 0; i < length; i = Next(i, set))
                first.At(i) *= real;
            return;
        }
        var multiplier = new Multiplier(factor);
        for (nint i = 0; i < length; i = Next(i, set))
            first.At(i) = multiplier.Times(first.At(i));
    }

    // The next index that has 0 at all these bits.
    private static nint Next(nint index, nint bits) => ((index | bits) + 1) & ~bits;

    // Two pairs a turn, so that finding the next index is not what takes the time.
    private static void MixReal(Span<Complex> tile, in BitGate gate)
    {
        nint set = (nint)gate.Bits, length = tile.Length, second = Next(0, set);
        if (second >= length)
        {
            Mix(tile, gate);
            return;
        }
        ref var zero = ref Simd.First(tile).At((nint)gate.Controls);
        ref var one = ref zero.At((nint)gate.Target);
        ref var nextZero = ref zero.At(second);
        ref var nextOne = ref one.At(second);
        Vector128<double> a = Vector128.Create(gate.Matrix.A.Real), b = Vector128.Create(gate.Matrix.B.Real);
        Vector128<double> c = Vector128.Create(gate.Matrix.C.Real), d = Vector128.Create(gate.Matrix.D.Real);
        set |= second;
        for (nint i = 0; i < length; i = Next(i, set))
        {
            Vector128<double> x = zero.At(i), y = one.At(i), u = nextZero.At(i), v = nextOne.At(i);
            zero.At(i) = (a * x) + (b * y);
            one.At(i) = (c * x) + (d * y);
            nextZero.At(i) = (a * u) + (b * v);
            nextOne.At(i) = (c * u) + (d * v);
        }
    }

    private static void Mix(Span<Complex> tile, in BitGate gate)
    {
        ref var zero = ref Simd.First(tile).At((nint)gate.Controls);
        ref var one = ref zero.At((nint)gate.Target);
        Multiplier a = new(gate.Matrix.A), b = new(gate.Matrix.B), c = new(gate.Matrix.C), d = new(gate.Matrix.D);
        nint set = (nint)gate.Bits, length = tile.Length;
        for (nint i = 0; i < length; i = Next(i, set))
        {
            Vector128<double> x = zero.At(i), y = one.At(i);
            zero.At(i) = a.Times(x) + b.Times(y);
            one.At(i) = c.Times(x) + d.Times(y);
        }
    }
}
