using Dmc2Ispl.Engines.Density;
using Dmc2Ispl.Engines.Density.Loops;
using Dmc2Ispl.Language.Networks;
using Dmc2Ispl.Language.Semantics;
using Dmc2Ispl.Mathematics.Quantum;

namespace Dmc2Ispl.Engines.Time;

/// <summary>
/// Lists what the events of a run do to the qubits and the deferred bits. The classical state runs as if each deferred outcome
/// were 0, and a deferred bit's column holds how its true value differs from that, as in a Pauli frame.
/// </summary>
internal sealed class OperationRecorder
{
    private readonly WorkCounter work;
    private readonly Dictionary<QubitId, int> qubits = [];
    private readonly Dictionary<RegisterId, int> bits = [];
    private readonly Dictionary<EdgeOperation, int> numbers = [];

    public OperationRecorder(Network network, IReadOnlySet<RegisterId> needed, WorkCounter work)
    {
        this.work = work;
        foreach (var qubit in network.InitialStates.SelectMany(initial => initial.Qubits))
            qubits[qubit] = qubits.Count;
        foreach (var bit in DeferredBits.Of(network, needed, work.Budget).OrderBy(bit => bit.Value))
            bits[bit] = Columns;
    }

    public int Columns => qubits.Count + bits.Count;

    public IReadOnlyDictionary<QubitId, int> QubitColumns => qubits;

    /// <summary>The different operations so far.</summary>
    public List<EdgeOperation> Operations { get; } = [];

    /// <summary>All that has happened, as indices into <see cref="Operations"/>.</summary>
    public List<int> Sequence { get; } = [];

    public bool IsDeferred(Register? register) => register is AgentRegister own && bits.ContainsKey(own.Id);

    /// <summary>Records what a line does with deferred bits, which the classical state does not see.</summary>
    public void Follow(FlatInstruction line, FlatInstruction? receiver, IClassicalState state)
    {
        if (line.Event is Correct correct)
        {
            var qubit = correct.Qubit is NamedQubit named ? state.QubitNamed(named.Name) : ((NumberedQubit)correct.Qubit).Qubit;
            foreach (var bit in qubit is null ? [] : OddBitsIn(correct.Signal))
                Add(new(EdgeOperationKind.DeferredCorrection, correct, [], [qubits[qubit!.Value], bit]));
        }
        else if (line.Event is Assign or Send && (receiver ?? line).Event.Target() is AgentRegister own && IsDeferred(own))
        {
            var (target, sources) = (bits[own.Id], OddBitsIn(line.Event.Expressions()[0]));
            if (!sources.Remove(target))
                Add(new(EdgeOperationKind.ClearBit, null, [], [target]));
            foreach (var source in sources)
                Add(new(EdgeOperationKind.AddBit, null, [], [target, source]));
        }
    }

    /// <param name="outcome">What its target gets, unless that is deferred.</param>
    public void Add(QuantumAction action, int outcome)
    {
        var (e, columns) = (action.Line.Event, Array.ConvertAll(action.Qubits, qubit => qubits[qubit]));
        if (e.Target() is AgentRegister target && IsDeferred(target))
            Add(new(EdgeOperationKind.DeferredMeasurement, e, action.Values, [.. columns, bits[target.Id]]));
        else
            Add(new(
                e.Target() is null ? EdgeOperationKind.Whole : EdgeOperationKind.Outcome, e, action.Values, columns, outcome));
    }

    public void Add(EdgeOperation operation)
    {
        work.SpendEntries(1);
        if (!numbers.TryGetValue(operation, out var number))
        {
            numbers[operation] = number = Operations.Count;
            work.Append(Operations, operation);
        }
        work.Append(Sequence, number);
    }

    private List<int> OddBitsIn(Expression parity) =>
    [
        .. DeferredBits.IdsIn(parity).Where(bits.ContainsKey).CountBy(id => bits[id])
            .Where(count => count.Value % 2 == 1).Select(count => count.Key),
    ];
}
