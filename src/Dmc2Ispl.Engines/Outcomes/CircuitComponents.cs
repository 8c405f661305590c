using Dmc2Ispl.Core.Graphs;
using Dmc2Ispl.Core.Resources;
using Dmc2Ispl.Engines.Circuits;
using Dmc2Ispl.Engines.Circuits.Ordering;

namespace Dmc2Ispl.Engines.Outcomes;

/// <summary>The parts of a circuit that share no wire and no fork. What happens in one tells nothing about another.</summary>
internal sealed class CircuitComponents
{
    private readonly DisjointSets parts;
    private readonly ILookup<int, int> members;

    public CircuitComponents(List<Operation> operations, int wires, Budget budget)
    {
        // Wires come first, and then operations.
        parts = new(wires + operations.Count);
        Dictionary<BranchPoint, int> forks = [];
        List<WireUse> uses = [];
        foreach (var (index, operation) in operations.Index())
        {
            budget.Tick();
            operation.Find(uses);
            foreach (var use in uses)
                parts.Join(wires + index, use.Wire.Index);
            if (operation is Instrument { Fork: { } fork } && !forks.TryAdd(fork, wires + index))
                parts.Join(wires + index, forks[fork]);
        }
        members = Enumerable.Range(0, operations.Count).ToLookup(index => parts.Find(wires + index));
    }

    /// <summary>The indices of the operations in the parts that hold these wires, ascending.</summary>
    public List<int> Around(IEnumerable<Wire> wires) =>
        [.. wires.Select(wire => parts.Find(wire.Index)).Distinct().SelectMany(root => members[root]).Order()];
}
