using Dmc2Ispl.Core.Diagnostics.Messages;
using Dmc2Ispl.Frontend.Binding.Constants;
using Dmc2Ispl.Frontend.Binding.Events;
using Dmc2Ispl.Frontend.Syntax;
using Dmc2Ispl.Language.Networks;

namespace Dmc2Ispl.Frontend.Binding;

/// <summary>Gathers the agents of the <c>recall</c> declarations, once all events are bound.</summary>
internal sealed class RecallBinder(BindingContext context, NumberBinder numbers, SymbolTable symbols, List<AgentBuilder> agents)
{
    private readonly SortedSet<int> recalling = [];
    private readonly Lazy<Instruction?> halt =
        new(() => agents.SelectMany(agent => agent.Instructions).FirstOrDefault(each => each.Event is Halt));

    public ImmutableArray<AgentId> Agents => [.. recalling.Select(agent => new AgentId(agent))];

    public void Bind(RecallSyntax syntax, BindingScope scope)
    {
        foreach (var name in numbers.Ranges.Expand(syntax.Names, scope) ?? [])
        {
            foreach (var agent in Members((NameSyntax)name, scope).Where(agent => recalling.Add(agent.Value)))
                Check(agents[agent.Value], name, scope);
        }
    }

    private ImmutableArray<AgentId> Members(NameSyntax name, BindingScope scope) =>
        numbers.Name(name, scope) is not { } spelt ? []
        : symbols.FindAgent(spelt) is null && symbols.Groups.ContainsKey(spelt) ? symbols.Group(name, scope)?.Members ?? []
        : symbols.Agent(name, scope) is { } agent ? [agent]
        : [];

    private void Check(AgentBuilder agent, ExpressionSyntax name, BindingScope scope)
    {
        if (agent.Instructions.Find(each => each.InLoop) is { } loop)
            context.Report(Errors.RecallWithLoop(name.Span, agent.Name, context.PlaceOf(loop.Span)), scope);
        else if (agent.Instructions.Exists(each => each.Event is Wait) && halt.Value is { } stop)
            context.Report(Errors.RecallWhileWaiting(name.Span, agent.Name, context.PlaceOf(stop.Span)), scope);
    }
}
