using Dmc2Ispl.Core.Diagnostics.Messages;
using Dmc2Ispl.Frontend.Binding.Constants;
using Dmc2Ispl.Frontend.Syntax;
using Dmc2Ispl.Language.Networks;
using Dmc2Ispl.Language.Semantics;

namespace Dmc2Ispl.Frontend.Binding.Events;

/// <summary>Binds the <c>tick</c> declarations, as the blocks of an agent who is in no network and holds every qubit.</summary>
internal sealed class TickBinder(
    BindingContext context, NumberBinder numbers, StateBinder states, SymbolTable symbols, CallResolver calls)
{
    /// <summary>All the declarations so far, one after another.</summary>
    public Tick Tick { get; private set; } = Tick.Idle;

    public void Bind(TickSyntax syntax, BindingScope scope)
    {
        var (registers, names) = (symbols.Registers.Count, symbols.QubitNames.Count);
        var name = new NameSyntax(syntax.Span, "tick", []);
        var nobody = new AgentBuilder(new(-1), "tick", new(syntax.Span, name, [], [], [], new(syntax.Body, false)), scope);
        var events = new EventBinder(context, numbers, states, symbols, nobody);
        new BlockBinder(context, numbers, symbols, calls, events).Bind();
        events.Variables.ReportUnknownNumbers();
        var hasUnknownNumber = context.HasErrors && nobody.Variables.Values.Any(variable => !variable.IsIntroduced);

        List<Event> all = [];
        foreach (var instruction in nobody.Instructions)
        {
            var leaves = instruction.Event.Flatten().Where(e => e is not MacroCall).ToList();
            if (leaves.TrueForAll(IsConstantOperation))
                all.AddRange(leaves);
            else if (!hasUnknownNumber)
                context.Report(Errors.NotInTick(instruction.Span), scope);
        }
        Tick = new([.. Tick.Events, .. all], Tick == Tick.Idle ? syntax.Span : Tick.Span);

        // Whatever has been declared here has no owner, and no event that is kept uses it.
        symbols.Registers.RemoveRange(registers, symbols.Registers.Count - registers);
        symbols.QubitNames.RemoveRange(names, symbols.QubitNames.Count - names);
    }

    private static bool IsConstantOperation(Event e) => e is ApplyGate or ApplyChannel
        && e.Expressions().All(argument => argument is Literal) && e.Qubits().All(qubit => qubit is NumberedQubit);
}
