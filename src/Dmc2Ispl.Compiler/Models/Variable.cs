using Dmc2Ispl.Networks;
using Dmc2Ispl.Quantum;

namespace Dmc2Ispl.Models;

/// <summary>A variable's index in a configuration, which is also its level in the diagrams.</summary>
internal readonly record struct VariableId(int Value);

internal abstract record Variable;

/// <summary>Its value is the agent's place.</summary>
internal sealed record PlaceVariable(AgentId Agent) : Variable;

/// <summary>Its value is 0, 1 or <see cref="Undefined"/>.</summary>
internal sealed record BitVariable(BitId Bit) : Variable
{
    public const int Undefined = 2;
}

/// <summary>There is one for each qubit that the agent may come to hold. Her flag for any other is always 0.</summary>
internal sealed record FlagVariable(AgentId Agent, QubitId Qubit) : Variable
{
    public const int NotHeld = 0, Held = 1, Known = 2;
}

/// <summary>What a qubit name stands for: see <see cref="Layout.QubitAt"/>.</summary>
internal sealed record NameVariable(QubitNameId Name) : Variable
{
    public const int Unset = 0;
}

/// <summary>The system that the qubit is in, with that system's substate: see <see cref="FactorValues"/>.</summary>
internal sealed record QubitVariable(QubitId Qubit) : Variable;
