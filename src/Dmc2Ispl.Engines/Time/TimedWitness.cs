using System.Runtime.InteropServices;
using Dmc2Ispl.Engines.Density;
using Dmc2Ispl.Engines.Density.States;
using Masses = System.Collections.Generic.Dictionary<int, Dmc2Ispl.Engines.Density.States.ExtendedComplex>;

namespace Dmc2Ispl.Engines.Time;

/// <summary>
/// Finds a short run that has some probability. It searches breadth first, and goes on from a state only with masses that are no
/// linear combination of those that it has had there, since the others can reach nothing new.
/// </summary>
internal sealed class TimedWitness(PauliSystem system, WorkCounter work)
{
    private readonly Dictionary<int, List<(int Pivot, Masses Masses)>> spans = [];

    /// <summary>The edges of a run from the start to a state. There are none if rounding hides every such run.</summary>
    public List<int> To(int goal)
    {
        var pending = new Queue<(int State, Masses Masses, EdgePath? EdgePath)>([(0, system.Start().ToDictionary(), null)]);
        while (pending.TryDequeue(out var here))
        {
            if (here.State == goal)
                return EdgePath.Edges(here.EdgePath);
            for (var edge = system.Graph.FirstEdge(here.State); edge < system.Graph.FirstEdge(here.State + 1); edge++)
            {
                var (target, masses) = (system.Graph.Edges[edge].Target, Along(edge, here.Masses));
                if (masses.GetValueOrDefault(target).IsPossible && Extends(target, masses))
                    pending.Enqueue((target, masses, new(edge, here.EdgePath)));
            }
        }
        return [];
    }

    private Masses Along(int edge, Masses before)
    {
        Masses after = [];
        foreach (var (node, mass) in before)
        {
            foreach (var number in system.ArcsOf(node))
            {
                work.SpendEntries(1);
                if (system.Arc(number) is var arc && arc.Edge == edge)
                    CollectionsMarshal.GetValueRefOrAddDefault(after, arc.Target, out _) += mass * arc.Weight;
            }
        }
        return after;
    }

    private bool Extends(int state, Masses masses)
    {
        var basis = CollectionsMarshal.GetValueRefOrAddDefault(spans, state, out _) ??= [];
        Masses rest = new(masses);
        foreach (var (pivot, known) in basis)
        {
            work.SpendEntries(known.Count);
            var share = rest.GetValueOrDefault(pivot) / known[pivot];
            foreach (var (node, mass) in known)
                rest[node] = rest.GetValueOrDefault(node) - (share * mass);
            rest.Remove(pivot);
        }
        rest = rest.Where(each => !each.Value.IsNoise).ToDictionary();
        if (rest.Count > 0)
            basis.Add((rest.MaxBy(each => each.Value.Order).Key, rest));
        return rest.Count > 0;
    }

    private sealed class EdgePath(int edge, EdgePath? before)
    {
        public static List<int> Edges(EdgePath? last)
        {
            List<int> edges = [];
            for (var trail = last; trail is not null; trail = trail.Before)
                edges.Add(trail.Edge);
            edges.Reverse();
            return edges;
        }

        private int Edge => edge;

        private EdgePath? Before => before;
    }
}
