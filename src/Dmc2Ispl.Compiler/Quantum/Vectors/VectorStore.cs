using System.Numerics;
using System.Runtime.CompilerServices;
using Dmc2Ispl.Resources;

namespace Dmc2Ispl.Quantum;

/// <summary>
/// Makes vectors from recipes, within the memory limit. When memory is short it drops the large vector that has gone unused
/// longest, and makes it again, bit for bit, if it is ever needed.
/// </summary>
internal sealed class VectorStore(Budget budget)
{
    // An index must fit a long, and so must the size in bytes.
    private const int MostAddressableQubits = 56;
    private const double ShortestNorm = 1.0 / (1 << 30);

    private readonly HashSet<StateVector> resident = [];
    private long residentBytes;
    private long clock;

    public CancellationToken Cancellation => budget.Cancellation;

    public void RequireQubits(int qubitCount)
    {
        if (qubitCount > budget[Limit.EntangledQubits])
            throw budget.Exceeded(Limit.EntangledQubits, $"This needs one vector for {qubitCount} qubits");
        if (qubitCount > MostAddressableQubits)
            throw NoMemory(qubitCount);
    }

    public StateVector Make(Recipe recipe)
    {
        budget.Tick();
        var large = recipe.QubitCount > StateVector.MostManagedQubits;
        if (!large && recipe.QubitCount > Blocks.Bits)
        {
            Cancellation.ThrowIfCancellationRequested();
            budget.RequireMemory(BytesOf(recipe), "the substates");
        }
        var vector = new StateVector(recipe.QubitCount) { Residence = large ? new(recipe) : null };
        Compute(vector, recipe);
        return vector;
    }

    /// <summary>A vector of the same state whose length is far from underflow and overflow. It replaces the one given.</summary>
    public StateVector Tame(StateVector vector)
    {
        if (vector.Norm is > ShortestNorm and < 1 / ShortestNorm)
            return vector;
        var scaled = Make(new Scaled(vector, Math.ScaleB(1, -Math.ILogB(vector.Norm))));
        Drop(vector);
        return scaled;
    }

    /// <summary>Keeps every vector that the recipe reads in memory until the result is disposed of.</summary>
    public Hold Hold(Recipe recipe)
    {
        if (clock == 0 && recipe.QubitCount <= StateVector.MostManagedQubits)
            return default;
        var hold = new Hold([]);
        foreach (var vector in recipe.Inputs)
        {
            if (vector.Residence is not { } residence)
                continue;
            if (residence.Buffer is null)
                Restore(vector, residence);
            residence.LastUse = ++clock;
            hold.Add(residence);
        }
        return hold;
    }

    /// <summary>Frees a large vector's memory now. It stays usable through <see cref="Hold"/>.</summary>
    public void Drop(StateVector vector)
    {
        if (vector.Residence is not { Buffer: { } buffer, Holds: 0 } residence)
            return;
        buffer.Dispose();
        residence.Buffer = null;
        resident.Remove(vector);
        residentBytes -= BytesOf(vector);
    }

    /// <summary>Runs the recipe into a vector that has its memory.</summary>
    public void Fill(StateVector vector, Recipe recipe)
    {
        var blockLength = Blocks.LengthFor(vector.QubitCount);
        var surveys = Blocks.MapChunks(vector.Length, FillChunk, Cancellation);
        for (var i = 1; i < surveys.Length; i++)
            surveys[0].Add(surveys[i]);
        vector.Record(surveys[0]);

        Survey FillChunk(long from, long to)
        {
            var survey = default(Survey);
            for (var start = from; start < to; start += blockLength)
            {
                var block = vector.Block(start, blockLength);
                recipe.Fill(start, block);
                survey.Add(start, block);
            }
            return survey;
        }
    }

    private static long BytesOf(Recipe vector) => vector.Length * Unsafe.SizeOf<Complex>();

    // A long line of dropped vectors is restored from its far end, so this recursion can be deep.
    private void Restore(StateVector vector, Residence residence) => DeepStack.Run(() =>
    {
        Compute(vector, residence.Recipe);
        return vector;
    });

    private void Compute(StateVector vector, Recipe recipe)
    {
        using var inputs = Hold(recipe);
        if (vector.Residence is { } residence)
        {
            Cancellation.ThrowIfCancellationRequested();
            residence.Buffer = Allocate(vector);
            residence.LastUse = ++clock;
            resident.Add(vector);
            residentBytes += BytesOf(vector);
        }
        Fill(vector, recipe);
    }

    private NativeBuffer Allocate(StateVector vector)
    {
        // Vectors that can be made again leave the other half of the memory to the diagrams.
        var bytes = BytesOf(vector);
        while ((residentBytes + bytes) >> 19 >= budget[Limit.Memory] && DropOldest())
        {
        }
        while (true)
        {
            try
            {
                budget.RequireMemory(bytes, $"a vector of {vector.QubitCount} qubits");
                return new NativeBuffer(bytes, budget);
            }
            catch (Exception exception) when (exception is LimitException or OutOfMemoryException)
            {
                if (!DropOldest())
                    throw NoMemory(vector.QubitCount);
            }
        }
    }

    private bool DropOldest()
    {
        var oldest = resident.Where(vector => vector.Residence!.Holds == 0).MinBy(vector => vector.Residence!.LastUse);
        if (oldest is not null)
            Drop(oldest);
        return oldest is not null;
    }

    private LimitException NoMemory(int qubitCount) =>
        budget.Exceeded(Limit.Memory, $"There is not enough memory for a vector of {qubitCount} qubits");
}

/// <summary>Large vectors that must not be dropped for now.</summary>
internal readonly struct Hold(List<Residence>? held) : IDisposable
{
    public void Add(Residence residence)
    {
        residence.Holds++;
        held!.Add(residence);
    }

    public void Dispose() => held?.ForEach(residence => residence.Holds--);
}
