using System.Numerics;
using Dmc2Ispl.Mathematics.Quantum.Vectors;

namespace Dmc2Ispl.Mathematics.Quantum.Kernels;

/// <summary>A matrix on one bit of a vector's index, where the control bits are 1.</summary>
internal readonly record struct BitGate(long Controls, long Target, Matrix2 Matrix)
{
    public long Bits => Controls | Target;
}

/// <summary>
/// Many gates, in place. Each pass over memory takes the gates that move amplitudes along a few bits only, and runs them all on
/// one tile of those bits after another, while the tile is in the cache.
/// </summary>
internal sealed class FusedGates(LazyVector source, ImmutableArray<BitGate> gates) : LazyVector(source.QubitCount)
{
    // 256 KB, which any second cache holds. The lowest bits are in every tile, so that it is gathered in long stretches.
    private const int TileBits = 14, StretchBits = 5;

    public override IEnumerable<StateVector> Inputs => source.Inputs;

    public override void WorkInPlace(StateVector vector, CancellationToken cancellation)
    {
        var blockLength = VectorBlocks.LengthFor(QubitCount);
        VectorBlocks.ForChunks(Length, (from, to) =>
        {
            for (var start = from; start < to; start += blockLength)
                source.Fill(start, vector.Block(start, blockLength));
        }, cancellation);

        var waiting = Merged();
        if (QubitCount <= TileBits)
        {
            foreach (var gate in waiting)
                TileKernels.Apply(vector.Block(0, (int)Length), gate);
            return;
        }
        while (waiting.Count > 0)
        {
            var pass = TakePass(ref waiting, out var tile);
            Run(vector, pass, tile, cancellation);
        }
    }

    /// <summary>The block is in its place already.</summary>
    public override void Fill(long start, Span<Complex> block)
    {
    }

    // Gates on one qubit with nothing between them on that qubit become one.
    private List<BitGate> Merged()
    {
        List<BitGate> merged = [];
        var latest = new int[QubitCount];
        Array.Fill(latest, -1);
        foreach (var gate in gates)
        {
            var before = latest[BitOperations.TrailingZeroCount(gate.Target)];
            if (gate.Controls == 0 && before >= 0 && merged[before].Controls == 0)
            {
                merged[before] = gate with { Matrix = gate.Matrix * merged[before].Matrix };
                continue;
            }
            for (var bits = gate.Bits; bits != 0; bits &= bits - 1)
                latest[BitOperations.TrailingZeroCount(bits)] = merged.Count;
            merged.Add(gate);
        }
        return merged;
    }

    // A control, or the target of a diagonal matrix, is the same all over a tile that lacks its bit, so it needs no room there.
    private static List<BitGate> TakePass(ref List<BitGate> waiting, out long tile)
    {
        List<BitGate> pass = [], later = [];
        tile = IndexMap.All(StretchBits);
        var blocked = 0L;
        foreach (var gate in waiting)
        {
            var wider = gate.Matrix.IsDiagonal ? tile : tile | gate.Target;
            if ((gate.Bits & blocked) == 0 && long.PopCount(wider) <= TileBits)
            {
                pass.Add(gate);
                tile = wider;
            }
            else
            {
                later.Add(gate);
                blocked |= gate.Bits;
            }
        }
        while (long.PopCount(tile) < TileBits)
            tile |= tile + 1;
        waiting = later;
        return pass;
    }

    private void Run(StateVector vector, List<BitGate> pass, long tile, CancellationToken cancellation)
    {
        var (inside, outside, pack) =
            (IndexMap.Spread(tile), IndexMap.Spread((Length - 1) & ~tile), IndexMap.Pack(tile, QubitCount));
        var stretch = 1 << BitOperations.TrailingZeroCount(~tile);
        long[] offsets = [.. Enumerable.Range(0, (1 << TileBits) / stretch).Select(i => inside[(long)i * stretch])];
        var packed = pass.ConvertAll(gate => new BitGate(pack[gate.Controls], pack[gate.Target], gate.Matrix));
        VectorBlocks.ForChunks(Length, (from, to) =>
        {
            Span<Complex> scratch = stackalloc Complex[1 << TileBits];
            for (var index = from >> TileBits; index < to >> TileBits; index++)
            {
                var start = outside[index];
                for (var i = 0; i < offsets.Length; i++)
                    vector.Block(start | offsets[i], stretch).CopyTo(scratch[(i * stretch)..]);
                for (var i = 0; i < pass.Count; i++)
                {
                    if ((pass[i].Controls & ~tile & ~start) != 0)
                        continue;
                    if (packed[i].Target != 0)
                        TileKernels.Apply(scratch, packed[i]);
                    else
                        TileKernels.Scale(
                            scratch, packed[i].Controls, 0, (start & pass[i].Target) == 0 ? pass[i].Matrix.A : pass[i].Matrix.D);
                }
                for (var i = 0; i < offsets.Length; i++)
                    scratch.Slice(i * stretch, stretch).CopyTo(vector.Block(start | offsets[i], stretch));
            }
        }, cancellation);
    }
}
