using Dmc2Ispl.Core.Resources;

namespace Dmc2Ispl.Mathematics.Binary;

/// <summary>Counts the steps of arithmetic of one question against <see cref="Limit.Work"/>.</summary>
internal sealed class WorkMeter(Budget budget)
{
    private const double StepsBetweenPolls = 1 << 20;
    private double nextPoll;

    public Budget Budget => budget;

    public double Steps { get; private set; }

    public void Add(double steps)
    {
        Steps += steps;
        if (Steps < nextPoll)
            return;
        nextPoll = Steps + StepsBetweenPolls;
        budget.Cancellation.ThrowIfCancellationRequested();
        budget.RequireMemory(0, "the parities of this network");
        Expect(0);
    }

    /// <summary>Stops at once if so many more steps would pass the limit.</summary>
    public void Expect(double steps) =>
        budget.Require(Limit.Work, (long)Math.Min((Steps + steps) / 1e6, 1e18), "The parities of this network take too long");

    public void Reserve(double bytes, string purpose)
    {
        if (bytes > 1 << 20)
            budget.RequireMemory((long)Math.Min(bytes, 1e18), purpose);
    }
}
