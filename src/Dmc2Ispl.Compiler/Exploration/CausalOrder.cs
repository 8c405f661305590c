using Dmc2Ispl.Models;
using Dmc2Ispl.Networks;

namespace Dmc2Ispl.Exploration;

/// <summary>An instruction in a <see cref="CausalOrder"/>; for a send, with the receive that probably answers it.</summary>
internal sealed record Turn(Position Actor, Position? Partner);

/// <summary>
/// Every instruction once, in the order of one run. With branches or a deadlock there is no such run and this is a guess, so
/// only the order of variables and of names depends on it.
/// </summary>
internal static class CausalOrder
{
    public static List<Turn> Of(Network network)
    {
        List<Turn> turns = [];
        var places = new int[network.Agents.Length];
        var ready = new Stack<Agent>(network.Agents.Reverse());
        var firstUnfinished = 0;
        while (true)
        {
            while (ready.TryPop(out var agent))
                Advance(agent);
            while (firstUnfinished < places.Length && places[firstUnfinished] == network.Agents[firstUnfinished].End)
                firstUnfinished++;
            if (firstUnfinished == places.Length)
                return turns;
            var stuck = network.Agents[firstUnfinished];
            turns.Add(new(Take(stuck), null));
            ready.Push(stuck);
        }

        Position Take(Agent agent) => new(agent.Id, places[agent.Id.Value]++);

        Event? NextOf(Agent agent) => places[agent.Id.Value] < agent.End ? agent.Instructions[places[agent.Id.Value]].Event : null;

        void Advance(Agent agent)
        {
            while (NextOf(agent) is { } mine)
            {
                if (mine.Peer() is not { } peerId)
                {
                    turns.Add(new(Take(agent), null));
                    continue;
                }
                var peer = network[peerId];
                if (NextOf(peer) is not { } theirs || theirs.Peer() != agent.Id)
                    return;
                if (theirs.Answers(agent.Id, mine))
                    turns.Add(new(Take(agent), Take(peer)));
                else if (mine.Answers(peerId, theirs))
                    turns.Add(new(Take(peer), Take(agent)));
                else
                    return;
                ready.Push(peer);
            }
        }
    }
}
