using Dmc2Ispl.Core.Resources;

namespace Dmc2Ispl.Engines.Outcomes;

/// <summary>
/// The work of one walk, in amplitudes and numbers gone through. One case may hold a few of these or millions, so the budget is
/// asked by this count, and not by the count of cases.
/// </summary>
internal sealed class SearchCost(Budget budget)
{
    private const int BetweenPolls = 1 << 18;

    private long work, polled;

    public void Add(long amount)
    {
        work += amount;
        if (work - polled >= BetweenPolls)
            Poll();
    }

    private void Poll()
    {
        polled = work;
        budget.Cancellation.ThrowIfCancellationRequested();
        budget.Require(Limit.Work, work / 1_000_000, "The flow method meets too many different states on its way");
        budget.RequireMemory(0, "the states of the flow method");
    }
}
