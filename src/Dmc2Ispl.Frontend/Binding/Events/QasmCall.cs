using Dmc2Ispl.Core.Diagnostics.Messages;
using Dmc2Ispl.Core.Text;
using Dmc2Ispl.Language.Networks;

namespace Dmc2Ispl.Frontend.Binding.Events;

/// <summary>Gives an OpenQASM program the qubits and the bits of one call.</summary>
internal static class QasmCall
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
        context.CountEvent(scope.Frame?.Call ?? span, program.Size);
        return program.Instantiate(qubits.Value, bits, name => new LocalRegister(step.Locals++, name, ValueRange.Bit));
    }
}
