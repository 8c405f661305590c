using System.Diagnostics;
using Dmc2Ispl.Networks;
using Dmc2Ispl.Quantum;
using Dmc2Ispl.Syntax;
using Dmc2Ispl.Text;

namespace Dmc2Ispl.Binding;

/// <summary>Binds one agent's built-in events: every argument, also after an error, and reads before writes.</summary>
internal sealed class EventBinder
{
    private const double ProbabilityRounding = 1e-12;
    private readonly BindingContext context;
    private readonly NumberBinder numbers;
    private readonly StateBinder states;
    private readonly Roster roster;

    public EventBinder(BindingContext context, NumberBinder numbers, StateBinder states, Roster roster, AgentDraft agent)
    {
        (this.context, this.numbers, this.states, this.roster, Agent) = (context, numbers, states, roster, agent);
        Operands = new(context, numbers, roster, agent);
        Bits = new(context, numbers, Operands);
    }

    public AgentDraft Agent { get; }

    public OperandBinder Operands { get; }

    public BitBinder Bits { get; }

    public static double? Probability(BindingContext context, NumberBinder numbers, ExpressionSyntax expression, Scope scope)
    {
        if (!numbers.TryResolve(ref expression, ref scope) || numbers.Number(expression, scope) is not { } value)
            return null;
        if (value is >= -ProbabilityRounding and <= 1 + ProbabilityRounding)
            return Math.Clamp(value, 0, 1);
        context.ReportAtCall(Errors.NotAProbability(expression.Span, value), scope);
        return null;
    }

    public Assign? Assignment(AssignSyntax syntax, Scope scope) =>
        (Bits.Expression(syntax.Value, scope), Operands.Set(syntax.Target, scope)) is ({ } value, { } target)
            ? new(target, value)
            : null;

    /// <param name="arguments">As many as the event takes, with ranges written out.</param>
    public Event? Bind(BuiltIn builtIn, EventSyntax syntax, ImmutableArray<ExpressionSyntax> arguments, Scope scope)
    {
        var (first, last) = (arguments[0], arguments[^1]);
        return builtIn.Kind switch
        {
            BuiltInKind.Gate => Gate(builtIn, syntax, arguments, scope),
            BuiltInKind.Rotation => (Operands.Qubit(first, scope), Angle(last, scope)) is ({ } qubit, { } angle)
                ? new ApplyGate(builtIn.Gate, [new Literal(angle)], [qubit])
                : null,
            BuiltInKind.Correction => Correction(builtIn, syntax, first, last, scope),
            BuiltInKind.Me => Measurement(arguments, scope),
            BuiltInKind.Mz => (Operands.Qubit(first, scope), Operands.Set(last, scope)) is ({ } qubit, { } outcome)
                ? new Measure(qubit, null, null, null, outcome)
                : null,
            BuiltInKind.Prep => (Operands.Qubit(first, scope), states.State(last, 1, scope)) is ({ } qubit, { } state)
                ? new Prepare([qubit], state)
                : null,
            BuiltInKind.Choose => Operands.Set(first, scope) is { } bit ? new Choose(bit) : null,
            BuiltInKind.Flip => Coin(arguments, scope),
            BuiltInKind.Send => (Peer(first, scope), Bits.Expression(last, scope)) is ({ } to, { } value)
                ? new Send(to, value)
                : null,
            BuiltInKind.Receive => (Peer(first, scope), Operands.Set(last, scope)) is ({ } from, { } bit)
                ? new Receive(from, bit)
                : null,
            BuiltInKind.SendQubit => Transfer(UseKind.Send, first, last, scope),
            BuiltInKind.ReceiveQubit => Transfer(UseKind.Receive, first, last, scope),
            _ => throw new UnreachableException($"Unhandled event {builtIn.Name}"),
        };
    }

    private Flip? Coin(ImmutableArray<ExpressionSyntax> arguments, Scope scope)
    {
        var chance = arguments is [_, var written] ? Probability(context, numbers, written, scope) : 0.5;
        return Operands.Set(arguments[0], scope) is { } bit && chance is not null ? new(bit, new Literal(chance.Value)) : null;
    }

    private ApplyGate? Gate(BuiltIn gate, EventSyntax syntax, ImmutableArray<ExpressionSyntax> arguments, Scope scope)
    {
        List<QubitOperand> qubits = [];
        foreach (var argument in arguments)
        {
            if (Operands.Qubit(argument, scope, qubits.Count == 0 ? UseKind.Touch : UseKind.TouchAlso) is not { } qubit)
                continue;
            if (qubits.Contains(qubit))
            {
                Agent.Uses.RemoveAt(Agent.Uses.Count - 1);
                var name = qubit is NumberedQubit numbered ? numbered.Qubit.ToString() : context.Quote(argument.Span);
                context.ReportAtCall(Errors.SameQubitTwice(syntax.Span, name), scope);
            }
            else
            {
                qubits.Add(qubit);
            }
        }
        return qubits.Count == arguments.Length ? new(gate.Gate, [], [.. qubits]) : null;
    }

    private Correct? Correction(BuiltIn correction, EventSyntax syntax, ExpressionSyntax qubit, ExpressionSyntax signal, Scope scope)
    {
        if (syntax.Name.Word is "CX" or "CZ" && context.Quietly(() => IsNumber(signal, scope)))
            context.Report(Warnings.CorrectionInCapitals(syntax.Span, syntax.Name.Word), scope);
        return (Operands.Qubit(qubit, scope), Bits.Expression(signal, scope)) is ({ } operand, { } value)
            ? new(correction.Gate, operand, value)
            : null;
    }

    private bool IsNumber(ExpressionSyntax expression, Scope scope) =>
        !Bits.HasBit(expression, scope) && numbers.Number(expression, scope) is not null;

    private Measure? Measurement(ImmutableArray<ExpressionSyntax> arguments, Scope scope)
    {
        var (qubit, angle) = (Operands.Qubit(arguments[0], scope), Angle(arguments[1], scope));
        var hasSignals = TrySignal(arguments[2], scope, out var s) & TrySignal(arguments[3], scope, out var t);
        var outcome = Operands.Set(arguments[4], scope);
        return qubit is not null && angle is not null && hasSignals && outcome is not null
            ? new(qubit, new Literal(angle.Value), s, t, outcome)
            : null;
    }

    private bool TrySignal(ExpressionSyntax expression, Scope scope, out Expression? signal)
    {
        signal = null;
        return numbers.TryResolve(ref expression, ref scope)
            && (expression is NoSignalSyntax || (signal = Bits.Expression(expression, scope)) is not null);
    }

    private double? Angle(ExpressionSyntax expression, Scope scope)
    {
        var angle = numbers.Number(expression, scope);
        if (angle is not null)
            AngleTraps.Check(context, numbers, expression, scope, angle.Value);
        return angle;
    }

    private AgentId? Peer(ExpressionSyntax expression, Scope scope)
    {
        var peer = roster.Agent(expression, scope);
        if (peer != Agent.Id)
            return peer;
        context.Report(Errors.TalksToHerself(expression.Span, Agent.Name), scope);
        return null;
    }

    private Event? Transfer(UseKind kind, ExpressionSyntax other, ExpressionSyntax operand, Scope scope)
    {
        var peer = Peer(other, scope);
        if ((peer, Operands.Qubit(operand, scope, kind, peer ?? Agent.Id)) is ({ } id, { } qubit))
            return kind == UseKind.Send ? new SendQubit(id, qubit) : new ReceiveQubit(id, qubit);
        Agent.HasUnknownQubits = true;
        return null;
    }
}
