using Dmc2Ispl.Language.Networks;
using Dmc2Ispl.Language.Semantics;
using Dmc2Ispl.Mathematics.Quantum;

namespace Dmc2Ispl.Engines.Circuits;

/// <summary>
/// A quantum instrument: a gate, a measurement, a channel or a coin. Its outcomes always add up to a whole channel.
/// </summary>
/// <param name="Target">A new wire that gets the outcome; null if nothing reads it, and the outcomes are to be mixed.</param>
internal abstract record Instrument(ImmutableArray<Wire> Qubits, Wire? Target, WireOperands Operands) : Operation(Operands)
{
    /// <summary>The outcomes where the guard fails.</summary>
    public static ImmutableArray<Kraus> Idle { get; } = [Kraus.Of(0, 1, [])];

    /// <summary>Several instruments may stand for one branch point. All but one at most are then <see cref="Idle"/>.</summary>
    public BranchPoint? Fork { get; init; }

    /// <summary>Whether the state decides which outcomes can happen, as it does not for a gate, a coin or Pauli noise.</summary>
    public bool Measures => this is EventInstrument { Event: Measure or MeasurePaulis or ApplyChannel { Kind: ChannelKind.Damp } }
        or WireReset { Fork: not null } or ZeroTest;

    /// <summary>Their positions are indices into the qubits.</summary>
    public ImmutableArray<Kraus> Outcomes(ReadOnlySpan<int> inputs) =>
        Operands.IsActive(inputs) ? OutcomesFor(Operands.Values(inputs)) : Idle;

    protected abstract ImmutableArray<Kraus> OutcomesFor(double[] arguments);
}

/// <summary>
/// A gate, correction, measurement, channel or coin of the network. An input is a uniform <see cref="Flip"/>, and so is a
/// <c>choose</c>.
/// </summary>
/// <param name="Event">
/// Says which it is. Its own qubits, target and expressions are those of the source, and these take their places: the qubits, the
/// target, and an argument for each of <see cref="Footprint.Expressions"/>.
/// </param>
/// <param name="Range">That of its outcome.</param>
internal sealed record EventInstrument(
    Event Event, ImmutableArray<Wire> Qubits, Wire? Target, ValueRange Range, WireOperands Operands)
    : Instrument(Qubits, Target, Operands)
{
    // Where an argument is wrong, an ErrorCheck has said so.
    protected override ImmutableArray<Kraus> OutcomesFor(double[] arguments) =>
        !Array.Exists(arguments, double.IsNaN) && KrausOperators.Accepts(Event, arguments)
            ? KrausOperators.Of(Event, arguments, Range)
            : Idle;
}

/// <summary>Leaves a qubit in |0>, whatever it was.</summary>
internal sealed record WireReset(Wire Qubit, WireOperands Operands) : Instrument([Qubit], null, Operands)
{
    /// <summary>Whether it happens in every run. The qubit is then dropped, until it is used again.</summary>
    public bool IsUnconditional => Operands.Guard.IsEmpty;

    protected override ImmutableArray<Kraus> OutcomesFor(double[] arguments) => KrausOperators.Discard;
}

/// <summary>A unitary that no event names, such as one that makes or undoes a state. Its matrices act in order.</summary>
internal sealed record MatrixGate(ImmutableArray<Wire> Qubits, ImmutableArray<ControlledMatrix> Product, WireOperands Operands)
    : Instrument(Qubits, null, Operands)
{
    private readonly ImmutableArray<Kraus> outcomes = [Kraus.Of(0, 1, Product)];

    protected override ImmutableArray<Kraus> OutcomesFor(double[] arguments) => outcomes;
}

/// <summary>The measurement by which a question finds out whether a qubit is in |0>. The outcome is 0 if it is.</summary>
internal sealed record ZeroTest(Wire Qubit, Wire? Target) : Instrument([Qubit], Target, WireOperands.None)
{
    private static readonly ImmutableArray<Kraus> Projectors =
        [Kraus.Of(0, 1, [new([], 0, new(1, 0, 0, 0))]), Kraus.Of(1, 1, [new([], 0, new(0, 0, 0, 1))])];

    protected override ImmutableArray<Kraus> OutcomesFor(double[] arguments) => Projectors;
}

/// <summary>A coin that a question tosses for itself. It is 1 with the probability, and otherwise 0.</summary>
internal sealed record CoinToss(Wire? Target, double Probability) : Instrument([], Target, WireOperands.None)
{
    protected override ImmutableArray<Kraus> OutcomesFor(double[] arguments) =>
        [Kraus.Of(0, 1 - Probability, []), Kraus.Of(1, Probability, [])];
}
