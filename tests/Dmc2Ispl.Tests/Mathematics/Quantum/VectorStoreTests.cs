using System.Numerics;
using System.Runtime.CompilerServices;
using Dmc2Ispl.Core.Resources;
using Dmc2Ispl.Mathematics.Quantum;
using Dmc2Ispl.Mathematics.Quantum.Kernels;
using Dmc2Ispl.Mathematics.Quantum.Vectors;
using static Dmc2Ispl.Tests.Mathematics.Quantum.PlainStates;

namespace Dmc2Ispl.Tests.Mathematics.Quantum;

public sealed class VectorStoreTests
{
    [Fact]
    public void A_line_of_dropped_vectors_comes_back_bit_for_bit()
    {
        var store = new VectorStore(new Budget());
        List<StateVector> line = [Unknown(store, 16)];
        for (var i = 0; i < 40; i++)
            line.Add(store.Make(new ControlledGate(line[^1], GateMatrices.OnTarget(new(GateKind.Ry, i)), 0, 1L << (i % 16))));
        var last = store.Make([new QubitProjection(line[^1], 8, new(0), 0), new QubitProjection(line[^1], 8, new(0), 1)])[1];
        Complex[] before = [.. last.Block(0, (int)last.Length)];
        line.ForEach(store.Drop);
        store.Drop(last);
        last.Residency!.Buffer.Should().BeNull();

        using var hold = store.Hold(last);
        last.Block(0, (int)last.Length).SequenceEqual(before).Should().BeTrue();
    }

    [Fact]
    public void Short_of_memory_it_drops_the_oldest_vector_that_is_not_held()
    {
        var store = new VectorStore(BudgetWith(Limit.Memory, 1024));
        var held = Unknown(store, 22);
        using var hold = store.Hold(held);
        var others = Enumerable.Range(0, 7).Select(_ => store.Make(new ScaledVector(held, 2))).ToList();
        held.Residency!.Buffer.Should().NotBeNull();
        others[0].Residency!.Buffer.Should().BeNull();
        others[^1].Residency!.Buffer.Should().NotBeNull();
        others.ForEach(store.Drop);
    }

    [Fact]
    public void A_vector_that_cannot_fit_is_refused()
    {
        var store = new VectorStore(BudgetWith(Limit.Memory, 1024));
        store.Invoking(s => Unknown(s, 27)).Should().Throw<LimitException>().Which.Diagnostic.Code.Should().Be(Limit.Memory.Code);
    }

    [Fact]
    public void Native_memory_is_counted_until_it_is_unreachable()
    {
        // The buffer is never touched, so it costs nothing, and it dwarfs whatever other tests have on the heap.
        const long Gigabyte = 1 << 30;
        var budget = BudgetWith(Limit.Memory, 64 * 1024);
        AllocateAndForget();
        budget.Invoking(b => b.RequireMemory(62 * Gigabyte, "a test")).Should().NotThrow();

        [MethodImpl(MethodImplOptions.NoInlining)]
        void AllocateAndForget()
        {
            var buffer = new NativeBuffer(2 * Gigabyte, budget);
            budget.Invoking(b => b.RequireMemory(62 * Gigabyte, "a test")).Should().Throw<LimitException>();
            GC.KeepAlive(buffer);
        }
    }

    [Fact]
    public void Sums_over_threads_are_those_of_one_thread()
    {
        var vector = Unknown(new VectorStore(new Budget()), 20);
        var total = default(VectorSummary);
        for (var from = 0; from < vector.Length; from += VectorBlocks.ChunkLength)
        {
            var chunk = default(VectorSummary);
            for (var start = from; start < from + VectorBlocks.ChunkLength; start += VectorBlocks.Length)
                chunk.Add(start, vector.Block(start, VectorBlocks.Length));
            total.Add(chunk);
        }
        (vector.Norm, vector.Pivot, vector.Fingerprint)
            .Should().Be((Math.Sqrt(total.SquaredNorm), total.Pivot, total.Fingerprint(vector.Length)));
    }

    private static StateVector Unknown(VectorStore store, int count) =>
        store.Make(new GeneralPosition(new(count, 0), 0, IndexMap.Spread(IndexMap.All(count))));
}
