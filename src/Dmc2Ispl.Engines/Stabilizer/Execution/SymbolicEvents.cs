using Dmc2Ispl.Engines.Stabilizer.Signals;
using Dmc2Ispl.Language.Networks;
using Dmc2Ispl.Language.Semantics;
using Dmc2Ispl.Mathematics.Binary;
using Dmc2Ispl.Mathematics.Quantum;

namespace Dmc2Ispl.Engines.Stabilizer.Execution;

/// <summary>Performs events in all the runs of one case at once, and notes where one of those runs would meet an error.</summary>
internal sealed class SymbolicEvents
{
    private const int MostDrawnValues = 1 << 10;

    private static readonly KetSum Bell = new(2, [new(1, "00"), new(1, "11")]);

    private readonly Network network;
    private readonly QubitPlaces places;
    private readonly CliffordNetwork circuit;
    private readonly CaseSplit split;
    private readonly ExpressionSignals expressions;
    private readonly QubitEvents quantum;
    private readonly NoiseShapes shapes;
    private ImmutableDictionary<QubitNameId, QubitId> names = [];

    public SymbolicEvents(
        Network network, QubitPlaces places, StabilizerLiterals literals, CliffordNetwork circuit, CaseSplit split)
    {
        this.network = network;
        this.places = places;
        this.circuit = circuit;
        this.split = split;
        End = new(circuit, split, new(network.Registers.Length, circuit, split), places.Count);
        expressions = new(circuit, End.Registers.Read);
        quantum = new(circuit, split, literals);
        shapes = new(network);
    }

    public SymbolicEnd End { get; }

    /// <summary>The instruction that is being performed.</summary>
    public ProgramPoint At { get; private set; }

    public void Start(InitialState initial)
    {
        if (initial.State is not UnknownState)
            quantum.Initialise(initial.State, [.. initial.Qubits.Select(qubit => places[qubit])]);
        foreach (var qubit in initial.State is UnknownState ? initial.Qubits : [])
            quantum.Initialise(Bell, [places[qubit], places.ReferenceOf(qubit)!.Value]);
    }

    public void StartAgents()
    {
        foreach (var agent in network.Agents)
        {
            foreach (var qubit in agent.Held)
                End.Holders[places[qubit]] = agent.Id;
        }
        foreach (var input in network.Registers.Where(register => register.IsInput))
        {
            var (register, value) = (new AgentRegister(input.Id), Uniform(input.Range));
            End.Registers.Write(register, value);
            End.Seen.Add((input.Owner, value));
            End.Choices.Add((register, null, value, Signal.True));
        }
    }

    /// <summary>For any instruction but a test or a message.</summary>
    public void Perform(ProgramPoint at)
    {
        At = at;
        Perform(network[at].Event);
        End.Registers.ForgetLocals();
    }

    public Signal ConditionOf(ProgramPoint at, Test test)
    {
        At = at;
        return ValueOf(test.Condition);
    }

    public void Pass(Rendezvous message)
    {
        At = message.Sender;
        var (sent, received) = (network[message.Sender].Event, network[message.Receiver].Event);
        if (sent is Send send)
        {
            var value = ValueOf(send.Value);
            At = message.Receiver;
            Store(received.Target()!, value, informs: true);
            return;
        }
        var operand = ((SendQubit)sent).Qubit;
        if (Held([operand]) is not [var place])
            return;
        var qubit = Resolve(operand)!.Value;
        End.Holders[place] = message.Receiver.Agent;
        if (((ReceiveQubit)received).Qubit is NamedQubit named)
            names = names.SetItem(named.Name, qubit);
        else
            Require(Signal.Of(Resolve(((ReceiveQubit)received).Qubit) == qubit));
    }

    private void Perform(ImmutableArray<Event> events)
    {
        for (var i = 0; i < events.Length; i++)
        {
            // A herald and its error are one source of faults, which keeps them linear.
            if (events[i] is Flip { Site.IsMisreading: false, Probability: Literal chance } herald && i + 1 < events.Length
                && events[i + 1] is Conditional { Then: [ApplyChannel { IsHeralded: true } channel], Else: [] } test
                && test.Condition == herald.Target && Held(channel.Qubits) is { } qubits && Chances(channel) is { } values)
            {
                var shape = NoiseShapes.Heralded(shapes.Of(channel, values), shapes.Coin(herald, chance.Value));
                Store(herald.Target, Draw(herald, shape, qubits, channel)[0], herald.Informs());
                i++;
            }
            else
            {
                Perform(events[i]);
            }
        }
    }

