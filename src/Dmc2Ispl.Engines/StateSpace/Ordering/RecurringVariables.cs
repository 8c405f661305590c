using Dmc2Ispl.Engines.StateSpace.Models;
using Dmc2Ispl.Language.Networks;

namespace Dmc2Ispl.Engines.StateSpace.Ordering;

/// <summary>
/// Finds the variables that round after round makes use of, such as a running total or a qubit that is prepared anew.
/// </summary>
internal static class RecurringVariables
{
    private const int TimesTheMedian = 4, LargestTelling = 12, MostSetOnce = 4;

    /// <summary>Such a one meets far more others than most do, or is taken up again far more often.</summary>
    /// <param name="few">So many of either are never too many.</param>
    public static bool[] Among(Network network, VariableUsage usage, int few)
    {
        var count = usage.Variables.Count;

        // An announcement uses its variables once, however many listen.
        var parts = usage.Parts.Where(part => network[part.Turn.Actor].Event is not Send { IsRepeat: true });
        int[] meetings = new int[count], returns = new int[count], lastPart = new int[count];
        HashSet<long> met = [];
        foreach (var (index, part) in parts.Where(part => part.Variables.Length is > 0 and <= LargestTelling).Index())
        {
            foreach (var variable in part.Variables)
            {
                returns[variable] += index > 0 && lastPart[variable] == index ? 0 : 1;
                lastPart[variable] = index + 1;
                var isNew = false;
                foreach (var other in part.Variables)
                    isNew |= other != variable && met.Add(((long)variable * count) + other);
                meetings[variable] += isNew ? 1 : 0;
            }
        }
        var (mostMeetings, mostReturns) = (Most(meetings, few), Most(returns, few));
        bool[] isRecurring = [.. meetings.Select((number, variable) => number > mostMeetings || returns[variable] > mostReturns)];

        // Each recurring register widens the diagrams all along its uses. That is the price of one that keeps changing, but of
        // many that are only read, later events seldom want more than a sum.
        var writes = new int[count];
        foreach (var variable in usage.Steps.SelectMany(step => step.Written))
            writes[variable]++;
        List<int> setOnce =
            [.. Enumerable.Range(0, count)
                .Where(i => isRecurring[i] && writes[i] <= 1 && usage.Variables[i] is RegisterVariable)];
        if (setOnce.Count > MostSetOnce)
            setOnce.ForEach(variable => isRecurring[variable] = false);
        return isRecurring;
    }

    private static int Most(int[] numbers, int few)
    {
        var sorted = Array.FindAll(numbers, number => number > 0);
        Array.Sort(sorted);
        return Math.Max(few, sorted.Length == 0 ? 0 : TimesTheMedian * sorted[sorted.Length / 2]);
    }
}
