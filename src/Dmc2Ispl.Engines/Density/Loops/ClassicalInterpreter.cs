using Dmc2Ispl.Core.Diagnostics;
using Dmc2Ispl.Core.Diagnostics.Messages;
using Dmc2Ispl.Core.Text;
using Dmc2Ispl.Engines.Circuits;
using Dmc2Ispl.Language.Networks;
using Dmc2Ispl.Language.Semantics;
using Dmc2Ispl.Mathematics.Quantum;

namespace Dmc2Ispl.Engines.Density.Loops;

/// <summary>
/// An event whose operands are known, and which needs more than the classical state: it acts on qubits, draws or tallies.
/// </summary>
internal sealed record QuantumAction(int Member, FlatInstruction Line, double[] Values, QubitId[] Qubits);

/// <summary>Does the classical part of the agents' events, on a row of <see cref="ClassicalLayout"/>.</summary>
/// <param name="onSet">Is told of each member who sets a register or a name, and of its name and value.</param>
internal sealed class ClassicalInterpreter(Network network, ClassicalLayout slots, Action<int, string, int> onSet)
{
    public int[] State { get; } = new int[slots.Count];

    /// <summary>After an error the state is meaningless.</summary>
    public ReachedError? Fault { get; set; }

    public FlatInstruction? LineOf(int member) => State[member] < 0 ? null : slots.Scripts[member].Lines[State[member]];

    /// <summary>The member with whom she can pass her next message now, or -1.</summary>
    public int PartnerOf(int member)
    {
        var (mine, agent) = (LineOf(member)!.Event, AgentOf(member).Id);
        return slots.Members.TryGetValue(mine.Peer()!.Value, out var partner) && LineOf(partner)?.Event is { } theirs
            && theirs.Peer() == agent
            && (theirs.Answers(agent, mine) || mine.Answers(AgentOf(partner).Id, theirs))
            ? partner
            : -1;
    }

    /// <summary>Does her next event, which for a message is the sender's. An act is left for <see cref="Finish"/>.</summary>
    public QuantumAction? Begin(int member)
    {
        var line = LineOf(member)!;
        var e = line.Event;
        var qubits = e is MacroCall or Conditional or Test or Assign ? [] : Touch(member, line);
        var values = Values(member, line);
        if (Fault is not null)
            return null;
        switch (e)
        {
            case MacroCall:
                State.AsSpan(slots.LocalsOf(member)).Fill(Wire.Undefined);
                break;
            case Assign assign:
                Set(member, line, assign.Target, values[0]);
                break;
            case Send or SendQubit:
                Pass(member, values, qubits);
                break;
            case Test or Conditional:
            case Correct when values[0] == 0:
                break;
            default:
                return new(member, line, values, qubits);
        }
        State[member] = e is Test or Conditional && values[0] != 1 ? line.Else : line.Next;
        return null;
    }

    public void Finish(QuantumAction act, int outcome)
    {
        if (act.Line.Event.Target() is { } target)
            Set(act.Member, act.Line, target, outcome);
        State[act.Member] = act.Line.Next;
    }

    private Agent AgentOf(int member) => slots.Scripts[member].Agent;

    private TextSpan SpanOf(int member) => slots.Scripts[member].InstructionOf(LineOf(member)!).Span;

    private void Fail(int member, Diagnostic error) => Fault ??= new(error, AgentOf(member).Id);

    private QubitId[] Touch(int member, FlatInstruction line)
    {
        QubitId[] qubits = [.. line.Event.Qubits().Select(operand => Resolve(member, operand))];
        for (var i = 0; i < qubits.Length && Fault is null; i++)
        {
            if (State[slots.Holders[qubits[i]]] != AgentOf(member).Id.Value)
                Fail(member, Errors.ReachedQubitNotHeld(SpanOf(member), AgentOf(member).Name, qubits[i].Value));
        }
        if (qubits.Length > 1 && qubits.GroupBy(qubit => qubit.Value).FirstOrDefault(same => same.Count() > 1) is { } twice)
            Fail(member, Errors.ReachedSameQubitTwice(SpanOf(member), twice.Key));
        return qubits;
    }

    private QubitId Resolve(int member, QubitOperand operand)
    {
        if (operand is not NamedQubit { Name: var name })
            return ((NumberedQubit)operand).Qubit;
        if (State[slots.Names[name]] == Wire.Undefined)
            Fail(member, Errors.ReachedUnsetQubitName(SpanOf(member), AgentOf(member).Name, network[name].Name));
        return new(State[slots.Names[name]]);
    }

    private double[] Values(int member, FlatInstruction line)
    {
        var expressions = line.Event.Expressions();
        double[] values = expressions.IsEmpty ? [] : new double[expressions.Length];
        for (var i = 0; i < values.Length; i++)
        {
            values[i] = expressions[i] is Literal literal
                ? literal.Value
                : expressions[i].Value(register => Read(member, line, register));
            if (double.IsNaN(values[i]))
                Fail(member, Errors.ReachedNoValue(SpanOf(member), AgentOf(member).Name));
        }
        if (!KrausOperators.Accepts(line.Event, values))
            Fail(member, Errors.ReachedNoProbability(SpanOf(member), AgentOf(member).Name, values));
        return values;
    }

    private int Read(int member, FlatInstruction line, Register register)
    {
        var value = State[slots.Of(register, member, line)];
        if (value == Wire.Undefined)
            Fail(member, Errors.ReachedUndefinedBit(SpanOf(member), AgentOf(member).Name, network.NameOf(register), null));
        return value;
    }

    private void Set(int member, FlatInstruction line, Register target, double value)
    {
        var range = network.RangeOf(target);
        if (range.Admit(value) is not { } number)
        {
            Fail(member, Errors.ReachedOutOfRange(SpanOf(member), network.NameOf(target), value, range.Min, range.Max));
            return;
        }
        State[slots.Of(target, member, line)] = number;
        onSet(member, network.NameOf(target), number);
    }

    private void Pass(int sender, double[] values, QubitId[] qubits)
    {
        var receiver = PartnerOf(sender);
        var line = LineOf(receiver)!;
        switch (line.Event)
        {
            case Receive receive:
                Set(receiver, line, receive.Target, values[0]);
                break;
            case ReceiveQubit { Qubit: NamedQubit { Name: var name } }:
                State[slots.Names[name]] = qubits[0].Value;
                onSet(receiver, network[name].Name, qubits[0].Value);
                break;
            case ReceiveQubit { Qubit: NumberedQubit { Qubit: var expected } } when expected != qubits[0]:
                Fail(receiver, Errors.ReachedOtherQubitSent(
                    SpanOf(receiver), AgentOf(sender).Name, qubits[0].Value, AgentOf(receiver).Name, expected.Value));
                break;
        }
        if (line.Event is ReceiveQubit)
            State[slots.Holders[qubits[0]]] = AgentOf(receiver).Id.Value;
        if (Fault is null)
            State[receiver] = line.Next;
    }
}
