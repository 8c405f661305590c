using Dmc2Ispl.Models;

namespace Dmc2Ispl.Exploration.Ordering;

/// <summary>
/// Finds the variables that are used all along the order, such as a running total, and moves each below its last use. A rule's work
/// begins at its top level, so from above them every round would rebuild all the levels down to its own. Below, the rounds share the
/// way down.
/// </summary>
internal sealed class Roaming
{
    public const int None = -1;

    private const int FewUses = 4, TimesAsOften = 3;

    private readonly Usage usage;
    private readonly int nearby;
    private readonly int[] position;
    private readonly bool[] roams;

    // For each variable, the position that it must be below.
    private readonly int[] floor;

    /// <param name="order">The variables that are kept.</param>
    public Roaming(Usage usage, List<int> order, int agentCount, int nearby)
    {
        (this.usage, this.nearby, position, floor) = (usage, nearby, new int[usage.Variables.Count], new int[usage.Variables.Count]);
        Array.Fill(position, None);
        for (var i = 0; i < order.Count; i++)
            position[order[i]] = i;
        var steps = order.Count == position.Length
            ? usage.Steps
            : usage.Steps.ConvertAll(step => Array.FindAll(step, variable => position[variable] != None));
        roams = Find(steps);
        Anchors = FindAnchors(steps, agentCount);
        Order = [.. order.OrderBy(variable => floor[variable] - position[variable] > nearby ? (2 * floor[variable]) + 1 : 2 * position[variable])];
    }

    public List<int> Order { get; }

    /// <summary>
    /// For each turn, the variable where it happens: its first one that does not roam, or else that of the agents' turn before.
    /// </summary>
    public int[] Anchors { get; }

    // It keeps meeting rarer variables that lie far apart, or else it is taken up again far more often than most.
    private bool[] Find(List<int[]> steps)
    {
        var count = position.Length;
        int[] uses = new int[count], returns = new int[count], lastStep = new int[count], first = new int[count], last = new int[count];
        for (var i = 0; i < steps.Count; i++)
        {
            foreach (var variable in steps[i])
                (uses[variable], returns[variable], lastStep[variable]) = (uses[variable] + 1, returns[variable] + (lastStep[variable] == i ? 0 : 1), i + 1);
        }
        Array.Fill(first, int.MaxValue);
        foreach (var step in steps)
        {
            var (often, top) = (int.MaxValue, int.MaxValue);
            foreach (var variable in step)
                often = Math.Min(often, TimesAsOften * uses[variable]);
            foreach (var variable in step)
                top = uses[variable] < often ? Math.Min(top, position[variable]) : top;
            foreach (var variable in step)
            {
                if (uses[variable] >= Math.Max(often, FewUses + 1))
                    (first[variable], last[variable]) = (Math.Min(first[variable], top), Math.Max(last[variable], top));
            }
        }
        int[] sorted = Array.FindAll(returns, number => number > 0);
        Array.Sort(sorted);
        var mostReturns = Math.Max(FewUses, sorted.Length == 0 ? 0 : TimesAsOften * sorted[sorted.Length / 2]);
        return [.. returns.Select((number, variable) => number > mostReturns || (long)last[variable] - first[variable] > nearby)];
    }

    private int[] FindAnchors(List<int[]> steps, int agentCount)
    {
        int[] anchors = new int[steps.Count], latest = new int[agentCount];
        Array.Fill(latest, None);
        for (var i = 0; i < steps.Count; i++)
        {
            var (actor, partner) = (usage.Turns[i].Actor.Agent.Value, (usage.Turns[i].Partner ?? usage.Turns[i].Actor).Agent.Value);
            var (anchor, bottom) = (None, None);
            foreach (var variable in steps[i])
            {
                if (!roams[variable])
                    (anchor, bottom) = (anchor == None || position[variable] < position[anchor] ? variable : anchor, Math.Max(bottom, position[variable]));
            }
            if (anchor == None && Math.Max(latest[actor], latest[partner]) is var before and not None)
                (anchor, bottom) = (anchors[before], position[anchors[before]]);
            anchors[i] = anchor;
            if (anchor != None)
                latest[actor] = latest[partner] = i;
            // A count is cheapest below its terms.
            foreach (var variable in steps[i])
            {
                if (roams[variable] || (steps[i].Length > nearby && IsTargetOf(usage.Turns[i], variable)))
                    floor[variable] = Math.Max(floor[variable], bottom);
            }
        }
        return anchors;
    }

    private bool IsTargetOf(Turn turn, int variable) => usage.Variables[variable] is RegisterVariable { Range.Count: > 2 } register
        && usage.TargetOf(turn) == register.Register;
}
