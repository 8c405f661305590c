using Dmc2Ispl.Language.Networks;
using Dmc2Ispl.Language.Semantics;

namespace Dmc2Ispl.Engines.Circuits.Lowering;

/// <summary>
/// Takes all runs through the network at once. A send meets a receive in the runs where both guards hold, and the rest of each
/// waits on. Any order of doing so is right; this one lets the arms of an <c>if</c> join before it goes past them, so that an
/// instruction is seldom lowered twice.
/// </summary>
internal sealed class NetworkLowering(SymbolicStore store, EventLowering events)
{
    private readonly GuardDiagrams guards = store.Guards;
    private readonly Stack<GuardedPlaces> ready = [];

    // The agents who had pending places when they last stopped.
    private readonly SortedSet<int> heldUp = [], atLoops = [];

    public ImmutableArray<GuardedPlaces> Frontiers { get; } =
        [.. store.Network.Agents.Select(agent => new GuardedPlaces(agent, store.Guards, store.Unordered.Budget))];

    public void Run(bool asOneBlock = false)
    {
        events.Start();
        foreach (var frontier in Frontiers.Reverse())
        {
            frontier.Arrive(0, Guard.Always);
            ready.Push(frontier);
        }
        if (asOneBlock)
            BlockLowering.AddWhole(store, Frontiers);
        do
        {
            while (ready.TryPop(out var frontier))
                Advance(frontier);
        }
        while (EnterLoop() || Park());
    }

    private void Advance(GuardedPlaces frontier)
    {
        while (frontier.NextSettled(inLoop: false) is { } place)
        {
            frontier.Pending.Remove(place, out var guard);
            var site = new ProgramPoint(frontier.Agent.Id, place);
            var instruction = frontier.Agent.Instructions[place];
            if (instruction.Event.Peer() is { } peerId)
            {
                var peer = Frontiers[peerId.Value];
                guard = Meet(site, guard, peer, peer.Waiting);
                if (peer.Parked.TryGetValue(site.Agent.Value, out var parked))
                    guard = Meet(site, guard, peer, parked);
                frontier.Wait(frontier.Waiting, place, guard, peer);
                continue;
            }
            var passed = events.Act(site, guard);
            frontier.Arrive(instruction.Next, passed);
            if (instruction.Event is Test test)
                frontier.Arrive(test.Else, guards.And(guard, !passed));
        }
        if (frontier.Pending.Count > 0)
            (frontier.NextSettled(inLoop: true) is null ? heldUp : atLoops).Add(frontier.Agent.Id.Value);
    }

    // Gives the runs in which she still waits.
    private Guard Meet(ProgramPoint site, Guard guard, GuardedPlaces peer, SortedList<int, Guard> waiting)
    {
        var frontier = Frontiers[site.Agent.Value];
        var mine = frontier.Agent.Instructions[site.Place];
        for (var i = waiting.Count - 1; i >= 0 && !guard.IsNever; i--)
        {
            store.Unordered.Budget.Tick();
            var there = new ProgramPoint(peer.Agent.Id, waiting.GetKeyAtIndex(i));
            var theirs = peer.Agent.Instructions[there.Place];
            if (Rendezvous.Between(site, mine.Event, there, theirs.Event) is not var (sender, receiver))
                continue;
            var both = guards.And(guard, waiting.GetValueAtIndex(i));
            if (both.IsNever)
                continue;
            events.Communicate(sender, receiver, both);
            guard = guards.And(guard, !both);
            var unmet = guards.And(waiting.GetValueAtIndex(i), !both);
            waiting.RemoveAt(i);
            peer.Wait(waiting, there.Place, unmet, frontier);
            frontier.Arrive(mine.Next, both);
            peer.Arrive(theirs.Next, both);
            ready.Push(peer);
        }
        return guard;
    }

    // A block begins as late as it can, since its partners then have the least left to do.
    private bool EnterLoop()
    {
        while (atLoops.Count > 0)
        {
            var frontier = Frontiers[atLoops.Min];
            atLoops.Remove(atLoops.Min);
            ready.Push(frontier);
            if (frontier.NextSettled(inLoop: true) is { } place)
                BlockLowering.Add(store, Frontiers, frontier, place).ForEach(ready.Push);
        }
        return ready.Count > 0;
    }

    // Nobody can move, yet somebody has places put off. The wait to give up on is at the far end of those that she waits for.
    private bool Park()
    {
        while (heldUp.Count > 0 && Frontiers[heldUp.Min].Pending.Count == 0)
            heldUp.Remove(heldUp.Min);
        if (heldUp.Count == 0)
            return false;
        var frontier = Frontiers[heldUp.Min];
        for (HashSet<GuardedPlaces> visited = [frontier]; ;)
        {
            store.Unordered.Budget.Tick();
            var peer = Frontiers[frontier.Agent.Instructions[frontier.Waiting.GetKeyAtIndex(0)].Event.Peer()!.Value.Value];
            if (peer.Pending.Count == 0 || !visited.Add(peer))
                break;
            frontier = peer;
        }
        frontier.Park(Frontiers);
        ready.Push(frontier);
        return true;
    }
}
