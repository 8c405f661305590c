using System.Numerics;
using System.Runtime.Intrinsics;

namespace Dmc2Ispl.Mathematics.Quantum.Vectors;

/// <summary>What is learnt of a vector while its blocks are still in the cache: its length, a pivot and a fingerprint.</summary>
internal struct VectorSummary
{
    private static readonly ImmutableArray<Complex> Weights = MakeWeights();

    private Complex weighted;
    private double largest;

    public double SquaredNorm { get; private set; }

    /// <summary>Where the largest real or imaginary part stands: no amplitude is more than √2 times this one.</summary>
    public long Pivot { get; private set; }

    /// <summary>
    /// The modulus of the unit vector's product with a fixed vector no longer than 1. It ignores phase, and two vectors'
    /// fingerprints differ by no more than their distance.
    /// </summary>
    public readonly double Fingerprint(long length) => Math.Sqrt(weighted.SquaredMagnitude() / (SquaredNorm * 2 * length));

    public void Add(long start, ReadOnlySpan<Complex> block)
    {
        ref var amplitudes = ref Simd.First(block);
        ref var weights = ref Simd.First(Weights.AsSpan());
        Vector128<double> squares = default, most = default, sum = default;
        nint i = 0;
        for (; i + 4 <= block.Length; i += 4)
        {
            ref var line = ref amplitudes.At(i);
            ref var weight = ref weights.At(i);
            // Memory would idle during this loop, so it fetches the block that is written next.
            Simd.Prefetch(ref line, VectorBlocks.Length);
            Vector128<double> a = line, b = line.At(1), c = line.At(2), d = line.At(3);
            sum += a * weight + b * weight.At(1) + (c * weight.At(2) + d * weight.At(3));
            (a, b, c, d) = (a * a, b * b, c * c, d * d);
            squares += a + b + (c + d);
            most = Vector128.MaxNative(most, Vector128.MaxNative(Vector128.MaxNative(a, b), Vector128.MaxNative(c, d)));
        }
        for (; i < block.Length; i++)
        {
            var a = amplitudes.At(i);
            sum += a * weights.At(i);
            squares += a * a;
            most = Vector128.MaxNative(most, a * a);
        }
        SquaredNorm += squares[0] + squares[1];
        var blockWeight = new Complex(SplitMix.AwayFromZero(~(ulong)start), SplitMix.AwayFromZero(~(ulong)start - 1));
        weighted += new Complex(sum[0], sum[1]) * blockWeight;
        var blockLargest = Math.Max(most[0], most[1]);
        if (blockLargest <= largest)
            return;
        largest = blockLargest;
        i = 0;
        while (i < block.Length - 1 && !Vector128.EqualsAny(amplitudes.At(i) * amplitudes.At(i), Vector128.Create(blockLargest)))
            i++;
        Pivot = start + i;
    }

    public void Add(in VectorSummary later)
    {
        SquaredNorm += later.SquaredNorm;
        weighted += later.weighted;
        if (later.largest > largest)
            (largest, Pivot) = (later.largest, later.Pivot);
    }

    // Each real weight stands twice, to multiply both halves of an amplitude.
    private static ImmutableArray<Complex> MakeWeights()
    {
        var weights = new Complex[VectorBlocks.Length];
        for (var i = 0; i < weights.Length; i++)
            weights[i] = new Complex(1, 1) * SplitMix.AwayFromZero((ulong)i);
        return [.. weights];
    }
}
