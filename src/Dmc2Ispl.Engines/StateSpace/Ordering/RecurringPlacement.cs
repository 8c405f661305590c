using Dmc2Ispl.Engines.StateSpace.Models;

namespace Dmc2Ispl.Engines.StateSpace.Ordering;

/// <summary>
/// Puts each recurring variable just below its lowest use. A rule's work begins at its top level, so from above them every round
/// would rebuild all the levels down to its own. Below, the rounds share the way down.
/// </summary>
internal static class RecurringPlacement
{
    public const int None = -1;

    /// <summary>
    /// It also gives, for each turn, the variable where it happens: its first that is not recurring, or else that of the turn
    /// before.
    /// </summary>
    /// <param name="order">The variables that the layout will have.</param>
    public static (List<int> Order, int[] Anchors) Of(
        VariableUsage usage, List<int> order, bool[] isRecurring, int agentCount, int nearby)
    {
        int[] position = Filled(isRecurring.Length), floor = Filled(isRecurring.Length);
        int[] anchors = Filled(usage.Steps.Count), latest = Filled(agentCount);
        for (var i = 0; i < order.Count; i++)
            position[order[i]] = i;
        foreach (var (index, (turn, variables, written, _)) in usage.Steps.Index())
        {
            var actor = turn.Actor.Agent.Value;
            var partner = (turn.Partner ?? turn.Actor).Agent.Value;
            var (top, bottom) = (int.MaxValue, None);
            foreach (var variable in variables)
            {
                if (!isRecurring[variable] && position[variable] != None)
                {
                    top = Math.Min(top, position[variable]);
                    bottom = Math.Max(bottom, position[variable]);
                }
            }
            if (bottom == None && Math.Max(latest[actor], latest[partner]) is var before and not None)
                top = bottom = position[anchors[before]];
            if (bottom == None)
                continue;
            anchors[index] = order[top];
            latest[actor] = index;
            latest[partner] = index;

            // A count, too, is cheapest below its terms.
            foreach (var variable in variables)
            {
                if (isRecurring[variable]
                    || (variables.Length > nearby && written is [var only] && only == variable && IsInteger(only)))
                    floor[variable] = Math.Max(floor[variable], bottom);
            }
        }
        return ([.. order.OrderBy(Rank)], anchors);

        int Rank(int variable) => floor[variable] == None ? 2 * position[variable] : (2 * floor[variable]) + 1;

        bool IsInteger(int variable) => usage.Variables[variable] is RegisterVariable { Range.Count: > 2 };
    }

    private static int[] Filled(int length) => [.. Enumerable.Repeat(None, length)];
}
