using Dmc2Ispl.Core.Resources;
using Dmc2Ispl.Language.Networks;

namespace Dmc2Ispl.Engines.Circuits;

/// <summary>Two operations that should stand close together, in either order, though no wire joins them.</summary>
/// <param name="Group">
/// Hints of one group, such as those between one agent's steps, cost less when they are open together.
/// </param>
/// <param name="IsOrdered">Whether the second must wait for the first all the same.</param>
internal readonly record struct AdjacencyHint(int First, int Second, int Group, bool IsOrdered = false);

/// <summary>A circuit in the making: its wires, and its operations in some order in which they could run.</summary>
internal sealed class UnorderedCircuit(Budget budget)
{
    private readonly List<bool> isQubit = [];

    public Budget Budget => budget;

    public List<Operation> Operations { get; } = [];

    public List<AdjacencyHint> Hints { get; } = [];

    public IReadOnlyList<bool> IsQubit => isQubit;

    /// <summary>The step that new operations are part of.</summary>
    public ProgramPoint? At { get; set; }

    public Wire NewQubit() => NewWire(true);

    public Wire NewNumber() => NewWire(false);

    public void Add(Operation operation)
    {
        budget.Tick();
        Operations.Add(At is null ? operation : operation with { At = At });
    }

    /// <summary>A new wire with the value, or <see cref="Wire.Undefined"/> where that is not a whole number.</summary>
    public Wire Assign(Expression value) => Define(new WireAssignment(NewNumber(), value));

    /// <summary>A new wire that is 1 where this one holds the value, and otherwise 0.</summary>
    public Wire Compare(Wire wire, int value) => Define(new Selection(NewNumber(), new(wire, value), Literal.One, Literal.Zero));

    /// <summary>Adds the computation, and gives its target.</summary>
    public Wire Define(Computation computation)
    {
        Add(computation);
        return computation.Target;
    }

    private Wire NewWire(bool qubit)
    {
        isQubit.Add(qubit);
        return new(isQubit.Count - 1);
    }
}
