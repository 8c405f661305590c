using Dmc2Ispl.Engines.StateSpace.Models;
using Dmc2Ispl.Language.Networks;
using Dmc2Ispl.Language.Properties;

namespace Dmc2Ispl.Engines.Logic;

/// <summary>Why a formula is true or false in one configuration. The findings under it are about its operands.</summary>
/// <param name="Reason">One or two sentences in the protocol's terms.</param>
internal sealed record Finding(Formula Formula, bool Holds, ImmutableArray<int> At, string Reason)
{
    /// <summary>
    /// For a temporal operator: a run from here. The findings under it are about its end, and under <c>LTL</c> about its steps.
    /// </summary>
    public Run? Run { get; init; }

    /// <summary>Under <c>LTL</c>: how many steps of its run lead here. Null where that is as for the finding above.</summary>
    public int? AfterStep { get; init; }

    /// <summary>For a run that goes round a loop and never reaches a goal: the <c>fair</c> that would rule it out.</summary>
    public string? Hint { get; init; }

    /// <summary>
    /// For knowledge that fails: a chain of configurations from here. The findings under it are about the last.
    /// </summary>
    public ImmutableArray<IndistinguishableConfiguration> Lookalikes { get; init; } = [];

    public ImmutableArray<Finding> Because { get; init; } = [];
}

/// <summary>A reachable configuration that these agents, even together, cannot tell from the one before it.</summary>
internal sealed record IndistinguishableConfiguration(ImmutableArray<AgentId> Agents, ImmutableArray<int> Configuration);
