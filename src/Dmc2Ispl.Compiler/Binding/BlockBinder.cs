using Dmc2Ispl.Networks;
using Dmc2Ispl.Syntax;
using Dmc2Ispl.Text;

namespace Dmc2Ispl.Binding;

/// <summary>Lays an agent's statements out as instructions, each with the place that follows it.</summary>
internal sealed class BlockBinder(BindingContext context, NumberBinder numbers, EventBinder events, CallBinder calls)
{
    private readonly List<Instruction> instructions = events.Agent.Instructions;

    /// <summary>The ways out of earlier instructions that lead to whichever place comes next.</summary>
    private List<Exit> exits = [];

    private int openLoops;

    private readonly record struct Exit(int Instruction, bool IsElse);

    public void Bind()
    {
        Bind(events.Agent.Syntax.Body.Statements, events.Agent.Scope);
        LeadTo(instructions.Count);
    }

    private void Bind(ImmutableArray<StatementSyntax> statements, Scope scope)
    {
        foreach (var statement in statements)
        {
            events.Agent.Step++;
            context.CountWork(events.Agent.Syntax.Name.Span);
            switch (statement)
            {
                case EventSyntax call:
                    Emit(calls.Bind(call, scope), call.Span, [call.Name, .. call.Arguments], scope);
                    break;
                case AssignSyntax assignment:
                    Emit(events.Assignment(assignment, scope), assignment.Span, [assignment.Target, assignment.Value], scope);
                    break;
                case IfSyntax choice:
                    If(choice, scope);
                    break;
                case WhileSyntax loop:
                    While(loop.Loop, scope);
                    break;
                case ForSyntax loop when numbers.Iterations(loop.Binding, scope) is { } iterations:
                    foreach (var inner in iterations)
                        Bind(loop.Body, inner);
                    break;
                case ForSyntax loop:
                    Skip(loop.Span);
                    break;
                default:
                    events.Agent.HasUnknownQubits = true;
                    break;
            }
        }
    }

    private void If(IfSyntax choice, Scope scope)
    {
        List<Exit> branchEnds = [];
        var last = choice.Else;
        foreach (var branch in choice.Branches)
        {
            if (!events.Bits.IsStatic(branch.Test, scope))
            {
                var test = EmitTest(branch, scope);
                Bind(branch.Body, scope);
                branchEnds.AddRange(exits);
                exits = [new(test, IsElse: true)];
                continue;
            }
            var truth = events.Bits.StaticTruth(branch.Test, scope);
            if (truth == false)
                continue;
            if (truth is null)
                Skip(choice.Span);
            last = truth is null ? [] : branch.Body;
            break;
        }
        Bind(last, scope);
        exits.AddRange(branchEnds);
    }

    private void While(BranchSyntax loop, Scope scope)
    {
        openLoops++;
        var test = EmitTest(loop, scope);
        Bind(loop.Body, scope);
        LeadTo(test);
        exits.Add(new(test, IsElse: true));
        openLoops--;
    }

    private int EmitTest(BranchSyntax branch, Scope scope)
    {
        events.Agent.HasTests = true;
        var condition = events.Bits.Expression(branch.Test, scope);
        if (condition is null)
            context.RequireError();
        Emit(new Test(condition ?? Literal.Zero, Else: 0), branch.Span, [branch.Test], scope);
        return instructions.Count - 1;
    }

    private void Emit(Event? @event, TextSpan span, ImmutableArray<ExpressionSyntax> parts, Scope scope)
    {
        context.CountEvent(span);
        if (@event is null)
        {
            context.RequireError();
            return;
        }
        LeadTo(instructions.Count);
        exits.Add(new(instructions.Count, IsElse: false));
        var label = new Label(context, numbers, span).WorkOut(parts, scope).ToString();
        instructions.Add(new(@event, instructions.Count + 1, label, span, InLoop: openLoops > 0));
    }

    private void LeadTo(int place)
    {
        foreach (var (index, isElse) in exits)
        {
            var instruction = instructions[index];
            if (isElse)
                instructions[index] = instruction with { Event = (Test)instruction.Event with { Else = place } };
            else if (instruction.Next != place)
                instructions[index] = instruction with { Next = place };
        }
        exits.Clear();
    }

    private void Skip(TextSpan span)
    {
        context.Excuse(span);
        events.Agent.HasUnknownQubits = true;
    }
}
