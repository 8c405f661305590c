using System.Runtime.CompilerServices;
using Dmc2Ispl.Core.Diagnostics;
using Dmc2Ispl.Core.Text;

namespace Dmc2Ispl.Core.Resources;

/// <summary>What one run may use: its limits, its memory, and its time until the user cancels.</summary>
internal sealed class Budget(IReadOnlyDictionary<Limit, long>? chosen = null, CancellationToken cancellation = default)
{
    private const int TicksBetweenPolls = 1 << 4, StepsBetweenMeasurements = 1 << 19;

    // A tick usually stands for a look-up in a large table, and a poll for some allocations.
    private const int StepsForATick = 200, StepsForAPoll = 800;
    private const long BytesBetweenMeasurements = 4 << 20, LeastBytesWorthReturning = 32 << 20;

    // Garbage may pass the limit by a tenth. Otherwise a run that only just fits would do little but collect.
    private const int ShareForGarbage = 10;
    private static readonly Func<string> ThisNetwork = () => "this network";
    private IReadOnlyDictionary<Limit, long>? limits = chosen;
    private StrongBox<long> nativeBytes = new();
    private long ticks, stepsUnmeasured;
    private long allocatedWhenMeasured;
    private long collectAtMegabytes;

    public CancellationToken Cancellation => cancellation;

    /// <summary>What the run is doing, for a progress line on another thread.</summary>
    public Func<string?>? Progress { get; set; }

    /// <summary>The property that the progress is about, if it is about one.</summary>
    public string? Question { get; set; }

    /// <summary>The work that has been counted. The planner pauses an engine by it.</summary>
    public StepClock Clock { get; private init; } = new();

    private long BytesInUse => GC.GetTotalMemory(false) + Interlocked.Read(ref nativeBytes.Value) + DeepStack.BytesInUse;

    public long this[Limit limit] => limits is not null && limits.TryGetValue(limit, out var value) ? value : limit.Default;

    /// <summary>For a part of this run that has lower limits. Its work counts as this budget's.</summary>
    public Budget Another(params ReadOnlySpan<(Limit Limit, long Value)> lower) =>
        new(Lowered(lower), cancellation) { nativeBytes = nativeBytes, Clock = Clock };

    /// <summary>For work that is counted apart, or runs on another thread. It shares the limits and the memory.</summary>
    public Budget WithOwnClock() => new(limits, cancellation) { nativeBytes = nativeBytes };

    /// <summary>Lowers some limits for a while. What is made meanwhile may keep this budget, and use all of it later.</summary>
    public T Within<T>(ReadOnlySpan<(Limit Limit, long Value)> lower, Func<T> work)
    {
        var before = limits;
        limits = Lowered(lower);
        try
        {
            return work();
        }
        finally
        {
            limits = before;
        }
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
        CollectGarbage();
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

    /// <summary>The memory that the process holds once its garbage is gone. It is slow.</summary>
    public long LiveMegabytes()
    {
        CollectGarbage();
        return BytesInUse >> 20;
    }

    /// <summary>Counts memory outside the managed heap; negative when it is freed.</summary>
    public void CountNative(long bytes) => Interlocked.Add(ref nativeBytes.Value, bytes);

    /// <summary>Cheap enough for the innermost loops: it counts a small piece of work, and polls after every few.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Tick()
    {
        if (++ticks % TicksBetweenPolls == 0)
            Count(TicksBetweenPolls * StepsForATick);
    }

    /// <summary>Like <see cref="Tick"/>, for a piece of work that may be long or allocate much: it always polls.</summary>
    public void Poll() => Count(StepsForAPoll);

    /// <summary>
    /// Counts work that <see cref="Limit.Work"/> does not bound; a <see cref="WorkMeter"/> is for the rest. It stops the run if
    /// that is cancelled or the memory is full, and usually takes a few nanoseconds.
    /// </summary>
    /// <param name="purpose">What the memory is for, as words that follow "for".</param>
    public void Count(long steps, Func<string>? purpose = null)
    {
        Clock.Add(steps);
        cancellation.ThrowIfCancellationRequested();
        // Measuring the heap is slow, so it waits for large allocations or much work: the stack and other threads grow too.
        var allocated = GC.GetAllocatedBytesForCurrentThread();
        stepsUnmeasured += steps;
        if (Math.Abs(allocated - allocatedWhenMeasured) < BytesBetweenMeasurements && stepsUnmeasured < StepsBetweenMeasurements)
            return;
        allocatedWhenMeasured = allocated;
        stepsUnmeasured = 0;
        RequireMemory(0, (purpose ?? ThisNetwork)());
    }

    private static void CollectGarbage()
    {
        GC.Collect();
        GC.WaitForPendingFinalizers();
    }

    private Dictionary<Limit, long> Lowered(ReadOnlySpan<(Limit Limit, long Value)> lower)
    {
        var lowered = limits?.ToDictionary() ?? [];
        foreach (var (limit, value) in lower)
            lowered[limit] = Math.Min(value, this[limit]);
        return lowered;
    }

    private LimitException Stop(Limit limit, string cause, TextSpan? span, string remedy) => new(new Diagnostic(
        limit.Code, Severity.Limit, span, $"{cause}: the limit on {limit.Name} is {this[limit]}.",
        $"{remedy} {limit.Advice}".TrimEnd()));
}
