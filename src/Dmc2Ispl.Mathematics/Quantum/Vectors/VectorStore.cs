using System.Numerics;
using System.Runtime.CompilerServices;
using Dmc2Ispl.Core.Resources;
using Dmc2Ispl.Mathematics.Quantum.Kernels;

namespace Dmc2Ispl.Mathematics.Quantum.Vectors;

/// <summary>
/// Stores lazy vectors, within the memory limit. It keeps few large ones: it drops the one that has gone unused
/// longest, and makes it again, bit for bit, if it is ever needed. Each time that happens, it keeps more from then on.
/// </summary>
internal sealed class VectorStore(Budget budget)
{
    // An index must fit a long, and so must the size in bytes.
    private const int MostAddressableQubits = 56;
    private const double ShortestNorm = 1.0 / (1 << 30);

    // Vectors that could be dropped get a third of the memory. The diagrams, which cannot, may need the rest.
    private const int ShareOfMemory = 3;

    // To make it, and to survey it for its name.
    private const long StepsForAnAmplitude = 8;

    // At first there is room for an input, a result, and one more.
    private const int VectorsKept = 3;
    private const long LeastKeptBytes = 64 << 20;

    // A result that has a name already is dropped at once, and the next is often of its size. Fresh pages are dear.
    private const int MostSpares = 2, SpareShareOfMemory = 128;

    private readonly Stack<(NativeBuffer Buffer, long Bytes)> spares = [];
    private readonly HashSet<StateVector> resident = [];
    private long residentBytes;
    private long clock;
    private long keptBytes = LeastKeptBytes;

    public CancellationToken Cancellation => budget.Cancellation;

    public static LimitException TooManyQubits(Budget budget, int qubitCount, string cause) =>
        Math.ScaleB(Unsafe.SizeOf<Complex>(), qubitCount - 20) > Math.Max(budget[Limit.Memory], Limit.Memory.Default)
            ? budget.Beyond(Limit.EntangledQubits, cause, "Such a vector does not fit this machine's memory")
            : budget.Exceeded(Limit.EntangledQubits, cause);

    public void RequireQubits(int qubitCount)
    {
        if (qubitCount > budget[Limit.EntangledQubits])
            throw TooManyQubits(budget, qubitCount, $"This needs one vector for {qubitCount} entangled qubits");
        if (qubitCount > MostAddressableQubits)
            throw NoMemory(qubitCount);
    }

    public StateVector Make(LazyVector lazy) => Make([lazy])[0];

    /// <summary>Vectors of one size from the same inputs, in one pass over those.</summary>
    public StateVector[] Make(LazyVector[] lazyVectors)
    {
        budget.Tick();
        var qubitCount = lazyVectors[0].QubitCount;
        var large = qubitCount > StateVector.MostManagedQubits;
        if (!large && qubitCount > VectorBlocks.Bits)
            budget.RequireMemory(lazyVectors.Length * BytesOf(lazyVectors[0]), "the substates");
        var vectors = new StateVector[lazyVectors.Length];
        for (var i = 0; i < vectors.Length; i++)
            vectors[i] = new(qubitCount) { Residency = large ? new(lazyVectors[i]) : null };
        Compute(vectors, lazyVectors);
        return vectors;
    }

    /// <summary>A vector of the same state whose length is far from underflow and overflow. It replaces the one given.</summary>
    public StateVector Tame(StateVector vector)
    {
        if (vector.Norm is > ShortestNorm and < 1 / ShortestNorm)
            return vector;
        var scaled = Make(new ScaledVector(vector, Math.ScaleB(1, -Math.ILogB(vector.Norm))));
        Drop(vector);
        return scaled;
    }

    /// <summary>Keeps every vector that the lazy vector reads in memory until the result is disposed of.</summary>
    public PinnedVectors Hold(LazyVector lazy)
    {
        if (clock == 0 && lazy.QubitCount <= StateVector.MostManagedQubits)
            return default;
        var hold = new PinnedVectors([]);
        foreach (var vector in lazy.Inputs)
        {
            if (vector.Residency is not { } residency)
                continue;
            if (residency.Buffer is null)
                Restore(vector, residency);
            residency.LastUse = ++clock;
            hold.Add(residency);
        }
        return hold;
    }

