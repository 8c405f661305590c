using Dmc2Ispl.Core.Diagnostics.Messages;
using Dmc2Ispl.Frontend.Binding.Constants;
using Dmc2Ispl.Frontend.Syntax;
using Dmc2Ispl.Language.Networks;

namespace Dmc2Ispl.Frontend.Binding.Events;

/// <summary>Splits a send or a receive into single messages: for each partner in turn, each value in turn.</summary>
internal sealed class MessageBinder(BindingContext context, NumberBinder numbers, SymbolTable symbols, EventBinder events)
{
    /// <summary>Each with its label. A message with an error is null.</summary>
    public IEnumerable<(Event? Message, string Label)> Bind(ResolvedCall call, BindingScope scope)
    {
        var (syntax, kind, items) = (call.Syntax, call.BuiltIn!.Kind, call.Arguments[1..]);
        if (RangeExpander.HasRange(syntax.Arguments[0]) && numbers.Ranges.Expand([syntax.Arguments[0]], scope) is not [_])
        {
            var (span, hint) = (syntax.Arguments[0].Span, "To send to several, declare a group: `Others = {Party[2..n]};`.");
            context.Report(Errors.Misplaced(span, context.Quote(span), "one agent", hint), scope);
            events.Agent.HasUnknownQubits = true;
            yield break;
        }
        var group = kind is BuiltInKind.Send or BuiltInKind.Announce ? Listeners(call.Arguments[0], scope) : null;
        if (kind == BuiltInKind.Announce)
        {
            group ??= [Peer(call.Arguments[0], kind, scope)];
            foreach (var part in items.SelectMany(item => Announcement(call, group, item, scope)))
                yield return part;
            yield break;
        }
        var isSplit = group is not null || items.Length > 1 || syntax.Arguments.Length > 2;
        foreach (var peer in group ?? [Peer(call.Arguments[0], kind, scope)])
        {
            foreach (var item in items)
            {
                var message = Message(kind, peer, item, scope);
                var label = message is null ? ""
                    : isSplit ? LabelOf(syntax, peer!.Value, item, scope)
                    : new SourceLabel(context, numbers, syntax.Span).WorkOut(syntax.Arguments, scope).ToString();
                yield return (message, label);
            }
        }
    }

    private IEnumerable<(Event? Message, string Label)> Announcement(
        ResolvedCall call, List<AgentId?> listeners, ExpressionSyntax item, BindingScope scope)
    {
        if (events.Expressions.Value(events.Expressions.Types.Type(item, scope)) is not { } value || listeners.Contains(null))
            return [(null, "")];
        var (word, group) = (call.Syntax.Name.Word, SourceLabel.Of(context, numbers, call.Arguments[0], scope));
        var label = $"{word}({group}, {SourceLabel.Of(context, numbers, item, scope)})";

        // With nobody to hear it, it is still a step.
        ImmutableArray<AgentId> audience = [.. listeners.OfType<AgentId>()];
        return audience.IsEmpty
            ? [(new MacroCall(word, []), label)]
            : audience.Select((to, index) =>
                ((Event?)new Send(to, value) { Audience = index == 0 ? audience : [], IsRepeat = index > 0 }, label));
    }

    private string LabelOf(EventSyntax syntax, AgentId peer, ExpressionSyntax item, BindingScope scope) =>
        $"{syntax.Name.Word}{syntax.Mark}({symbols.AgentNames[peer.Value]}, {SourceLabel.Of(context, numbers, item, scope)})";

    /// <summary>The members of the group that it names, but for herself. An agent of that name comes first.</summary>
    private List<AgentId?>? Listeners(ExpressionSyntax expression, BindingScope scope)
    {
        if (symbols.Groups.Count == 0 || !numbers.TryResolve(ref expression, ref scope) || expression is not NameSyntax name
            || numbers.Name(name, scope) is not { } spelt || symbols.FindAgent(spelt) is not null
            || !symbols.Groups.TryGetValue(spelt, out var declared))
        {
            return null;
        }
        context.CountWork(name.Span, declared?.Members.Length ?? 0);
        return symbols.Group(name, scope) is { } group ? [.. group.Members.Where(member => member != events.Agent.Id)] : [null];
    }

    private AgentId? Peer(ExpressionSyntax expression, BuiltInKind kind, BindingScope scope)
    {
        if (!numbers.TryResolve(ref expression, ref scope))
            return null;
        var groupHint = kind is BuiltInKind.Receive or BuiltInKind.ReceiveQubit
            ? Errors.AnyMemberHint
            : "Only `c!` and `announce` take a group: each other message has one partner.";
        var peer = symbols.Agent(expression, scope, groupHint);
        if (peer != events.Agent.Id)
            return peer;
        context.ReportAtCall(Errors.TalksToHerself(expression.Span, events.Agent.Name), scope);
        return null;
    }

    private Event? Message(BuiltInKind kind, AgentId? partner, ExpressionSyntax item, BindingScope scope)
    {
        switch (kind)
        {
            case BuiltInKind.Send:
                return (partner, events.Expressions.Value(events.Expressions.Types.Type(item, scope))) is ({ } to, { } value)
                    ? new Send(to, value)
                    : null;
            case BuiltInKind.Receive:
                return (partner, events.Variables.Set(item, scope)) is ({ } from, { } target)
                    ? new Receive(from, target.Register)
                    : null;
        }
        var use = kind == BuiltInKind.SendQubit ? OperandUseKind.Send : OperandUseKind.Receive;
        if ((partner, events.Operands.Qubit(item, scope, use, partner ?? events.Agent.Id)) is ({ } peer, { } qubit))
            return use == OperandUseKind.Send ? new SendQubit(peer, qubit) : new ReceiveQubit(peer, qubit);
        events.Agent.HasUnknownQubits = true;
        return null;
    }
}
