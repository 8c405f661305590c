using Dmc2Ispl.Core.Diagnostics.Messages;
using Dmc2Ispl.Core.Resources;
using Dmc2Ispl.Frontend.Binding.Constants;
using Dmc2Ispl.Frontend.Syntax;
using Dmc2Ispl.Language.Networks;
using Dmc2Ispl.Language.Semantics;

namespace Dmc2Ispl.Frontend.Binding.Events;

/// <summary>
/// Binds a call that is one step: a built-in event, a macro with all its events, <c>inv</c> or <c>ctrl</c> of either, or
/// <c>misread</c> of a measurement.
/// </summary>
internal sealed class MacroExpander(BindingContext context, NumberBinder numbers, CallResolver calls, EventBinder events)
{
    /// <summary>For a call that stands in an agent or a procedure. Null after an error.</summary>
    public Event? Bind(ResolvedCall call, BindingScope scope)
    {
        if (call.BuiltIn is { IsModifier: false })
            return events.Bind(call, scope);
        var step = new MacroStep();
        var name = Run(call, scope, step);
        return !step.IsComplete ? null
            : name is null && step.Events is [ApplyGate gate] ? gate
            : new MacroCall(name ?? call.BuiltIn!.Name, GateModifiers.WithoutGlobalPhases(step.Events));
    }

    /// <summary>Finds the errors that a macro has whatever its arguments. Its calls of others are not expanded.</summary>
    public void Try(Macro macro) => RunBody(macro.Enter(new(macro, macro.Scope, null, new()), null));

    private static void Skip(BindingScope scope, MacroStep step)
    {
        step.IsComplete = false;
        scope.Frame?.HasUnknownLocals = true;
    }

    private static List<Event> Apart(MacroStep step, Action run)
    {
        var outer = step.Events;
        var own = step.Events = [];
        run();
        step.Events = outer;
        return own;
    }

    /// <summary>The name of the macro that it runs, if any, after its modifiers.</summary>
    private string? Run(ResolvedCall? call, BindingScope scope, MacroStep step)
    {
        switch (call)
        {
            case { BuiltIn.Kind: BuiltInKind.Misread }:
                Misread(call, scope, step);
                return null;
            case { BuiltIn.IsModifier: true }:
                return Modify(call, scope, step);
            case { BuiltIn.MayStandInMacro: true }:
                Add(events.Bind(call, scope), scope, step);
                return null;
            case { Macro.IsProcedure: true }:
                context.ReportAtCall(Errors.NotInMacro(call.Syntax.Span, "a procedure"), scope);
                break;
            case { Macro: { } macro } when !scope.IsTrial && Expand(call, scope, step):
                return macro.Name;
        }
        Skip(scope, step);
        return null;
    }

    private bool Expand(ResolvedCall call, BindingScope scope, MacroStep step)
    {
        if (call.Macro!.Program is null)
            return calls.Expand(call, scope, step, RunBody) && step.IsComplete;
        var program = new CircuitCall(context, events, call, scope, step).Bind();
        step.Events.AddRange(program ?? []);
        return program is not null;
    }

    private void RunBody(BindingScope scope)
    {
        var frame = scope.Frame!;
        Run(frame.Macro.Syntax.Body.Statements, scope, frame.Step!);
        events.Variables.ReportEarlyReads(frame);
    }

    private void Run(ImmutableArray<StatementSyntax> statements, BindingScope scope, MacroStep step)
    {
        scope = numbers.Declarations.Enter(statements, scope);
        foreach (var statement in statements)
        {
            context.CountWork(scope.Frame!.Macro.Syntax.Name.Span);
            switch (statement)
            {
                case EventSyntax call:
                    Run(calls.Resolve(call, scope), scope, step);
                    break;
                case AssignSyntax assignment:
                    Add(events.Assignment(assignment, scope), scope, step);
                    break;
                case LocalConstantSyntax:
                    break;
                case VarSyntax declaration:
                    events.Variables.Declare(declaration, scope);
                    break;
                case IfSyntax choice:
                    RunChoice(choice, 0, scope, step);
                    break;
                case ForSyntax loop when numbers.Ranges.Iterations(loop.Binding, scope) is { } iterations:
                    foreach (var inner in iterations)
                        Run(loop.Body, inner, step);
                    break;

                // Its range depends on the arguments. A turn with no index in mind finds what is wrong for every index.
                case ForSyntax loop when scope.IsTrial:
                    Skip(scope, step);
                    Run(loop.Body, scope.With(loop.Binding.Variable, null), step);
                    break;
                default:
                    Skip(scope, step);
                    break;
            }
        }
    }

