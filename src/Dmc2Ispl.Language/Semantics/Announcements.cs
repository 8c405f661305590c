using Dmc2Ispl.Core.Resources;
using Dmc2Ispl.Language.Networks;

namespace Dmc2Ispl.Language.Semantics;

/// <summary>
/// An <c>announce</c> is one send for each listener, at consecutive places. Configurations take them all in one step. For the end
/// of a run they may as well come one by one, provided that the first waits until every listener is ready.
/// </summary>
internal static class Announcements
{
    /// <summary>The listeners of an announcement that begins with this event; none for any other event.</summary>
    public static ImmutableArray<AgentId> Audience(this Event e) => e is Send send ? send.Audience : [];

    /// <summary>Whether an agent at this place is ready to hear an announcement. An arm of a <c>select</c> is not.</summary>
    public static bool Listens(this Network network, ProgramPoint at, AgentId announcer) =>
        at.Place < network[at.Agent].End && network[at] is { ArmOf: null, Event: Receive receive } && receive.From == announcer;

    /// <summary>The place after the whole step that begins with this instruction.</summary>
    public static int PlaceAfter(this Network network, ProgramPoint at) =>
        network[at with { Place = at.Place + Math.Max(0, network[at].Event.Audience().Length - 1) }].Next;

    /// <summary>
    /// False if there is no announcement, or if each finds all its listeners in the end. That is known where no test or time
    /// decides on a message, and one run of the messages alone goes through.
    /// </summary>
    public static bool MayStall(Network network, bool hasUncertainMessage, Budget budget)
    {
        if (!network.Agents.Any(agent => agent.Instructions.Any(each => !each.Event.Audience().IsEmpty)))
            return false;
        if (hasUncertainMessage || network.FirstTimed is not null)
            return true;
        var messages = network.Agents.Select(agent => new Queue<ProgramPoint>(Enumerable.Range(0, agent.End)
            .Where(place => agent.Instructions[place].Event.Peer() is not null)
            .Select(place => new ProgramPoint(agent.Id, place)))).ToArray();
        var ready = new Stack<AgentId>(network.Agents.Select(agent => agent.Id));
        while (ready.TryPop(out var agent))
        {
            budget.Tick();
            if (NextOf(agent) is not { } own)
                continue;

            // The last listener to arrive lets the announcer go on, so it is always the sender's message that is tried.
            var peer = network[own].Event.Peer()!.Value;
            if (NextOf(network[own].Event is Send or SendQubit ? agent : peer) is { } sender && CanSend(sender))
                Pass(sender.Agent, network[sender].Event.Peer()!.Value);
        }
        return messages.Any(left => left.Count > 0);

        ProgramPoint? NextOf(AgentId agent) => messages[agent.Value].TryPeek(out var at) ? at : null;

        bool CanSend(ProgramPoint sender) =>
            NextOf(network[sender].Event.Peer()!.Value) is { } other && Rendezvous.Between(network, sender, other) is not null
            && network[sender].Event.Audience().All(each => NextOf(each) is { } at && network.Listens(at, sender.Agent))
            && network[sender].Event is Send or SendQubit;

        void Pass(params ReadOnlySpan<AgentId> both)
        {
            foreach (var agent in both)
            {
                messages[agent.Value].Dequeue();
                ready.Push(agent);
            }
        }
    }
}
