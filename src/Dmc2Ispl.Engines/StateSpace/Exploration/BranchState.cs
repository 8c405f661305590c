using Dmc2Ispl.Engines.StateSpace.Models;
using Dmc2Ispl.Language.Networks;
using Dmc2Ispl.Language.Semantics;
using Dmc2Ispl.Mathematics.Quantum;

namespace Dmc2Ispl.Engines.StateSpace.Exploration;

/// <summary>The classical state in one branch of a step: what the branch has written, over the values from before.</summary>
internal readonly struct BranchState(VariableLayout layout, SeenValues before, StepBranch branch) : IClassicalState
{
    public int? Read(Register register)
    {
        var variable = VariableOf(register);
        var range = layout.Network.RangeOf(register);
        var value = branch.Get(variable) ?? (register is AgentRegister ? before.Read(variable) : null);
        return value < range.Count ? range.Min + value : null;
    }

    public void Write(AgentId owner, Register register, int value) =>
        branch.Set(VariableOf(register), value - layout.Network.RangeOf(register).Min);

    public QubitId? QubitNamed(QubitNameId name) => layout.QubitAt(name, before.Read(layout.Of(name)));

    public void Name(AgentId owner, QubitNameId name, QubitId qubit) => branch.Set(layout.Of(name), layout.ValueFor(name, qubit));

    public bool Holds(AgentId agent, QubitId qubit) =>
        layout.FlagOf(agent, qubit) is { } flag && (branch.Get(flag) ?? before.Peek(flag)) != FlagVariable.NotHeld;

    public void Hand(QubitId qubit, AgentId sender, AgentId receiver)
    {
        SetFlag(sender, qubit, FlagVariable.NotHeld);
        SetFlag(receiver, qubit, FlagVariable.Held);
    }

    public void SetFlag(AgentId holder, QubitId qubit, int flag) => branch.Set(layout.FlagOf(holder, qubit)!.Value, flag);

    private VariableId VariableOf(Register register) =>
        register is LocalRegister local ? StepBranch.Local(local.Index) : layout.Of(((AgentRegister)register).Id);
}
