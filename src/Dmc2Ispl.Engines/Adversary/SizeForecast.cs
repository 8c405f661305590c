using Dmc2Ispl.Core.Resources;
using Dmc2Ispl.Engines.Circuits;
using Dmc2Ispl.Engines.Circuits.Ordering;
using Dmc2Ispl.Engines.Density;
using Dmc2Ispl.Language.Networks;

namespace Dmc2Ispl.Engines.Adversary;

/// <summary>
/// Working out the ends of a game on many qubits can fill the memory before its program is found too large. So the circuit is
/// first run only until a few of the player's qubits are finished. If those form one part, in which each is more than a bit, then
/// every later qubit that the part's own wires lead to is expected to double the program at least.
/// </summary>
internal static class SizeForecast
{
    private const int Sampled = 5;

    // With fewer, the real run soon tells.
    private const int FewestQubits = 13;

    private const long MostEntries = 300_000, MostWork = 500;

    /// <summary>The numbers that the largest program is expected to have at least; 0 if the sample does not tell.</summary>
    /// <param name="qubits">The player's qubits that the program would act on.</param>
    public static double Of(Network network, Circuit circuit, HashSet<Wire> qubits, Wire[] required, Budget budget)
    {
        if (qubits.Count < FewestQubits)
            return 0;
        Dictionary<Wire, int> lastUse = [];
        foreach (var (index, operation) in circuit.Operations.Index())
        {
            budget.Tick();
            foreach (var qubit in operation.Qubits().Where(qubits.Contains))
                lastUse[qubit] = index;
        }
        if (lastUse.Count < FewestQubits)
            return 0;
        var cut = lastUse.Values.Order().ElementAt(Sampled);
        HashSet<Wire> finished = [.. lastUse.Keys.Where(qubit => lastUse[qubit] < cut)];
        var sample = Prefix(circuit, cut, wire => !circuit.IsQubit[wire.Index] || finished.Contains(wire));
        if (Parts(network, sample, required, budget).FirstOrDefault(part => CoherentQubits(part) == Sampled) is not { } tied)
            return 0;
        // There and back, since a qubit is tied by a later test of what was measured on it.
        var rest = circuit.Operations.Skip(cut).ToList();
        var later = Reached([.. tied.Numbers], rest.Concat(Enumerable.Reverse(rest)), budget).Count(qubits.Contains);
        return 2.0 * tied.Entries.Length * Math.Pow(4, Sampled) * Math.Pow(2, later);
    }

    private static ImmutableArray<Wire> WiresOf(Operation operation) => operation switch
    {
        Computation compute => operation.Inputs.Add(compute.Target),
        Instrument { Target: { } target } => [.. operation.Inputs, .. operation.Qubits(), target],
        _ => [.. operation.Inputs, .. operation.Qubits()],
    };

    private static Circuit Prefix(Circuit circuit, int length, Func<Wire, bool> stays)
    {
        var operations = circuit.Operations.Take(length).Where(operation => operation is not Observation).ToList();
        HashSet<Wire> alive = [];
        foreach (var operation in operations)
        {
            if (operation is DropWire drop)
                alive.Remove(drop.Wire);
            else
                alive.UnionWith(WiresOf(operation));
        }
        var drops = alive.Where(wire => !stays(wire)).Select(wire => new DropWire(wire));
        return circuit with { Operations = [.. operations, .. drops] };
    }

    private static ImmutableArray<FinalFactor> Parts(Network network, Circuit sample, Wire[] required, Budget budget)
    {
        try
        {
            var small = budget.Another((Limit.Solved, MostEntries), (Limit.Work, MostWork));
            return FinalState.Of(network, sample, required, [], small).Value?.Parts ?? [];
        }
        catch (LimitException)
        {
            return [];
        }
    }

    private static long CoherentQubits(FinalFactor part) => long.PopCount(
        part.Entries.SelectMany(entry => entry.Elements).Aggregate(0L, (mask, each) => mask | (each.Row ^ each.Column)));

    private static HashSet<Wire> Reached(HashSet<Wire> wires, IEnumerable<Operation> operations, Budget budget)
    {
        foreach (var operation in operations)
        {
            budget.Tick();
            if (wires.Overlaps(WiresOf(operation)))
                wires.UnionWith(WiresOf(operation));
        }
        return wires;
    }
}
