using Dmc2Ispl.Core.Diagnostics.Messages;
using Dmc2Ispl.Frontend.Syntax;
using Dmc2Ispl.Language.Networks;

namespace Dmc2Ispl.Frontend.Binding.Events;

// A `select` is laid out as its own instruction, and then each arm's instruction with its block.
internal sealed partial class BlockBinder
{
    private void Select(SelectSyntax syntax, BindingScope scope)
    {
        agent.HasTests = true;
        var place = instructions.Count;
        Emit(new Select([]), syntax.Span, "select", scope);
        List<Arm> arms = [];
        List<Exit> blockEnds = [];
        agent.OpenBlocks++;
        foreach (var (arm, inner) in WrittenOut(syntax.Arms, scope))
        {
            exits = [];
            if (BindArm(arm, inner, place) is { } bound)
                arms.Add(bound);
            blockEnds.AddRange(exits);
        }
        agent.OpenBlocks--;
        exits = blockEnds;
        if (!scope.IsTrial)
            instructions[place] = instructions[place] with { Event = new Select([.. arms]) };
    }

    private IEnumerable<(SingleArmSyntax Arm, BindingScope Scope)> WrittenOut(ImmutableArray<ArmSyntax> arms, BindingScope scope)
    {
        foreach (var arm in arms)
        {
            context.CountWork(arm.Span);
            if (arm is not RepeatedArmsSyntax loop)
            {
                yield return ((SingleArmSyntax)arm, scope);
                continue;
            }
            var iterations = numbers.Ranges.Iterations(loop.Binding, scope);
            if (iterations is null)
                Skip(loop.Span, scope);
            foreach (var each in iterations?.SelectMany(inner => WrittenOut(loop.Arms, inner)) ?? [])
                yield return each;
        }
    }

    /// <summary>Null after an error, and where a constant guard leaves the arm out.</summary>
    private Arm? BindArm(SingleArmSyntax arm, BindingScope scope, int select)
    {
        Expression? guard = null;
        if (arm.Guard is { } test && !events.Expressions.IsStatic(test, scope))
        {
            guard = events.Expressions.Bit(test, scope);
            if (arm.Ticks is not null)
                events.RequireNoClock(guard, test.Span, scope);
        }
        else if (arm.Guard is not null && events.Expressions.StaticTruth(arm.Guard, scope) is not true and var truth)
        {
            if (truth is null)
                Skip(arm.Span, scope);
            return null;
        }

        var place = instructions.Count;
        if (arm.Message is { } message)
            EmitOneMessage(message, scope);
        else
            Emit(events.Waiting(arm.Ticks!, scope), arm.Span, [arm.Ticks!], scope);
        var isEmitted = instructions.Count > place;
        if (isEmitted)
            instructions[place] = instructions[place] with { ArmOf = select };
        Bind(arm.Body, scope);
        return isEmitted ? new(place, guard) : null;
    }

    private void EmitOneMessage(EventSyntax syntax, BindingScope scope)
    {
        var call = calls.Resolve(syntax, scope);
        if (call is { BuiltIn.Kind: BuiltInKind.Announce })
        {
            context.Report(Errors.AnnouncementInArm(syntax.Span), scope);
            Skip(syntax.Span, scope);
            return;
        }
        var parts = call is { BuiltIn.IsMessage: true } ? messages.Bind(call, scope).ToList() : [];
        if (parts is [var (message, label)])
        {
            Emit(message, syntax.Span, label, scope);
            return;
        }
        if (call is not null && !scope.IsTrial)
            context.Report(Errors.NotOneMessage(syntax.Span), scope);
        Skip(syntax.Span, scope);
    }
}
