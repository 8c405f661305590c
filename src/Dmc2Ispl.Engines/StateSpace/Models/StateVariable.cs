using Dmc2Ispl.Language.Networks;
using Dmc2Ispl.Mathematics.Quantum;

namespace Dmc2Ispl.Engines.StateSpace.Models;

/// <summary>A variable's index in a configuration. But for the places, the diagrams have the variables in this order.</summary>
internal readonly record struct VariableId(int Value);

internal abstract record StateVariable;

/// <summary>Its value is the agent's place.</summary>
internal sealed record PlaceVariable(AgentId Agent) : StateVariable;

/// <summary>
/// The ticks that the agent has waited at her present place. Only one with a <c>wait</c> or an <c>after</c> has it.
/// </summary>
internal sealed record TimerVariable(AgentId Agent) : StateVariable;

/// <summary>
/// A bit or an integer. Its values count from 0 for the least of its range, and <see cref="Undefined"/> comes last.
/// </summary>
internal sealed record RegisterVariable(RegisterId Register, ValueRange Range) : StateVariable
{
    public RegisterVariable(RegisterDeclaration declaration)
        : this(declaration.Id, declaration.Range)
    {
    }

    public int Undefined => Range.Count;

    /// <summary>The number that a value of this variable stands for; null if it is undefined.</summary>
    public int? NumberAt(int value) => value == Undefined ? null : Range.Min + value;

    public int ValueFor(int number) => number - Range.Min;
}

/// <summary>There is one for each qubit that the agent may come to hold. Her flag for any other is always 0.</summary>
internal sealed record FlagVariable(AgentId Agent, QubitId Qubit) : StateVariable
{
    public const int NotHeld = 0, Held = 1, Known = 2;
}

/// <summary>What a qubit name stands for: see <see cref="VariableLayout.QubitAt"/>.</summary>
internal sealed record NameVariable(QubitNameId Name) : StateVariable
{
    public const int Unset = 0;
}

/// <summary>The system that the qubit is in, with that system's substate: see <see cref="FactorValues"/>.</summary>
internal sealed record QubitVariable(QubitId Qubit) : StateVariable;
