using Dmc2Ispl.Core.Diagnostics;
using Dmc2Ispl.Engines.Circuits;
using Dmc2Ispl.Language.Networks;
using Dmc2Ispl.Language.Semantics;
using Dmc2Ispl.Mathematics.Quantum;

namespace Dmc2Ispl.Engines.Density.Loops;

/// <summary>
/// An event whose operands are known, and which needs more than the classical state: it acts on qubits, draws or tallies.
/// </summary>
internal sealed record QuantumAction(int Member, FlatInstruction Line, double[] Values, QubitId[] Qubits);

/// <summary>
/// Runs the lines of some agents' <see cref="FlatProgram"/>s on one row of <see cref="ClassicalLayout"/>, with
/// <see cref="StepInterpreter{TState}"/> for the meaning of each.
/// </summary>
/// <param name="onSet">Is told of each member who sets a register or a name, and of its name and value.</param>
internal sealed class RowMachine(Network network, ClassicalLayout slots, Action<int, string, int> onSet) : IClassicalState
{
    // The member whose line is being run, which says where the local registers of a macro are.
    private int running;

    public int[] State { get; } = new int[slots.Count];

    /// <summary>After an error the state is meaningless.</summary>
    public ReachedError? Fault { get; set; }

    public FlatInstruction? LineOf(int member) => State[member] < 0 ? null : slots.Programs[member].Lines[State[member]];

    /// <summary>The message that this member can send or receive now.</summary>
    public Rendezvous? MessageOf(int member) =>
        LineOf(member) is { } mine && mine.Event.Peer() is { } peer
        && slots.Members.TryGetValue(peer, out var partner) && LineOf(partner) is { } theirs
        && Rendezvous.Between(mine.Site, mine.Event, theirs.Site, theirs.Event) is { } message
        && (!network.MayStallAnnouncing || !Missing(message.Sender == mine.Site ? mine : theirs).Any())
            ? message
            : null;

    /// <summary>The listeners of an announcement who are not ready for it, where that can matter.</summary>
    public IEnumerable<AgentId> Missing(FlatInstruction line) => line.Event.Audience().Where(listener =>
        network.MayStallAnnouncing
            && (!slots.Members.TryGetValue(listener, out var member) || LineOf(member) is not { Event: Receive } theirs
        || !network.Listens(theirs.Site, line.Site.Agent)));

    /// <summary>Does a member's next event, which for a message is the send. An action waits for <see cref="Finish"/>.</summary>
    public QuantumAction? Begin(int member)
    {
        var line = LineOf(member)!;
        if (line.Event is MacroCall)
        {
            State.AsSpan(slots.LocalsOf(member)).Fill(Wire.Undefined);
            State[member] = line.Next;
            return null;
        }
        try
        {
            var receiver = MessageOf(member)?.Receiver;
            var effect = InterpreterOf(member, receiver).Perform(line.Event);
            if (effect.Kind is not (EffectKind.Done or EffectKind.Condition))
                return new(member, line, effect.Values, [.. effect.Qubits]);
            State[member] = effect is { Kind: EffectKind.Condition, IsTrue: false } ? line.Else : line.Next;
            if (receiver is { Agent: var agent })
                State[slots.Members[agent]] = LineOf(slots.Members[agent])!.Next;
        }
        catch (RunErrorException error)
        {
            Fault ??= new(error.Diagnostic, error.Culprit);
        }
        return null;
    }

    public void Finish(QuantumAction action, int outcome)
    {
        try
        {
            InterpreterOf(action.Member, null).StoreOutcome(action.Line.Event, outcome);
        }
        catch (RunErrorException error)
        {
            Fault ??= new(error.Diagnostic, error.Culprit);
        }
        State[action.Member] = action.Line.Next;
    }

    int? IClassicalState.Read(Register register) => Defined(SlotOf(register));

    void IClassicalState.Write(AgentId owner, Register register, int value)
    {
        State[SlotOf(register)] = value;
        if (register is not LocalRegister { IsHidden: true })
            onSet(slots.Members[owner], network.NameOf(register), value);
    }

    QubitId? IClassicalState.QubitNamed(QubitNameId name) => Defined(slots.Names[name]) is { } qubit ? new(qubit) : null;

    void IClassicalState.Name(AgentId owner, QubitNameId name, QubitId qubit)
    {
        State[slots.Names[name]] = qubit.Value;
        onSet(slots.Members[owner], network[name].Name, qubit.Value);
    }

    bool IClassicalState.Holds(AgentId agent, QubitId qubit) => State[slots.Holders[qubit]] == agent.Value;

    void IClassicalState.Hand(QubitId qubit, AgentId sender, AgentId receiver) => State[slots.Holders[qubit]] = receiver.Value;

    // No question about the ends asks who knows a qubit's state.
    void IClassicalState.SetFlag(AgentId holder, QubitId qubit, int flag)
    {
    }

    private StepInterpreter<RowMachine> InterpreterOf(int member, ProgramPoint? receiver)
    {
        running = member;
        return new(network, this, LineOf(member)!.Site, receiver);
    }

    private int SlotOf(Register register) => slots.Of(register, running, LineOf(running)!);

    private int? Defined(int slot) => State[slot] == Wire.Undefined ? null : State[slot];
}
