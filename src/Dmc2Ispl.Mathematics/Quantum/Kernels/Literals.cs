using System.Numerics;
using Dmc2Ispl.Mathematics.Quantum.Vectors;

namespace Dmc2Ispl.Mathematics.Quantum.Kernels;

/// <summary>Amplitudes that are written out. <paramref name="order"/> gives each index's place in the list.</summary>
internal sealed class ListedAmplitudes(ImmutableArray<Complex> amplitudes, IndexMap order) : LazyVector(order.BitCount)
{
    public ListedAmplitudes(Complex zero, Complex one) : this([zero, one], IndexMap.Spread(1))
    {
    }

    public override IEnumerable<StateVector> Inputs => [];

    public override void Fill(long start, Span<Complex> block)
    {
        var high = order[start];
        for (var i = 0; i < block.Length; i++)
            block[i] = amplitudes[(int)(high | order.Low[i])];
    }
}

/// <summary>What stands for <c>?</c>: amplitudes that are unrelated to each other, and none of them near 0.</summary>
internal sealed class GeneralPosition : LazyVector
{
    private readonly IndexMap order;
    private readonly ulong stream;

    public GeneralPosition(UnknownState state, int seed, IndexMap order) : base(order.BitCount)
    {
        this.order = order;
        stream = SplitMix.Mix(SplitMix.Mix(SplitMix.Mix((ulong)seed) + (ulong)state.Index) + (ulong)state.QubitCount);
        while (QubitCount == 1 ? IsNearlySpecial(AmplitudeAt(0), AmplitudeAt(1)) : QubitCount == 2 && IsNearlyProduct())
            stream = SplitMix.Mix(stream);
    }

    public override IEnumerable<StateVector> Inputs => [];

    public override void Fill(long start, Span<Complex> block)
    {
        var high = order[start];
        for (var i = 0; i < block.Length; i++)
            block[i] = AmplitudeAt(high | order.Low[i]);
    }

    // One qubit has so little room that chance would often put it near a mirror plane of the Pauli and Clifford gates.
    private static bool IsNearlySpecial(Complex a, Complex b)
    {
        var cross = 2 * Complex.Conjugate(a) * b;
        var (x, y, z) = (Math.Abs(cross.Real), Math.Abs(cross.Imaginary), Math.Abs(a.SquaredMagnitude() - b.SquaredMagnitude()));
        var near = 0.08 * (a.SquaredMagnitude() + b.SquaredMagnitude());
        return x < near || y < near || z < near || Math.Abs(x - y) < near || Math.Abs(y - z) < near || Math.Abs(z - x) < near;
    }

    // Among thousands of pairs, chance would put one near enough to a product to draw a warning.
    private bool IsNearlyProduct() =>
        (AmplitudeAt(0) * AmplitudeAt(3) - AmplitudeAt(1) * AmplitudeAt(2)).SquaredMagnitude() < 1e-3;

    private Complex AmplitudeAt(long index) =>
        new(SplitMix.AwayFromZero(stream + 2 * (ulong)index), SplitMix.AwayFromZero(stream + 2 * (ulong)index + 1));
}

/// <summary>A sum of kets, of which only the symbols in <c>columns</c> count, the first the most significant.</summary>
internal sealed class Superposition : LazyVector
{
    private readonly KetTerm[] terms;

    public Superposition(ImmutableArray<Ket> kets, IReadOnlyList<int> columns) : base(columns.Count)
    {
        // A power of two near the largest coefficient keeps squares in range, and rounds nothing.
        var exponent = kets.Max(ket => Math.ILogB(Math.Max(Math.Abs(ket.Coefficient.Real), Math.Abs(ket.Coefficient.Imaginary))));
        terms = [.. kets.Select(ket =>
        {
            long ones = BitsOf(ket, '1'), minus = BitsOf(ket, '-'), free = BitsOf(ket, '+') | minus;
            var weight = new Complex(
                Math.ScaleB(ket.Coefficient.Real, -exponent), Math.ScaleB(ket.Coefficient.Imaginary, -exponent));
            return new KetTerm(weight / Math.Sqrt(1L << (int)long.PopCount(free)), ones, free, minus);
        })];

        long BitsOf(Ket ket, char symbol) =>
            columns.Aggregate(0L, (bits, column) => 2 * bits + (ket.Symbols[column] == symbol ? 1 : 0));
    }

    public override IEnumerable<StateVector> Inputs => [];

    public override void Fill(long start, Span<Complex> block)
    {
        block.Clear();
        var inBlock = block.Length - 1L;
        foreach (var (weight, ones, free, minus) in terms)
        {
            if (((start ^ ones) & ~free & ~inBlock) != 0)
                continue;
            var choice = 0L;
            do
            {
                block[(int)(choice | (ones & inBlock))] += long.PopCount((start | choice) & minus) % 2 == 0 ? weight : -weight;
                choice = (choice - (free & inBlock)) & free & inBlock;
            }
            while (choice != 0);
        }
    }

    private readonly record struct KetTerm(Complex Weight, long Ones, long Free, long Minus);
}