    /// <summary>Frees a large vector's memory now. It stays usable through <see cref="Hold"/>.</summary>
    public void Drop(StateVector vector) => Drop(vector, wanted: 0);

    private void Drop(StateVector vector, long wanted)
    {
        if (vector.Residency is not { Buffer: { } buffer, Holds: 0 } residency)
            return;
        if (spares.Count < MostSpares
            && (BytesOf(vector) == wanted || BytesOf(vector) >> 20 < budget[Limit.Memory] / SpareShareOfMemory))
            spares.Push((buffer, BytesOf(vector)));
        else
            buffer.Dispose();
        residency.Buffer = null;
        resident.Remove(vector);
        residentBytes -= BytesOf(vector);
    }

    /// <summary>Evaluates lazy vectors into vectors that have their memory.</summary>
    public void Fill(StateVector[] vectors, LazyVector[] lazyVectors)
    {
        var blockLength = VectorBlocks.LengthFor(vectors[0].QubitCount);
        for (var i = 0; i < vectors.Length; i++)
            lazyVectors[i].WorkInPlace(vectors[i], Cancellation);
        var chunks = VectorBlocks.MapChunks(vectors[0].Length, FillChunk, Cancellation);
        for (var i = 0; i < vectors.Length; i++)
        {
            foreach (var later in chunks.AsSpan(1))
                chunks[0][i].Add(later[i]);
            vectors[i].Record(chunks[0][i]);
        }

        VectorSummary[] FillChunk(long from, long to)
        {
            var surveys = new VectorSummary[vectors.Length];
            for (var start = from; start < to; start += blockLength)
            {
                for (var i = 0; i < vectors.Length; i++)
                {
                    var block = vectors[i].Block(start, blockLength);
                    lazyVectors[i].Fill(start, block);
                    surveys[i].Add(start, block);
                }
            }
            return surveys;
        }
    }

    private static long BytesOf(LazyVector vector) => vector.Length * Unsafe.SizeOf<Complex>();

    // A long line of dropped vectors is restored from its far end, so this recursion can be deep.
    private void Restore(StateVector vector, VectorResidency residency) => DeepStack.Run(() =>
    {
        keptBytes += 2 * BytesOf(vector);
        Compute([vector], [residency.Lazy]);
        return vector;
    });

    private void Compute(StateVector[] vectors, LazyVector[] lazyVectors)
    {
        budget.Count(StepsForAnAmplitude * lazyVectors.Length * lazyVectors[0].Length);
        using var hold = Hold(lazyVectors[0]);
        foreach (var vector in vectors)
        {
            if (vector.Residency is not { } residency)
                continue;
            residency.Buffer = Allocate(vector);
            residency.LastUse = ++clock;
            resident.Add(vector);
            residentBytes += BytesOf(vector);
            hold.Add(residency);
        }
        Fill(vectors, lazyVectors);
    }

    private NativeBuffer Allocate(StateVector vector)
    {
        var bytes = BytesOf(vector);
        keptBytes = Math.Max(keptBytes, VectorsKept * bytes);
        while (residentBytes + bytes > keptBytes || (residentBytes + bytes) >> 20 >= budget[Limit.Memory] / ShareOfMemory)
        {
            if (!DropOldest(wanted: bytes))
                break;
        }
        while (true)
        {
            while (spares.TryPop(out var spare))
            {
                if (spare.Bytes == bytes)
                    return spare.Buffer;
                spare.Buffer.Dispose();
            }
            try
            {
                budget.RequireNativeMemory(bytes, $"a vector of {vector.QubitCount} qubits");
                return new NativeBuffer(bytes, budget);
            }
            catch (Exception exception) when (exception is LimitException or OutOfMemoryException)
            {
                if (!DropOldest())
                    throw NoMemory(vector.QubitCount);
            }
        }
    }

    private bool DropOldest(long wanted = 0)
    {
        var oldest = resident.Where(vector => vector.Residency!.Holds == 0).MinBy(vector => vector.Residency!.LastUse);
        if (oldest is not null)
            Drop(oldest, wanted);
        return oldest is not null;
    }

    private LimitException NoMemory(int qubitCount) =>
        budget.Exceeded(Limit.Memory, $"There is not enough memory for a vector of {qubitCount} qubits");
}
