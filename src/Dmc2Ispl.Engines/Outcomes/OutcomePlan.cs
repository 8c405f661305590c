using Dmc2Ispl.Core.Resources;
using Dmc2Ispl.Engines.Circuits;
using Dmc2Ispl.Engines.Circuits.Lowering;
using Dmc2Ispl.Engines.Circuits.Ordering;
using Dmc2Ispl.Engines.Circuits.States;
using Dmc2Ispl.Language.Networks;
using Dmc2Ispl.Language.Properties;
using Dmc2Ispl.Mathematics.Quantum;

namespace Dmc2Ispl.Engines.Outcomes;

/// <summary>
/// A network's circuit in one order, and from it the circuits that the flow method searches. All of them meet their draws in the
/// same order, which is that of the diagrams.
/// </summary>
internal sealed class OutcomePlan
{
    /// <summary>The index of the fork that tells whether a step has been taken.</summary>
    public const int Taken = -1;

    private readonly UnorderedCircuit unordered;
    private readonly SymbolicStore store;
    private readonly List<Operation> operations = [];
    private readonly Dictionary<ProgramPoint, int> cuts = [];
    private readonly HashSet<BranchPoint> repeated;
    private readonly CircuitComponents components;

    public OutcomePlan(Network network, Budget budget)
    {
        unordered = new(budget);
        store = new(network, unordered, new HashSet<AgentId>());
        var ties = new StepAdjacency(store);
        new NetworkLowering(store, new(store, ties)).Run();
        ties.OfFormulae();
        repeated =
            [.. ForksOf(unordered.Operations).CountBy(fork => fork).Where(each => each.Value > 1).Select(each => each.Key)];

        HashSet<Wire> asked =
            [.. network.ModelAtoms.SelectMany(QubitsOf).Select(store.WireOf)];
        var ordered = Order(asked);
        // Before a reset, the qubit of an atom matters all the same.
        var needed = DeadCodeElimination.Needed(
            unordered, ordered, asked, operation => IsAlwaysSearched(operation) || operation.Qubits().Any(asked.Contains));
        foreach (var operation in ordered.Where((_, index) => needed[index]))
        {
            budget.Tick();
            if (operation.At is { } step && operation.Qubits().Any(asked.Contains) && cuts.TryAdd(step, operations.Count))
                operations.Add(new CoinToss(unordered.NewNumber(), 0.5) { At = step, Fork = new(step, Taken) });
            operations.Add(operation);
        }
        Forks = LastOfEach(operations);
        components = new(operations, unordered.IsQubit.Count, budget);
    }

    public LiteralFactors States => store.States;

    /// <summary>All that some search may meet.</summary>
    public ImmutableArray<BranchPoint> Forks { get; }

    public static IEnumerable<BranchPoint> ForksOf(IEnumerable<Operation> operations) =>
        operations.OfType<Instrument>().Select(instrument => instrument.Fork).OfType<BranchPoint>();

    /// <summary>Where several instruments stand for one fork, its outcome is known after the last.</summary>
    public static ImmutableArray<BranchPoint> LastOfEach(IEnumerable<Operation> operations) =>
        [.. ForksOf(operations).Reverse().Distinct().Reverse()];

    /// <summary>The circuit that tells which outcomes can occur together.</summary>
    public Circuit Outcomes() => Close(operations, []);

    /// <summary>The circuit of all that any search needs.</summary>
    public Circuit Whole() => DeadCodeElimination.Close(unordered, operations, []);

    /// <summary>
    /// A circuit that skips each step on these qubits which has not been taken, and then tests them for the state. All else runs
    /// to its end, which changes nothing that the test can see. The wire becomes 1 if it fails.
    /// </summary>
    public (Circuit Circuit, Wire Mismatch) Test(IEnumerable<QubitId> qubits, StateLiteral state)
    {
        ImmutableArray<Wire> wires = [.. qubits.Select(store.WireOf)];
        var tested = wires.ToHashSet();
        var related = components.Around(wires);
        var touching = related.FindAll(index => operations[index].Qubits().Any(tested.Contains));
        Dictionary<Wire, int> lastUses = [];
        foreach (var index in touching)
        {
            if (operations[index].At is { } step)
                related.Add(cuts[step]);
            foreach (var qubit in operations[index].Qubits())
                lastUses[qubit] = index;
        }

        var mismatch = unordered.NewNumber();
        var pieces = StateComparison.Pieces(unordered, States, wires, state, mismatch)
            .ToLookup(piece => piece[0].Qubits().Max(qubit => lastUses.GetValueOrDefault(qubit, -1)));
        List<Operation> circuit = [.. pieces[-1].SelectMany(piece => piece)];
        foreach (var index in related.Distinct().Order())
        {
            unordered.Budget.Tick();
            var operation = operations[index];
            circuit.Add(operation.At is { } step && touching.BinarySearch(index) >= 0 ? IfTaken(operation, step) : operation);
            circuit.AddRange(pieces[index].SelectMany(piece => piece));
        }
        return (Close(circuit, [mismatch]), mismatch);
    }

    private static IEnumerable<QubitId> QubitsOf(Atom atom) => (atom as StateAtom)?.Qubits ?? (atom as InitAtom)?.Qubits ?? [];

    private bool IsAlwaysSearched(Operation operation) =>
        operation is Instrument { Fork: { } fork } instrument && (instrument.Measures || repeated.Contains(fork));

    private List<Operation> Order(HashSet<Wire> asked)
    {
        var all = unordered.Operations;
        var tied = new HashSet<Operation>(unordered.Hints.SelectMany(tie => new[] { all[tie.First], all[tie.Second] }),
            ReferenceEqualityComparer.Instance);
        var needed = DeadCodeElimination.Needed(unordered, all, asked, operation =>
            operation is StepMarker or Instrument { At: not null } || tied.Contains(operation)
                || operation.Qubits().Any(asked.Contains));
        var kept = new List<Operation>();
        var places = new int[all.Count];
        for (var index = 0; index < all.Count; index++)
        {
            places[index] = kept.Count;
            if (needed[index])
                kept.Add(all[index]);
        }
        var ties = unordered.Hints.ConvertAll(tie => tie with { First = places[tie.First], Second = places[tie.Second] });
        return CircuitScheduler.Order(unordered, kept, ties, []);
    }

    private Circuit Close(List<Operation> circuit, ImmutableArray<Wire> kept)
    {
        var needed = DeadCodeElimination.Needed(unordered, circuit, kept, IsAlwaysSearched);
        return DeadCodeElimination.Close(unordered, [.. circuit.Where((_, index) => needed[index])], kept);
    }

    private Operation IfTaken(Operation operation, ProgramPoint step) =>
        operation with { Operands = operation.Operands.Under(new(((CoinToss)operations[cuts[step]]).Target!.Value)) };
}
