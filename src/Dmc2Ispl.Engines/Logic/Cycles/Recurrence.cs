using Dmc2Ispl.Language.Networks;
using Dmc2Ispl.Mathematics.Diagrams;

namespace Dmc2Ispl.Engines.Logic.Cycles;

/// <summary>A demand on the endless part of a run: it is in <paramref name="Often"/> again and again.</summary>
internal sealed record Recurrence(StateSet Often)
{
    /// <summary>A step of this agent counts as well.</summary>
    public AgentId? OrStepOf { get; init; }

    /// <summary>A run that comes to stay in this set is excused. That makes it a Streett pair, or strong fairness.</summary>
    public StateSet? Unless { get; init; }
}
