using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using Dmc2Ispl.Mathematics.Quantum.Vectors;

namespace Dmc2Ispl.Mathematics.Quantum.Kernels;

/// <summary>A one-qubit gate on the target bit, wherever all the control bits are 1.</summary>
internal sealed class ControlledGate(LazyVector source, Matrix2 matrix, long controls, long target)
    : LazyVector(source.QubitCount)
{
    private readonly bool flipsSign = matrix == new Matrix2(1, 0, 0, -1), exchanges = matrix == new Matrix2(0, 1, 1, 0);

    public override IEnumerable<StateVector> Inputs => source.Inputs;

    [SkipLocalsInit]
    public override void Fill(long start, Span<Complex> block)
    {
        var needed = flipsSign ? controls | target : controls;
        var inBlock = block.Length - 1L;
        if ((needed & ~inBlock & ~start) != 0)
        {
            source.Fill(start, block);
            return;
        }
        if (flipsSign)
        {
            FlipSigns(source.Read(start, block), block, (nint)(needed & inBlock));
            return;
        }
        Span<Complex> scratch = stackalloc Complex[block.Length];
        if (!exchanges && (controls & inBlock) != 0)
        {
            MixSome(start, block, scratch);
            return;
        }
        var own = source.Read(start, target <= inBlock ? scratch : block);
        var partner = target <= inBlock ? own : source.Read(start ^ target, scratch);
        if (exchanges)
            Exchange(own, partner, block, (nint)(controls & inBlock), (nint)(target & inBlock));
        else
            Mix(own, partner, block, start);
    }

    private static void FlipSigns(ReadOnlySpan<Complex> own, Span<Complex> block, nint needed)
    {
        ref var from = ref Simd.First(own);
        ref var to = ref Simd.First(block);
        var minus = Vector128.Create(-0.0);
        if (block.Length == 2)
        {
            (to, to.At(1)) = (from, from.At(1) ^ minus);
            return;
        }
        // The two lowest bits pick among the four amplitudes of a cache line, and the rest pick the lines.
        var first = (needed & 3) == 0 ? minus : default;
        var second = (needed & 2) == 0 ? minus : default;
        var third = (needed & 1) == 0 ? minus : default;
        needed &= ~3;
        for (nint i = 0; i < block.Length; i += 4)
        {
            ref var old = ref from.At(i);
            ref var line = ref to.At(i);
            Simd.Prefetch(ref old, VectorBlocks.Length);
            Vector128<double> a = old, b = old.At(1), c = old.At(2), d = old.At(3);
            if ((i & needed) == needed)
                (a, b, c, d) = (a ^ first, b ^ second, c ^ third, d ^ minus);
            (line, line.At(1), line.At(2), line.At(3)) = (a, b, c, d);
        }
    }

    private static void Exchange(
        ReadOnlySpan<Complex> own, ReadOnlySpan<Complex> partner, Span<Complex> block, nint needed, nint flip)
    {
        ref var same = ref Simd.First(own);
        ref var other = ref Simd.First(partner);
        ref var to = ref Simd.First(block);
        if (needed != 0 || block.Length < 4)
        {
            for (nint i = 0; i < block.Length; i++)
                to.At(i) = (i & needed) == needed ? other.At(i ^ flip) : same.At(i);
            return;
        }
        nint first = flip & 3, second = first ^ 1, third = first ^ 2, fourth = first ^ 3;
        for (nint i = 0; i < block.Length; i += 4)
        {
            ref var from = ref other.At(i ^ (flip & ~3));
            ref var line = ref to.At(i);
            Simd.Prefetch(ref from, VectorBlocks.Length);
            (line, line.At(1), line.At(2), line.At(3)) = (from.At(first), from.At(second), from.At(third), from.At(fourth));
        }
    }

    private void MixSome(long start, Span<Complex> block, Span<Complex> scratch)
    {
        var needed = controls & (block.Length - 1L);
        source.Fill(start, block);
        if (target < block.Length)
        {
            TileKernels.Apply(block, new(needed, target, matrix));
            return;
        }
        var partner = source.Read(start ^ target, scratch);
        var (stay, cross) = (start & target) == 0 ? (matrix.A, matrix.B) : (matrix.D, matrix.C);
        for (var i = 0; i < block.Length; i++)
        {
            if ((i & needed) == needed)
                block[i] = (stay * block[i]) + (cross * partner[i]);
        }
    }

    private void Mix(ReadOnlySpan<Complex> own, ReadOnlySpan<Complex> partner, Span<Complex> block, long start)
    {
        ref var same = ref Simd.First(own);
        ref var other = ref Simd.First(partner);
        ref var to = ref Simd.First(block);
        Multiplier m00 = new(matrix.A), m10 = new(matrix.C), m01 = new(matrix.B), m11 = new(matrix.D);
        if (target >= block.Length)
        {
            var (stay, cross) = (start & target) == 0 ? (m00, m01) : (m11, m10);
            for (nint i = 0; i < block.Length; i++)
                to.At(i) = stay.Times(same.At(i)) + cross.Times(other.At(i));
            return;
        }
        var bit = (nint)target;
        for (nint pair = 0; pair < block.Length / 2; pair++)
        {
            var i = pair + (pair & -bit);
            Vector128<double> zero = same.At(i), one = same.At(i + bit);
            to.At(i) = m00.Times(zero) + m01.Times(one);
            to.At(i + bit) = m11.Times(one) + m10.Times(zero);
        }
    }
}
