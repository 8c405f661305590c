using System.Diagnostics;
using Dmc2Ispl.Core.Diagnostics.Messages;
using Dmc2Ispl.Core.Text;
using Dmc2Ispl.Frontend.Binding.Constants;
using Dmc2Ispl.Frontend.Binding.Expressions;
using Dmc2Ispl.Frontend.Syntax;
using Dmc2Ispl.Language.Networks;
using Dmc2Ispl.Language.Semantics;
using Dmc2Ispl.Mathematics.Quantum;

namespace Dmc2Ispl.Frontend.Binding.Events;

/// <summary>
/// Binds the built-in events that one agent does alone: every argument, also after an error, and reads before writes.
/// </summary>
internal sealed class EventBinder
{
    private readonly BindingContext context;
    private readonly NumberBinder numbers;
    private readonly StateBinder states;
    private readonly SymbolTable symbols;
    private readonly QuantityBinder quantities;

    public EventBinder(BindingContext context, NumberBinder numbers, StateBinder states, SymbolTable symbols, AgentBuilder agent)
    {
        (this.context, this.numbers, this.states, this.symbols, Agent) = (context, numbers, states, symbols, agent);
        Operands = new(context, numbers, symbols, agent);
        Variables = new(context, numbers, symbols, agent);
        Expressions = new(context, numbers, Variables);
        quantities = new(context, numbers, Expressions);
    }

    public AgentBuilder Agent { get; }

    public OperandBinder Operands { get; }

    public AgentVariables Variables { get; }

    public ExpressionBinder Expressions { get; }

    public Assign? Assignment(AssignSyntax syntax, BindingScope scope)
    {
        var (target, term) = (Expressions.Types.Type(syntax.Target, scope), Expressions.Types.Type(syntax.Value, scope));
        var value = target.IsUnsettled ? Expressions.Skip(term, asNumber: false)
            : target.IsArithmetic || (term.IsArithmetic && term.HasVariable) ? Expressions.Arithmetic(term)
            : Expressions.Bit(term);
        if (Variables.Set(syntax.Target, scope) is not { } variable || value is null)
            return null;
        if (value is BitSum { Terms.Length: 2 } flip && flip.Terms.Contains(variable.Register) && AddsOne(syntax.Value))
            context.Report(Notes.CountsABit(syntax.Span, target.Name ?? variable.Name), scope);
        return new(variable.Register, value);
    }

    public Event? Bind(ResolvedCall call, BindingScope scope)
    {
        var (builtIn, arguments) = (call.BuiltIn!, call.Arguments);
        var (first, last) = (arguments[0], arguments[^1]);
        return builtIn.Kind switch
        {
            BuiltInKind.Gate =>
                (Qubits(call, builtIn.Numbers, scope), Numbers(call, quantities.Angle, scope)) is ({ } qubits, { } angles)
                    ? new ApplyGate(builtIn.Gate, angles, qubits)
                    : null,
            BuiltInKind.Correction => Correction(call, scope),
            BuiltInKind.Me => Measurement(arguments, scope),
            BuiltInKind.Mz => (Operands.Qubit(first, scope), Variables.Set(last, scope)) is ({ } qubit, { } outcome)
                ? new Measure(qubit, null, null, null, outcome.Register)
                : null,
            BuiltInKind.Mp => Paulis(call, scope),
            BuiltInKind.Prep =>
                (Qubits(call, 1, scope), states.State(last, arguments.Length - 1, scope)) is ({ } qubits, { } state)
                    ? new Prepare(qubits, state)
                    : null,
            BuiltInKind.Reset => Operands.Qubit(first, scope) is { } qubit
                ? new Prepare([qubit], new KetSum(1, [new(1, "0")]), IsReset: true)
                : null,
            BuiltInKind.Choose => Variables.Set(first, scope) is { } variable ? new Choose(variable.Register) : null,
            BuiltInKind.Wait => Waiting(first, scope),
            BuiltInKind.Flip => Coin(arguments, scope),
            BuiltInKind.Channel => Channel(call, scope),
            BuiltInKind.Tally => (symbols.Tally(first, scope), Amount(arguments, scope)) is ({ } tally, { } amount)
                ? new AddToTally(tally, amount)
                : null,
            _ => throw new UnreachableException($"Unhandled event {builtIn.Name}"),
        };
    }

    public Expression? Probability(ExpressionSyntax chance, BindingScope scope) => quantities.Probability(chance, scope);

    /// <summary>For <c>wait</c> and <c>after</c>.</summary>
    public Wait? Waiting(ExpressionSyntax syntax, BindingScope scope)
    {
        var ticks = Expressions.Arithmetic(Expressions.Types.Type(syntax, scope));
        RequireNoClock(ticks, syntax.Span, scope);
        if (ticks is not Literal { Value: var value } || Evaluator.Whole(value) is >= 0 and <= Wait.MostTicks)
            return ticks is null ? null : new(ticks);
        context.ReportAtCall(Errors.NotANumberOfTicks(syntax.Span, value, Wait.MostTicks), scope);
        return null;
    }

    public void RequireNoClock(Expression? expression, TextSpan span, BindingScope scope)
    {
        var registers = expression?.Registers().OfType<AgentRegister>().Select(register => symbols.Registers[register.Id.Value]);
        if (registers?.FirstOrDefault(register => register.IsClock) is { } clock)
            context.ReportAtCall(Errors.WaitReadsClock(span, clock.Name), scope);
    }

