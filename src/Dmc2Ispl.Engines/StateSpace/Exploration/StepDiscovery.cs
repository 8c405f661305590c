using Dmc2Ispl.Engines.StateSpace.Models;
using Dmc2Ispl.Language.Networks;
using Dmc2Ispl.Language.Semantics;
using Dmc2Ispl.Mathematics.Diagrams;

namespace Dmc2Ispl.Engines.StateSpace.Exploration;

/// <summary>
/// Finds the steps as saturation comes upon them: an agent at an event of her own, two whose events match, or an
/// announcer with all her listeners.
/// </summary>
/// <param name="found">Is told of each step once, with the tests that say that it is enabled.</param>
internal sealed class StepDiscovery(
    ExplorationContext context, ProjectionProbes probes, Action<Step, ImmutableArray<LevelTest>> found)
{
    private readonly Network network = context.Network;
    private readonly LevelEncoding coding = context.Layout.Coding;

    // For each agent with a spread place, a search for where she sends to each peer, and one for where she receives.
    private readonly Dictionary<AgentId, Dictionary<(AgentId Peer, bool Sends), LevelSearch>> searches = [];

    // The places at which one agent can hear another's announcement.
    private ILookup<(AgentId Listener, AgentId Announcer), ProgramPoint> Receives => field ??= network.Agents
        .SelectMany(agent => Enumerable.Range(0, agent.End), (agent, place) => new ProgramPoint(agent.Id, place))
        .Where(at => network[at] is { Event: Receive, ArmOf: null })
        .ToLookup(at => (at.Agent, network[at].Event.Peer()!.Value));

    public void Watch()
    {
        foreach (var agent in network.Agents.Where(agent => agent.End > 0))
        {
            foreach (var level in coding.LevelsOf(PlaceOf(agent)))
                probes.Add([new(level)], seen => Arrive(agent, seen));
        }
    }

    private void Arrive(Agent agent, ImmutableArray<LevelTest> seen)
    {
        var own = seen[0];
        if (coding.ValueAt(own.Level, own.Value) is not { } place || place == agent.End)
            return;
        var at = new ProgramPoint(agent.Id, place);
        HashSet<AgentId> peers = [];
        foreach (var option in network.OptionsAt(at))
        {
            if (network[option].Event.Peer() is not { } peer)
            {
                if (network[option].Event is not Halt)
                    found(Step.Of(network, option), seen);
            }
            else if (peers.Add(peer))
            {
                LookFor(network[peer], at, own);
            }
        }
    }

    // The one whose place is higher up asks, so that only nodes with that place are shown the question.
    private void LookFor(Agent peer, ProgramPoint at, LevelTest own)
    {
        if (!coding.IsSpread(PlaceOf(peer)))
        {
            if (coding.LevelOf(PlaceOf(peer)) is var level && level > own.Level)
                probes.Add([own, new(level)], both => Meet(at, peer, both));
        }
        else if (SearchesOf(peer).TryGetValue((at.Agent, !Sends(network[at].Event)), out var search))
        {
            probes.Add(own, search, theirs => Meet(at, peer, [own, theirs]));
        }
    }

    private void Meet(ProgramPoint at, Agent peer, ImmutableArray<LevelTest> both)
    {
        var there = new ProgramPoint(peer.Id, coding.ValueAt(both[1].Level, both[1].Value)!.Value);
        foreach (var mine in network.OptionsAt(at))
        {
            foreach (var theirs in network.OptionsAt(there))
            {
                context.Budget.Tick();
                if (Rendezvous.Between(network, mine, theirs) is not var (sender, receiver))
                    continue;
                if (network[sender].Event.Audience().IsEmpty)
                    found(Step.Of(network, sender, receiver), both);
                else if (network.Listens(receiver, sender.Agent))
                    Gather(sender, [receiver], both);
            }
        }
    }

    // Asks for the places of an announcement's listeners in turn. Those who can be at only one are asked for together.
    private void Gather(ProgramPoint sender, ImmutableArray<ProgramPoint> heard, ImmutableArray<LevelTest> known)
    {
        var left = network[sender].Event.Audience()[heard.Length..];
        if (left.IsEmpty)
        {
            found(Step.Of(network, sender, heard), known);
            return;
        }
        ImmutableArray<ProgramPoint> sure =
            [.. left.Select(Options).TakeWhile(options => options.Count() == 1).Select(Enumerable.Single)];
        foreach (var next in sure.IsEmpty ? Options(left[0]).Select(ImmutableArray.Create) : [sure])
        {
            context.Budget.Tick();
            probes.Add(
                [.. known, .. next.Select(at => coding.Find(PlaceOf(network[at.Agent]), at.Place))],
                all => Gather(sender, heard.AddRange(next), all));
        }

        IEnumerable<ProgramPoint> Options(AgentId listener) => Receives[(listener, sender.Agent)];
    }

    private static bool Sends(Event e) => e is Send or SendQubit;

    private Dictionary<(AgentId, bool), LevelSearch> SearchesOf(Agent agent) => searches.TryGetValue(agent.Id, out var known)
        ? known
        : searches[agent.Id] = Enumerable.Range(0, agent.End)
            .Where(place => agent.Instructions[place].Event is not Send { IsRepeat: true } and var e && e.Peer() is not null)
            .GroupBy(
                place => (agent.Instructions[place].Event.Peer()!.Value, Sends(agent.Instructions[place].Event)),
                place => coding.Find(PlaceOf(agent), place))
            .ToDictionary(same => same.Key, same => new LevelSearch(context.Forest, [.. same]));

    private int PlaceOf(Agent agent) => context.Layout.PlaceOf(agent.Id).Value;
}
