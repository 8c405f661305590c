using System.Numerics;
using System.Runtime.Intrinsics;
using Dmc2Ispl.Mathematics.Quantum.Kernels;

namespace Dmc2Ispl.Mathematics.Quantum.Vectors;

/// <summary>The distance between two states, as unit vectors with their phases aligned, in one pass.</summary>
internal static class VectorDistance
{
    /// <summary>Past <paramref name="cutoff"/> the result may be only a lower bound. The lazy vector is never stored.</summary>
    public static double Distance(this VectorStore store, StateVector a, LazyVector b, double normOfB, double cutoff)
    {
        using var holdA = store.Hold(a);
        using var holdB = store.Hold(b);
        var blockLength = VectorBlocks.LengthFor(a.QubitCount);
        var pivotOfB = b.Read(a.Pivot & -blockLength, stackalloc Complex[blockLength])[(int)(a.Pivot % blockLength)];
        var gap = Math.Abs(Math.Sqrt(a[a.Pivot].SquaredMagnitude()) / a.Norm - Math.Sqrt(pivotOfB.SquaredMagnitude()) / normOfB);
        if (gap > cutoff)
            return gap;

        // 1 - |<a|b>|² would lose everything under 1e-8. The pivots align the two nearly; the difference d is then small,
        // and its part along a is what a better alignment would remove.
        var ratio = pivotOfB * a[a.Pivot].Reciprocal();
        var total = default(Difference);
        foreach (var chunk in VectorBlocks.MapChunks(a.Length, CompareChunk, store.Cancellation))
            total += chunk;
        var across = total.SquaredNorm - total.AlongA.SquaredMagnitude() / (a.Norm * a.Norm);
        var squaredSine = Math.Clamp(across / (normOfB * normOfB), 0, 1);
        return Math.Sqrt(2 * squaredSine / (1 + Math.Sqrt(1 - squaredSine)));

        Difference CompareChunk(long from, long to)
        {
            Span<Complex> scratch = stackalloc Complex[blockLength];
            var sum = default(Difference);
            for (var start = from; start < to; start += blockLength)
                sum += Subtract(b.Read(start, scratch), new Multiplier(ratio), a.Block(start, blockLength));
            return sum;
        }
    }

    private static Difference Subtract(ReadOnlySpan<Complex> b, Multiplier ratio, ReadOnlySpan<Complex> a)
    {
        ref var first = ref Simd.First(a);
        ref var second = ref Simd.First(b);
        Vector128<double> squares = default, straight = default, crossed = default;
        for (nint i = 0; i < a.Length; i++)
        {
            var x = first.At(i);
            var d = second.At(i) - ratio.Times(x);
            squares += d * d;
            straight += x * d;
            crossed += Simd.Swapped(x) * d;
        }
        return new(squares[0] + squares[1], new(straight[0] + straight[1], crossed[1] - crossed[0]));
    }

    private readonly record struct Difference(double SquaredNorm, Complex AlongA)
    {
        public static Difference operator +(Difference x, Difference y) =>
            new(x.SquaredNorm + y.SquaredNorm, x.AlongA + y.AlongA);
    }
}
