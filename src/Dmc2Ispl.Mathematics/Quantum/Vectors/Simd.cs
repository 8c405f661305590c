using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;

namespace Dmc2Ispl.Mathematics.Quantum.Vectors;

/// <summary>
/// An amplitude as one 128-bit register. Every x86-64 and ARM64 processor has those, and they keep up with memory. With one
/// width and no fused multiply-add, every machine rounds alike.
/// </summary>
internal static class Simd
{
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ref Vector128<double> First(ReadOnlySpan<Complex> amplitudes) =>
        ref Unsafe.As<Complex, Vector128<double>>(ref MemoryMarshal.GetReference(amplitudes));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ref Vector128<double> At(this ref Vector128<double> first, nint index) => ref Unsafe.Add(ref first, index);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector128<double> Swapped(Vector128<double> z) => Vector128.Shuffle(z, Vector128.Create(1L, 0L));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector128<double> Multiply(Vector128<double> a, Vector128<double> b) =>
        a * Vector128.Shuffle(b, Vector128.Create(0L, 0L))
        + (Swapped(a) * Vector128.Shuffle(b, Vector128.Create(1L, 1L)) ^ Vector128.Create(-0.0, 0.0));

    /// <summary>A hint, which never faults, to fetch a cache line that may lie past the end of the vector.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static unsafe void Prefetch(ref Vector128<double> near, int amplitudesAhead)
    {
        if (Sse.IsSupported)
            Sse.Prefetch0((Complex*)Unsafe.AsPointer(ref near) + amplitudesAhead);
    }

    public static double SquaredMagnitude(this Complex z) => z.Real * z.Real + z.Imaginary * z.Imaginary;

    /// <summary>
    /// By conjugate, as <see cref="Complex"/>'s own division may round differently from one runtime to the next.
    /// </summary>
    public static Complex Reciprocal(this Complex z) => Complex.Conjugate(z) / z.SquaredMagnitude();
}

/// <summary>A complex number laid out for multiplying many amplitudes.</summary>
[method: MethodImpl(MethodImplOptions.AggressiveInlining)]
internal readonly struct Multiplier(Complex z)
{
    private readonly Vector128<double> real = Vector128.Create(z.Real);
    private readonly Vector128<double> imaginary = Vector128.Create(-z.Imaginary, z.Imaginary);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Vector128<double> Times(Vector128<double> amplitude) => amplitude * real + Simd.Swapped(amplitude) * imaginary;
}
