namespace Dmc2Ispl.Mathematics.Quantum.Vectors;

/// <summary>
/// How a vector is cut up. A kernel works on one block, which stays in the first cache from one kernel to the next. A thread
/// works on one chunk, which is a huge page. Both sizes are fixed, so sums do not depend on the number of threads.
/// </summary>
internal static class VectorBlocks
{
    public const int Bits = 9;
    public const int Length = 1 << Bits;
    public const int ChunkLength = 1 << 17;

    // Below this, starting the thread pool costs more than it saves.
    private const int FewestChunksForThreads = 4;

    public static int LengthFor(int qubitCount) => 1 << Math.Min(qubitCount, Bits);

    public static void ForChunks(long length, Action<long, long> work, CancellationToken cancellation) => MapChunks(
        length,
        (from, to) =>
        {
            work(from, to);
            return true;
        },
        cancellation);

    /// <summary>Calls <paramref name="work"/> with the start and end of each chunk, and gives the results in order.</summary>
    public static T[] MapChunks<T>(long length, Func<long, long, T> work, CancellationToken cancellation)
    {
        if (length <= ChunkLength)
            return [work(0, length)];
        var results = new T[length / ChunkLength];
        var options = new ParallelOptions
        {
            CancellationToken = cancellation,
            MaxDegreeOfParallelism = results.Length < FewestChunksForThreads ? 1 : Environment.ProcessorCount,
        };
        Parallel.For(0, results.Length, options, i => results[i] = work((long)i * ChunkLength, (i + 1L) * ChunkLength));
        return results;
    }
}
