using Dmc2Ispl.Core.Diagnostics.Messages;
using Dmc2Ispl.Core.Resources;
using Dmc2Ispl.Engines.Circuits;
using Dmc2Ispl.Engines.Density;
using Dmc2Ispl.Engines.Density.Loops;
using Dmc2Ispl.Engines.Faults.Qubits;
using Dmc2Ispl.Engines.Time;
using Dmc2Ispl.Language.Networks;
using Dmc2Ispl.Language.Properties;
using Dmc2Ispl.Language.Semantics;
using Dmc2Ispl.Mathematics.Quantum;

namespace Dmc2Ispl.Engines.Faults;

/// <summary>
/// Takes single runs of a network through the order of steps that end queries follow, a macro's events one by one. It stops
/// wherever a run can branch or come round again. An input gets its value when it is first read, so runs are not multiplied by
/// inputs before that.
/// </summary>
internal sealed class RunStepper
{
    // The counters that a configuration has beside the agents' states.
    private const int InputsSet = 0, Time = 1, TicksLeft = 2, NextInTick = 3;

    private readonly Network network;
    private readonly WorkCounter work;
    private readonly TimedStepper order;
    private readonly int[] state, counters = new int[4];
    private readonly ImmutableArray<RemainingUses> uses;
    private readonly Dictionary<FlatInstruction, ImmutableArray<RegisterId>> inputsRead = new(ReferenceEqualityComparer.Instance);
    private readonly ImmutableArray<RegisterId> inputsOfGoal, inputsOfTimers;
    private readonly ImmutableArray<QuantumAction> tick;
    private readonly HashSet<QubitId> keptQubits;
    private readonly Dictionary<Event, ImmutableArray<Kraus>> operators = new(ReferenceEqualityComparer.Instance);

    // The goal compares the time only with constants, so it cannot tell this one from any that is later.
    private readonly int latestTime;
    private Pause pause;
    private RegisterId? unread;

    /// <param name="goal">What it mentions is kept to the end. Other values are forgotten after their last use.</param>
    public RunStepper(Network network, Formula goal, IRunQubits qubits, WorkCounter work)
    {
        this.network = network;
        this.work = work;
        Qubits = qubits;
        var asked = goal.Atoms().OfType<BitAtom>().Select(atom => atom.Expression).ToList();
        var needed = asked.SelectMany(each => each.Registers()).OfType<AgentRegister>().Select(register => register.Id);
        order = new(network, needed, work, (_, name, value) => Log?.Set(name, value))
        {
            BeforeLine = (line, receiver) => Log?.Begin(line, receiver?.Site),
            PausesBefore = line => FirstUnread(line) is not null,
        };
        order.Start();
        state = order.Machine.State;
        uses = [.. order.Slots.Programs.Select(program => new RemainingUses(program))];
        var lines = order.Slots.Programs.SelectMany(program => program.Lines).ToList();
        foreach (var line in lines)
        {
            if (InputsIn(line.Event.Expressions()) is [_, ..] inputs)
                inputsRead[line] = inputs;
        }
        inputsOfGoal = InputsIn(asked);

        // These are read to find out who can move, so they get their values at the start.
        inputsOfTimers = InputsIn(lines.Where(line => line.Event is Wait or Select || network[line.Site].ArmOf is not null)
            .SelectMany(line => line.Event.Expressions()));
        tick = [.. network.Tick.Events.Select(InTick)];
        keptQubits = [.. goal.Atoms().SelectMany(RunGoal.QubitsOf), .. tick.SelectMany(action => action.Qubits)];
        latestTime = (int)Math.Clamp(asked.SelectMany(TimeBounds).DefaultIfEmpty(-1).Max() + 1, 0, int.MaxValue);
    }

    public IRunQubits Qubits { get; }

    /// <summary>The length of a row that holds a configuration. The classical part comes first.</summary>
    public int Width => ClassicalWidth + Qubits.Width;

    public int ClassicalWidth => state.Length + order.Waited.Length + counters.Length;

    /// <summary>Is told of each step, while a run is replayed.</summary>
    public RunLog? Log { get; set; }

    /// <summary>The error that has ended the run, if one has.</summary>
    public ReachedError? Error => order.Machine.Fault;

    /// <summary>The event at which the run has stopped to branch, if that is why.</summary>
    public QuantumAction? Action { get; private set; }

    public bool HasEnded => pause == Pause.End && unread is null;

    public bool IsAtLoop => pause == Pause.Round && unread is null;

    /// <summary>The places of the agents who have not finished.</summary>
    public List<ProgramPoint> Unfinished() => [.. CurrentLines().Select(line => line.Site)];

    /// <summary>Null if it is undefined, or an input without a value yet.</summary>
    public int? Read(Register register) => register is not AgentRegister { Id: var id } ? counters[Time]
        : state[order.Slots.Registers[id]] is not Wire.Undefined and var value ? value
        : null;

    /// <summary>Whether the register is as it will be at the end of the run.</summary>
    public bool IsFinal(Register register) => HasEnded || (register is AgentRegister own
        ? network[own.Id] is { Owner.Value: var owner, IsClock: false } declared
            && !uses[owner].MaySet(register, state[owner]) && (!declared.IsInput || Read(register) is not null)
        : counters[Time] == latestTime);

    public bool Holds(AgentId agent, QubitId qubit) => state[order.Slots.Holders[qubit]] == agent.Value;

    public void Save(Span<int> row)
    {
        state.CopyTo(row);
        order.Waited.CopyTo(row[state.Length..]);
        counters.CopyTo(row[(state.Length + order.Waited.Length)..]);
        Qubits.Save(row[ClassicalWidth..]);
    }

