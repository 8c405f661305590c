using Dmc2Ispl.Models;
using Dmc2Ispl.Networks;

namespace Dmc2Ispl.Checking;

/// <summary>Why a formula is true or false in one configuration. The findings under it are about its operands.</summary>
/// <param name="Reason">One or two sentences in the protocol's terms.</param>
internal sealed record Finding(Formula Formula, bool Holds, ImmutableArray<int> At, string Reason)
{
    /// <summary>For a temporal operator: a run from here. The findings under it are about its end.</summary>
    public Run? Run { get; init; }

    /// <summary>
    /// For knowledge that fails: a chain of configurations from here. The findings under it are about the last.
    /// </summary>
    public ImmutableArray<Lookalike> Lookalikes { get; init; } = [];

    public ImmutableArray<Finding> Because { get; init; } = [];
}

/// <summary>A reachable configuration that these agents, even together, cannot tell from the one before it.</summary>
internal sealed record Lookalike(ImmutableArray<AgentId> Agents, ImmutableArray<int> Configuration);
