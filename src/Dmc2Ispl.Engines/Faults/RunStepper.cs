using Dmc2Ispl.Engines.Circuits;
using Dmc2Ispl.Engines.Density;
using Dmc2Ispl.Engines.Density.Loops;
using Dmc2Ispl.Engines.Faults.Qubits;
using Dmc2Ispl.Language.Networks;
using Dmc2Ispl.Language.Properties;
using Dmc2Ispl.Language.Semantics;
using Dmc2Ispl.Mathematics.Quantum;

namespace Dmc2Ispl.Engines.Faults;

/// <summary>
/// Takes single runs of a network through one order of steps, a macro's events one by one. It stops wherever a run can branch or
/// come round again. An input gets its value when it is first read, so runs are not multiplied by inputs before that.
/// </summary>
internal sealed class RunStepper
{
    private readonly Network network;
    private readonly WorkCounter work;
    private readonly ClassicalLayout slots;
    private readonly RowMachine machine;
    private readonly ImmutableArray<LiveVariables> live;
    private readonly ImmutableArray<RemainingUses> uses;
    private readonly ImmutableArray<ImmutableArray<ImmutableArray<RegisterId>>> inputsRead;
    private readonly ImmutableArray<RegisterId> inputsOfGoal;
    private readonly HashSet<QubitId> qubitsOfGoal;
    private readonly Dictionary<Event, ImmutableArray<Kraus>> operators = new(ReferenceEqualityComparer.Instance);

    /// <param name="goal">What it mentions is kept to the end. Other values are forgotten after their last use.</param>
    public RunStepper(Network network, Formula goal, IRunQubits qubits, WorkCounter work)
    {
        this.network = network;
        this.work = work;
        Qubits = qubits;
        slots = new(
            network,
            [.. network.Agents.Select(agent => new FlatProgram(agent, 0, agent.End))],
            network.Registers.Select(register => register.Id),
            network.QubitNames.Select(name => name.Id),
            network.InitialStates.SelectMany(initial => initial.Qubits),
            new HashSet<AgentId>());
        machine = new(network, slots, (_, name, value) => Log?.Set(name, value));

        var asked = goal.Atoms().OfType<BitAtom>().Select(atom => atom.Expression).ToList();
        var needed = asked.SelectMany(each => each.Registers()).OfType<AgentRegister>().Select(each => slots.Registers[each.Id]);
        var kept = needed.ToHashSet();
        live = [.. slots.Programs.Select((_, member) => new LiveVariables(slots, member, kept, work))];
        uses = [.. slots.Programs.Select(program => new RemainingUses(program))];
        inputsRead = [.. slots.Programs.Select(
            program => program.Lines.Select(line => InputsIn(line.Event.Expressions())).ToImmutableArray())];
        inputsOfGoal = InputsIn(asked);
        qubitsOfGoal = [.. goal.Atoms().SelectMany(RunGoal.QubitsOf)];

        Array.Fill(machine.State, Wire.Undefined);
        foreach (var (member, program) in slots.Programs.Index())
        {
            machine.State[member] = program.LineAt(0);
            foreach (var qubit in program.Agent.Held)
                machine.State[slots.Holders[qubit]] = member;
        }
    }

    public IRunQubits Qubits { get; }

    /// <summary>The length of a row that holds a configuration. The classical part comes first.</summary>
    public int Width => slots.Count + Qubits.Width;

    public int ClassicalWidth => slots.Count;

    /// <summary>Is told of each step, while a run is replayed.</summary>
    public RunLog? Log { get; set; }

    /// <summary>The error that has ended the run, if one has.</summary>
    public ReachedError? Error => machine.Fault;

    /// <summary>The agent whose line is next, who for a message is the sender. Null at the end of the run.</summary>
    public int? Actor { get; private set; }

    /// <summary>The input that needs a value before the run can go on or be judged.</summary>
    public RegisterId? Unread { get; private set; }

    public FlatInstruction? Line => Actor is { } actor && Unread is null ? machine.LineOf(actor) : null;

    public bool HasEnded => Actor is null && Unread is null;

    public bool IsAtLoop => Line is not null && slots.Programs[Actor!.Value].IsHead(machine.State[Actor.Value]);

    /// <summary>The places of the agents who have not finished.</summary>
    public List<ProgramPoint> Unfinished() =>
        [.. network.Agents.Select(agent => machine.LineOf(agent.Id.Value)).OfType<FlatInstruction>().Select(line => line.Site)];

    /// <summary>Null if it is undefined, or an input without a value yet.</summary>
    public int? Read(AgentRegister register) =>
        machine.State[slots.Registers[register.Id]] is var value && value == Wire.Undefined ? null : value;

