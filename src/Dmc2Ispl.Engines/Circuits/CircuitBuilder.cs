using System.Diagnostics;
using Dmc2Ispl.Core.Resources;
using Dmc2Ispl.Engines.Circuits.Lowering;
using Dmc2Ispl.Engines.Circuits.Ordering;
using Dmc2Ispl.Engines.Circuits.States;
using Dmc2Ispl.Language.Networks;
using Dmc2Ispl.Language.Properties;
using Dmc2Ispl.Mathematics.Quantum;
using static Dmc2Ispl.Engines.Circuits.Lowering.ExpressionLowering;

namespace Dmc2Ispl.Engines.Circuits;

/// <summary>Lowers a network, takes what one question about its end adds, and orders the whole.</summary>
internal sealed class CircuitBuilder
{
    private readonly UnorderedCircuit unordered;
    private readonly SymbolicStore store;
    private readonly ImmutableArray<GuardedPlaces> ends;

    /// <param name="observers">The agents whose local states are to be observed.</param>
    public CircuitBuilder(Network network, Budget budget, IEnumerable<AgentId>? observers = null)
    {
        HashSet<AgentId> watching = [.. observers ?? []];
        store = new(network, new(budget), watching);

        // Only a block can hold an announcement back until all its listeners are there.
        ends = DeepStack.Run(() => Interleave(store, asOneBlock: network.MayStallAnnouncing));
        if (store.ShowsAStepTwice())
        {
            store = new(network, new(budget), watching);
            ends = DeepStack.Run(() => Interleave(store, asOneBlock: true));
        }
        unordered = store.Unordered;
        DeepStack.Run(() =>
        {
            var places = ends.Where(frontier => store.Observes(frontier.Agent.Id)).Select(LastPlace);
            foreach (var seen in store.Seen.Concat(places).Where(number => number.Constant is null))
                unordered.Add(new Observation(store.Numbers.WireOf(seen)));
            return true;
        });
    }

    public LiteralFactors States => store.States;

    public InitialFactors Initial => field ??= new(store.Network, States);

    private Expression Done => field ??= All(ends
        .Select(end => end.Finished).Distinct().Where(guard => !guard.IsAlways)
        .Select(guard => Is(store.Guards.WireOf(guard), 1)));

    public Wire NewQubit() => unordered.NewQubit();

    public Wire NewNumber() => unordered.NewNumber();

    public Wire QubitOf(QubitId qubit) => store.WireOf(qubit);

    /// <summary>The number of the qubit that it stands for at the end, or <see cref="Wire.Undefined"/>.</summary>
    public Wire NameOf(QubitNameId name) => DeepStack.Run(() => store.Numbers.WireOf(store.Names[name.Value]));

    /// <summary>The index of the agent who has it at the end, or -1.</summary>
    public Wire HolderOf(QubitId qubit) => DeepStack.Run(() => store.Numbers.WireOf(store.Holders[qubit]));

    /// <summary>An operation to run after all of the network's.</summary>
    public void Add(Operation operation) => unordered.Add(operation);

    /// <summary>
    /// A wire that one <see cref="Computation"/> sets to 1 if the formula is true at the end, and otherwise to 0.
    /// </summary>
    public Wire Truth(Formula formula) => DeepStack.Run(() => unordered.Assign(Lower(formula)));

    /// <summary>Its whole value at the end, or <see cref="Wire.Undefined"/>.</summary>
    public Wire Number(Expression expression) => DeepStack.Run(() => unordered.Assign(Bind(expression)));

    /// <summary>Adds the expression's value at the end to the question's own total.</summary>
    public void AddToTotal(Expression expression) =>
        unordered.Add(new TallyAddition(null, new([], DeepStack.Run(() => Bind(expression)))));

    /// <summary>
    /// Measures whether the qubits end in the state, so the wire is 1 with the probability that is their fidelity.
    /// </summary>
    public Wire Matches(ImmutableArray<QubitId> qubits, StateLiteral state)
    {
        var mismatch = unordered.NewNumber();
        foreach (var (columns, part) in LiteralFactors.Split(state))
        {
            var wires = ImmutableArray.CreateRange(columns, column => QubitOf(qubits[column]));
            unordered.Operations.AddRange(
                StateComparison.Pieces(unordered, States, wires, part, mismatch).SelectMany(piece => piece));
        }
        return unordered.Assign(Negated(WireRegister.Bit(mismatch)));
    }

    /// <summary>
    /// The circuit of all that the kept wires, the totals, the observers and the checks can see, and of every loop.
    /// </summary>
    /// <param name="tally">The one tally of the network that counts.</param>
    public Circuit Finish(IEnumerable<Wire> kept, TallyId? tally = null, bool withChecks = true)
    {
        List<Wire> wires = [.. kept];
        var needed = DeadCodeElimination.Needed(unordered, unordered.Operations, wires, operation => operation switch
        {
            TallyAddition addition => addition.Tally is null || addition.Tally == tally,
            ErrorCheck => withChecks,
            _ => operation is Observation or LoopBlock,
        });
        // A kept qubit is worth finishing like any other, since it may then turn out to stand alone.
        var numbers = wires.Where(wire => !unordered.IsQubit[wire.Index]);
        var ordered = CircuitScheduler.Order(
            unordered, [.. unordered.Operations.Where((_, index) => needed[index])], [], numbers);
        return DeadCodeElimination.Close(unordered, ordered, wires);
    }

    private static ImmutableArray<GuardedPlaces> Interleave(SymbolicStore store, bool asOneBlock)
    {
        var lowering = new NetworkLowering(store, new(store, adjacency: null));
        lowering.Run(asOneBlock);
        return lowering.Frontiers;
    }

    private SymbolicValue LastPlace(GuardedPlaces end)
    {
        var place = SymbolicValue.Of(end.Agent.End);
        foreach (var (at, guard) in end.All.SelectMany(places => places))
            place = store.Numbers.Choose(guard, SymbolicValue.Of(at), place);
        return end.Stuck.Aggregate(place, (otherwise, stuck) => store.Numbers.Choose(stuck.Guard, stuck.Place, otherwise));
    }

    private Expression Bind(Expression expression) =>
        store.Arithmetic.Bind(expression, register => store.Numbers.ValueOf(store.Get(register, Guard.Always)));

    // A bit expression over wires that always has a value.
    private Expression Lower(Formula formula) => formula switch
    {
        Truth truth => Literal.Of(truth.Value),
        Not not => Negated(Lower(not.Operand)),
        And and => All(and.Operands.Select(Lower)),
        Or or => Negated(All(or.Operands.Select(Lower).Select(Negated))),
        Implies implies => Negated(All([Lower(implies.Left), Negated(Lower(implies.Right))])),
        BitAtom atom =>
            Bind(atom.Expression) is var bound && WireRegister.BoundsOf(bound).IsSure ? bound : Is(unordered.Assign(bound), 1),
        HasAtom has => Is(HolderOf(has.Qubit), has.Agent.Value),
        DoneAtom => Done,
        DeadlockAtom => Negated(Done),
        _ => throw new UnreachableException($"{formula} is not about the end"),
    };

    private Expression All(IEnumerable<Expression> bits) => store.Arithmetic.Bind(new BitProduct([.. bits]), wire => wire);

    private WireRegister Is(Wire wire, int value) => WireRegister.Bit(unordered.Compare(wire, value));
}
