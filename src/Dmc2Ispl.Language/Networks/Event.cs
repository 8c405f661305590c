using System.Diagnostics;
using Dmc2Ispl.Core.Text;
using Dmc2Ispl.Language.Semantics;
using Dmc2Ispl.Mathematics.Quantum;

namespace Dmc2Ispl.Language.Networks;

/// <summary>
/// What an agent does. <see cref="Footprint"/> says what it mentions, <see cref="StepInterpreter{TState}"/> what it does to the
/// classical state, and <see cref="KrausOperators"/> what it does to qubits.
/// </summary>
internal abstract record Event;

/// <summary><c>En</c>, as <see cref="GateKind.CZ"/>, and the gates. One on several qubits sets their flags to 1.</summary>
/// <param name="Angles">One for a rotation or a phase, three for <c>U</c>, otherwise none.</param>
/// <param name="Qubits">The controls that <c>ctrl</c> added, and then the gate's own.</param>
internal sealed record ApplyGate(GateKind Kind, ImmutableArray<Expression> Angles, ImmutableArray<QubitOperand> Qubits) : Event
{
    public ApplyGate Inverse() => Kind switch
    {
        GateKind.S => this with { Kind = GateKind.Sdg },
        GateKind.Sdg => this with { Kind = GateKind.S },
        GateKind.T => this with { Kind = GateKind.Tdg },
        GateKind.Tdg => this with { Kind = GateKind.T },
        GateKind.U => this with { Angles = [Negated(Angles[0]), Negated(Angles[2]), Negated(Angles[1])] },
        GateKind.Rx or GateKind.Ry or GateKind.Rz or GateKind.Phase or GateKind.GlobalPhase =>
            this with { Angles = [Negated(Angles[0])] },
        GateKind.H or GateKind.X or GateKind.Y or GateKind.Z => this,
        GateKind.CZ or GateKind.CNOT or GateKind.SWAP or GateKind.CCX => this,
        _ => throw new UnreachableException($"Unhandled gate {Kind}"),
    };

    public ApplyGate ControlledBy(QubitOperand control) => Kind == GateKind.GlobalPhase
        ? new(GateKind.Phase, Angles, [control])
        : this with { Qubits = Qubits.Insert(0, control) };

    private static Expression Negated(Expression angle) =>
        angle is Literal literal ? new Literal(0 - literal.Value) : new Binary(BinaryOperator.Minus, Literal.Zero, angle);
}

/// <summary><c>cX</c> and <c>cZ</c>.</summary>
internal sealed record Correct(GateKind Pauli, QubitOperand Qubit, Expression Signal) : Event;

/// <summary><c>Me</c>, or <c>Mz</c> if it has no angle.</summary>
internal sealed record Measure(QubitOperand Qubit, Expression? Angle, Expression? S, Expression? T, Register Outcome) : Event;

/// <summary><c>Mp</c>: an X, Y or Z for each qubit.</summary>
internal sealed record MeasurePaulis(ImmutableArray<GateKind> Paulis, ImmutableArray<QubitOperand> Qubits, Register Outcome)
    : Event;

/// <summary>
/// <c>Prep</c> or <c>Reset</c>. Only the first gets a note if it discards a qubit that is entangled with others.
/// </summary>
internal sealed record Prepare(ImmutableArray<QubitOperand> Qubits, StateLiteral State, bool IsReset = false) : Event;

/// <summary><c>Correlated</c> comes only from a Stim circuit: at most one of its products of Paulis happens.</summary>
internal enum ChannelKind { Pauli, Dephase, Depolarize, Damp, Correlated }

/// <param name="Probabilities">Three for <see cref="ChannelKind.Pauli"/>, one for each product, or else one.</param>
internal sealed record ApplyChannel(
    ChannelKind Kind, ImmutableArray<Expression> Probabilities, ImmutableArray<QubitOperand> Qubits)
    : Event
{
    /// <summary>For <see cref="ChannelKind.Correlated"/>: I, X, Y or Z for each qubit. Outcome i + 1 is product i.</summary>
    public ImmutableArray<string> Products { get; init; } = [];

    /// <summary>Where it is written, which may be in a macro or a circuit's file.</summary>
    public TextSpan Span { get; init; }

    /// <summary>Where each product is written, if they have lines of their own.</summary>
    public ImmutableArray<TextSpan> ProductSpans { get; init; } = [];

    /// <summary>It happens only after the <see cref="Flip"/> of a herald has given 1, and is part of that one fault.</summary>
    public bool IsHeralded { get; init; }
}

internal sealed record AddToTally(TallyId Tally, Expression Amount) : Event;

/// <summary>
/// <c>c!</c>, or a part of an <c>announce</c>. That is laid out as a send to each listener in turn: see
/// <see cref="Announcements"/>.
/// </summary>
internal sealed record Send(AgentId To, Expression Value) : Event
{
    /// <summary>For the first part of an announcement, all its listeners. Otherwise empty.</summary>
    public ImmutableArray<AgentId> Audience { get; init; } = [];

    /// <summary>Whether it is a later part of an announcement.</summary>
    public bool IsRepeat { get; init; }
}

internal sealed record Receive(AgentId From, Register Target) : Event;

internal sealed record SendQubit(AgentId To, QubitOperand Qubit) : Event;

internal sealed record ReceiveQubit(AgentId From, QubitOperand Qubit) : Event;

internal sealed record Assign(Register Target, Expression Value) : Event;

/// <summary>The agent picks any value in the register's range.</summary>
internal sealed record Choose(Register Target) : Event;

/// <summary>The register becomes 1 with the probability, and otherwise 0. Without one, it is uniform over its range.</summary>
internal sealed record Flip(Register Target, Expression? Probability) : Event
{
    /// <summary>Set where the outcome 1 is a fault. Such a flip stands only in a <see cref="MacroCall"/>.</summary>
    public FaultSite? Site { get; init; }
}

/// <summary>
/// The test of an <c>if</c> or a <c>while</c>: on 1 she goes to <see cref="Instruction.Next"/>, on 0 to <c>Else</c>.
/// </summary>
internal sealed record Test(Expression Condition, int Else) : Event;

/// <summary>
/// Events that take one step together, in time order, with inner calls expanded and arguments filled in. None communicates,
/// chooses or is a <see cref="Test"/>. A qubit must be held, and a register defined, only where a run comes to its use.
/// </summary>
internal sealed record MacroCall(string Name, ImmutableArray<Event> Events) : Event;

/// <summary>An <c>if</c> on variables inside a <see cref="MacroCall"/>.</summary>
internal sealed record Conditional(Expression Condition, ImmutableArray<Event> Then, ImmutableArray<Event> Else) : Event;

internal abstract record QubitOperand;

internal sealed record NumberedQubit(QubitId Qubit) : QubitOperand;

internal sealed record NamedQubit(QubitNameId Name) : QubitOperand;
