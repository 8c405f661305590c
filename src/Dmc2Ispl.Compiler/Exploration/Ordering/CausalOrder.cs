using Dmc2Ispl.Models;
using Dmc2Ispl.Networks;

namespace Dmc2Ispl.Exploration.Ordering;

/// <summary>An instruction in a <see cref="CausalOrder"/>; for a send, with the receive that probably answers it.</summary>
internal sealed record Turn(Position Actor, Position? Partner);

/// <summary>
/// Every instruction, in the order of one run. With branches or a deadlock there is no such run and this is a guess, so
/// only the order of variables and of names depends on it.
/// </summary>
internal sealed class CausalOrder
{
    private const int MostTurns = 1 << 21;

    private readonly Network network;
    private readonly List<Turn> turns = [];
    private readonly Stack<Agent> ready;
    private readonly Progress[] progress;

    // Those who have gone back to the start of a loop, and may be let out of it.
    private readonly Stack<Agent> circling = [];
    private int clock;

    private CausalOrder(Network network, bool repeatsLoops)
    {
        (this.network, ready) = (network, new(network.Agents.Reverse()));
        progress = [.. network.Agents.Select(agent => new Progress(repeatsLoops ? LoopsOf(agent) : null))];
    }

    /// <param name="repeatsLoops">
    /// Whether a loop goes round again as long as its messages bring news. Then it shows which qubit a proxy hands to whom.
    /// </param>
    public static List<Turn> Of(Network network, bool repeatsLoops = false) => new CausalOrder(network, repeatsLoops).Walk();

    // For the last place of each outermost loop, its first.
    private static Dictionary<int, int> LoopsOf(Agent agent)
    {
        Dictionary<int, int> loops = [];
        for (int place = agent.End - 1, first = agent.End, last = 0; place >= 0; place--)
        {
            var instruction = agent.Instructions[place];
            if (!instruction.InLoop)
                continue;
            last = place < first ? place : last;
            var target = instruction.Event is Test test ? Math.Min(instruction.Next, test.Else) : instruction.Next;
            loops[last] = first = Math.Min(Math.Min(first, place), target);
        }
        return loops;
    }

    private List<Turn> Walk()
    {
        var firstUnfinished = 0;
        while (true)
        {
            while (ready.TryPop(out var agent))
                Advance(agent);
            if (circling.TryPop(out var waiting))
            {
                (Of(waiting).Place, Of(waiting).IsCircling) = (Of(waiting).Furthest, false);
                ready.Push(waiting);
                continue;
            }
            while (firstUnfinished < progress.Length && progress[firstUnfinished].Place == network.Agents[firstUnfinished].End)
                firstUnfinished++;
            if (firstUnfinished == progress.Length)
                return turns;
            Take(network.Agents[firstUnfinished], null);
            ready.Push(network.Agents[firstUnfinished]);
        }
    }

    private Progress Of(Agent agent) => progress[agent.Id.Value];

    private Event? NextOf(Agent agent) => Of(agent).Place < agent.End ? agent.Instructions[Of(agent).Place].Event : null;

    private void Advance(Agent agent)
    {
        while (NextOf(agent) is { } mine)
        {
            if (mine.Peer() is not { } peerId)
            {
                Take(agent, null);
                continue;
            }
            var peer = network[peerId];
            if (NextOf(peer) is not { } theirs || theirs.Peer() != agent.Id)
                return;
            if (theirs.Answers(agent.Id, mine))
                Take(agent, peer);
            else if (mine.Answers(peerId, theirs))
                Take(peer, agent);
            else
                return;
            ready.Push(peer);
        }
    }

    // A message that somebody sends or receives for the first time is news, and later messages pass it on.
    private void Take(Agent actor, Agent? partner)
    {
        turns.Add(new(new(actor.Id, Of(actor).Place), partner is null ? null : new(partner.Id, Of(partner).Place)));
        if (partner is not null)
        {
            var (one, other) = (Of(actor), Of(partner));
            one.News = other.News = one.Place == one.Furthest || other.Place == other.Furthest ? ++clock : Math.Max(one.News, other.News);
            Pass(partner);
        }
        Pass(actor);
    }

    private void Pass(Agent agent)
    {
        var own = Of(agent);
        own.Furthest = Math.Max(own.Furthest, ++own.Place);
        if (own.Loops is null || !own.Loops.TryGetValue(own.Place - 1, out var first) || own.News == own.OldNews || turns.Count > MostTurns)
            return;
        (own.Place, own.OldNews) = (first, own.News);
        if (!own.IsCircling)
            circling.Push(agent);
        own.IsCircling = true;
    }

    private sealed record Progress(Dictionary<int, int>? Loops)
    {
        public int Place { get; set; }

        public int Furthest { get; set; }

        public int News { get; set; }

        public int OldNews { get; set; }

        public bool IsCircling { get; set; }
    }
}
