using Dmc2Ispl.Core.Resources;
using Dmc2Ispl.Engines.Circuits;
using Dmc2Ispl.Engines.Circuits.Ordering;

namespace Dmc2Ispl.Engines.Outcomes;

/// <summary>The parts of a circuit that share no wire and no fork. What happens in one tells nothing about another.</summary>
internal sealed class CircuitComponents
{
    private readonly int[] parents;
    private readonly ILookup<int, int> members;

    public CircuitComponents(List<Operation> operations, int wires, Budget budget)
    {
        // Wires come first, and then operations.
        parents = [.. Enumerable.Range(0, wires + operations.Count)];
        Dictionary<BranchPoint, int> forks = [];
        List<WireUse> uses = [];
        foreach (var (index, operation) in operations.Index())
        {
            budget.Tick();
            operation.Find(uses);
            foreach (var use in uses)
                parents[Root(wires + index)] = Root(use.Wire.Index);
            if (operation is Instrument { Fork: { } fork } && !forks.TryAdd(fork, wires + index))
                parents[Root(wires + index)] = Root(forks[fork]);
        }
        members = Enumerable.Range(0, operations.Count).ToLookup(index => Root(wires + index));
    }

    /// <summary>The indices of the operations in the parts that hold these wires, ascending.</summary>
    public List<int> Around(IEnumerable<Wire> wires) =>
        [.. wires.Select(wire => Root(wire.Index)).Distinct().SelectMany(root => members[root]).Order()];

    private int Root(int member)
    {
        while (parents[member] != member)
            member = parents[member] = parents[parents[member]];
        return member;
    }
}
