using Dmc2Ispl.Language.Networks;

namespace Dmc2Ispl.Language.Semantics;

/// <summary>What an event mentions, in all branches of a macro. The lists may repeat.</summary>
internal static class Footprint
{
    /// <summary>
    /// The event itself, and for a macro or an <c>if</c> in one, all events inside it in the order of the text.
    /// </summary>
    public static IEnumerable<Event> Flatten(this Event e) => e switch
    {
        MacroCall call => call.Events.SelectMany(Flatten).Prepend(e),
        Conditional conditional => conditional.Then.Concat(conditional.Else).SelectMany(Flatten).Prepend(e),
        _ => [e],
    };

    /// <summary>The expressions that it works out itself, without those of the events inside it.</summary>
    public static ImmutableArray<Expression> Expressions(this Event e) => e switch
    {
        ApplyGate gate => gate.Angles,
        Correct correct => [correct.Signal],
        Measure measure => [.. new[] { measure.Angle, measure.S, measure.T }.OfType<Expression>()],
        ApplyChannel channel => channel.Probabilities,
        AddToTally tally => [tally.Amount],
        Send send => [send.Value],
        Assign assign => [assign.Value],
        Flip { Probability: { } probability } => [probability],
        Test test => [test.Condition],
        Conditional conditional => [conditional.Condition],
        _ => [],
    };

    /// <summary>The register that it sets itself.</summary>
    public static Register? Target(this Event e) => e switch
    {
        Measure measure => measure.Outcome,
        MeasurePaulis measure => measure.Outcome,
        Receive receive => receive.Target,
        Assign assign => assign.Target,
        Choose choose => choose.Target,
        Flip flip => flip.Target,
        _ => null,
    };

    /// <summary>The registers that it reads or sets, a macro's local ones included.</summary>
    public static IEnumerable<Register> Registers(this Event e) =>
        e is MacroCall or Conditional ? e.Flatten().SelectMany(OwnRegisters) : OwnRegisters(e);

    /// <summary>The qubits that the agent must hold for it.</summary>
    public static IEnumerable<QubitOperand> Qubits(this Event e) => e switch
    {
        ApplyGate gate => gate.Qubits,
        Correct correct => [correct.Qubit],
        Measure measure => [measure.Qubit],
        MeasurePaulis measure => measure.Qubits,
        Prepare prepare => prepare.Qubits,
        ApplyChannel channel => channel.Qubits,
        SendQubit send => [send.Qubit],
        MacroCall call => call.Events.SelectMany(Qubits),
        Conditional conditional => conditional.Then.Concat(conditional.Else).SelectMany(Qubits),
        _ => [],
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

    private static List<Register> OwnRegisters(Event e)
    {
        List<Register> registers = [];
        foreach (var expression in e.Expressions())
            registers.AddRange(expression.Registers());
        if (e.Target() is { } target)
            registers.Add(target);
        return registers;
    }
}