    /// <summary>Whether the register is as it will be at the end of the run.</summary>
    public bool IsFinal(AgentRegister register) => HasEnded || (
        network[register.Id] is { Owner.Value: var owner } declared
        && !uses[owner].MaySet(register, machine.State[owner]) && (!declared.IsInput || Read(register) is not null));

    public bool Holds(AgentId agent, QubitId qubit) => machine.State[slots.Holders[qubit]] == agent.Value;

    public void Save(Span<int> row)
    {
        machine.State.CopyTo(row);
        Qubits.Save(row[slots.Count..]);
    }

    public void Load(ReadOnlySpan<int> row)
    {
        work.Spend(4L * row.Length);
        row[..slots.Count].CopyTo(machine.State);
        Qubits.Load(row[slots.Count..]);
        machine.Fault = null;
        Schedule();
    }

    /// <summary>The ways on from a stop that is no end. They are either the faults there, or all the others.</summary>
    public List<RunOption> Options(bool areFaults)
    {
        if (Line is not { Event: var e } || e.Branches() is Branching.Choice)
        {
            var range = Unread is { } input ? network[input].Range : network.RangeOf(Line!.Event.Target()!);
            return areFaults ? [] : [.. range.Values.Select(value => new RunOption(value))];
        }
        if (e is Test || machine.Begin(Actor!.Value) is not { } action)
            return areFaults ? [] : [new(0)];
        if (e is Prepare prepare)
            return areFaults
                ? []
                : [.. Qubits.Prepare(prepare, action.Qubits).Select((state, index) => new RunOption(index, state))];
        var wanted = OperatorsOf(action).Where(kraus => Fault.Happens(e, kraus.Outcome) == areFaults);
        return e is Flip
            ? [.. wanted.Select(kraus => new RunOption(kraus.Outcome))]
            : Qubits.Draw(e, action.Values, action.Qubits, wanted);
    }

    /// <summary>Takes one of the <see cref="Options"/>, and goes on to the next stop.</summary>
    public void Take(RunOption option)
    {
        if (Unread is { } input)
        {
            machine.State[slots.Registers[input]] = option.Outcome;
            Log?.Input(input, option.Outcome);
        }
        else if (Begin() is { } action)
        {
            machine.Finish(action, option.Outcome);
            Log?.Drawn(action, option, QubitOf);
            if (option.State is { } state)
                Qubits.Load(state);
            foreach (var qubit in action.Qubits.Where(qubit => IsSpent(qubit, action.Member)))
                Qubits.Forget(qubit);
        }
        Advance();
    }

    /// <summary>Does whatever can go only one way.</summary>
    public void Advance()
    {
        for (Schedule(); Error is null && Line is { } line && line.Event.Branches() == Branching.None && !IsAtLoop; Schedule())
        {
            if (Begin() is not { } action)
                continue;
            if (line.Event is not AddToTally)
                Qubits.Apply(KrausOperators.GateOf(line.Event, action.Values), action.Qubits);
            machine.Finish(action, 0);
        }
        foreach (var variables in live)
            variables.Forget(machine.State);
    }

    private QuantumAction? Begin()
    {
        work.SpendEntries(4);
        Log?.Begin(Line!, machine.MessageOf(Actor!.Value)?.Receiver);
        return machine.Begin(Actor!.Value);
    }

    // The order of steps does not change how runs end, so the first agent who can move always does.
    private void Schedule()
    {
        Actor = null;
        for (var member = 0; member < slots.Programs.Length && Actor is null; member++)
        {
            work.Spend(10);
            if (machine.LineOf(member) is { } line)
                Actor = line.Event.Peer() is null ? member : machine.MessageOf(member)?.Sender.Agent.Value;
        }
        Unread = null;
        foreach (var input in Actor is { } actor ? inputsRead[actor][machine.State[actor]] : inputsOfGoal)
            Unread ??= machine.State[slots.Registers[input]] == Wire.Undefined ? input : null;
    }

    private ImmutableArray<RegisterId> InputsIn(IEnumerable<Expression> expressions) =>
    [
        .. expressions.SelectMany(each => each.Registers()).OfType<AgentRegister>()
            .Select(register => register.Id).Where(id => network[id].IsInput).Distinct(),
    ];

    private ImmutableArray<Kraus> OperatorsOf(QuantumAction action)
    {
        var e = action.Line.Event;
        if (operators.TryGetValue(e, out var known))
            return known;
        var made = KrausOperators.Of(e, action.Values, network);
        return e.Expressions().All(each => each is Literal) ? operators[e] = made : made;
    }

    private QubitId QubitOf(QubitOperand operand) =>
        operand is NamedQubit named ? new(machine.State[slots.Names[named.Name]]) : ((NumberedQubit)operand).Qubit;

    private bool IsSpent(QubitId qubit, int holder) =>
        !uses[holder].MayTouch(qubit, machine.State[holder]) && !qubitsOfGoal.Contains(qubit);
}
