namespace Dmc2Ispl.Core.Resources;

/// <summary>
/// Counts the arithmetic of one computation against <see cref="Limit.Work"/>, and passes the count on to the budget. A step is
/// one operation on doubles, about a nanosecond. Only one thread may use a meter.
/// </summary>
/// <param name="subject">What the computation is for, as words that follow "for".</param>
internal class WorkMeter(Budget budget, string subject = "this query")
{
    protected const int LeastBytesWorthReserving = 1 << 20;

    private const int StepsBetweenPolls = 1 << 16;

    // More than any limit allows, and far from overflow.
    private const double MostSteps = 2e18;

    private long stepsAtLastPoll;

    public Budget Budget => budget;

    public long Steps { get; private set; }

    /// <summary>What is large just now, as words that follow "for".</summary>
    public Func<string> Subject { get; set; } = () => subject;

    /// <summary>How the message of the limit starts, if not with "The exact value takes too long".</summary>
    public string? Cause { get; set; }

    /// <summary>Call it before a long piece of work, so that the work is not begun if there is no room for it.</summary>
    public void Spend(long steps)
    {
        Steps += steps;
        if (Steps - stepsAtLastPoll >= StepsBetweenPolls)
            Poll();
    }

    /// <summary>The same for a count that may be too large for a whole number.</summary>
    public void Add(double steps) => Spend((long)Math.Min(steps, MostSteps));

    /// <summary>Stops at once if so many more steps would pass the limit. It counts nothing.</summary>
    public void Expect(double steps)
    {
        if (Math.Floor((Steps + steps) / 1e6) > budget[Limit.Work])
            throw budget.Exceeded(Limit.Work, Cause ?? $"The exact value takes too long for {Subject()}");
    }

    /// <summary>Call before an allocation that may be large.</summary>
    public void Reserve(double bytes, string purpose)
    {
        if (bytes > LeastBytesWorthReserving)
            budget.RequireMemory((long)Math.Min(bytes, 1e18), purpose);
    }

    private void Poll()
    {
        Expect(0);
        budget.Count(Steps - stepsAtLastPoll, Subject);
        stepsAtLastPoll = Steps;
    }
}
