using Dmc2Ispl.Core.Diagnostics.Messages;
using Dmc2Ispl.Core.Text;
using Dmc2Ispl.Frontend.Binding.Expressions;
using Dmc2Ispl.Frontend.Qasm;
using Dmc2Ispl.Frontend.Syntax;
using Dmc2Ispl.Language.Networks;
using Dmc2Ispl.Language.Semantics;

namespace Dmc2Ispl.Frontend.Binding.Events;

/// <summary>Gives a circuit from a file the inputs, the qubits and the bits of one call.</summary>
/// <param name="step">The one step of a macro. Null for a procedure, whose scratch bits are the agent's.</param>
internal sealed class CircuitCall(
    BindingContext context, EventBinder events, ResolvedCall call, BindingScope scope, MacroStep? step)
{
    private readonly ICircuitMacro circuit = call.Macro!.Program!;
    private readonly Dictionary<Register, ValueRange> ranges = [];
    private readonly Dictionary<Register, int> values = [];

    private TextSpan Place => scope.Frame?.Call ?? call.Syntax.Span;

    /// <summary>Null after an error.</summary>
    public ImmutableArray<Event>? Bind()
    {
        var inputs = call.Arguments[..circuit.Inputs].Select(Input).AllOrNull();
        var qubits = events.Operands.Different(call.Arguments.AsSpan(circuit.Inputs, circuit.Qubits), call.Syntax.Span, scope);
        if ((inputs, qubits, Bits()) is not ({ } numbers, { } operands, { } bits))
            return null;
        context.CountRepetitions(ranges.Values.Aggregate(1.0, (product, range) => product * range.Count) - 1, Place);
        return Cases([.. ranges], () => Instance(numbers, operands, bits));
    }

    // As in an angle, a constant wins over a variable of its name.
    private Expression? Input(ExpressionSyntax argument)
    {
        var term = events.Expressions.Types.Type(argument, scope, NamePrecedence.Constant);
        var value = events.Expressions.Arithmetic(term);
        foreach (var name in value is null ? [] : term.Variables())
        {
            var variable = events.Variables.Find(name.Name!, name.Scope)!;
            ranges[variable.Register] = variable.Range;
        }
        return value;
    }

    private List<Register>? Bits()
    {
        List<Register> bits = [];
        HashSet<Register> seen = [];
        foreach (var argument in call.Arguments[(circuit.Inputs + circuit.Qubits)..])
        {
            if (events.Variables.Set(argument, scope) is not { } bit)
                continue;
            if (bit.IsInteger)
                context.ReportAtCall(Errors.IntegerForCircuit(argument.Span, bit.Name), scope);
            else if (!seen.Add(bit.Register))
                context.ReportAtCall(Errors.ListedTwice(argument.Span, $"The bit {Quoting.Code(bit.Name)}"), scope);
            else
                bits.Add(bit.Register);
        }
        return bits.Count == circuit.Bits ? bits : null;
    }

    /// <summary>One instance for each value of the variables in the inputs, under tests that halve their ranges.</summary>
    private ImmutableArray<Event>? Cases(
        ImmutableArray<KeyValuePair<Register, ValueRange>> open, Func<ImmutableArray<Event>?> instance)
    {
        if (open is not [var (register, range), ..])
            return instance();
        if (range.Count == 1)
        {
            values[register] = range.Min;
            return Cases(open[1..], instance);
        }
        var middle = range.Min + ((range.Count - 1) / 2);
        return Half(range with { Max = middle }) is { } low && Half(range with { Min = middle + 1 }) is { } high
            ? [new Conditional(new Binary(BinaryOperator.AtMost, register, new Literal(middle)), low, high)]
            : null;

        ImmutableArray<Event>? Half(ValueRange half) => Cases(open.SetItem(0, new(register, half)), instance);
    }

    private ImmutableArray<Event>? Instance(
        ImmutableArray<Expression> inputs, ImmutableArray<QubitOperand> qubits, List<Register> bits)
    {
        double[] numbers = [.. inputs.Select(input => input.Value(register => values[register]))];
        if (Array.FindIndex(numbers, double.IsNaN) is >= 0 and var faulty)
        {
            var span = call.Arguments[faulty].Span;
            context.ReportAtCall(Errors.NotFinite(span, context.Quote(span)), scope);
            return null;
        }
        if (circuit.With([.. numbers.Select(number => Evaluator.Whole(number) ?? number)]) is not { } instance)
            return null;
        var made = step is null
            ? ((QasmProgram)instance).Instantiate(qubits, bits, Scratch)
            : InStep(instance, qubits, bits, step);
        context.CountEvent(Place,
            instance is QasmProgram program ? program.Size : made.Sum(each => each is Conditional ? each.Flatten().Count() : 1));
        return made;
    }

    private ImmutableArray<Event> InStep(
        ICircuitMacro instance, ImmutableArray<QubitOperand> qubits, List<Register> bits, MacroStep own)
    {
        var nextLocal = own.Locals;
        var made = instance.Instantiate(qubits, bits, ref nextLocal, context.Budget);
        own.Locals = nextLocal;
        return made;
    }

    private Register Scratch(string name) =>
        events.Variables.Set(new NameSyntax(call.Syntax.Name.Span, $"{call.Macro!.Name}.{name}", []), scope)!.Register;
}
