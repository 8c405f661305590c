using Dmc2Ispl.Engines.Density.States;

namespace Dmc2Ispl.Engines.Density.Loops;

/// <summary>
/// A loop as a linear system that keeps the trace. A node is one coordinate of the density operator in one classical state, and
/// the trace is the sum of the nodes on the diagonal.
/// </summary>
internal interface ICycle
{
    int Count { get; }

    /// <summary>The nodes with a move out of the loop.</summary>
    List<int> ExitNodes { get; }

    /// <summary>
    /// For each exit node, the probability that leaves by it, and a blend of all that does, which is 0 only if nothing does.
    /// </summary>
    List<(ExtendedComplex Leak, ExtendedComplex Spill)> Outflows { get; }

    /// <summary>The nodes on the diagonal from which no arcs lead to an exit node. What gets to them stays for ever.</summary>
    List<int> DeadEnds { get; }

    /// <summary>Whether a superposition lasts from one round to the next.</summary>
    bool KeepsCoherence { get; }

    /// <summary>In bits, how unlikely its coins, channels and gates could make an outcome together.</summary>
    double Rarity { get; }

    /// <summary>The nodes in the order of one round.</summary>
    int[] Order { get; }

    bool IsDiagonal(int node);

    ReadOnlySpan<CycleArc> ArcsOf(int node);
}

/// <summary>
/// Finds each node's sum over all rounds of a loop. Eliminating takes long where many qubits are entangled, and going round takes
/// long where the loop is seldom left. So the two take turns, with equal and growing shares of work.
/// </summary>
internal sealed class CycleSolver(ICycle cycle, WorkCounter work, bool isPerturbed)
{
    /// <summary>In fewer rounds than 2 to this power, the rounding of gates stays far under what a value can show.</summary>
    public const int BitsOfASlowLoop = 12;

    private const int FirstAllowanceForAnArc = 32;

    private readonly long arcs = Enumerable.Range(0, cycle.Count).Sum(node => (long)cycle.ArcsOf(node).Length);
    private CycleElimination? elimination;

    public ICycle Cycle => cycle;

    /// <summary>Whether some states have turned out never to leave.</summary>
    public bool HasTraps => elimination is { IsDone: true, HasTraps: true };

    /// <param name="start">What enters at each node. It may be overwritten.</param>
    public ExtendedComplex[] Visits(ExtendedComplex[] start)
    {
        elimination ??= new(cycle, work, isPerturbed);
        NeumannSeries? rounds = null;
        for (var allowance = FirstAllowanceForAnArc * (1 + arcs); !elimination.Advance(allowance); allowance *= 2)
        {
            rounds ??= new(cycle, start, work);
            if (rounds.Advance(allowance))
                return rounds.Visits;
        }
        return elimination.Visits(start);
    }
}
