using Dmc2Ispl.Engines.StateSpace.Models;
using Dmc2Ispl.Language.Networks;

namespace Dmc2Ispl.Engines.Mdp;

/// <summary>What there is to tell of a scheduler that attains the extreme.</summary>
/// <param name="Run">One of its runs, from the best inputs. It loops, or ends where no choice matters any more.</param>
internal sealed record SchedulerSummary(double Probability, Run Run, RunEnding Ending)
{
    /// <summary>How far the probability may be off, rounding included.</summary>
    public double Error { get; init; }

    /// <summary>One for each <c>choose</c> that it takes before the result is settled, on any of its runs.</summary>
    public ImmutableArray<ChoiceRule> Picks { get; init; } = [];

    /// <summary>All its decisions before the result is settled. The value is null if they are too many.</summary>
    public Lazy<List<PolicyTable>?> Policy { get; init; } = new((List<PolicyTable>?)null);

    /// <summary>Where the order of steps matters in the run.</summary>
    public ImmutableArray<OrderDependence> Races { get; init; } = [];
}

internal enum RunEnding
{
    AtTarget,
    SureToReach,
    OutOfReach,
    Looping,
}

/// <summary>
/// The <c>choose</c> gives the value, plus the register if there is one. With no value, it follows no rule that short.
/// </summary>
internal sealed record ChoiceRule(Step Step, long? Value, RegisterId? Register)
{
    /// <summary>Whether the sum is an exclusive or.</summary>
    public bool IsOnBits { get; init; }
}

/// <summary>
/// With the rival in place of the run's step at this index, the best from there would be only <c>Otherwise</c>.
/// </summary>
internal sealed record OrderDependence(int Index, Step Rival, double Probability, double Otherwise);
