using Dmc2Ispl.Mathematics.Quantum;

namespace Dmc2Ispl.Language.Networks;

/// <summary>
/// What a step writes into memory registers. Only configurations have these: no end of a run depends on them.
/// </summary>
/// <param name="Before">Parts of the local state, as they are before the step.</param>
/// <param name="After">Assignments that follow the event within its step.</param>
internal sealed record Recollection(ImmutableArray<Snapshot> Before, ImmutableArray<Assign> After)
{
    public static readonly Recollection None = new([], []);
}

internal abstract record Snapshot(AgentRegister Into);

/// <summary>The two registers have one range, and the value may be undefined.</summary>
internal sealed record RegisterSnapshot(AgentRegister Into, RegisterId Register) : Snapshot(Into);

/// <summary>A number that tells the meanings of the name apart; 0 for none.</summary>
internal sealed record NameSnapshot(AgentRegister Into, QubitNameId Name) : Snapshot(Into);

internal sealed record FlagSnapshot(AgentRegister Into, QubitId Qubit) : Snapshot(Into);

/// <summary>The ticks that she has waited at her place.</summary>
internal sealed record TimerSnapshot(AgentRegister Into) : Snapshot(Into);
