using Dmc2Ispl.Quantum;

namespace Dmc2Ispl.Networks;

internal abstract record Event;

/// <summary><c>En</c>, as <see cref="GateKind.CZ"/>, and the gates. One on several qubits sets their flags to 1.</summary>
internal sealed record ApplyGate(Gate Gate, ImmutableArray<QubitOperand> Qubits) : Event;

/// <summary><c>cX</c> and <c>cZ</c>.</summary>
internal sealed record Correct(GateKind Pauli, QubitOperand Qubit, BitExpression Signal) : Event;

/// <summary><c>Me</c>, or <c>Mz</c> if the basis has no angle.</summary>
internal sealed record Measure(QubitOperand Qubit, Basis Basis, BitExpression? S, BitExpression? T, Bit Outcome) : Event;

internal sealed record Prepare(QubitOperand Qubit, StateLiteral State) : Event;

internal sealed record Send(AgentId To, BitExpression Value) : Event;

internal sealed record Receive(AgentId From, Bit Target) : Event;

internal sealed record SendQubit(AgentId To, QubitOperand Qubit) : Event;

internal sealed record ReceiveQubit(AgentId From, QubitOperand Qubit) : Event;

internal sealed record Assign(Bit Target, BitExpression Value) : Event;

internal sealed record Choose(Bit Target) : Event;

/// <summary>The bit becomes 1 with the probability, which lies in [0, 1].</summary>
internal sealed record Flip(Bit Target, double Probability) : Event;

/// <summary>
/// The test of an <c>if</c> or a <c>while</c>: on 1 she goes to <see cref="Instruction.Next"/>, on 0 to <c>Else</c>.
/// </summary>
internal sealed record Test(BitExpression Condition, int Else) : Event;

/// <summary>
/// A macro's events in time order, with inner calls expanded and arguments filled in. They are gates, corrections,
/// measurements, preparations, assignments and flips. A <see cref="LocalBit"/> is always set before it is read.
/// </summary>
internal sealed record MacroCall(string Name, ImmutableArray<Event> Events) : Event;

internal abstract record QubitOperand;

internal sealed record NumberedQubit(QubitId Qubit) : QubitOperand;

internal sealed record NamedQubit(QubitNameId Name) : QubitOperand;
