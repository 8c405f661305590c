using Dmc2Ispl.Language.Networks;
using Dmc2Ispl.Mathematics.Quantum;

namespace Dmc2Ispl.Engines.Circuits;

/// <summary>
/// One operation on wires, as plain data. An <c>if</c> becomes the guard of the operations in its arms. Only a
/// <see cref="LoopBlock"/> has control flow of its own.
/// </summary>
internal abstract record Operation(WireOperands Operands)
{
    /// <summary>The numbers that it reads, each once. Its methods take their values in this order.</summary>
    public virtual ImmutableArray<Wire> Inputs => Operands.Inputs;

    /// <summary>The step that it is part of. Null for initial states, and for what a question adds.</summary>
    public ProgramPoint? At { get; init; }
}

/// <summary>
/// Puts qubits that are all in |0> into a state, the first the most significant. Only a <c>?</c>, or a state with no short
/// description, has more than three qubits.
/// </summary>
internal sealed record LoadState(ImmutableArray<Wire> Qubits, StateLiteral State, WireOperands Operands) : Operation(Operands);

/// <summary>Adds its one argument to a total that is no wire.</summary>
/// <param name="Tally">Null for a total of the question's own.</param>
internal sealed record TallyAddition(TallyId? Tally, WireOperands Operands) : Operation(Operands)
{
    /// <summary>NaN only for a question's own total. In the network, an amount without a value is an error instead.</summary>
    public double Amount(ReadOnlySpan<int> inputs)
    {
        var amount = Operands.IsActive(inputs) ? Operands.Value(inputs) : 0;
        return double.IsNaN(amount) && Tally is not null ? 0 : amount;
    }
}

/// <summary>An observer sees the wire. All that observers see together tells every local state that they were in.</summary>
internal sealed record Observation(Wire Seen) : Operation(new WireOperands([], WireRegister.Any(Seen)));

/// <summary>Stands for a step that needs no other operation, so that the step has its place in the order.</summary>
internal sealed record StepMarker(WireOperands Operands) : Operation(Operands);

/// <summary>No later operation reads the wire: it is summed over, or traced out.</summary>
internal sealed record DropWire(Wire Wire) : Operation(WireOperands.None);

/// <summary>
/// A <c>while</c>, with all that others do to answer its messages. The members take steps, each only while her place is before
/// her exit, until none can; whoever is then short of her exit is stuck for ever. Its wires are set by earlier operations, and
/// it changes the qubits and <paramref name="Written"/> in place. It does its own tallies, checks and observing.
/// An agent who is no member never answers.
/// </summary>
/// <param name="Registers">All that its instructions mention.</param>
/// <param name="Names">All that its instructions mention, each holding the number of a qubit.</param>
/// <param name="Qubits">All that its instructions may touch or send.</param>
/// <param name="Numbers">All its wires that are no qubits, the written ones first.</param>
internal sealed record LoopBlock(
    ImmutableArray<BlockMember> Members,
    IReadOnlyDictionary<RegisterId, Wire> Registers,
    IReadOnlyDictionary<QubitNameId, Wire> Names,
    IReadOnlyDictionary<QubitId, BlockQubit> Qubits,
    ImmutableArray<Wire> Numbers,
    ImmutableArray<Wire> Written) : Operation(WireOperands.None)
{
    public override ImmutableArray<Wire> Inputs => Numbers;
}

/// <param name="Place">Holds her place. One at or past the exit means that she takes no part.</param>
/// <param name="First">No place of hers in the block is earlier.</param>
internal sealed record BlockMember(AgentId Agent, Wire Place, int First, int Exit);

/// <param name="State">Null if the block only sends it.</param>
/// <param name="Holder">Holds the index of the agent who has it, or -1.</param>
internal sealed record BlockQubit(Wire? State, Wire Holder);
