using System.Diagnostics;
using Dmc2Ispl.Language.Networks;

namespace Dmc2Ispl.Language.Semantics;

/// <summary>In what manner an event can go several ways from one configuration.</summary>
internal enum Branching
{
    None,

    /// <summary>By chance, and its target gets the outcome: a measurement or a coin.</summary>
    SeenChance,

    /// <summary>By chance, and nobody learns how: a channel, or the discarding of qubits by <c>Prep</c>.</summary>
    UnseenChance,

    /// <summary>The agent picks what its target gets.</summary>
    Choice,
}

/// <summary>
/// What an event mentions, in all branches of a macro. The lists may repeat. Each switch names every event, so that a new one is
/// never taken to touch nothing.
/// </summary>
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
        Wait wait => [wait.Ticks],
        Select select => [.. select.Arms.Select(arm => arm.Guard).OfType<Expression>()],
        MeasurePaulis or Prepare or Receive or SendQubit or ReceiveQubit or Choose or Flip or MacroCall or Halt => [],
        _ => throw Unhandled(e),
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
        ApplyGate or Correct or Prepare or ApplyChannel or AddToTally or Send or SendQubit or ReceiveQubit => null,
        Test or MacroCall or Conditional or Wait or Select or Halt => null,
        _ => throw Unhandled(e),
    };

    /// <summary>Whether its target tells the agent something that she could not have worked out herself.</summary>
    public static bool Informs(this Event e) => e.Target() is not (null or LocalRegister { IsHidden: true })
        && (e is not Assign assign || assign.Value.Registers().Any(read => read is LocalRegister { IsHidden: true }));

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
        AddToTally or Send or Receive or ReceiveQubit or Assign or Choose or Flip or Test or Wait or Select or Halt => [],
        _ => throw Unhandled(e),
    };

    /// <summary>The other agent of a communication.</summary>
    public static AgentId? Peer(this Event e) => e switch
    {
        Send send => send.To,
        SendQubit send => send.To,
        Receive receive => receive.From,
        ReceiveQubit receive => receive.From,
        ApplyGate or Correct or Measure or MeasurePaulis or Prepare or ApplyChannel => null,
        AddToTally or Assign or Choose or Flip or Test or MacroCall or Conditional or Wait or Select or Halt => null,
        _ => throw Unhandled(e),
    };

    /// <summary>How it branches itself, without the events inside it.</summary>
    public static Branching Branches(this Event e) => e switch
    {
        Measure or MeasurePaulis or Flip => Branching.SeenChance,
        ApplyChannel or Prepare => Branching.UnseenChance,
        Choose => Branching.Choice,
        ApplyGate or Correct or AddToTally or Send or Receive or SendQubit or ReceiveQubit => Branching.None,
        Assign or Test or MacroCall or Conditional or Wait or Select or Halt => Branching.None,
        _ => throw Unhandled(e),
    };

    /// <summary>For the last arm of a switch over events.</summary>
    public static UnreachableException Unhandled(Event e) => new($"Unhandled event {e}");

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
