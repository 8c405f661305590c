using Dmc2Ispl.Core.Diagnostics;
using Dmc2Ispl.Core.Diagnostics.Messages;
using Dmc2Ispl.Core.Text;
using Dmc2Ispl.Language.Networks;
using Dmc2Ispl.Mathematics.Quantum;

namespace Dmc2Ispl.Language.Semantics;

/// <summary>What is left for an engine to do once <see cref="StepInterpreter{TState}"/> has performed an event.</summary>
internal enum EffectKind
{
    /// <summary>Nothing: the event was classical, and has had its whole effect.</summary>
    Done,

    /// <summary>Take the arm that <see cref="EventEffect.IsTrue"/> says.</summary>
    Condition,

    /// <summary>Apply <see cref="KrausOperators.GateOf"/>.</summary>
    Unitary,

    /// <summary>Branch over <see cref="KrausOperators.Of"/>, and store the outcome if the event has a target.</summary>
    Draw,

    /// <summary>Branch over the range of the target, and store the value.</summary>
    Choice,

    /// <summary>Discard the qubits, and put the event's state in their place.</summary>
    Preparation,

    /// <summary>Add the one value to the event's tally.</summary>
    Tally,
}

/// <summary>An event's operands in one configuration, and what is left to do with them.</summary>
/// <param name="Values">Those of <see cref="Footprint.Expressions"/>.</param>
internal readonly record struct EventEffect(EffectKind Kind, ImmutableArray<QubitId> Qubits, double[] Values)
{
    public bool IsTrue => Values[0] == 1;
}

