using Dmc2Ispl.Networks;
using Dmc2Ispl.Resources;
using Dmc2Ispl.Syntax;
using Dmc2Ispl.Text;

namespace Dmc2Ispl.Binding;

/// <summary>Binds what looks like a call: it finds the built-in event or the macro, and expands a macro into one step.</summary>
internal sealed class CallBinder(BindingContext context, NumberBinder numbers, MacroTable macros, EventBinder events)
{
    /// <summary>An event of the agent's own list or block.</summary>
    public Event? Bind(EventSyntax syntax, Scope scope)
    {
        switch (Resolve(syntax, scope))
        {
            case (BuiltIn builtIn, var arguments):
                return events.Bind(builtIn, syntax, arguments, scope);
            case (Macro macro, var arguments):
                var step = new MacroStep(syntax.Span);
                Expand(macro, arguments, syntax.Span, scope, step);
                if (step.IsComplete)
                    return new MacroCall(macro.Name, [.. step.Events]);
                break;
            default:
                events.Agent.HasUnknownQubits |= syntax.Name.Is("qc") || (syntax.Mark.Length > 0 && !syntax.Name.Is("c"));
                break;
        }
        foreach (var argument in syntax.Arguments)
            context.Excuse(argument.Span);
        return null;
    }

    /// <summary>Finds the errors that a macro has whatever its arguments. Its calls of others are not expanded.</summary>
    public void Try(Macro macro)
    {
        if (macro.Parameters.Length > 0 || macro.Syntax.Parameters.IsEmpty)
            Run(macro, null, macro.Scope, new MacroStep(null));
    }

    private (object? Callee, ImmutableArray<ExpressionSyntax> Arguments) Resolve(EventSyntax syntax, Scope scope)
    {
        if (numbers.Name(syntax.Name, scope) is not { } word)
            return default;
        var name = word + syntax.Mark;
        var macro = macros.Find(name);
        var builtIn = macro is null ? BuiltIn.Find(name) : null;
        if (macro is null && builtIn is null)
        {
            var names = macros.All.Select(known => known.Name).Concat(BuiltIn.All.Select(known => known.Name));
            if (context.WantsUnknown(syntax.Name))
                context.Report(Errors.UnknownEvent(syntax.Name.Span, name, names), scope);
            return default;
        }
        if (macro is { IsFaulty: true } || numbers.Expand(syntax.Arguments, scope) is not { } arguments)
            return default;
        if (builtIn?.Takes(arguments.Length) ?? arguments.Length == macro!.Parameters.Length)
            return ((object?)builtIn ?? macro, arguments);

        var wanted = builtIn?.Parameters ?? macro!.Parameters;
        var comma = arguments.Length <= wanted.Length ? null : builtIn?.Kind switch
        {
            null => context.DecimalCommaIn(syntax.Arguments),
            BuiltInKind.Me or BuiltInKind.Rotation or BuiltInKind.Flip or BuiltInKind.Prep =>
                context.DecimalCommaIn(syntax.Arguments[1..]),
            _ => null,
        };
        var form = builtIn?.Form ?? $"{name}({string.Join(", ", wanted)})";
        context.Report(comma ?? Errors.ArgumentCount(syntax.Span, name, wanted.Length, arguments.Length, form), scope);
        return default;
    }

    private void Expand(Macro macro, ImmutableArray<ExpressionSyntax> arguments, TextSpan call, Scope caller, MacroStep step)
    {
        if (macro.IsActive)
        {
            context.Report(Errors.RecursiveMacro(call, caller.Frame!.Macro.Name, macro.Name), caller);
            macro.IsFaulty = true;
            Skip(caller.Frame);
            return;
        }
        context.CountRepetitions(1, step.Call ?? call);
        context.CountWork(call, arguments.Length);
        context.Budget.Require(Limit.Nesting, ++step.Depth, "Macros call each other too deeply here", call);
        macro.IsActive = true;
        Run(macro, arguments, caller, step);
        macro.IsActive = false;
        step.Depth--;
    }

    private void Run(Macro macro, ImmutableArray<ExpressionSyntax>? arguments, Scope caller, MacroStep step)
    {
        var frame = new MacroFrame(macro, caller, step);
        var scope = macro.Scope.Inside(frame);
        for (var i = 0; i < macro.Parameters.Length; i++)
            scope.TryDeclare(macro.Parameters[i], new Parameter(arguments?[i], caller));
        Run(macro.Syntax.Body.Statements, scope, frame);

        if (frame.EarlyReads is not { } reads)
            return;
        var isBackwards = macro.Syntax.Body.IsList && reads.TrueForAll(read => frame.Locals.ContainsKey(read.Name));
        var visible = macro.Parameters.Concat(frame.Locals.Keys);
        foreach (var (name, syntax, where) in reads.Where(read => context.WantsUnknown(read.Syntax)))
            context.Report(Errors.MacroReadsOtherBit(syntax.Span, macro.Name, name, isBackwards, visible), where);
    }

    private void Run(ImmutableArray<StatementSyntax> statements, Scope scope, MacroFrame frame)
    {
        foreach (var statement in statements)
        {
            context.CountWork(frame.Macro.Syntax.Name.Span);
            switch (statement)
            {
                case EventSyntax call:
                    RunCall(call, scope, frame);
                    break;
                case AssignSyntax assignment:
                    Add(events.Assignment(assignment, scope), frame);
                    break;
                case IfSyntax choice:
                    RunChoice(choice, scope, frame);
                    break;
                case ForSyntax loop when numbers.Iterations(loop.Binding, scope) is { } iterations:
                    foreach (var inner in iterations)
                        Run(loop.Body, inner, frame);
                    break;

                // Its range depends on the arguments. A turn with no index in mind finds what is wrong for every index.
                case ForSyntax loop when frame.IsTrial:
                    Skip(frame);
                    Run(loop.Body, scope.With(loop.Binding.Variable, null), frame);
                    break;
                default:
                    Skip(frame);
                    break;
            }
        }
    }

    private void RunCall(EventSyntax call, Scope scope, MacroFrame frame)
    {
        switch (Resolve(call, scope))
        {
            case (BuiltIn { MayStandInMacro: true } builtIn, var arguments):
                Add(events.Bind(builtIn, call, arguments, scope), frame);
                break;
            case (Macro macro, var arguments) when !frame.IsTrial:
                Expand(macro, arguments, call.Span, scope, frame.Step);
                frame.HasUnknownLocals |= !frame.Step.IsComplete;
                break;
            default:
                Skip(frame);
                break;
        }
    }

    private void RunChoice(IfSyntax choice, Scope scope, MacroFrame frame)
    {
        foreach (var branch in choice.Branches)
        {
            var isStatic = events.Bits.IsStatic(branch.Test, scope);
            if (!isStatic)
                context.ReportAtCall(Errors.NotInMacro(branch.Span, "an `if` on bits"), scope);
            var truth = isStatic ? events.Bits.StaticTruth(branch.Test, scope) : null;
            if (truth == false)
                continue;
            if (truth == true)
                Run(branch.Body, scope, frame);
            else
                Skip(frame);
            return;
        }
        Run(choice.Else, scope, frame);
    }

    private void Add(Event? @event, MacroFrame frame)
    {
        if (frame.Call is not { } call)
            return;
        context.CountEvent(call);
        if (@event is null)
            frame.Step.IsComplete = false;
        else
            frame.Step.Events.Add(@event);
    }

    private static void Skip(MacroFrame frame) => (frame.HasUnknownLocals, frame.Step.IsComplete) = (true, false);
}
