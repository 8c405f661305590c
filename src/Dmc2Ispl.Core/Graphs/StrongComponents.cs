using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Dmc2Ispl.Core.Resources;

namespace Dmc2Ispl.Core.Graphs;

/// <summary>Where a search stands among the edges of one node. A graph may keep them in groups, and skip whole groups.</summary>
internal record struct EdgeCursor(int Group, int Index);

/// <summary>A directed graph on the numbers from 0, as <see cref="StrongComponents"/> reads it.</summary>
internal interface IDirectedGraph
{
    int NodeCount { get; }

    /// <summary>
    /// The target of the first edge at or after the cursor, to which it moves the cursor; null if there is none. A cursor begins
    /// as its default, and the search goes on by adding 1 to its index.
    /// </summary>
    int? TargetAt(int node, ref EdgeCursor cursor);
}

/// <summary>A graph that has a list of targets for each node.</summary>
internal readonly struct AdjacencyLists(int[][] targets) : IDirectedGraph
{
    public int NodeCount => targets.Length;

    public int? TargetAt(int node, ref EdgeCursor cursor) =>
        cursor.Index < targets[node].Length ? targets[node][cursor.Index] : null;
}

/// <summary>
/// The strongly connected components of a graph, by Tarjan's search with a stack of its own. Each comes after those that it leads
/// to, and lists its nodes as the search left them: a node's successors mostly stand before it.
/// </summary>
internal sealed class StrongComponents
{
    private const int Unvisited = 0, Closed = int.MaxValue;

    private readonly int[] members, componentOf;
    private readonly List<int> starts = [0];

    private StrongComponents(int nodes)
    {
        members = new int[nodes];
        componentOf = new int[nodes];
    }

    public int Count => starts.Count - 1;

    public ReadOnlySpan<int> this[int component] => members.AsSpan(starts[component]..starts[component + 1]);

    /// <param name="purpose">What the memory is for, in the message if there is too little.</param>
    /// <param name="onLeaving">Is told of each node as the search leaves it for good, which is in postorder.</param>
    public static StrongComponents Of<TGraph>(TGraph graph, Budget budget, string purpose, Action<int>? onLeaving = null)
        where TGraph : IDirectedGraph
    {
        budget.RequireMemory(3L * sizeof(int) * graph.NodeCount, purpose);
        var components = new StrongComponents(graph.NodeCount);
        var lowLinks = new int[graph.NodeCount];
        List<int> left = [];
        List<SearchFrame> path = [];
        var visits = 0;
        for (var root = 0; root < graph.NodeCount; root++)
        {
            if (lowLinks[root] == Unvisited)
                Enter(root);
            while (path.Count > 0)
            {
                budget.Tick();
                if (NextUnvisited(ref CollectionsMarshal.AsSpan(path)[^1]) is { } next)
                    Enter(next);
                else
                    Leave();
            }
        }
        return components;

        void Enter(int node)
        {
            lowLinks[node] = ++visits;
            Append(path, new(node, visits, left.Count));
        }

        // It stays at an edge to a new node, and looks at that edge again when the search comes back.
        int? NextUnvisited(ref SearchFrame frame)
        {
            for (; graph.TargetAt(frame.Node, ref frame.Cursor) is { } target; frame.Cursor.Index++)
            {
                if (lowLinks[target] == Unvisited)
                    return target;
                lowLinks[frame.Node] = Math.Min(lowLinks[frame.Node], lowLinks[target]);
            }
            return null;
        }

        void Leave()
        {
            var frame = path[^1];
            path.RemoveAt(path.Count - 1);
            Append(left, frame.Node);
            onLeaving?.Invoke(frame.Node);
            if (lowLinks[frame.Node] != frame.Number)
                return;
            var end = components.starts[^1];
            foreach (var node in CollectionsMarshal.AsSpan(left)[frame.LeftBefore..])
            {
                components.members[end++] = node;
                components.componentOf[node] = components.Count;
                lowLinks[node] = Closed;
            }
            Append(components.starts, end);
            left.RemoveRange(frame.LeftBefore, left.Count - frame.LeftBefore);
        }

        void Append<T>(List<T> list, T item)
        {
            const int LeastLarge = 1 << 16;
            if (list.Count == list.Capacity && list.Count >= LeastLarge)
                budget.RequireMemory(2L * list.Count * Unsafe.SizeOf<T>(), purpose);
            list.Add(item);
        }
    }

    /// <summary>The component that has the node.</summary>
    public int Of(int node) => componentOf[node];

    /// <param name="Number">How many nodes had been entered, with this one.</param>
    /// <param name="LeftBefore">How many had been left then that were in no component yet.</param>
    private record struct SearchFrame(int Node, int Number, int LeftBefore)
    {
        public EdgeCursor Cursor;
    }
}
