using Dmc2Ispl.Language.Networks;
using Dmc2Ispl.Mathematics.Quantum;

namespace Dmc2Ispl.Language.Semantics;

/// <summary>
/// The classical part of one configuration, however an engine stores it. <see cref="StepInterpreter{TState}"/> works on this, and
/// does all the checking.
/// </summary>
internal interface IClassicalState
{
    /// <summary>Null if it is undefined.</summary>
    int? Read(Register register);

    void Write(AgentId owner, Register register, int value);

    /// <summary>Null if no qubit has been received into the name.</summary>
    QubitId? QubitNamed(QubitNameId name);

    void Name(AgentId owner, QubitNameId name, QubitId qubit);

    bool Holds(AgentId agent, QubitId qubit);

    void Hand(QubitId qubit, AgentId sender, AgentId receiver);

    /// <summary>Takes a value of <see cref="KrausOperators.FlagAfter"/>. An engine that keeps no flags ignores it.</summary>
    void SetFlag(AgentId holder, QubitId qubit, int flag);
}