    private void Perform(Event e)
    {
        circuit.Work.Add(128);
        if (split.Guard == Signal.False)
            return;
        switch (e)
        {
            case MacroCall call:
                Perform(call.Events);
                break;
            case Conditional conditional:
                End.Registers.Branch(
                    ValueOf(conditional.Condition), () => Perform(conditional.Then), () => Perform(conditional.Else));
                break;
            case ApplyGate gate:
                if (Held(gate.Qubits) is { } qubits)
                    quantum.Apply(gate, Constants(gate.Angles), qubits);
                break;
            case Correct correct:
                if (Held([correct.Qubit]) is [var corrected])
                    quantum.Correct(correct.Pauli, corrected, ValueOf(correct.Signal));
                break;
            case Measure measure:
                if (split.DecideGuard() && Held([measure.Qubit]) is [var measured])
                    Store(measure.Outcome, quantum.Measure(measure, [.. e.Expressions().Select(ValueOf)], measured), e.Informs());
                break;
            case MeasurePaulis measure:
                if (split.DecideGuard() && Held(measure.Qubits) is { } factors)
                    Store(measure.Outcome, quantum.Measure(measure, factors), e.Informs());
                break;
            case Prepare prepare:
                if (split.DecideGuard() && Held(prepare.Qubits) is { } prepared)
                    quantum.Prepare(prepare.State, prepared);
                break;
            case ApplyChannel { IsHeralded: false } channel:
                if (Held(channel.Qubits) is { } struck && Chances(channel) is { } values)
                    Draw(channel, shapes.Of(channel, values), struck);
                break;
            case Flip flip:
                Store(flip.Target, Toss(flip), e.Informs());
                break;
            case Choose choose:
                var choice = Uniform(network.RangeOf(choose.Target));
                Store(choose.Target, choice, informs: true);
                End.Choices.Add((choose.Target, At, choice, split.Guard));
                break;
            case Assign assign:
                Store(assign.Target, ValueOf(assign.Value), e.Informs());
                break;
            case AddToTally tally:
                var amount = ValueOf(tally.Amount);
                End.Additions.Add(circuit.ConstantOf(amount) is { } constant
                    ? (tally.Tally, split.Guard, constant)
                    : (tally.Tally, circuit.Select(split.Guard, amount, Signal.False), 1));
                break;
            default:
                throw new StabilizerDecline("an event is of a kind that it does not follow");
        }
    }

    private Signal Toss(Flip flip)
    {
        if (flip.Probability is null)
            return Uniform(network.RangeOf(flip.Target));
        return Chances(flip) is not [var chance] || chance <= 0 ? Signal.False
            : flip.Site is null && chance == 0.5 ? circuit.Coin()
            : flip.Site is null && chance >= 1 ? Signal.True
            : Draw(flip, shapes.Coin(flip, chance), [])[0];
    }

    private Signal Uniform(ValueRange range)
    {
        if (range.Count > MostDrawnValues)
            throw new StabilizerDecline($"a number is drawn from more than {MostDrawnValues} values");
        ImmutableArray<Signal> digits = int.IsPow2(range.Count)
            ? [.. Enumerable.Range(0, int.Log2(range.Count)).Select(_ => circuit.Coin())]
            : [.. quantum.Draw(NoiseShapes.Uniform(range.Count), [], label: -1)];
        return range == ValueRange.Bit ? digits[0] : circuit.Compute(digits, bits =>
        {
            var number = 0.0;
            for (var i = 0; i < bits.Length; i++)
                number += bits[i] * (1 << i);
            return Math.Min(range.Min + number, range.Max);
        });
    }

    private Signal[] Draw(Event e, NoiseShape shape, int[] qubits, ApplyChannel? heralded = null)
    {
        End.Sites.Add(new(e, At, names, shape.Model, heralded));
        return quantum.Draw(shape, qubits, End.Sites.Count - 1);
    }

    private double[]? Chances(Event e)
    {
        var values = Constants(e.Expressions());
        return Require(Signal.Of(KrausOperators.Accepts(e, values))) ? values : null;
    }

    private double[] Constants(ImmutableArray<Expression> operands)
    {
        var values = operands.IsEmpty ? [] : new double[operands.Length];
        for (var i = 0; i < values.Length; i++)
            values[i] = operands[i] is Literal literal ? literal.Value : split.Decide(ValueOf(operands[i]));
        return values;
    }

    private Signal ValueOf(Expression expression)
    {
        var (value, isDefined) = expressions.Of(expression);
        Require(isDefined);
        return value;
    }

    private void Store(Register target, Signal value, bool informs)
    {
        var (admitted, isInRange) = expressions.Admit(value, network.RangeOf(target));
        Require(isInRange);
        End.Registers.Write(target, admitted);
        if (informs)
            End.Seen.Add((At.Agent, circuit.Select(split.Guard, admitted, Signal.False)));
    }

    private QubitId? Resolve(QubitOperand operand) => operand is not NamedQubit named ? ((NumberedQubit)operand).Qubit
        : names.TryGetValue(named.Name, out var qubit) ? qubit
        : null;

    // Null unless they are different qubits that she holds.
    private int[]? Held(ImmutableArray<QubitOperand> operands)
    {
        var (qubits, isHeld) = (new int[operands.Length], true);
        for (var i = 0; i < qubits.Length; i++)
        {
            qubits[i] = Resolve(operands[i]) is { } qubit ? places[qubit] : -1;
            isHeld &= qubits[i] >= 0 && End.Holders[qubits[i]] == At.Agent && !qubits.AsSpan(0, i).Contains(qubits[i]);
        }
        return Require(Signal.Of(isHeld)) ? qubits : null;
    }

    // False if it fails in every run that comes here.
    private bool Require(Signal condition)
    {
        if (condition != Signal.True && circuit.And(split.Guard, !condition) is var fails && fails != Signal.False)
            End.Errors.Add((fails, network[At].Span));
        return condition != Signal.False;
    }
}
