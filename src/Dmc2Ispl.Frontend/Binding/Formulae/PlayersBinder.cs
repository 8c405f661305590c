using Dmc2Ispl.Core.Diagnostics.Messages;
using Dmc2Ispl.Frontend.Binding.Events;
using Dmc2Ispl.Frontend.Syntax;
using Dmc2Ispl.Language.Networks;
using Dmc2Ispl.Language.Properties;
using Dmc2Ispl.Language.Semantics;

namespace Dmc2Ispl.Frontend.Binding.Formulae;

/// <summary>Binds an <c>Attack</c> by <c>entangled</c> or <c>classical</c> players, who must make a nonlocal game.</summary>
internal sealed class PlayersBinder(BindingContext context, SymbolTable symbols, SecrecyBinder secrecy, List<AgentBuilder> agents)
{
    public AttackByPlayers? Attack(QuerySyntax query, Formula? goal, BindingScope scope)
    {
        var isPlain = query is { Given: null, Kept: [] };
        if (!isPlain)
            context.Report(Errors.PlayersWithCondition(query.Given?.Span ?? query.Kept[0].Span), scope);
        if (symbols.Group(query.Agent!, scope) is not { } players || goal is null || !isPlain)
            return null;
        var canPlay = players.Members.Every(
            member =>
                secrecy.CanAsk(new AttackBy(member, goal), null, query, scope) && Answers(agents[member.Value], players, query));
        return canPlay ? new(players, query.Manner == AttackManner.Entangled, goal) : null;
    }

    /// <summary>Whether she first receives numbers and then sends numbers, none from or to another player.</summary>
    private bool Answers(AgentBuilder player, Group players, QuerySyntax query)
    {
        var hasSent = false;
        foreach (var (e, _, _, span, _) in player.Instructions)
        {
            context.Budget.Tick();
            var fault = e.Peer() is not { } peer ? null
                : players.Members.Contains(peer) ? $"talks to {agents[peer.Value].Name}, who is a player too"
                : e is not (Send or Receive) ? "passes something other than a number"
                : e is Receive && hasSent ? "receives after she has sent"
                : null;
            hasSent |= e is Send;
            if (fault is null)
                continue;
            context.Report(Errors.NotAPlayer(span, player.Name, fault, context.PlaceOf(query.Span)), player.Scope);
            return false;
        }
        return true;
    }
}
