using Dmc2Ispl.Core.Resources;
using Dmc2Ispl.Core.Text;
using Dmc2Ispl.Language.Networks;
using Dmc2Ispl.Mathematics.Quantum;

namespace Dmc2Ispl.Frontend.Stim;

/// <summary>A bit of the measurement record: a register or the constant 0, and whether it is read inverted.</summary>
internal readonly record struct RecordedBit(Register? Register, bool IsInverted);

/// <summary>
/// The events that one call of a Stim circuit has made so far, with its qubits, local bits and measurement record.
/// </summary>
/// <param name="operands">What stands for each of the circuit's qubits.</param>
/// <param name="firstLocal">The first index that the step has not given to a local register.</param>
internal sealed class StimEvents(StimCircuit circuit, IReadOnlyList<QubitOperand> operands, int firstLocal, Budget budget)
{
    // Events on one qubit share its list, which saves a third of the memory of a large circuit.
    private readonly Dictionary<int, ImmutableArray<QubitOperand>> qubits =
        circuit.QubitNumbers.Zip(operands).ToDictionary(each => each.First, each => ImmutableArray.Create(each.Second));

    public Budget Budget => budget;

    public List<Event> Events { get; } = [];

    public List<RecordedBit> Record { get; } = [];

    public int NextLocal { get; private set; } = firstLocal;

    /// <summary>The instruction that is being unrolled.</summary>
    public TextSpan Span { get; set; }

    public ImmutableArray<QubitOperand> On(int qubit) => qubits[qubit];

    public ImmutableArray<QubitOperand> On(ImmutableArray<int> several) =>
        several is [var one] ? On(one) : ImmutableArray.CreateRange(several, qubit => qubits[qubit][0]);

    public ImmutableArray<QubitOperand> On(ImmutableArray<StimTarget> targets) =>
        targets is [var one] ? On(one.Value) : ImmutableArray.CreateRange(targets, target => qubits[target.Value][0]);

    /// <summary>The index of the first of so many new local registers.</summary>
    public int Reserve(int count) => (NextLocal += count) - count;

    public LocalRegister NewRecord() => new(Reserve(1), $"rec[{Record.Count}]", ValueRange.Bit);

    public void Add(Event e)
    {
        budget.Tick();
        Events.Add(e);
        budget.Require(Limit.Events, Events.Count, "The circuit unrolls to too many events", Span);
    }

    public void Apply(GateKind gate, ImmutableArray<QubitOperand> on) => Add(new ApplyGate(gate, [], on));
}
