using Dmc2Ispl.Core.Resources;

namespace Dmc2Ispl.Mathematics.Sdp;

/// <summary>Holds the programs of one query to the limits on size and on work. Their work adds up.</summary>
/// <param name="cause">What a limit's message starts with.</param>
internal sealed class ArithmeticMeter(Budget budget, string cause)
{
    private double work;

    public Budget Budget => budget;

    public void RequireSize(double numbers) => GameSolver.RequireSize(numbers, budget, cause);

    /// <summary>Stops now if this much more would pass the limit.</summary>
    public void Foresee(double multiplications) =>
        budget.Require(Limit.Work, (long)Math.Min((work + multiplications) / 1e6, 1e18), cause);

    public void Spend(double multiplications)
    {
        budget.Poll();
        Foresee(multiplications);
        work += multiplications;
    }
}
