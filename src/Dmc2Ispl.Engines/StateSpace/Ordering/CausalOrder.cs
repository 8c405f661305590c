using Dmc2Ispl.Core.Resources;
using Dmc2Ispl.Language.Networks;
using Dmc2Ispl.Language.Semantics;

namespace Dmc2Ispl.Engines.StateSpace.Ordering;

/// <summary>An instruction in a <see cref="CausalOrder"/>; for a send, with the receive that probably answers it.</summary>
internal sealed record OrderedInstruction(ProgramPoint Actor, ProgramPoint? Partner);

/// <summary>
/// Every instruction, in the order of one run. With branches or a deadlock there is no such run and this is a guess, so
/// only the order of variables and of names depends on it.
/// </summary>
internal sealed class CausalOrder
{
    private const int MostTurns = 1 << 21;

    private readonly Network network;
    private readonly Budget budget;
    private readonly List<OrderedInstruction> turns = [];
    private readonly Stack<Agent> ready;
    private readonly int[] places;

    // These three are used only if loops are repeated. The stack has those who may be let out of one.
    private readonly GuessedPath[]? paths;
    private readonly Dictionary<Register, int> known = [];
    private readonly Stack<Agent> circling = [];
    private int clock;

    private CausalOrder(Network network, Budget budget, bool repeatsLoops)
    {
        this.budget = budget;
        this.network = network;
        ready = new(network.Agents.Reverse());
        places = new int[network.Agents.Length];
        paths = repeatsLoops ? [.. network.Agents.Select(agent => new GuessedPath(agent))] : null;
    }

    /// <param name="repeatsLoops">
    /// Whether a loop goes round again as long as its messages bring news. Then it shows which qubit a proxy hands to whom.
    /// </param>
    public static List<OrderedInstruction> Of(Network network, Budget budget, bool repeatsLoops = false) =>
        new CausalOrder(network, budget, repeatsLoops).Walk();

    private List<OrderedInstruction> Walk()
    {
        var firstUnfinished = 0;
        while (true)
        {
            while (ready.TryPop(out var agent))
                Advance(agent);
            if (circling.TryPop(out var waiting))
            {
                var own = paths![waiting.Id.Value];
                places[waiting.Id.Value] = own.Exit ?? places[waiting.Id.Value];
                own.Exit = null;
                ready.Push(waiting);
                continue;
            }
            while (firstUnfinished < places.Length && places[firstUnfinished] == network.Agents[firstUnfinished].End)
                firstUnfinished++;
            if (firstUnfinished == places.Length)
                return turns;
            ready.Push(network.Agents[firstUnfinished]);
            Take(ready.Peek(), null);
        }
    }

    private ProgramPoint At(Agent agent) => new(agent.Id, places[agent.Id.Value]);

    private Event? NextOf(Agent agent) =>
        places[agent.Id.Value] < agent.End ? agent.Instructions[places[agent.Id.Value]].Event : null;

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
            if (Rendezvous.Between(network, At(agent), At(peer)) is not var (sender, receiver))
                return;
            Take(network[sender.Agent], network[receiver.Agent]);
            ready.Push(peer);
        }
    }

    private void Take(Agent actor, Agent? partner)
    {
        budget.Poll();
        turns.Add(new(At(actor), partner is null ? null : At(partner)));
        var value = paths is null ? null : Follow(NextOf(actor)!, NextOf(partner ?? actor)!);
        if (paths is not null && partner is not null)
        {
            var (one, other) = (paths[actor.Id.Value], paths[partner.Id.Value]);
            var isNews = one.IsNew(At(actor).Place) || other.IsNew(At(partner).Place);
            one.News = other.News = isNews ? ++clock : Math.Max(one.News, other.News);
        }
        if (partner is not null)
            Pass(partner, null);
        Pass(actor, value);
    }

    // Keeps the values that follow from constants, and gives the one that the event works out.
    private double? Follow(Event e, Event setter)
    {
        var isKnown = e is Assign or Send or Test && e.Expressions()[0].Registers().All(known.ContainsKey);
        double? value = isKnown ? e.Expressions()[0].Value(register => known[register]) : null;
        foreach (var target in setter.Flatten().Select(each => each.Target()).OfType<Register>())
        {
            if (value is { } number && network.RangeOf(target).Admit(number) is { } admitted)
                known[target] = admitted;
            else
                known.Remove(target);
        }
        return value;
    }

    private void Pass(Agent agent, double? value)
    {
        ref var place = ref places[agent.Id.Value];
        var own = paths?[agent.Id.Value];
        var wasCircling = own?.Exit is not null;
        place = own?.After(place, value, mayRepeat: turns.Count < MostTurns) ?? place + 1;
        if (!wasCircling && own?.Exit is not null)
            circling.Push(agent);
    }
}
