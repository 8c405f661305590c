namespace Dmc2Ispl.Core.Resources;

/// <summary>
/// All the work done under one budget, in steps of about a nanosecond. Unlike time, it is the same on every run.
/// </summary>
internal sealed class StepClock
{
    private long alarm = long.MaxValue;
    private Action? ring;

    public long Steps { get; private set; }

    /// <summary>From now on, every count that leaves the clock past <paramref name="steps"/> calls the action.</summary>
    public void SetAlarm(long steps, Action? action)
    {
        alarm = steps;
        ring = action;
    }

    public void Add(long steps)
    {
        Steps += steps;
        if (Steps > alarm)
            ring?.Invoke();
    }
}
