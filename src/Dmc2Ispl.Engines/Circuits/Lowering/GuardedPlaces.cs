using Dmc2Ispl.Core.Resources;
using Dmc2Ispl.Language.Networks;
using Dmc2Ispl.Language.Semantics;

namespace Dmc2Ispl.Engines.Circuits.Lowering;

/// <summary>
/// The places where an agent may be after the steps that have been lowered, each with the runs in which she is there.
/// </summary>
internal sealed class GuardedPlaces(Agent agent, GuardDiagrams guards, Budget budget)
{
    public Agent Agent => agent;

    /// <summary>Where her next step has still to be looked at.</summary>
    public SortedList<int, Guard> Pending { get; } = [];

    /// <summary>
    /// Where she waits for a partner who is likely to come. Later places are put off until these runs catch up.
    /// </summary>
    public SortedList<int, Guard> Waiting { get; } = [];

    /// <summary>Where she waits, probably for ever, by the partner's index.</summary>
    public Dictionary<int, SortedList<int, Guard>> Parked { get; } = [];

    public Guard Finished { get; private set; }

    /// <summary>The runs in which she will take no more steps.</summary>
    public Guard Gone { get; private set; }

    /// <summary>Her place in those of them in which she has not finished.</summary>
    public List<(SymbolicValue Place, Guard Guard)> Stuck { get; } = [];

    public IEnumerable<SortedList<int, Guard>> All => [Pending, Waiting, .. Parked.Values];

    public void Arrive(int place, Guard guard)
    {
        if (place == agent.End)
        {
            Finished = guards.Or(Finished, guard);
            Gone = guards.Or(Gone, guard);
        }
        else
            Add(Pending, place, guard);
    }

    public void Stick(SymbolicValue place, Guard guard)
    {
        Stuck.Add((place, guard));
        Gone = guards.Or(Gone, guard);
    }

    /// <summary>Puts the place on one of her lists, unless the partner is gone in all these runs.</summary>
    public void Wait(SortedList<int, Guard> places, int place, Guard guard, GuardedPlaces partner)
    {
        if (guards.Meet(guard, !partner.Gone))
            Add(places, place, guard);
        else if (!guard.IsNever)
            Stick(SymbolicValue.Of(place), guard);
    }

    /// <summary>The first pending place that no earlier one leads to, among those in loops or among the others.</summary>
    public int? NextSettled(bool inLoop)
    {
        for (var i = 0; i < Pending.Count; i++)
        {
            budget.Tick();
            var place = Pending.GetKeyAtIndex(i);
            if (agent.Instructions[place].InLoop != inLoop)
                continue;
            if ((i == 0 && Waiting.Count == 0)
                || !Waiting.Keys.Concat(Pending.Keys.Take(i)).Any(from => from < place && Leads(from, place)))
                return place;
        }
        return null;
    }

    public void Park(ImmutableArray<GuardedPlaces> frontiers)
    {
        foreach (var (place, guard) in Waiting)
        {
            var peer = agent.Instructions[place].Event.Peer()!.Value.Value;
            Parked.TryAdd(peer, []);
            Wait(Parked[peer], place, guard, frontiers[peer]);
        }
        Waiting.Clear();
    }

    private void Add(SortedList<int, Guard> places, int place, Guard guard)
    {
        if (!guard.IsNever)
            places[place] = guards.Or(places.GetValueOrDefault(place), guard);
    }

    private bool Leads(int from, int to)
    {
        while (from < to)
        {
            budget.Tick();
            var next = agent.Instructions[from] is { Event: Test test } && test.Else <= to && test.Else > from
                ? test.Else
                : agent.Instructions[from].Next;
            if (next <= from)
                return true;
            from = next;
        }
        return from == to;
    }
}
