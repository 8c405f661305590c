using System.Diagnostics;
using Dmc2Ispl.Networks;

namespace Dmc2Ispl.Exploration;

/// <summary>What an event mentions. Both lists may repeat.</summary>
internal static class Footprint
{
    /// <summary>The bits that it reads or sets, a macro's local ones included.</summary>
    public static IEnumerable<Bit> Bits(this Event e) => e switch
    {
        Correct correct => correct.Signal.Bits(),
        Measure measure => [.. measure.S?.Bits() ?? [], .. measure.T?.Bits() ?? [], measure.Outcome],
        Send send => send.Value.Bits(),
        Receive receive => [receive.Target],
        Assign assign => assign.Value.Bits().Append(assign.Target),
        Choose choose => [choose.Target],
        Flip flip => [flip.Target],
        Test test => test.Condition.Bits(),
        MacroCall call => call.Events.SelectMany(Bits),
        ApplyGate or Prepare or SendQubit or ReceiveQubit => [],
        _ => throw new UnreachableException($"Unhandled event {e}"),
    };

    /// <summary>The qubits that the agent must hold for it.</summary>
    public static IEnumerable<QubitOperand> Qubits(this Event e) => e switch
    {
        ApplyGate gate => gate.Qubits,
        Correct correct => [correct.Qubit],
        Measure measure => [measure.Qubit],
        Prepare prepare => [prepare.Qubit],
        SendQubit send => [send.Qubit],
        MacroCall call => call.Events.SelectMany(Qubits),
        Send or Receive or ReceiveQubit or Assign or Choose or Flip or Test => [],
        _ => throw new UnreachableException($"Unhandled event {e}"),
    };

    /// <summary>The other agent of a communication.</summary>
    public static AgentId? Peer(this Event e) => e switch
    {
        Send send => send.To,
        SendQubit send => send.To,
        Receive receive => receive.From,
        ReceiveQubit receive => receive.From,
        _ => null,
    };

    /// <summary>Whether this event receives what the sender's event sends.</summary>
    public static bool Answers(this Event e, AgentId sender, Event sent) =>
        (sent, e) is (Send, Receive) or (SendQubit, ReceiveQubit) && e.Peer() == sender;
}