    /// <summary>A row that was saved at a stop stays there.</summary>
    public void Load(ReadOnlySpan<int> row)
    {
        work.Spend(4L * row.Length);
        row[..state.Length].CopyTo(state);
        row.Slice(state.Length, order.Waited.Length).CopyTo(order.Waited);
        row[(state.Length + order.Waited.Length)..ClassicalWidth].CopyTo(counters);
        Qubits.Load(row[ClassicalWidth..]);
        order.Machine.Fault = null;
        Advance();
    }

    /// <summary>The ways on from a stop that is no end. They are either the faults there, or all the others.</summary>
    public List<RunOption> Options(bool areFaults)
    {
        if (Action is { Line.Event: not (Choose or Prepare) and var e })
        {
            var wanted = OperatorsOf(Action).Where(kraus => Fault.Happens(e, kraus.Outcome) == areFaults);
            return e is Flip
                ? [.. wanted.Select(kraus => new RunOption(kraus.Outcome))]
                : Qubits.Draw(e, Action.Values, Action.Qubits, wanted);
        }
        if (Action?.Line.Event is Prepare prepare)
            return [.. Qubits.Prepare(prepare, Action.Qubits).Select((after, index) => new RunOption(index, after))];
        var range = unread is { } input ? network[input].Range
            : Action?.Line.Event is Choose choose ? network.RangeOf(choose.Target)
            : new(0, 0);
        return [.. range.Values.Select(value => new RunOption(value))];
    }

    /// <summary>Takes one of the <see cref="Options"/>, and goes on to the next stop.</summary>
    public void Take(RunOption option)
    {
        if (unread is { } input)
        {
            state[order.Slots.Registers[input]] = option.Outcome;
            counters[InputsSet] = Math.Min(counters[InputsSet] + 1, inputsOfTimers.Length);
            Log?.Input(input, option.Outcome);
        }
        else if (Action is { } action)
        {
            Finish(action, option.Outcome);
            Log?.Drawn(action, option, QubitOf);
            if (option.State is { } after)
                Qubits.Load(after);
            foreach (var qubit in action.Qubits.Where(qubit => IsSpent(qubit, action.Member)))
                Qubits.Forget(qubit);
        }
        else
        {
            order.BeginRound();
        }
        Continue();
    }

    /// <summary>Does whatever can go only one way.</summary>
    public void Continue()
    {
        Advance();
        order.ForgetDeadValues();
    }

    private static IEnumerable<double> TimeBounds(Expression expression) => expression.Operands() is var operands
        && operands.Any(operand => operand is ElapsedTime)
        ? operands.OfType<Literal>().Select(bound => Math.Floor(bound.Value))
        : operands.SelectMany(TimeBounds);

    // No agent takes it, so it has no member and no place.
    private static QuantumAction InTick(Event e) => new(
        Member: -1,
        new(e, new(default, -1), Index: 0, Next: 0, Else: 0, []),
        [.. e.Expressions().Cast<Literal>().Select(literal => literal.Value)],
        [.. e.Qubits().Cast<NumberedQubit>().Select(operand => operand.Qubit)]);

    private void Advance()
    {
        Action = null;
        pause = Pause.Before;
        unread = counters[InputsSet] < inputsOfTimers.Length ? inputsOfTimers[counters[InputsSet]] : null;
        while (unread is null)
        {
            var action = counters[TicksLeft] > 0 ? tick[counters[NextInTick]] : null;
            pause = action is null ? order.Advance(out action) : Pause.Action;
            if (pause == Pause.Tick)
            {
                var ticks = order.LetTimePass();
                counters[Time] = (int)Math.Min((long)counters[Time] + ticks, latestTime);
                if (counters[Time] == int.MaxValue)
                    throw new LimitException(Errors.TimeTooLateForFaults(int.MaxValue - 1));
                counters[TicksLeft] = tick.IsEmpty ? 0 : ticks;
            }
            else if (action?.Line.Event.Branches() == Branching.None)
            {
                if (action.Line.Event is not AddToTally)
                    Qubits.Apply(KrausOperators.GateOf(action.Line.Event, action.Values), action.Qubits);
                Finish(action, 0);
            }
            else
            {
                Action = action;
                unread = pause == Pause.End ? FirstUnread(inputsOfGoal)
                    : pause is Pause.Before or Pause.Round
                        ? CurrentLines().Select(FirstUnread).FirstOrDefault(id => id is not null)
                    : null;
                return;
            }
        }
    }

    private void Finish(QuantumAction action, int outcome)
    {
        work.SpendEntries(2);
        if (action.Member >= 0)
        {
            order.Machine.Finish(action, outcome);
        }
        else if (++counters[NextInTick] == tick.Length)
        {
            counters[NextInTick] = 0;
            counters[TicksLeft]--;
        }
    }

    private IEnumerable<FlatInstruction> CurrentLines() =>
        network.Agents.Select(agent => order.Machine.LineOf(agent.Id.Value)).OfType<FlatInstruction>();

    private RegisterId? FirstUnread(FlatInstruction line) =>
        inputsRead.TryGetValue(line, out var read) ? FirstUnread(read) : null;

    private RegisterId? FirstUnread(ImmutableArray<RegisterId> inputs) =>
        inputs.Where(input => state[order.Slots.Registers[input]] == Wire.Undefined).Cast<RegisterId?>().FirstOrDefault();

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
        operand is NamedQubit named ? new(state[order.Slots.Names[named.Name]]) : ((NumberedQubit)operand).Qubit;

    private bool IsSpent(QubitId qubit, int holder) =>
        !keptQubits.Contains(qubit) && !uses[holder].MayTouch(qubit, state[holder]);
}
