using Dmc2Ispl.Core.Graphs;
using Dmc2Ispl.Language.Networks;

namespace Dmc2Ispl.Engines.StateSpace.Ordering;

/// <summary>
/// What belongs together in a large network. The recurring variables are left out, since they are next to everything; in their
/// place, what one of them is set from is linked to what it goes into. An agent's next step is linked to her last, as her place
/// relates them.
/// </summary>
internal sealed class VariableHypergraph
{
    private const int LargestTelling = 12, LargestSystem = 32, MostPlacesOfBrief = 32, BriefsInARun = 4, WeightOfAnnouncement = 3;

    private readonly bool[] isRecurring;
    private readonly DisjointSets linked;

    // For each recurring variable and each agent, a variable of the latest part that fed it, and that part's index.
    private readonly Source?[] sources, latest;
    private readonly List<int[]> loose = [], loosest = [];

    public VariableHypergraph(Network network, VariableUsage usage, bool[] isRecurring)
    {
        this.isRecurring = isRecurring;
        linked = new(isRecurring.Length);
        sources = new Source?[isRecurring.Length];
        latest = new Source?[network.Agents.Length];
        // One who takes part in most of a run is long, however few her events.
        var brief = Math.Min(MostPlacesOfBrief, usage.Steps.Count / BriefsInARun);
        foreach (var (time, part) in usage.Parts.Index())
        {
            if (part.Written is [var heard] && usage.Echoes.ContainsKey(heard))
                continue;
            var own = Add(part.Variables, LargestTelling);
            if (own.Length > LargestTelling)
                continue;
            var here = Carry(part, own.Length > 0 ? new(own, time) : null);
            var actor = part.Turn.Actor.Agent;
            var partner = (part.Turn.Partner ?? part.Turn.Actor).Agent;
            foreach (var agent in (ReadOnlySpan<AgentId>)[actor, partner])
                here = Link(here, latest[agent.Value], isLoose: own.Length == 0 || network[agent].End > brief);
            latest[actor.Value] = latest[partner.Value] = here;

            // All wait for each announcement, so an order that goes to and fro among them must tell every pair of moments apart.
            if (network[part.Turn.Actor].Event is Send { Audience.Length: > 1 } && part.Written is [var told]
                && !isRecurring[told])
            {
                if (Announced is [.., [var before, ..]] && before != told)
                    Edges.AddRange(Enumerable.Repeat(new[] { before, told }, WeightOfAnnouncement));
                Announced.Add([told, .. own.Except([told])]);
            }
        }
    }

    public List<int[]> Edges { get; } = [];

    /// <summary>The variables of each announcement, in the order of time.</summary>
    public List<int[]> Announced { get; } = [];

    /// <summary>
    /// Links the variables of a group that are not recurring, and gives them. A long sum is cheap in any order, so it binds
    /// least.
    /// </summary>
    public int[] Add(int[] group, int largest = LargestSystem)
    {
        var own = Array.Exists(group, variable => isRecurring[variable])
            ? Array.FindAll(group, variable => !isRecurring[variable])
            : group;
        if (own.Length > largest)
            loosest.AddRange(own.Skip(1).Select((variable, i) => new[] { own[i], variable }));
        else if (own.Length > 1)
            Edges.Add(own);
        for (var i = own.Length > LargestTelling ? own.Length : 1; i < own.Length; i++)
            linked.Join(own[0], own[i]);
        return own;
    }

    /// <summary>
    /// Adds a long agent's links where they join what is still apart. With all of them, the step from the end of one pass over
    /// the rounds to the start of the next would close a ring.
    /// </summary>
    public void Finish() => Edges.AddRange(loose.Concat(loosest).Where(link => linked.Join(link[0], link[1])));

    private Source? Carry(VariableGroup part, Source? here)
    {
        foreach (var variable in part.Variables)
        {
            if (!isRecurring[variable] || part.Replaced.Contains(variable))
                continue;
            // Only its first reader is linked to the source, or a key that every round reads would be next to them all.
            var source = sources[variable];
            sources[variable] = here is null ? source : null;
            here = Link(here, source, isLoose: false);
        }
        foreach (var variable in part.Written)
            sources[variable] = here;
        return here;
    }

    // Gives the later of the two.
    private Source? Link(Source? a, Source? b, bool isLoose)
    {
        if (a is null || b is null)
            return a ?? b;
        if (isLoose)
            loose.Add([a.Variables[0], b.Variables[^1]]);
        else if (!a.Variables.AsSpan().ContainsAny(b.Variables))
            Add([a.Variables[0], b.Variables[^1]]);
        return a.Time >= b.Time ? a : b;
    }

    private sealed record Source(int[] Variables, int Time);
}
