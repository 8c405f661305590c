using Dmc2Ispl.Core.Resources;
using Dmc2Ispl.Engines.Circuits.States;
using Dmc2Ispl.Engines.Stabilizer.Distance;
using Dmc2Ispl.Engines.Stabilizer.Signals;
using Dmc2Ispl.Language.Networks;
using Dmc2Ispl.Language.Properties;
using Dmc2Ispl.Mathematics.Binary;
using Dmc2Ispl.Mathematics.Quantum;

namespace Dmc2Ispl.Engines.Stabilizer.Execution;

/// <summary>
/// What one question asks about the end of one case. It has a circuit of its own, to which it adds measurements.
/// </summary>
internal sealed class EndSignals
{
    private readonly Network source;
    private readonly QubitPlaces places;
    private readonly StabilizerLiterals literals;

    public EndSignals(Network source, QubitPlaces places, StabilizerLiterals literals, SymbolicEnd end, WorkMeter work)
    {
        this.source = source;
        this.places = places;
        this.literals = literals;
        End = end;
        Network = end.Network.Extension(work);
        Expressions = new(Network, end.Registers.Read);
    }

    public SymbolicEnd End { get; }

    public CliffordNetwork Network { get; }

    public ExpressionSignals Expressions { get; }

    private InitialFactors Initial => field ??= new(source, new(Network.Work.Budget));

    /// <summary>True in the runs of this case that end with the formula true; in all of them if there is none.</summary>
    public Signal Where(Formula? formula) => formula is null ? End.Assumed : Network.And(End.Assumed, Truth(formula));

    /// <summary>Whether some run makes it true.</summary>
    public bool Allows(Signal condition) => FewestFaults.IsPossible(Network, condition);

    public Signal Truth(Formula formula) => formula switch
    {
        Truth truth => Signal.Of(truth.Value),
        Not not => !Truth(not.Operand),
        And and => Network.All(and.Operands.Select(Truth)),
        Or or => Network.Any(or.Operands.Select(Truth)),
        Implies implies => Network.Or(!Truth(implies.Left), Truth(implies.Right)),
        BitAtom atom when Expressions.Of(atom.Expression) is var (value, isDefined) => Network.And(isDefined, value),
        DoneAtom => Signal.Of(End.IsDone),
        DeadlockAtom => Signal.Of(!End.IsDone),
        HasAtom has => Signal.Of(End.Holders[places[has.Qubit]] == has.Agent),
        StateAtom atom => IsState([.. Generators(atom.Qubits, atom.State)]),
        InitAtom atom => Parts(atom.Qubits, atom.Initial) is var (written, unknown)
            ? IsState([.. written, .. unknown.SelectMany(system => system)])
            : throw new StabilizerDecline("the qubits in an `init` began entangled with others"),
        SameStateAtom => throw new StabilizerDecline("an atom compares two lists of qubits"),
        _ => throw new StabilizerDecline("a formula is about more than the ends"),
    };

    /// <summary>True with the fidelity as its probability.</summary>
    public Signal Passes(FidelityTo fidelity) => Measured(Generators(fidelity.Qubits, fidelity.State));

    /// <summary>
    /// The mean fidelity to a <c>?</c> of dimension d is (d·F + 1)/(d + 1), where F is that of its Bell pairs (Horodecki,
    /// quant-ph/9807091). So its test is passed by the toss of a coin, or else by those.
    /// </summary>
    public Signal Passes(FidelityToInitial fidelity)
    {
        var (written, unknown) = Parts(fidelity.Qubits, fidelity.Initial)
            ?? throw new StabilizerDecline("the qubits in `init` began entangled with others");
        var passes = Measured(written);
        foreach (var system in unknown)
        {
            var share = 1 / (Math.ScaleB(1, system.Count / 2) + 1);
            if (share == 0)
                throw new StabilizerDecline("a `?` has too many qubits");
            var coin = Network.NewBit(out var bit);
            Network.Apply(new PauliNoise([FrameFlip.Bit(bit)], new([new([0], share)], 1 - share, areFaults: false), Label: -1));
            passes = Network.And(passes, Network.Or(coin, Measured(system)));
        }
        return passes;
    }

    /// <summary>
    /// The best measurement of the qubits that these agents hold. The runs leave them in states that differ only by Paulis, so
    /// the stabilizers within them tell all that there is to tell.
    /// </summary>
    public List<Signal> MeasureHeld(IReadOnlySet<AgentId> agents)
    {
        List<int> held =
            [.. Enumerable.Range(0, places.Count).Where(qubit => End.Holders[qubit] is { } by && agents.Contains(by))];
        return held.Count == 0 ? [] : Network.Reference.State.StabilizersWithin(held).ConvertAll(Network.Measure);
    }

    private Signal Measured(IEnumerable<SignedProduct> generators) =>
        Network.All(generators.Select(each => Network.Xor(Network.Measure(each.Product), Signal.Of(!each.IsNegative))));

    // Paulis change the signs of a state's stabilizers, but not which they are. So a result that is random in one run is in all.
    private Signal IsState(List<SignedProduct> generators) =>
        generators.TrueForAll(each => Network.Reference.State.Peek(each.Product.AsSpan()) is not null)
            ? Measured(generators)
            : Signal.False;

    private IEnumerable<SignedProduct> Generators(ImmutableArray<QubitId> qubits, StateLiteral state) =>
        literals.Generators(state).Select(each => new SignedProduct(
            ImmutableArray.CreateRange(each.Product, pauli => pauli with { Qubit = places[qubits[pauli.Qubit]] }), each.Result));

    // The generators of the written states, and those of the Bell pairs of each `?`. Null if the qubits began with no pure state.
    private (List<SignedProduct> Written, List<List<SignedProduct>> Unknown)? Parts(
        ImmutableArray<QubitId> qubits, ImmutableArray<QubitId> initial)
    {
        var final = initial.Zip(qubits).ToDictionary();
        var unknown = source.InitialStates.Where(each => each.State is UnknownState && each.Qubits.Any(final.ContainsKey))
            .ToList();
        ImmutableArray<QubitId> written = [.. initial.Where(qubit => places.ReferenceOf(qubit) is null)];
        if (!unknown.TrueForAll(system => system.Qubits.All(final.ContainsKey))
            || (written.IsEmpty ? [] : Initial.Of(written)) is not { } factors)
        {
            return null;
        }
        return (
            [.. factors.SelectMany(part => Generators([.. part.Columns.Select(column => final[written[column]])], part.State))],
            unknown.ConvertAll(system => system.Qubits.SelectMany(Pair).ToList()));

        IEnumerable<SignedProduct> Pair(QubitId qubit) =>
            from isX in (bool[])[true, false]
            select new SignedProduct(
                [new(places[final[qubit]], isX, !isX), new(places.ReferenceOf(qubit)!.Value, isX, !isX)], IsNegative: false);
    }

    private readonly record struct SignedProduct(ImmutableArray<QubitPauli> Product, bool IsNegative);
}
