using System.Runtime.ExceptionServices;

namespace Dmc2Ispl.Core.Resources;

/// <summary>
/// Work that runs for a given number of counted steps, pauses wherever it is, and later goes on. It has a thread for its stack,
/// but never runs at the same time as its caller. It pauses inside the calls that it makes to its budget.
/// </summary>
/// <param name="clock">That of the budget which the work uses.</param>
internal sealed class Coroutine(StepClock clock, Action work) : IDisposable
{
    public const long Unlimited = long.MaxValue;

    private readonly SemaphoreSlim resumed = new(0), paused = new(0);
    private long allowed = clock.Steps;
    private Thread? thread, runner;
    private ExceptionDispatchInfo? failure;
    private bool hasEnded, isAbandoned;

    /// <summary>
    /// Does the work on this thread, and where it would be paused asks for more steps instead. If it gets none, it is unwound
    /// and the result is false.
    /// </summary>
    public static bool RunInPlace(StepClock clock, Action work, long steps, Func<long?> moreSteps)
    {
        var owner = Thread.CurrentThread;
        var allowed = Sum(clock.Steps, steps);
        var isAbandoned = false;
        clock.SetAlarm(allowed, AskForMore);
        try
        {
            work();
            return !isAbandoned;
        }
        catch (Exception) when (isAbandoned)
        {
            return false;
        }
        finally
        {
            clock.SetAlarm(Unlimited, null);
        }

        void AskForMore()
        {
            while (Thread.CurrentThread == owner && clock.Steps > allowed)
            {
                var more = isAbandoned ? null : moreSteps();
                isAbandoned = more is null;
                allowed = Sum(allowed, more ?? throw new OperationCanceledException());
                clock.SetAlarm(allowed, AskForMore);
            }
        }
    }

    /// <summary>Whether the work has ended. If it has ended with an exception, that is thrown here.</summary>
    public bool Advance(long steps)
    {
        if (thread is null && steps == Unlimited)
        {
            work();
            return true;
        }
        allowed = Sum(allowed, steps);
        // A large piece of work is counted before it is done, and waits until it has been paid for.
        if (clock.Steps > allowed)
            return false;
        clock.SetAlarm(allowed, Pause);
        if (thread is null)
            thread = DeepStack.Start(Run);
        else
            resumed.Release();
        paused.Wait();
        failure?.Throw();
        return hasEnded;
    }

    /// <summary>Unwinds work that has not ended. Whatever it was changing may be left half changed.</summary>
    public void Dispose()
    {
        isAbandoned = true;
        resumed.Release();
        thread?.Join();
        resumed.Dispose();
        paused.Dispose();
    }

    private static long Sum(long allowed, long steps) => allowed + Math.Min(steps, Unlimited - allowed);

    private void Run()
    {
        runner = Thread.CurrentThread;
        try
        {
            work();
        }
        catch (Exception exception)
        {
            failure = ExceptionDispatchInfo.Capture(exception);
        }
        clock.SetAlarm(Unlimited, null);
        hasEnded = true;
        paused.Release();
    }

    private void Pause()
    {
        // A pool thread that works for it cannot be paused.
        if (Thread.CurrentThread != runner)
            return;
        if (!isAbandoned)
        {
            paused.Release();
            resumed.Wait();
        }
        // Not a LimitException, which the work might catch to go on with less.
        if (isAbandoned)
            throw new OperationCanceledException();
    }
}