/// <summary>
/// The meaning of the events of one step in one concrete configuration. It works out their operands, changes the classical state,
/// and throws a <see cref="RunErrorException"/> for each error that a run can meet with. The engine that calls it keeps the
/// places and the qubits' states, and goes through the events of a macro.
/// </summary>
/// <param name="receiver">For a message, where it is received. The actor is then the sender.</param>
internal readonly struct StepInterpreter<TState>(Network network, TState state, ProgramPoint actor, ProgramPoint? receiver)
    where TState : IClassicalState
{
    private string ActorName => network[actor.Agent].Name;

    private TextSpan Span => network[actor].Span;

    /// <param name="e">Any event but a macro, a receive, a <c>select</c> or a <c>halt</c>.</param>
    /// <param name="evaluated">By index, the values of those of its expressions that have been worked out already.</param>
    public EventEffect Perform(Event e, Func<int, double?>? evaluated = null)
    {
        var qubits = e is Conditional ? [] : Touch(e);
        var values = Evaluate(e, evaluated);
        switch (e)
        {
            case Assign assign:
                Store(actor, assign.Target, values[0]);
                break;
            case Send:
                Store(receiver!.Value, network[receiver.Value].Event.Target()!, values[0]);
                break;
            case SendQubit:
                Pass(qubits[0], receiver!.Value);
                break;
        }
        return new(KindOf(e, values), qubits, values);
    }

    /// <summary>What a send would send, for a receiver who has no event of her own.</summary>
    public EventEffect Operands(Event send) => new(EffectKind.Done, Touch(send), Evaluate(send, null));

    /// <summary>Gives the target of a draw or a choice its outcome.</summary>
    public void StoreOutcome(Event e, int outcome)
    {
        if (e.Target() is { } target)
            Store(actor, target, outcome);
    }

    /// <summary>Whether an arm with this guard is open.</summary>
    public bool IsOpen(Expression? guard) => guard is null || Evaluate(new Test(guard, Else: 0), null)[0] == 1;

    public int TicksOf(Wait wait)
    {
        var value = Evaluate(wait, null)[0];
        return Evaluator.Whole(value) is >= 0 and <= Wait.MostTicks and var ticks
            ? (int)ticks
            : throw Error(Errors.NotANumberOfTicks(Span, value, Wait.MostTicks));
    }

    /// <summary>The error of reading this register while it is undefined.</summary>
    public RunErrorException Undefined(Register register) => Error(Errors.ReachedUndefinedBit(
        Span, ActorName, network.NameOf(register), register is AgentRegister own ? LikelyMeant(own) : null));

    private static EffectKind KindOf(Event e, double[] values) => e switch
    {
        Assign or Send or SendQubit or Wait => EffectKind.Done,
        Test or Conditional => EffectKind.Condition,
        ApplyGate => EffectKind.Unitary,
        Correct => values[0] == 1 ? EffectKind.Unitary : EffectKind.Done,
        Measure or MeasurePaulis or Flip or ApplyChannel => EffectKind.Draw,
        Choose => EffectKind.Choice,
        Prepare => EffectKind.Preparation,
        AddToTally => EffectKind.Tally,
        _ => throw Footprint.Unhandled(e),
    };

    // The event's qubits, which the actor must hold. It sets their flags as the event leaves them.
    private ImmutableArray<QubitId> Touch(Event e)
    {
        ImmutableArray<QubitId> qubits = [.. e.Qubits().Select(Resolve)];
        foreach (var qubit in qubits)
        {
            if (!state.Holds(actor.Agent, qubit))
                throw Error(Errors.ReachedQubitNotHeld(Span, ActorName, qubit.Value));
            if (KrausOperators.FlagAfter(e) is { } flag)
                state.SetFlag(actor.Agent, qubit, flag);
        }
        if (qubits.Length > 1 && qubits.Distinct().Count() < qubits.Length)
            throw Error(Errors.ReachedSameQubitTwice(Span, qubits.CountBy(qubit => qubit.Value).First(n => n.Value > 1).Key));
        return qubits;
    }

    private QubitId Resolve(QubitOperand operand) => operand is NamedQubit { Name: var name }
        ? state.QubitNamed(name) ?? throw Error(Errors.ReachedUnsetQubitName(Span, ActorName, network[name].Name))
        : ((NumberedQubit)operand).Qubit;

    private double[] Evaluate(Event e, Func<int, double?>? evaluated)
    {
        var expressions = e.Expressions();
        double[] values = expressions.IsEmpty ? [] : new double[expressions.Length];
        for (var i = 0; i < values.Length; i++)
        {
            values[i] = expressions[i] is Literal literal ? literal.Value : evaluated?.Invoke(i) ?? expressions[i].Value(Read);
            if (double.IsNaN(values[i]))
                throw Error(Errors.ReachedNoValue(Span, ActorName));
        }
        return KrausOperators.Accepts(e, values) ? values : throw Error(Errors.ReachedNoProbability(Span, ActorName, values));
    }

    private int Read(Register register) => state.Read(register) ?? throw Undefined(register);

    private void Store(ProgramPoint at, Register target, double value)
    {
        var range = network.RangeOf(target);
        var number = range.Admit(value) ?? throw new RunErrorException(
            Errors.ReachedOutOfRange(network[at].Span, network.NameOf(target), value, range.Min, range.Max), at.Agent);
        state.Write(at.Agent, target, number);
    }

    private void Pass(QubitId qubit, ProgramPoint to)
    {
        var target = ((ReceiveQubit)network[to].Event).Qubit;
        if (target is NumberedQubit { Qubit: var expected } && expected != qubit)
        {
            throw new RunErrorException(
                Errors.ReachedOtherQubitSent(network[to].Span, ActorName, qubit.Value, network[to.Agent].Name, expected.Value),
                to.Agent);
        }
        if (target is NamedQubit named)
            state.Name(to.Agent, named.Name, qubit);
        state.Hand(qubit, actor.Agent, to.Agent);
    }

    // Only a register that a single event mentions is likely to be misspelt.
    private string? LikelyMeant(AgentRegister register)
    {
        var owner = network[actor.Agent];
        if (owner.Instructions.Where(each => each.Event.Registers().Contains(register)).Skip(1).Any())
            return null;
        var others = network.Registers.Where(other => other.Owner == owner.Id && other.Id != register.Id);
        return SpellingSuggestions.Nearest(network[register.Id].Name, others.Select(other => other.Name));
    }

    private RunErrorException Error(Diagnostic diagnostic) => new(diagnostic, actor.Agent);
}