    private void RunChoice(IfSyntax choice, int first, BindingScope scope, MacroStep step)
    {
        for (var i = first; i < choice.Branches.Length; i++)
        {
            var branch = choice.Branches[i];
            if (!events.Expressions.IsStatic(branch.Test, scope))
            {
                RunConditional(choice, i, scope, step);
                return;
            }
            var truth = events.Expressions.StaticTruth(branch.Test, scope);
            if (truth == false)
                continue;
            if (truth == true)
                Run(branch.Body, scope, step);
            else
                Skip(scope, step);
            return;
        }
        Run(choice.Else, scope, step);
    }

    private void RunConditional(IfSyntax choice, int index, BindingScope scope, MacroStep step)
    {
        var (branch, agent) = (choice.Branches[index], events.Agent);
        agent.HasTests = true;
        var condition = events.Expressions.Bit(branch.Test, scope);
        context.Budget.Require(Limit.Nesting, ++agent.OpenBlocks, "A macro's tests nest too deeply here", branch.Span);
        var then = Apart(step, () => Run(branch.Body, scope, step));
        var otherwise = Apart(step, () => RunChoice(choice, index + 1, scope, step));
        agent.OpenBlocks--;
        Add(condition is null ? null : new Conditional(condition, [.. then], [.. otherwise]), scope, step);
    }

    private void Misread(ResolvedCall call, BindingScope scope, MacroStep step)
    {
        var (chance, operand) = (events.Probability(call.Arguments[0], scope), call.Arguments[1]);
        var inner = operand is CallSyntax named ? calls.Resolve(new(named.Span, named.Name, "", named.Arguments), scope) : null;
        if (inner is not { BuiltIn.Kind: BuiltInKind.Me or BuiltInKind.Mz or BuiltInKind.Mp })
        {
            if (inner is not null || operand is not CallSyntax)
                context.Report(Errors.NotAMeasurement(operand.Span, context.Quote(operand.Span)), scope);
            Skip(scope, step);
        }
        else if (events.Bind(inner, scope) is { } measurement && chance is not null)
        {
            foreach (var part in Misreading.Of(measurement, chance, call.Syntax.Span, step.Locals))
                Add(part, scope, step);
            step.Locals += Misreading.Locals;
        }
        else
        {
            step.IsComplete = false;
        }
    }

    private string? Modify(ResolvedCall call, BindingScope scope, MacroStep step)
    {
        var (word, operand) = (call.BuiltIn!.Name, call.Arguments[^1]);
        var controls = events.Operands.Different(call.Arguments.AsSpan()[..^1], call.Syntax.Span, scope);
        var inner = operand is CallSyntax gate ? calls.Resolve(new(gate.Span, gate.Name, "", gate.Arguments), scope) : null;
        var isRefused = operand is not CallSyntax || inner is { BuiltIn.MayStandInMacro: false } or { Macro.IsProcedure: true };
        string? name = null;
        var body = Apart(step, () => name = Run(isRefused ? null : inner, scope, step));
        var leaves = body.SelectMany(each => each.Flatten()).ToList();
        context.CountWork(call.Syntax.Span, leaves.Count * (1L + (controls?.Length ?? 0)));
        if (isRefused || !leaves.TrueForAll(GateModifiers.Takes))
        {
            context.Report(Errors.NotAGate(operand.Span, context.Quote(operand.Span), word), scope);
            Skip(scope, step);
        }
        step.IsComplete &= controls is not null && AreApart(controls.Value, leaves, call, scope);
        if (step.IsComplete)
        {
            var isInverse = call.BuiltIn.Kind == BuiltInKind.Inverse;
            step.Events.AddRange(isInverse ? GateModifiers.Inverse(body) : GateModifiers.Controlled(body, controls!.Value));
        }
        return name is null ? null : $"{word}_{name}";
    }

    private bool AreApart(ImmutableArray<QubitOperand> controls, List<Event> leaves, ResolvedCall call, BindingScope scope)
    {
        var taken = controls.ToHashSet();
        var qubits = leaves.Where(each => each is not Conditional).SelectMany(each => each.Qubits());
        if (qubits.FirstOrDefault(taken.Contains) is not { } twice)
            return true;
        context.ReportAtCall(Errors.SameQubitTwice(call.Syntax.Span, events.Operands.NameOf(twice)), scope);
        return false;
    }

    private void Add(Event? @event, BindingScope scope, MacroStep step)
    {
        if (scope.Frame is { Step: not null, Call: { } call })
            context.CountEvent(call);
        if (@event is null)
            step.IsComplete = false;
        else
            step.Events.Add(@event);
    }
}
