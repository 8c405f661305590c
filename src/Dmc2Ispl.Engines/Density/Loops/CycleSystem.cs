using System.Runtime.InteropServices;
using Dmc2Ispl.Engines.Density.States;

namespace Dmc2Ispl.Engines.Density.Loops;

internal readonly record struct CycleArc(int Target, OperatorEntry Term);

/// <summary>
/// A strongly connected component of a block as a linear system. A node is one entry of the density operator in one classical
/// state, so states that never repeat still have only so many nodes. The unknown is each node's sum over all rounds.
/// </summary>
internal sealed class CycleSystem(
    ControlGraph graph, ControlComponents components, int component, int qubits, WorkCounter work, bool isPerturbed)
    : ICycle
{
    private readonly RowInterner nodes = new(1 + qubits, work);
    private readonly int[] row = new int[1 + qubits];
    private readonly List<CycleArc> arcs = [];
    private readonly List<int> firstArcs = [0];
    private readonly Dictionary<ControlNode, double> rareEvents = new(ReferenceEqualityComparer.Instance);
    private bool[]? leadsOut;
    private CycleSolver? solver;

    public int Count => nodes.Count;

    public List<int> ExitNodes { get; } = [];

    public List<(ExtendedComplex Leak, ExtendedComplex Spill)> Outflows { get; } = [];

    public List<int> DeadEnds { get; } = [];

    public List<(int From, int To, double Amount)> Tallies { get; } = [];

    public bool HasWayOut => ExitNodes.Count > 0;

    public bool MayKeepRuns => !HasWayOut || DeadEnds.Count > 0 || solver is { HasTraps: true };

    public bool KeepsCoherence =>
        Enumerable.Range(0, Count).Any(node => graph[StateOf(node)].IsBetweenRounds && !IsDiagonal(node));

    /// <summary>
    /// In bits, how unlikely its coins, channels and gates could make an outcome together. Its qubits are taken to hold no more
    /// than one error each.
    /// </summary>
    public double Rarity => rareEvents.Where(each => each.Key.Qubits.Length == 0).Sum(each => each.Value)
        + rareEvents.Where(each => each.Key.Qubits.Length > 0).Select(each => each.Value).OrderDescending().Take(qubits).Sum();

    public int[] Order => field ??= [.. Enumerable.Range(0, Count).OrderBy(node => components.Ranks[StateOf(node)])];

    public int StateOf(int node) => nodes[node][0];

    public ReadOnlySpan<int> QubitsOf(int node) => nodes[node][1..];

    public bool IsDiagonal(int node) => IsDiagonal(QubitsOf(node));

    public ReadOnlySpan<CycleArc> ArcsOf(int node) =>
        leadsOut is not null && !leadsOut[node] ? [] : CollectionsMarshal.AsSpan(arcs)[firstArcs[node]..firstArcs[node + 1]];

    public int Node(int state, ReadOnlySpan<int> key)
    {
        row[0] = state;
        key[..qubits].CopyTo(row.AsSpan(1));
        return nodes.Add(row);
    }

    /// <summary>Finds all nodes that those so far lead to.</summary>
    public void Complete()
    {
        var key = new int[qubits];
        var changed = new int[qubits];
        for (var node = 0; node < Count; node++)
        {
            QubitsOf(node).CopyTo(key);
            var control = graph[StateOf(node)];
            var isExit = false;
            var leak = ExtendedComplex.Zero;
            var spill = ExtendedComplex.Zero;
            if (graph.MovesOf(StateOf(node)) is [{ Outcome.Superoperator: { Rarity: > 0 } rare }, ..])
                rareEvents[control] = rare.Rarity;
            foreach (var move in graph.MovesOf(StateOf(node)))
            {
                foreach (var term in move.Outcome.Superoperator.Of(key, control.Qubits))
                {
                    work.SpendEntries(1);
                    if (!move.Write(term, key, control.Qubits, changed))
                        continue;
                    if (components.Of(move.Target) == component)
                    {
                        work.Append(arcs, new(Node(move.Target, changed), term));
                        if (control.Amount != 0)
                            work.Append(Tallies, (node, arcs[^1].Target, control.Amount));
                        continue;
                    }
                    isExit = true;
                    leak += IsDiagonal(changed) ? term.Value : ExtendedComplex.Zero;
                    spill += term.Value * (1 + Math.ScaleB(RowInterner.Hash([move.Target + 1, .. changed]), -64));
                }
            }
            firstArcs.Add(arcs.Count);
            if (!isExit)
                continue;
            ExitNodes.Add(node);
            work.Append(Outflows, (leak, spill));
        }

        // Without qubits the nodes are the component's states, which all lead to each other.
        if (qubits == 0 || !HasWayOut)
            return;
        leadsOut = LeadingToExits();
        DeadEnds.AddRange(Enumerable.Range(0, Count).Where(node => !leadsOut[node] && IsDiagonal(node)));
    }

    public ExtendedComplex[] Visits(List<(int Node, ExtendedComplex Value)> sources)
    {
        work.Reserve(0, 128L * Count);
        var start = new ExtendedComplex[Count];
        foreach (var (node, value) in sources)
            start[node] += value;
        return (solver ??= new(this, work, isPerturbed)).Visits(start);
    }

    private static bool IsDiagonal(ReadOnlySpan<int> cells) => !cells.ContainsAny(1, 2);

    // The arcs into each node are a linked list, numbered from 1.
    private bool[] LeadingToExits()
    {
        work.Reserve(0, (9L * Count) + (8L * arcs.Count));
        var lastInto = new int[Count];
        var links = new (int Source, int Earlier)[arcs.Count + 1];
        for (int node = 0, link = 1; node < Count; node++)
        {
            work.Spend(8L * (1 + ArcsOf(node).Length));
            foreach (var arc in ArcsOf(node))
            {
                links[link] = (node, lastInto[arc.Target]);
                lastInto[arc.Target] = link++;
            }
        }
        var found = new bool[Count];
        ExitNodes.ForEach(exit => found[exit] = true);
        for (Stack<int> pending = new(ExitNodes); pending.TryPop(out var node);)
        {
            for (var link = lastInto[node]; link > 0; link = links[link].Earlier)
            {
                work.Spend(8);
                if (!found[links[link].Source])
                    pending.Push(links[link].Source);
                found[links[link].Source] = true;
            }
        }
        return found;
    }
}
