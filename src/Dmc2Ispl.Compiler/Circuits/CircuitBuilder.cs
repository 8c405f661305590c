using System.Diagnostics;
using Dmc2Ispl.Networks;
using Dmc2Ispl.Quantum;
using Dmc2Ispl.Resources;
using static Dmc2Ispl.Circuits.Arithmetic;

namespace Dmc2Ispl.Circuits;

/// <summary>Lowers a network, takes what one question about its end adds, and orders the whole.</summary>
internal sealed class CircuitBuilder
{
    private readonly Draft draft;
    private readonly Store store;
    private readonly ImmutableArray<Frontier> ends;

    /// <param name="observers">The agents whose local states are to be observed.</param>
    public CircuitBuilder(Network network, Budget budget, IEnumerable<AgentId>? observers = null)
    {
        HashSet<AgentId> watching = [.. observers ?? []];
        store = new(network, new(budget), watching);
        ends = DeepStack.Run(() => Interleave(store, asOneBlock: false));
        if (store.ShowsAStepTwice())
        {
            store = new(network, new(budget), watching);
            ends = DeepStack.Run(() => Interleave(store, asOneBlock: true));
        }
        draft = store.Draft;
        DeepStack.Run(() =>
        {
            var places = ends.Where(frontier => store.Observes(frontier.Agent.Id)).Select(LastPlace);
            foreach (var seen in store.Seen.Concat(places).Where(number => number.Constant is null))
                draft.Add(new Observe([store.Numbers.WireOf(seen)]));
            return true;
        });
    }

    public StateParts States => store.States;

    public InitialParts Initial => field ??= new(store.Network, States);

    private Expression Done => field ??= All(ends
        .Select(end => end.Finished).Distinct().Where(guard => !guard.IsAlways)
        .Select(guard => Is(store.Guards.WireOf(guard), 1)));

    public Wire NewQubit() => draft.NewQubit();

    public Wire NewNumber() => draft.NewNumber();

    public Wire QubitOf(QubitId qubit) => store.WireOf(qubit);

    /// <summary>The number of the qubit that it stands for at the end, or <see cref="Wire.Undefined"/>.</summary>
    public Wire NameOf(QubitNameId name) => DeepStack.Run(() => store.Numbers.WireOf(store.Names[name.Value]));

    /// <summary>The index of the agent who has it at the end, or -1.</summary>
    public Wire HolderOf(QubitId qubit) => DeepStack.Run(() => store.Numbers.WireOf(store.Holders[qubit]));

    /// <summary>An operation to run after all of the network's.</summary>
    public void Add(Operation operation) => draft.Add(operation);

    /// <summary>A wire that one <see cref="Compute"/> sets to 1 if the formula is true at the end, and otherwise to 0.</summary>
    public Wire Truth(Formula formula) => DeepStack.Run(() => store.Arithmetic.WireOf(Lower(formula)));

    /// <summary>Its whole value at the end, or <see cref="Wire.Undefined"/>.</summary>
    public Wire Number(Expression expression) => DeepStack.Run(() => store.Arithmetic.WireOf(Bind(expression)));

    /// <summary>Its value at the end, or NaN.</summary>
    public (ImmutableArray<Wire> Inputs, Reading<double> Value) Read(Expression expression)
    {
        var terms = new Terms([], DeepStack.Run(() => Bind(expression)));
        return (terms.Inputs, inputs => terms.Value(inputs));
    }

    /// <summary>
    /// Measures whether the qubits end in the state, so the wire is 1 with the probability that is their fidelity.
    /// </summary>
    public Wire Matches(ImmutableArray<QubitId> qubits, StateLiteral state)
    {
        var mismatch = draft.NewNumber();
        foreach (var (columns, part) in StateParts.Split(state))
        {
            var wires = ImmutableArray.CreateRange(columns, column => QubitOf(qubits[column]));
            draft.Operations.AddRange(Comparing.Pieces(draft, States, wires, part, mismatch).SelectMany(piece => piece));
        }
        return draft.Compute([mismatch], inputs => 1 - inputs[0]);
    }

    /// <summary>
    /// The circuit of all that the kept wires, the totals, the observers and the checks can see, and of every loop.
    /// </summary>
    /// <param name="tally">The one tally of the network that counts.</param>
    public Circuit Finish(IEnumerable<Wire> kept, TallyId? tally = null, bool withChecks = true)
    {
        List<Wire> wires = [.. kept];
        var needed = Pruning.Needed(draft, draft.Operations, wires, operation => operation switch
        {
            Addition addition => addition.Tally is null || addition.Tally == tally,
            Check => withChecks,
            _ => operation is Observe or Block,
        });
        // A kept qubit is worth finishing like any other, since it may then turn out to stand alone.
        var numbers = wires.Where(wire => !draft.IsQubit[wire.Index]);
        var ordered = Scheduler.Order(draft, [.. draft.Operations.Where((_, index) => needed[index])], [], numbers);
        return Pruning.Close(draft, ordered, wires);
    }

    private static ImmutableArray<Frontier> Interleave(Store store, bool asOneBlock)
    {
        var interleaver = new Interleaver(store, new(store, ties: null));
        interleaver.Run(asOneBlock);
        return interleaver.Frontiers;
    }

    private Number LastPlace(Frontier end)
    {
        var place = Circuits.Number.Of(end.Agent.End);
        foreach (var (at, guard) in end.All.SelectMany(places => places))
            place = store.Numbers.Choose(guard, Circuits.Number.Of(at), place);
        return end.Stuck.Aggregate(place, (otherwise, stuck) => store.Numbers.Choose(stuck.Guard, stuck.Place, otherwise));
    }

    private Expression Bind(Expression expression) => store.Arithmetic.Bind(expression, register =>
    {
        var number = store.Get(register, Guard.Always);
        return store.AsExpression(number, number.Lacking.IsNever);
    });

    // A bit expression over wires that always has a value.
    private Expression Lower(Formula formula) => formula switch
    {
        Truth truth => Literal.Of(truth.Value),
        Not not => Negated(Lower(not.Operand)),
        And and => All(and.Operands.Select(Lower)),
        Or or => Negated(All(or.Operands.Select(Lower).Select(Negated))),
        Implies implies => Negated(All([Lower(implies.Left), Negated(Lower(implies.Right))])),
        BitAtom atom =>
            Bind(atom.Expression) is var bound && Bounds.Of(bound).IsSure ? bound : Is(store.Arithmetic.WireOf(bound), 1),
        HasAtom has => Is(HolderOf(has.Qubit), has.Agent.Value),
        DoneAtom => Done,
        DeadlockAtom => Negated(Done),
        _ => throw new UnreachableException($"{formula} is not about the end"),
    };

    private Expression All(IEnumerable<Expression> bits) => store.Arithmetic.Bind(new BitProduct([.. bits]), wire => wire);

    private WireRegister Is(Wire wire, int value) =>
        new(draft.Compute([wire], inputs => inputs[0] == value ? 1 : 0), new(0, 1, true, true));
}