    private static bool AddsOne(ExpressionSyntax value) =>
        value is ChainSyntax { IsSum: true } sum && sum.Operands.Any(operand => operand is NumberSyntax { Value: 1 });

    private static ImmutableArray<Expression>? Numbers(
        ResolvedCall call, Func<ExpressionSyntax, BindingScope, Expression?> bind, BindingScope scope) =>
        call.BuiltIn!.Numbers == 0 ? [] : call.Arguments[^call.BuiltIn.Numbers..].Select(each => bind(each, scope)).AllOrNull();

    private ImmutableArray<QubitOperand>? Qubits(ResolvedCall call, int others, BindingScope scope) =>
        Operands.Different(call.Arguments.AsSpan()[..^others], call.Syntax.Span, scope);

    private Expression? Amount(ImmutableArray<ExpressionSyntax> arguments, BindingScope scope) =>
        arguments is [_, var amount] ? Expressions.Arithmetic(Expressions.Types.Type(amount, scope)) : Literal.One;

    private Flip? Coin(ImmutableArray<ExpressionSyntax> arguments, BindingScope scope)
    {
        var chance = arguments is [_, var written] ? quantities.Probability(written, scope) : new Literal(0.5);
        return Variables.Set(arguments[0], scope) is { } variable && chance is not null
            ? new(variable.Register, variable.IsInteger && arguments.Length == 1 ? null : chance)
            : null;
    }

    private ApplyChannel? Channel(ResolvedCall call, BindingScope scope)
    {
        var qubits = Qubits(call, call.BuiltIn!.Numbers, scope);
        var most = KrausOperators.Greatest(call.BuiltIn.Channel, call.Arguments.Length - call.BuiltIn.Numbers);
        if (Numbers(call, (chance, at) => quantities.Probability(chance, at, most), scope) is not { } chances || qubits is null)
            return null;
        var channel = new ApplyChannel(call.BuiltIn.Channel, chances, qubits.Value) { Span = call.Syntax.Span };
        double[] constant = [.. chances.OfType<Literal>().Select(chance => chance.Value)];
        if (KrausOperators.Accepts(channel, constant))
            return channel;
        context.ReportAtCall(Errors.ProbabilitiesPastOne(call.Syntax.Span, constant.Sum()), scope);
        return null;
    }

    private Correct? Correction(ResolvedCall call, BindingScope scope)
    {
        var (qubit, signal) = (Operands.Qubit(call.Arguments[0], scope), Expressions.Types.Type(call.Arguments[1], scope));
        if (call.Syntax.Name.Word is "CX" or "CZ" && signal is { HasVariable: false, IsUnsettled: false })
            context.Report(Warnings.CorrectionInCapitals(call.Syntax.Span, call.Syntax.Name.Word), scope);
        return Expressions.Bit(signal) is { } value && qubit is not null ? new(call.BuiltIn!.Gate, qubit, value) : null;
    }

    private Measure? Measurement(ImmutableArray<ExpressionSyntax> arguments, BindingScope scope)
    {
        var (qubit, angle) = (Operands.Qubit(arguments[0], scope), quantities.Angle(arguments[1], scope));
        var hasSignals = TrySignal(arguments[2], scope, out var s) & TrySignal(arguments[3], scope, out var t);
        var outcome = Variables.Set(arguments[4], scope);
        return qubit is not null && angle is not null && hasSignals && outcome is not null
            ? new(qubit, angle, s, t, outcome.Register)
            : null;
    }

    private bool TrySignal(ExpressionSyntax expression, BindingScope scope, out Expression? signal)
    {
        signal = null;
        return numbers.TryResolve(ref expression, ref scope)
            && (expression is NoSignalSyntax || (signal = Expressions.Bit(expression, scope)) is not null);
    }

    /// <summary>Here <c>X</c>, <c>Y</c> and <c>Z</c> can only be the Paulis, whatever macros the file has.</summary>
    private MeasurePaulis? Paulis(ResolvedCall call, BindingScope scope)
    {
        List<GateKind> paulis = [];
        List<ExpressionSyntax> targets = [];
        var isComplete = true;
        foreach (var factor in call.Arguments[..^1])
        {
            var pauli = factor is CallSyntax { Name.Indices: [], Arguments.Length: > 0 } named
                ? BuiltInEvent.Find(named.Name.Word)
                : null;
            var isPauli = pauli is { Name: "X" or "Y" or "Z" };
            if (!isPauli)
                context.Report(Errors.NotAPauli(factor.Span, context.Quote(factor.Span)), scope);
            var qubits = isPauli ? numbers.Ranges.Expand(factor.Parts, scope) : null;
            isComplete &= qubits is not null;
            targets.AddRange(qubits ?? []);
            paulis.AddRange(Enumerable.Repeat(pauli?.Gate ?? default, qubits?.Length ?? 0));
        }
        if (isComplete && targets.Count == 0)
            context.ReportAtCall(Errors.NoQubits(call.Syntax.Span), scope);
        var operands = Operands.Different([.. targets], call.Syntax.Span, scope);
        var outcome = Variables.Set(call.Arguments[^1], scope);
        return isComplete && operands is [_, ..] && outcome is not null
            ? new([.. paulis], operands.Value, outcome.Register)
            : null;
    }
}
