using Dmc2Ispl.Core.Text;
using Dmc2Ispl.Frontend.Binding.Constants;
using Dmc2Ispl.Frontend.Qasm;
using Dmc2Ispl.Frontend.Syntax;
using Dmc2Ispl.Language.Networks;
using Dmc2Ispl.Language.Semantics;

namespace Dmc2Ispl.Frontend.Binding.Events;

/// <summary>
/// Lays an agent's statements out as instructions, each with the place that follows it. Procedures are written out.
/// </summary>
internal sealed partial class BlockBinder(
    BindingContext context, NumberBinder numbers, SymbolTable symbols, CallResolver calls, EventBinder events)
{
    private readonly AgentBuilder agent = events.Agent;
    private readonly List<Instruction> instructions = events.Agent.Instructions;
    private readonly MacroExpander macros = new(context, numbers, calls, events);
    private readonly MessageBinder messages = new(context, numbers, symbols, events);

    /// <summary>The ways out of earlier instructions that lead to whichever place comes next.</summary>
    private List<Exit> exits = [];

    private int openLoops;

    private readonly record struct Exit(int Instruction, bool IsElse);

    public void Bind()
    {
        Bind(agent.Syntax.Body.Statements, agent.Scope);
        LeadTo(instructions.Count);
    }

    /// <summary>Finds the errors that a macro or a procedure has whatever its arguments.</summary>
    public void Try(Macro macro)
    {
        if (macro.IsProcedure)
            Bind(macro.Syntax.Body.Statements, macro.Enter(new(macro, macro.Scope, null, null), null));
        else
            macros.Try(macro);
    }

    private void Bind(ImmutableArray<StatementSyntax> statements, BindingScope scope)
    {
        scope = numbers.Declarations.Enter(statements, scope);
        foreach (var statement in statements)
        {
            agent.Step += scope.Frame is null ? 1 : 0;
            context.CountWork(agent.Syntax.Name.Span);
            switch (statement)
            {
                case EventSyntax call:
                    Call(call, scope);
                    break;
                case AssignSyntax assignment:
                    Emit(events.Assignment(assignment, scope), assignment.Span, [assignment.Target, assignment.Value], scope);
                    break;
                case LocalConstantSyntax:
                    break;
                case VarSyntax declaration:
                    events.Variables.Declare(declaration, scope);
                    break;
                case IfSyntax choice:
                    If(choice, scope);
                    break;
                case SelectSyntax select:
                    Select(select, scope);
                    break;
                case HaltSyntax halt:
                    // She never gets past it, so what follows need not be in order.
                    agent.HasTests = true;
                    Emit(new Halt(), halt.Span, "halt", scope);
                    break;
                case WhileSyntax loop:
                    While(loop.Loop, scope);
                    break;
                case ForSyntax loop when numbers.Ranges.Iterations(loop.Binding, scope) is { } iterations:
                    foreach (var inner in iterations)
                        Bind(loop.Body, inner);
                    break;
                case ForSyntax loop:
                    Skip(loop.Span, scope);
                    if (scope.IsTrial)
                        Bind(loop.Body, scope.With(loop.Binding.Variable, null));
                    break;
                default:
                    agent.HasUnknownQubits = true;
                    break;
            }
        }
    }

    private void Call(EventSyntax syntax, BindingScope scope)
    {
        var call = calls.Resolve(syntax, scope);
        if (call is { BuiltIn.IsMessage: true })
        {
            foreach (var (message, label) in messages.Bind(call, scope))
                Emit(message, syntax.Span, label, scope);
            return;
        }
        if (call is { Macro: { IsProcedure: true } procedure })
        {
            if (!scope.IsTrial && !Expand(call, procedure, scope))
                Skip(syntax.Span, scope);
            return;
        }

        var @event = call is null ? null : macros.Bind(call, scope);
        if (@event is null && call is not { BuiltIn.IsModifier: false } && !scope.IsTrial)
        {
            agent.HasUnknownQubits |= call is null && !syntax.Name.Is("c") && MayPassQubits(syntax);
            foreach (var argument in syntax.Arguments)
                context.Excuse(argument.Span);
        }

        // The name of a tally may be that of a constant too.
        var arguments = @event is AddToTally && scope.Frame is null
            ? [.. syntax.Arguments[0].Parts, .. syntax.Arguments[1..]]
            : syntax.Arguments;
        Emit(@event, syntax.Span, [.. syntax.Name.Indices, .. arguments], scope);
    }

    private bool Expand(ResolvedCall call, Macro procedure, BindingScope scope)
    {
        if (procedure.Program is null)
            return calls.Expand(call, scope, null, inner => Bind(procedure.Syntax.Body.Statements, inner));
        if (new CircuitCall(context, events, call, scope, null).Bind() is not { } circuit)
            return false;
        LayOut(circuit, call, scope);
        return true;
    }

    /// <summary>A circuit with loops: each stretch between their tests is one step.</summary>
    private void LayOut(ImmutableArray<Event> circuit, ResolvedCall call, BindingScope scope)
    {
        var (name, span) = (call.Macro!.Name, call.Syntax.Span);
        for (var next = 0; next < circuit.Length;)
        {
            ImmutableArray<Event> stretch = [.. circuit.Skip(next).TakeWhile(each => !CircuitLoop.IsIn(each))];
            next += Math.Max(1, stretch.Length);
            if (!stretch.IsEmpty)
            {
                Emit(new MacroCall(name, stretch), span, [.. call.Syntax.Name.Indices, .. call.Syntax.Arguments], scope);
            }
            else if (circuit[next - 1] is CircuitLoop loop)
            {
                Repeat(() => TestOf(loop.Test, "while"), () => LayOut(loop.Body, call, scope));
            }
            else if (circuit[next - 1] is Conditional branch)
            {
                var test = TestOf(branch.Condition, "if");
                LayOut(branch.Then, call, scope);
                var thenEnds = exits;
                exits = [new(test, IsElse: true)];
                LayOut(branch.Else, call, scope);
                exits.AddRange(thenEnds);
            }
        }

        int TestOf(Expression condition, string word)
        {
            agent.HasTests = true;
            Emit(new Test(condition, Else: 0), span, $"{word} in {name}", scope);
            return instructions.Count - 1;
        }
    }

    private bool MayPassQubits(EventSyntax call) =>
        call.Name.Is("qc") || call.Mark.Length > 0 || calls.MayBeProcedure(call.Name.Word);

    private void If(IfSyntax choice, BindingScope scope)
    {
        List<Exit> branchEnds = [];
        var (last, outer) = (choice.Else, agent.OpenBlocks);
        foreach (var branch in choice.Branches)
        {
            if (!events.Expressions.IsStatic(branch.Test, scope))
            {
                var test = EmitTest(branch, scope);
                agent.OpenBlocks = outer + 1;
                Bind(branch.Body, scope);
                branchEnds.AddRange(exits);
                exits = [new(test, IsElse: true)];
                continue;
            }
            var truth = events.Expressions.StaticTruth(branch.Test, scope);
            if (truth == false)
                continue;
            if (truth is null)
                Skip(choice.Span, scope);
            last = truth is null ? [] : branch.Body;
            break;
        }
        Bind(last, scope);
        agent.OpenBlocks = outer;
        exits.AddRange(branchEnds);
    }

    private void While(BranchSyntax loop, BindingScope scope) =>
        Repeat(() => EmitTest(loop, scope), () => Bind(loop.Body, scope));

    private void Repeat(Func<int> emitTest, Action emitBody)
    {
        openLoops++;
        agent.OpenBlocks++;
        var test = emitTest();
        emitBody();
        LeadTo(test);
        exits.Add(new(test, IsElse: true));
        agent.OpenBlocks--;
        openLoops--;
    }

    private int EmitTest(BranchSyntax branch, BindingScope scope)
    {
        agent.HasTests = true;
        var condition = events.Expressions.Bit(branch.Test, scope);
        if (condition is null && !scope.IsTrial)
            context.RequireError();
        Emit(new Test(condition ?? Literal.Zero, Else: 0), branch.Span, [branch.Test], scope);
        return instructions.Count - 1;
    }

    private void Emit(Event? @event, TextSpan span, ImmutableArray<ExpressionSyntax> parts, BindingScope scope) =>
        Emit(@event, span, @event is null ? "" : new SourceLabel(context, numbers, span).WorkOut(parts, scope).ToString(), scope);

    private void Emit(Event? @event, TextSpan span, string label, BindingScope scope)
    {
        if (scope.IsTrial)
            return;
        context.CountEvent(scope.Frame?.Call ?? span);
        if (@event is null)
        {
            context.RequireError();
            return;
        }
        if (agent.OpenBlocks > 0 && @event.Peer() is not null)
            agent.FirstUncertainMessage ??= span;
        LeadTo(instructions.Count);
        exits.Add(new(instructions.Count, IsElse: false));
        instructions.Add(new(@event, instructions.Count + 1, label, span, InLoop: openLoops > 0));
    }

    private void LeadTo(int place)
    {
        foreach (var (index, isElse) in instructions.Count == 0 ? [] : exits)
        {
            var instruction = instructions[index];
            if (isElse)
                instructions[index] = instruction with { Event = (Test)instruction.Event with { Else = place } };
            else if (instruction.Next != place)
                instructions[index] = instruction with { Next = place };
        }
        exits.Clear();
    }

    private void Skip(TextSpan span, BindingScope scope)
    {
        if (!scope.IsTrial)
            context.Excuse(span);
        scope.Frame?.HasUnknownLocals = true;
        agent.HasUnknownQubits = true;
    }
}
