using Dmc2Ispl.Core.Text;
using Dmc2Ispl.Engines.Stabilizer.Signals;
using Dmc2Ispl.Language.Networks;
using Dmc2Ispl.Language.Semantics;
using Dmc2Ispl.Mathematics.Binary;
using Dmc2Ispl.Mathematics.Quantum;

namespace Dmc2Ispl.Engines.Stabilizer.Execution;

/// <summary>How the runs of one case end. They have the same gates and messages, and differ in Paulis and in numbers.</summary>
internal sealed class SymbolicEnd(CliffordNetwork network, CaseSplit split, RegisterSignals registers, int qubits)
{
    public CliffordNetwork Network => network;

    /// <summary>True in the runs of this case.</summary>
    public Signal Assumed => split.Assumed;

    public RegisterSignals Registers => registers;

    /// <summary>For each qubit of the circuit.</summary>
    public AgentId?[] Holders { get; } = new AgentId?[qubits];

    /// <summary>Otherwise it is a deadlock.</summary>
    public bool IsDone { get; set; }

    /// <summary>Where a run would meet with an error. What follows one means nothing.</summary>
    public List<(Signal Happens, TextSpan Span)> Errors { get; } = [];

    /// <summary>Each adds its term times its factor.</summary>
    public List<(TallyId Tally, Signal Term, double Factor)> Additions { get; } = [];

    /// <summary>All that an agent learns. The rest of her local states follows from it.</summary>
    public List<(AgentId Agent, Signal Value)> Seen { get; } = [];

    /// <summary>The inputs, which have no place, and what each <c>choose</c> picks.</summary>
    public List<(Register Register, ProgramPoint? At, Signal Value, Signal IsReached)> Choices { get; } = [];

    /// <summary>By the label of each source of faults.</summary>
    public List<NoiseSite> Sites { get; } = [];

    public Fault FaultOf(FaultId id)
    {
        var (e, at, names, model, heralded) = Sites[id.Label];
        var outcome = model.Outcomes[id.Outcome].Number;
        var fault = Fault.Of(e, outcome, at.Agent, at.Place, operand =>
            operand is NamedQubit named ? names[named.Name] : ((NumberedQubit)operand).Qubit);
        return heralded is null ? fault : fault with { Paulis = Fault.PaulisOf(heralded, outcome) };
    }
}

/// <summary>An event that can go wrong, where a run comes to it.</summary>
/// <param name="Heralded">For a herald, the channel that it announces.</param>
internal readonly record struct NoiseSite(
    Event Event, ProgramPoint At, ImmutableDictionary<QubitNameId, QubitId> Names, NoiseModel Model, ApplyChannel? Heralded);
