using System.Numerics;
using Dmc2Ispl.Core.Graphs;
using Dmc2Ispl.Engines.Density;
using Dmc2Ispl.Engines.Density.Loops;
using Dmc2Ispl.Engines.Density.States;

namespace Dmc2Ispl.Engines.Time;

/// <summary>Is told how much mass has passed through a node, over all rounds of the loops that it lies on.</summary>
internal delegate void NodeVisitor(int node, in ExtendedComplex mass);

/// <summary>Passes masses down a <see cref="PauliSystem"/>, one strongly connected component after another.</summary>
internal sealed class MassFlow : IDirectedGraph
{
    private readonly PauliSystem system;
    private readonly WorkCounter work;
    private readonly bool stopsAtTicks, isPerturbed;
    private readonly StrongComponents components;
    private readonly ExtendedComplex[] masses;
    private readonly int[] places;

    // A bit for each component that has mass.
    private readonly ulong[] active;
    private readonly Dictionary<int, CycleSolver> cycles = [];

    /// <param name="stopsAtTicks">Whether the arcs on which ticks pass are left to the caller.</param>
    public MassFlow(PauliSystem system, bool stopsAtTicks, WorkCounter work, bool isPerturbed)
    {
        this.system = system;
        this.stopsAtTicks = stopsAtTicks;
        this.work = work;
        this.isPerturbed = isPerturbed;
        work.Reserve(system.Count, 52L * system.Count);
        components = StrongComponents.Of(this, work.Budget, work.Subject());
        masses = new ExtendedComplex[system.Count];
        places = new int[system.Count];
        active = new ulong[(components.Count / 64) + 1];
        for (var component = 0; component < components.Count; component++)
        {
            for (var place = 0; place < components[component].Length; place++)
                places[components[component][place]] = place;
        }
    }

    public int NodeCount => system.Count;

    /// <summary>Whether some mass has come to a loop that may keep it for ever.</summary>
    public bool HasEndless { get; private set; }

    /// <summary>The probability that the last <see cref="Run"/> has left in loops with no way out.</summary>
    public ExtendedComplex Trapped { get; private set; }

    public int? TargetAt(int node, ref EdgeCursor cursor) =>
        ArcsOf(node) is var arcs && cursor.Index < arcs.Length ? system.Arc(arcs[cursor.Index]).Target : null;

    public bool StopsAt(int node) => stopsAtTicks && system.Graph.PauseAt(system.StateOf(node)) == Pause.Tick;

    public void Add(int node, in ExtendedComplex mass)
    {
        masses[node] += mass;
        var component = components.Of(node);
        active[component / 64] |= 1UL << (component % 64);
    }

    /// <summary>Moves all the mass on as far as it goes.</summary>
    public void Run(NodeVisitor visit)
    {
        Trapped = ExtendedComplex.Zero;
        work.Spend(active.Length);
        for (var word = active.Length - 1; word >= 0; word--)
        {
            while (active[word] != 0)
            {
                var bit = BitOperations.Log2(active[word]);
                active[word] ^= 1UL << bit;
                var component = (word * 64) + bit;
                if (components[component] is [var only] && !LeadsToItself(only))
                    Leave(only, Take(only), visit);
                else
                    Circle(component, visit);
            }
        }
    }

    private ReadOnlySpan<int> ArcsOf(int node) => StopsAt(node) ? [] : system.ArcsOf(node);

    private bool LeadsToItself(int node)
    {
        foreach (var number in ArcsOf(node))
        {
            if (system.Arc(number).Target == node)
                return true;
        }
        return false;
    }

    private ExtendedComplex Take(int node)
    {
        var mass = masses[node];
        masses[node] = ExtendedComplex.Zero;
        return mass;
    }

    private void Leave(int node, in ExtendedComplex mass, NodeVisitor visit)
    {
        if (mass.IsZero)
            return;
        visit(node, mass);
        var arcs = ArcsOf(node);
        work.Spend(30L + (40 * arcs.Length));
        foreach (var number in arcs)
        {
            ref readonly var arc = ref system.Arc(number);
            if (components.Of(arc.Target) != components.Of(node))
                Add(arc.Target, mass * arc.Weight);
        }
    }

    private void Circle(int component, NodeVisitor visit)
    {
        var members = components[component];
        var start = new ExtendedComplex[members.Length];
        for (var place = 0; place < members.Length; place++)
            start[place] = Take(members[place]);
        var arriving = start.Max(mass => mass.Order);
        if (Array.TrueForAll(start, mass => mass.IsZero))
            return;
        if (!cycles.TryGetValue(component, out var solver))
        {
            var cycle = new PauliCycle(system, members, node => components.Of(node) == component ? places[node] : -1, work);
            solver = new(cycle, work, isPerturbed);

            // Without a deadline it is needed at most once more, and there may be millions.
            if (stopsAtTicks || members.Length > 64)
                cycles[component] = solver;
        }
        if (solver.Cycle.ExitNodes.Count == 0)
        {
            for (var place = 0; place < members.Length; place++)
                Trapped += system.IsIdentity(members[place]) ? start[place] : ExtendedComplex.Zero;
            HasEndless = true;
            return;
        }
        var visits = solver.Visits(start);
        HasEndless |= solver.HasTraps;
        work.Risks.HasSlowLoop |= Array.Exists(visits, each => each.Order > arriving + CycleSolver.BitsOfASlowLoop);
        for (var place = 0; place < members.Length; place++)
            Leave(members[place], visits[place], visit);
    }
}
