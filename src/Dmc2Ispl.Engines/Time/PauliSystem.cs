using System.Runtime.InteropServices;
using Dmc2Ispl.Engines.Density;
using Dmc2Ispl.Engines.Density.States;

namespace Dmc2Ispl.Engines.Time;

/// <param name="Edge">Of the <see cref="TimedGraph"/>.</param>
internal readonly record struct PauliArc(int Source, int Target, int Edge, ExtendedComplex Weight);

/// <summary>
/// A timed network as a linear system. A node is a product P of Paulis in a classical state, and its mass is tr(Pρ), summed over
/// the runs that are there. So the node of the identity, which has the state's own number, holds its probability. The other nodes
/// are found backwards from what a query observes. Under Clifford gates and Pauli noise a product stays one product, so a
/// fidelity of two qubits needs four nodes in a state, however many qubits are alive there.
/// </summary>
internal sealed class PauliSystem
{
    private readonly TimedGraph graph;
    private readonly AdjointMaps maps;
    private readonly WorkCounter work;
    private readonly RowInterner nodes;
    private readonly int[] row;
    private readonly List<PauliArc> arcs = [];
    private int[] firstArcs = [], arcsBySource = [];

    public PauliSystem(TimedGraph graph, AdjointMaps maps, WorkCounter work)
    {
        this.graph = graph;
        this.maps = maps;
        this.work = work;
        row = new int[1 + maps.Width];
        nodes = new(row.Length, work);
        work.Subject = () => $"this timed network, which has {graph.Count} classical states and at least {Count} unknowns";
        for (var state = 0; state < graph.Count; state++)
            Node(state, new int[maps.Width]);
    }

    public TimedGraph Graph => graph;

    public int Count => nodes.Count;

    public int StateOf(int node) => nodes[node][0];

    public bool IsIdentity(int node) => node < graph.Count;

    /// <summary>Adds it if it is new, which is of use only before <see cref="Complete"/>.</summary>
    public int Node(int state, ReadOnlySpan<int> paulis)
    {
        row[0] = state;
        paulis.CopyTo(row.AsSpan(1));
        return nodes.Add(row);
    }

    /// <summary>The numbers of the arcs out of a node.</summary>
    public ReadOnlySpan<int> ArcsOf(int node) => arcsBySource.AsSpan(firstArcs[node]..firstArcs[node + 1]);

    public ref readonly PauliArc Arc(int number) => ref CollectionsMarshal.AsSpan(arcs)[number];

    /// <summary>The nodes of the start, with their masses.</summary>
    public IEnumerable<(int Node, ExtendedComplex Mass)> Start() =>
        Enumerable.Range(0, Count).Where(node => StateOf(node) == 0).Select(node => (node, maps.AtStart(nodes[node][1..])));

    /// <summary>Finds all nodes that those so far depend on.</summary>
    public void Complete()
    {
        var (firstInto, edgesInto) = Sorted(graph.Edges.Length, graph.Count, edge => graph.Edges[edge].Target);
        List<WeightedPauli> sum = [];
        for (var node = 0; node < Count; node++)
        {
            var state = StateOf(node);
            foreach (var edge in edgesInto.AsSpan(firstInto[state]..firstInto[state + 1]))
            {
                sum.Clear();
                sum.Add(new([.. nodes[node][1..]], ExtendedComplex.One));
                maps.PullBack(graph.Edges[edge], sum);
                work.SpendEntries(1 + sum.Count);
                foreach (var (paulis, weight) in sum)
                    work.Append(arcs, new(Node(graph.Edges[edge].Source, paulis), node, edge, weight));
            }
        }
        (firstArcs, arcsBySource) = Sorted(arcs.Count, Count, arc => arcs[arc].Source);
        work.Risks.HasCoherence |= Count > graph.Count;
    }

    // A counting sort of the numbers up to a count.
    private (int[] Starts, int[] Order) Sorted(int count, int keys, Func<int, int> keyOf)
    {
        work.Reserve(0, 4L * (count + keys));
        work.SpendEntries(count / 4);
        var (starts, order) = (new int[keys + 2], new int[count]);
        for (var item = 0; item < count; item++)
            starts[keyOf(item) + 2]++;
        for (var key = 2; key < starts.Length; key++)
            starts[key] += starts[key - 1];
        for (var item = 0; item < count; item++)
            order[starts[keyOf(item) + 1]++] = item;
        return (starts, order);
    }
}
