using Dmc2Ispl.Language.Networks;
using Dmc2Ispl.Language.Semantics;

namespace Dmc2Ispl.Engines.StateSpace.Ordering;

/// <summary>
/// The order for a network with few runs, whose steps mostly come one after another, and whose variables are too interwoven to be
/// lined up. The variables stand in the order of time, the newest on top. The diagram is then about as large as the list of
/// configurations, and a step adds its nodes above those of the past instead of rebuilding them.
/// </summary>
internal static class HistoryOrder
{
    // As a logarithm. Beyond it, a diagram as large as the list is of no use.
    private const int MostRuns = 18;

    // The longest chain of steps that depend on each other has this share of all.
    private const double LeastInChain = 0.75;

    // A line with this many open edges for each bit of the run has kept nothing apart.
    private const int OpenPerBit = 2, FewOpen = 16;

    /// <param name="mostOpen">How many edges the usual order leaves open at its worst point.</param>
    public static bool Suits(Network network, VariableUsage usage, int mostOpen) =>
        mostOpen > FewOpen && !network.Agents.Any(agent => agent.Instructions.Any(each => each.InLoop))
        && LogOfRuns(network) is var bits and <= MostRuns && mostOpen >= OpenPerBit * bits
        && LongestChain(network, usage) >= LeastInChain * usage.Turns.Count;

    /// <summary>
    /// It also gives, for each turn, the variable where it happens: the one that it sets, or the latest before.
    /// </summary>
    public static (List<int> Order, int[] Anchors) Of(Network network, VariableUsage usage)
    {
        // Variables are numbered as they first come up. A plain copy stands with its original.
        int[] originals = [.. Enumerable.Range(0, usage.Variables.Count)];
        var anchors = new int[usage.Steps.Count];
        var latest = 0;
        foreach (var (index, step) in usage.Steps.Index())
        {
            if (network[step.Turn.Actor].Event is Send or Assign
                && network[step.Turn.Actor].Event.Expressions() is [AgentRegister read]
                && step.Written is [var copy])
            {
                originals[copy] = Math.Min(originals[copy], originals[usage.Number(read)]);
            }
            anchors[index] = latest = step.Written.Length > 0 ? step.Written.Max() : latest;
        }
        return ([.. Enumerable.Range(0, originals.Length).OrderBy(variable => originals[variable]).Reverse()], anchors);
    }

    private static double LogOfRuns(Network network) =>
        network.Registers.Where(register => register.IsInput).Sum(input => Math.Log2(input.Range.Count))
        + network.Events.Sum(e => e.Branches() == Branching.None ? 0
            : e.Target() is { } target ? Math.Log2(network.RangeOf(target).Count)
            : 2 * e.Qubits().Count());

    private static int LongestChain(Network network, VariableUsage usage)
    {
        var lengths = new int[network.Agents.Length];
        foreach (var turn in usage.Turns)
        {
            var (actor, partner) = (turn.Actor.Agent.Value, (turn.Partner ?? turn.Actor).Agent.Value);
            lengths[actor] = lengths[partner] = Math.Max(lengths[actor], lengths[partner]) + 1;
        }
        return lengths.Max();
    }
}
