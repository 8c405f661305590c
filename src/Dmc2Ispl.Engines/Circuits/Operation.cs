using Dmc2Ispl.Core.Diagnostics;
using Dmc2Ispl.Language.Networks;
using Dmc2Ispl.Mathematics.Quantum;

namespace Dmc2Ispl.Engines.Circuits;

/// <summary>A function of an operation's inputs, given in their order. It takes any values, and never throws.</summary>
internal delegate T Reading<out T>(ReadOnlySpan<int> inputs);

/// <summary>
/// One operation on wires. There is no control flow: the test of an <c>if</c> is one more input, and where it fails the
/// operation does nothing.
/// </summary>
/// <param name="Inputs">The numbers that it reads, each once.</param>
internal abstract record Operation(ImmutableArray<Wire> Inputs)
{
    /// <summary>The step that it is part of. Null for initial states, and for what a question adds.</summary>
    public ProgramPoint? At { get; init; }
}

/// <summary>Sets a number. The target is new, or else it is the first input: a running sum, which takes one more term.</summary>
internal sealed record Computation(Wire Target, ImmutableArray<Wire> Inputs, Reading<int> Value) : Operation(Inputs);

/// <summary>
/// A gate, a measurement, a channel or a coin. The outcomes always add up to a whole channel, and their positions are indices
/// into the qubits. An input is a fair coin, and so is a <c>choose</c>.
/// </summary>
/// <param name="Target">A new wire that gets the outcome; null if nothing reads it, and the outcomes are to be mixed.</param>
internal sealed record Instrument(
    ImmutableArray<Wire> Qubits, Wire? Target, ImmutableArray<Wire> Inputs, Reading<ImmutableArray<Kraus>> Outcomes)
    : Operation(Inputs)
{
    /// <summary>For each qubit, the basis in which all its operators are diagonal. Empty if there is none for any.</summary>
    public ImmutableArray<DiagonalBasis> Axes { get; init; } = [];

    /// <summary>Whether it always leaves its one qubit in |0>. The qubit is then dropped, until it is used again.</summary>
    public bool Clears { get; init; }

    /// <summary>Whether the state decides which outcomes can happen, as it does not for a gate, a coin or Pauli noise.</summary>
    public bool Measures { get; init; }

    /// <summary>Several instruments may stand for one fork, and then all but one at most are <see cref="Idle"/>.</summary>
    public BranchPoint? Fork { get; init; }

    /// <summary>The outcomes where the step is not taken.</summary>
    public static ImmutableArray<Kraus> Idle { get; } = [Kraus.Of(0, 1, [])];
}

/// <summary>Operations that are diagonal in one basis on every qubit that they share may change places.</summary>
internal enum DiagonalBasis { None, Z, X }

/// <summary>
/// Puts qubits that are all in |0> into a state, the first the most significant, unless it has an input that is not 1. Only a
/// <c>?</c>, or a state with no short description, has more than three qubits.
/// </summary>
internal sealed record LoadState(ImmutableArray<Wire> Qubits, StateLiteral State, ImmutableArray<Wire> Inputs)
    : Operation(Inputs);

/// <summary>Adds to a total that is no wire.</summary>
/// <param name="Tally">Null for a total of the question's own.</param>
internal sealed record TallyAddition(TallyId? Tally, ImmutableArray<Wire> Inputs, Reading<double> Amount) : Operation(Inputs);

/// <summary>An error, if a run gets here with values for which there is one. What follows it is then meaningless.</summary>
internal sealed record ErrorCheck(ImmutableArray<Wire> Inputs, Reading<Diagnostic?> Fault) : Operation(Inputs);

/// <summary>An observer sees the one input. All that they see together tells every local state that they have been in.</summary>
internal sealed record Observation(ImmutableArray<Wire> Inputs) : Operation(Inputs);

/// <summary>Stands for a step that needs no other operation, so that the step has its place in the order.</summary>
internal sealed record StepMarker(ImmutableArray<Wire> Inputs) : Operation(Inputs);

/// <summary>No later operation reads the wire: it is summed over, or traced out.</summary>
internal sealed record DropWire(Wire Wire) : Operation([]);

/// <summary>
/// A <c>while</c>, with all that others do to answer its messages. The members take steps, each only while her place is before
/// her exit, until none can; whoever is then short of her exit is stuck for ever. Its wires are set by earlier operations, and
/// it changes the qubits and <paramref name="Written"/> in place. It does its own tallies, checks and observing.
/// An agent who is no member never answers.
/// </summary>
/// <param name="Registers">All that its instructions mention.</param>
/// <param name="Names">All that its instructions mention, each holding the number of a qubit.</param>
/// <param name="Qubits">All that its instructions may touch or send.</param>
/// <param name="Inputs">All its numbers.</param>
internal sealed record LoopBlock(
    ImmutableArray<BlockMember> Members,
    IReadOnlyDictionary<RegisterId, Wire> Registers,
    IReadOnlyDictionary<QubitNameId, Wire> Names,
    IReadOnlyDictionary<QubitId, BlockQubit> Qubits,
    ImmutableArray<Wire> Inputs,
    ImmutableArray<Wire> Written) : Operation(Inputs);

/// <param name="Place">Holds her place. One at or past the exit means that she takes no part.</param>
/// <param name="First">No place of hers in the block is earlier.</param>
internal sealed record BlockMember(AgentId Agent, Wire Place, int First, int Exit);

/// <param name="State">Null if the block only sends it.</param>
/// <param name="Holder">Holds the index of the agent who has it, or -1.</param>
internal sealed record BlockQubit(Wire? State, Wire Holder);
