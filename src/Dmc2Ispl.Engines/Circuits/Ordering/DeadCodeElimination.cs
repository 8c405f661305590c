using Dmc2Ispl.Engines.Circuits.States;

namespace Dmc2Ispl.Engines.Circuits.Ordering;

/// <summary>
/// Leaves out what nothing can see. An operation is a whole channel, so it can go if nothing reads its outcome and it commutes
/// with all that later operations do to its qubits.
/// </summary>
internal static class DeadCodeElimination
{
    /// <summary>For each operation, whether the kept wires or the wanted operations can see it.</summary>
    public static bool[] Needed(
        UnorderedCircuit unordered, IReadOnlyList<Operation> operations, IEnumerable<Wire> kept, Func<Operation, bool> isWanted)
    {
        // The one way in which all later operations use each wire.
        var later = new WireAccess?[unordered.IsQubit.Count];
        foreach (var wire in kept)
            later[wire.Index] = WireAccess.Alone;
        var needed = new bool[operations.Count];
        List<WireUse> uses = [];
        for (var i = operations.Count - 1; i >= 0; i--)
        {
            unordered.Budget.Tick();
            var operation = operations[i];
            operation.Find(uses);
            var wanted = isWanted(operation);
            needed[i] = wanted || (operation is MpsSite { Mps.Mismatch: null } site
                ? later[site.Qubit.Index] is not null
                : uses.Exists(IsSeen));
            if (!needed[i])
                continue;
            foreach (var (wire, way) in uses)
                later[wire.Index] = later[wire.Index] is null || later[wire.Index] == way ? way : WireAccess.Alone;
            if (!wanted && operation is WireReset { IsUnconditional: true, Qubit: var cleared })
                later[cleared.Index] = null;
        }
        return needed;

        bool IsSeen(WireUse use) => use.Way != WireAccess.Reads && later[use.Wire.Index] is { } way
            && !(way == use.Way && way is WireAccess.DiagonalZ or WireAccess.DiagonalX);
    }

    /// <summary>The circuit of operations that are in order: its sites get their gates, and its wires their drops.</summary>
    public static Circuit Close(UnorderedCircuit unordered, List<Operation> ordered, IEnumerable<Wire> kept)
    {
        ordered = MpsGates.Expand(unordered, ordered);
        var isUsedLater = new bool[unordered.IsQubit.Count];
        foreach (var wire in kept)
            isUsedLater[wire.Index] = true;
        List<Operation> backwards = [];
        List<WireUse> uses = [];
        for (var i = ordered.Count - 1; i >= 0; i--)
        {
            unordered.Budget.Tick();
            var operation = ordered[i];
            if (operation is Instrument { Target: { } target } instrument && !isUsedLater[target.Index])
                operation = instrument with { Target = null };
            operation.Find(uses);
            foreach (var (wire, _) in uses)
            {
                if (!isUsedLater[wire.Index] || operation is WireReset { IsUnconditional: true })
                    backwards.Add(new DropWire(wire));
                isUsedLater[wire.Index] = true;
            }
            backwards.Add(operation);
        }
        backwards.Reverse();
        return new([.. backwards], [.. unordered.IsQubit]);
    }
}
