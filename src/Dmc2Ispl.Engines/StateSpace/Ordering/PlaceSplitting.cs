using Dmc2Ispl.Engines.StateSpace.Models;
using Dmc2Ispl.Language.Networks;
using Dmc2Ispl.Mathematics.Diagrams;

namespace Dmc2Ispl.Engines.StateSpace.Ordering;

/// <summary>
/// Gives the places their levels. One level with n values above the n bits that an agent sets in turn costs n² nodes, so a place
/// whose events lie far apart is spread over many small levels, each beside its own events.
/// </summary>
internal static class PlaceSplitting
{
    private const int FewPlaces = 4, SharesNearby = 3;

    /// <param name="anchors">For each turn, the index of the variable where it happens, if any.</param>
    public static LevelEncoding Of(
        Network network, ImmutableArray<StateVariable> variables, List<OrderedInstruction> turns, int[] anchors, int nearby)
    {
        // A tick reads every place at once, so there each keeps one level.
        var homes = network.FirstTimed is null ? Homes(network, turns, anchors, nearby) : new int[]?[network.Agents.Length];
        List<(int Before, LevelShare Share)> moved = [];
        var isMoved = new bool[variables.Length];
        for (var index = 0; index < variables.Length; index++)
        {
            if (variables[index] is not PlaceVariable { Agent.Value: var agent } || homes[agent] is not { } own)
                continue;
            var (top, bottom) = (own.Min(), own.Max());
            if (bottom - top > nearby && own.Length > Math.Min(FewPlaces, nearby))
                moved.AddRange(Shares(index, own, nearby / SharesNearby));
            else if (Math.Abs(top - index) > nearby)
                moved.Add((top, new(index)));
            else
                continue;
            isMoved[index] = true;
        }
        var whole = Enumerable.Range(0, variables.Length).Where(index => !isMoved[index]).Select(index => new LevelShare(index));
        return new(variables.Length, moved.Count == 0
            ? [.. whole]
            : [.. moved.Concat(whole.Select(share => (Before: share.Variable, Share: share))).OrderBy(each => each.Before)
                .Select(each => each.Share)]);
    }

    // For each agent and place, her end included, where its event happens. One that a loop takes all along the order goes last.
    private static int[]?[] Homes(Network network, List<OrderedInstruction> turns, int[] anchors, int nearby)
    {
        int[]?[] tops = new int[network.Agents.Length][], bottoms = new int[network.Agents.Length][];
        for (var i = 0; i < turns.Count; i++)
        {
            if (anchors[i] == RecurringPlacement.None)
                continue;
            Note(turns[i].Actor, anchors[i]);
            Note(turns[i].Partner ?? turns[i].Actor, anchors[i]);
        }
        foreach (var (agent, own) in tops.Index())
        {
            if (own is null)
                continue;
            var last = Array.Find(own, home => home != RecurringPlacement.None);
            var bottom = bottoms[agent]!;
            for (var place = 0; place < own.Length; place++)
            {
                if (own[place] != RecurringPlacement.None)
                    last = bottom[place] - own[place] > nearby ? bottom[place] : own[place];
                own[place] = last;
            }
        }
        return tops;

        void Note(ProgramPoint at, int anchor)
        {
            var top = tops[at.Agent.Value] ??= [.. Enumerable.Repeat(RecurringPlacement.None, network[at.Agent].End + 1)];
            var bottom = bottoms[at.Agent.Value] ??= new int[top.Length];
            top[at.Place] = top[at.Place] == RecurringPlacement.None ? anchor : Math.Min(top[at.Place], anchor);
            bottom[at.Place] = Math.Max(bottom[at.Place], anchor);
        }
    }

    private static IEnumerable<(int Before, LevelShare Share)> Shares(int variable, int[] homes, int span)
    {
        int[] places = [.. Enumerable.Range(0, homes.Length).OrderBy(place => homes[place])];
        for (int first = 0, next = 0; first < places.Length; first = next)
        {
            while (next < places.Length && homes[places[next]] - homes[places[first]] <= span)
                next++;
            yield return (homes[places[first]], new(variable, [.. places[first..next].Order()]));
        }
    }
}
