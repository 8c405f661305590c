using System.Runtime.CompilerServices;
using Dmc2Ispl.Core.Diagnostics;
using Dmc2Ispl.Core.Text;

namespace Dmc2Ispl.Core.Resources;

/// <summary>What one run may use: its limits, its memory, and its time until the user cancels.</summary>
internal sealed class Budget(IReadOnlyDictionary<Limit, long>? chosen = null, CancellationToken cancellation = default)
{
    private const int TicksBetweenPolls = 1 << 4, TicksBetweenMeasurements = 1 << 12;
    private const long BytesBetweenMeasurements = 4 << 20, LeastBytesWorthReturning = 32 << 20;

    // Garbage may pass the limit by a tenth. Otherwise a run that only just fits would do little but collect.
    private const int ShareForGarbage = 10;
    private StrongBox<long> nativeBytes = new();
    private long ticks;
    private long allocatedWhenMeasured;
    private long collectAtMegabytes;

    public CancellationToken Cancellation => cancellation;

    /// <summary>What the run is doing, for a progress line on another thread.</summary>
    public Func<string>? Progress { get; set; }

    /// <summary>
    /// For a trial that is not worth much time: a bound on <see cref="Tick"/>, which unlike a clock is the same on every run.
    /// </summary>
    public long MostTicks { get; set; } = long.MaxValue;

    private long BytesInUse => GC.GetTotalMemory(false) + Interlocked.Read(ref nativeBytes.Value) + DeepStack.BytesInUse;

    public long this[Limit limit] => chosen is not null && chosen.TryGetValue(limit, out var value) ? value : limit.Default;

    /// <summary>For work beside or within this run, on the same memory. It may have lower limits.</summary>
    public Budget Another(params ReadOnlySpan<(Limit Limit, long Value)> lower)
    {
        var limits = chosen?.ToDictionary() ?? [];
        foreach (var (limit, value) in lower)
            limits[limit] = Math.Min(value, this[limit]);
        return new(limits, cancellation) { nativeBytes = nativeBytes };
    }

    /// <summary>
    /// Stops the run if <paramref name="amount"/> is past the limit. The cause is a sentence with no full stop.
    /// </summary>
    public void Require(Limit limit, long amount, string cause, TextSpan? span = null)
    {
        if (amount > this[limit])
            throw Exceeded(limit, cause, span);
    }

    public LimitException Exceeded(Limit limit, string cause, TextSpan? span = null) =>
        limit == Limit.Memory && this[limit] >= limit.Default
        ? Exhausted(cause, span)
        : Stop(limit, cause, span, $"Raise it with {limit.Option}.");

    /// <summary>For a limit that it is no use to raise.</summary>
    public LimitException Beyond(Limit limit, string cause, string reason, TextSpan? span = null) =>
        Stop(limit, cause, span, $"{reason}, so {limit.Option} cannot help.");

    public LimitException Exhausted(string cause, TextSpan? span = null) =>
        Beyond(Limit.Memory, cause, "That is most of what the machine allows", span);

    /// <summary>For an allocation that the runtime has refused.</summary>
    public LimitException OutOfMemory() => HeapCeiling.IsSet
        ? Exceeded(Limit.Memory, "There is not enough memory for this network")
        : Exhausted("The system has no more memory to give");

    /// <summary>Call before a large allocation, so that the run stops with a message instead of being killed.</summary>
    public void RequireMemory(long bytes, string purpose)
    {
        if ((BytesInUse + bytes) >> 20 < Math.Max(this[Limit.Memory], collectAtMegabytes))
            return;
        GC.Collect();
        GC.WaitForPendingFinalizers();
        var megabytes = (BytesInUse + bytes) >> 20;
        if (megabytes >= this[Limit.Memory])
            throw Exceeded(Limit.Memory, $"There is not enough memory for {purpose}");
        collectAtMegabytes = megabytes + (this[Limit.Memory] / ShareForGarbage);
    }

    /// <summary>The same for memory outside the managed heap, which cannot reuse the pages that the heap has kept.</summary>
    public void RequireNativeMemory(long bytes, string purpose)
    {
        RequireMemory(bytes, purpose);
        var unused = GC.GetGCMemoryInfo().TotalCommittedBytes - GC.GetTotalMemory(false);
        if (unused > LeastBytesWorthReturning && (BytesInUse + unused + bytes) >> 20 > this[Limit.Memory])
            GC.Collect(GC.MaxGeneration, GCCollectionMode.Aggressive, blocking: true, compacting: true);
    }

    /// <summary>Counts memory outside the managed heap; negative when it is freed.</summary>
    public void CountNative(long bytes) => Interlocked.Add(ref nativeBytes.Value, bytes);

    /// <summary>Cheap enough for the innermost loops: it counts a small piece of work, and polls after every few.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Tick()
    {
        if (++ticks % TicksBetweenPolls == 0)
            PollAfterTicks();
    }

    /// <summary>
    /// Stops the run if it is cancelled or the memory is full. Measuring the heap is slow, so that waits until this thread has
    /// allocated enough to matter. Otherwise it takes a few nanoseconds.
    /// </summary>
    public void Poll()
    {
        cancellation.ThrowIfCancellationRequested();
        var allocated = GC.GetAllocatedBytesForCurrentThread();
        if (Math.Abs(allocated - allocatedWhenMeasured) < BytesBetweenMeasurements)
            return;
        allocatedWhenMeasured = allocated;
        RequireMemory(0, "this network");
    }

    private void PollAfterTicks()
    {
        Poll();
        if (ticks % TicksBetweenMeasurements != 0)
            return;
        if (ticks > MostTicks)
            throw Exceeded(Limit.Work, "This trial takes too long");
        // The stack and other threads take memory too.
        RequireMemory(0, "this network");
    }

    private LimitException Stop(Limit limit, string cause, TextSpan? span, string remedy) => new(new Diagnostic(
        limit.Code, Severity.Limit, span, $"{cause}: the limit on {limit.Name} is {this[limit]}.",
        $"{remedy} {limit.Advice}".TrimEnd()));
}
