using Dmc2Ispl.Core.Text;
using Dmc2Ispl.Language.Properties;
using Dmc2Ispl.Language.Semantics;
using Dmc2Ispl.Mathematics.Quantum;

namespace Dmc2Ispl.Language.Networks;

/// <summary>A valid DMC file, with constants, <c>for</c> and macros expanded. Every list is in the order of the file.</summary>
internal sealed record Network(
    SourceText Source,
    ImmutableArray<Agent> Agents,
    ImmutableArray<RegisterDeclaration> Registers,
    ImmutableArray<QubitNameDeclaration> QubitNames,
    ImmutableArray<InitialState> InitialStates,
    ImmutableArray<Group> Groups,
    ImmutableArray<Property> Properties)
{
    /// <summary>The names of the totals that <c>tally</c> adds to.</summary>
    public ImmutableArray<string> Tallies { get; init; } = [];

    /// <summary>Whether a <c>for</c> makes properties, so that other values of the constants may give other ones.</summary>
    public bool HasRepeatedProperties { get; init; }

    public ImmutableArray<Fairness> Fairness { get; init; } = [];

    /// <summary>The formulae of the claims, of the queries that need a model, and of <c>fair</c>.</summary>
    public IEnumerable<Formula> ModelFormulae =>
        Formulae.Select(property => property.Formula).Concat(Fairness.Select(each => each.Recurring).OfType<Formula>());

    public IEnumerable<Atom> ModelAtoms => ModelFormulae.SelectMany(formula => formula.Atoms());

    /// <summary>
    /// Whether an <c>announce</c> may wait for ever for a listener. If not, its parts end as ordinary messages would.
    /// </summary>
    public bool MayStallAnnouncing { get; init; }

    /// <summary>The agents of <c>recall</c>. Their registers and instructions have the memory already.</summary>
    public ImmutableArray<AgentId> Recalling { get; init; } = [];

    public Tick Tick { get; init; } = Tick.Idle;

    /// <summary>
    /// The first <c>wait</c>, <c>select</c> or <c>halt</c>. Without one no tick happens, and all orders of steps end alike.
    /// </summary>
    public Instruction? FirstTimed =>
        Agents.SelectMany(agent => agent.Instructions).FirstOrDefault(each => each.Event is Wait or Select or Halt);

    /// <summary>The properties that need a model: all but the end queries.</summary>
    public IEnumerable<ModelProperty> Formulae => Properties.OfType<ModelProperty>();

    /// <summary>Every event of every agent and of a tick, those inside macros too.</summary>
    public IEnumerable<Event> Events =>
        Agents.SelectMany(agent => agent.Instructions).SelectMany(each => each.Event.Flatten()).Concat(Tick.Events);

    public Agent this[AgentId id] => Agents[id.Value];

    public Instruction this[ProgramPoint at] => Agents[at.Agent.Value].Instructions[at.Place];

    public RegisterDeclaration this[RegisterId id] => Registers[id.Value];

    public QubitNameDeclaration this[QubitNameId id] => QubitNames[id.Value];

    /// <summary>
    /// A tick as a step of a run. It counts as a step of the first agent who waits, and leaves her in her place.
    /// </summary>
    public Instruction TickAt(ProgramPoint waiting) => this[waiting] with
    {
        Event = new MacroCall(Tick.Word, Tick.Events),
        Next = waiting.Place,
        Text = Tick.Word,
        Span = Tick.Events.IsEmpty ? this[waiting].Span : Tick.Span,
    };

    public ValueRange RangeOf(Register register) =>
        register is LocalRegister local ? local.Range : this[((AgentRegister)register).Id].Range;

    public string NameOf(Register register) =>
        register is LocalRegister local ? local.Name : this[((AgentRegister)register).Id].Name;
}

/// <summary>An input starts with any value of its range, and any other undefined. An index is spelt out: <c>s[3]</c>.</summary>
internal sealed record RegisterDeclaration(RegisterId Id, AgentId Owner, string Name, bool IsInput, ValueRange Range)
{
    /// <summary>Each tick raises it, if it is defined and below its top, and its owner has not finished.</summary>
    public bool IsClock { get; init; }

    /// <summary>It is set once, to what <c>recall</c> keeps from one step, and nothing reads it.</summary>
    public bool IsMemory { get; init; }
}

/// <summary>A name that an agent gives to a qubit that she receives.</summary>
internal sealed record QubitNameDeclaration(QubitNameId Id, AgentId Owner, string Name);

/// <summary>Each qubit of the network is in exactly one of these.</summary>
internal sealed record InitialState(ImmutableArray<QubitId> Qubits, StateLiteral State, TextSpan Span);

internal sealed record Group(string Name, ImmutableArray<AgentId> Members);
