using Dmc2Ispl.Core.Diagnostics.Messages;
using Dmc2Ispl.Core.Text;
using Dmc2Ispl.Language.Networks;
using Dmc2Ispl.Language.Semantics;

namespace Dmc2Ispl.Frontend.Binding.Events;

/// <summary>Gives a circuit from a file the qubits and the bits of one call.</summary>
internal static class CircuitCall
{
    /// <summary>Null after an error.</summary>
    public static ImmutableArray<Event>? Bind(
        BindingContext context, EventBinder events, ResolvedCall call, BindingScope scope, MacroStep step)
    {
        var (program, span) = (call.Macro!.Program!, call.Syntax.Span);
        var qubits = events.Operands.Different(call.Arguments.AsSpan()[..program.Qubits], span, scope);
        List<Register> bits = [];
        HashSet<Register> seen = [];
        foreach (var argument in call.Arguments[program.Qubits..])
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
        if (qubits is null || bits.Count < program.Bits)
            return null;
        var nextLocal = step.Locals;
        var made = program.Instantiate(qubits.Value, bits, ref nextLocal, context.Budget);
        step.Locals = nextLocal;
        context.CountEvent(scope.Frame?.Call ?? span, made.Sum(each => each is Conditional ? each.Flatten().Count() : 1));
        return made;
    }
}
