using Dmc2Ispl.Core.Resources;
using Dmc2Ispl.Language.Networks;
using Dmc2Ispl.Language.Semantics;

namespace Dmc2Ispl.Engines.Adversary;

/// <summary>
/// Plays only the messages of a network in which they do not depend on any value. Vector clocks tell which of the attacker's
/// sends each agent has waited for, and so whether one of her receives could have come earlier.
/// </summary>
internal sealed class MessageSkeleton
{
    private readonly Network network;
    private readonly AgentId attacker;
    private readonly Budget budget;
    private readonly Queue<ProgramPoint>[] left;

    // For each agent: how many of the attacker's sends to each of her partners came causally before.
    private readonly ImmutableDictionary<AgentId, int>[] clocks;
    private int sends;

    /// <summary>For a network that <see cref="IsFixed"/>.</summary>
    public MessageSkeleton(Network network, AgentId attacker, Budget budget)
    {
        (this.network, this.attacker, this.budget) = (network, attacker, budget);
        left = [.. network.Agents.Select(agent => new Queue<ProgramPoint>(agent.Id == attacker ? [] : Messages(agent)))];
        clocks = [.. network.Agents.Select(_ => ImmutableDictionary<AgentId, int>.Empty)];
        Settle(network.Agents.Select(agent => agent.Id));
    }

    public bool HasLateReceive { get; private set; }

    /// <summary>Whether all the others have finished.</summary>
    public bool IsComplete => left.All(queue => queue.Count == 0);

    /// <summary>Where others wait for a message with her.</summary>
    public IEnumerable<ProgramPoint> Offers =>
        left.Where(queue => queue.Count > 0).Select(queue => queue.Peek())
            .Where(point => network[point].Event.Peer() == attacker);

    /// <summary>
    /// Whether each of the others has the same messages in every run, each with one partner, and no race decides their order.
    /// </summary>
    public static bool IsFixed(Network network, AgentId attacker) => network.FirstTimed is null
        && network.Agents.All(agent => agent.Id == attacker || HasFixedMessages(agent))
        && network.Agents.All(agent => agent.Instructions.All(each => each.Event.Audience().IsEmpty));

    public static IEnumerable<ProgramPoint> Messages(Agent agent) => Enumerable.Range(0, agent.End)
        .Where(place => agent.Instructions[place].Event.Peer() is not null).Select(place => new ProgramPoint(agent.Id, place));

    /// <summary>Whether the agent has nothing left to do but receive from her.</summary>
    public bool OnlyListens(AgentId agent) => left[agent.Value].Polled(budget)
        .All(point => network[point].Event is Receive or ReceiveQubit && network[point].Event.Peer() == attacker);

    /// <summary>Lets her take one of the <see cref="Offers"/>.</summary>
    public void Take(AgentId partner)
    {
        var clock = clocks[partner.Value];
        if (network[left[partner.Value].Dequeue()].Event is Send or SendQubit)
        {
            HasLateReceive |= clock.Values.Sum() < sends;
        }
        else
        {
            clocks[partner.Value] = clock.SetItem(partner, clock.GetValueOrDefault(partner) + 1);
            sends++;
        }
        Settle([partner]);
    }

    /// <summary>Plays her written messages, and is false if one never happens.</summary>
    public bool PlayAsWritten()
    {
        foreach (var own in Messages(network[attacker]))
        {
            var partner = network[own].Event.Peer()!.Value;
            if (!left[partner.Value].TryPeek(out var other) || Rendezvous.Between(network, own, other) is null)
                return false;
            Take(partner);
        }
        return true;
    }

    public static bool HasFixedMessages(Agent agent)
    {
        var furthestJump = 0;
        foreach (var (place, (e, next, _, _, inLoop)) in agent.Instructions.Index())
        {
            if (e.Peer() is not null && (inLoop || furthestJump > place))
                return false;
            furthestJump = Math.Max(furthestJump, e is Test test ? Math.Max(next, test.Else) : next);
        }
        return true;
    }

    private void Settle(IEnumerable<AgentId> moved)
    {
        Stack<AgentId> pending = new(moved);
        while (pending.TryPop(out var agent))
        {
            budget.Tick();
            if (!left[agent.Value].TryPeek(out var own) || network[own].Event.Peer() is not { } peer
                || !left[peer.Value].TryPeek(out var other) || Rendezvous.Between(network, own, other) is null)
            {
                continue;
            }
            var joint = clocks[agent.Value];
            foreach (var (partner, count) in clocks[peer.Value].Polled(budget))
                joint = joint.SetItem(partner, Math.Max(count, joint.GetValueOrDefault(partner)));
            foreach (var each in (AgentId[])[agent, peer])
            {
                clocks[each.Value] = joint;
                left[each.Value].Dequeue();
                pending.Push(each);
            }
        }
    }
}
