using System.Diagnostics;
using Dmc2Ispl.Engines.StateSpace.Models;
using Dmc2Ispl.Export.Common;
using Dmc2Ispl.Language.Networks;
using Dmc2Ispl.Language.Semantics;
using Dmc2Ispl.Mathematics.Quantum;

namespace Dmc2Ispl.Export.Ispl.Agents;

/// <summary>
/// The names of the agents' actions: section 3.2 of the paper. A name depends on her local state alone, and tells the others all
/// that they need of it. It is only a label; what the action does comes from the rules.
/// </summary>
internal sealed class ActionNames(Model model, LocalStates locals)
{
    public const string Wait = "wait";

    /// <param name="reads">All that the step may read of her local state.</param>
    public string OfActor(Event e, SequenceKey<FactorAssignment> reads)
    {
        return e switch
        {
            ApplyGate gate => Join(Verb(gate), gate.Qubits, gate.Angles),
            Correct correct => Value(correct.Signal) == "1" ? Join(Word(correct.Pauli.ToString()), [correct.Qubit], []) : "skip",
            Measure { Angle: { } angle } measure =>
                Join("m", [measure.Qubit], [angle]) + Signal('s', measure.S) + Signal('t', measure.T),
            Measure measure => Join("mz", [measure.Qubit], []),
            MeasurePaulis measure => Join($"mp_{Word(string.Concat(measure.Paulis))}", measure.Qubits, []),
            Prepare prepare => Join(prepare.IsReset ? "reset" : "prep", prepare.Qubits, []),
            ApplyChannel channel => Join(Word(channel.Kind.ToString()), channel.Qubits, channel.Probabilities),
            AddToTally tally => $"tally_{NameScope.Flatten(model.Network.Tallies[tally.Tally.Value])}",
            Send { Audience.IsEmpty: false } send => $"announce_{Value(send.Value)}",
            Send { Value: AgentRegister register } send => $"snd_{NameOf(send.To)}_{NameOf(register)}_{Value(register)}",
            Send send => $"snd_{NameOf(send.To)}_{Value(send.Value)}",
            SendQubit send => $"qsnd_{NameOf(send.To)}_{Qubit(send.Qubit)}",
            Assign assign => $"set_{NameOf(assign.Target)}_{Value(assign.Value)}",
            Choose choose => $"choose_{NameOf(choose.Target)}",
            Flip flip => $"flip_{NameOf(flip.Target)}",
            Test test => Value(test.Condition) == "1" ? "test_true" : "test_false",
            MacroCall call => string.Join('_', ["do", NameScope.Flatten(call.Name), .. reads.Items.Select(Argument)]),
            _ => throw new UnreachableException($"Unhandled event {e}"),
        };

        // An angle or a probability is no whole number, so the registers in it stand for it.
        string Join(string verb, ImmutableArray<QubitOperand> qubits, ImmutableArray<Expression> numbers) => string.Join(
            '_', [verb, .. qubits.Select(Qubit), .. numbers.SelectMany(number => number.Registers()).Distinct().Select(Value)]);

        string Signal(char letter, Expression? signal) => signal is null ? "" : $"_{letter}{Value(signal)}";

        string Qubit(QubitOperand operand) => operand is NamedQubit { Name: var name }
            ? Argument(Read(model.Layout.Of(name)))
            : $"q{((NumberedQubit)operand).Qubit}";

        string Value(Expression expression) => Numerals.InName((int)Math.Round(expression.Value(
            register => NumberIn(Read(model.Layout.Of(((AgentRegister)register).Id)))!.Value)));

        FactorAssignment Read(VariableId variable) => reads.Items[reads.Items.AsSpan().BinarySearch(new AtVariable(variable))];
    }

    public string OfPartner(Event e) => e switch
    {
        Receive receive => $"rcv_{NameOf(receive.From)}_{NameOf(receive.Target)}",
        ReceiveQubit { Qubit: NumberedQubit numbered } receive => $"qrcv_{NameOf(receive.From)}_q{numbered.Qubit}",
        ReceiveQubit { Qubit: NamedQubit named } receive =>
            $"qrcv_{NameOf(receive.From)}_{locals[model.Layout.Of(named.Name)].Name}",
        _ => throw new UnreachableException($"Unhandled event {e}"),
    };

    private static string Word(string name) => name.ToLowerInvariant();

    private static string Verb(ApplyGate gate)
    {
        var own = gate.Kind switch { GateKind.CCX => 3, GateKind.CZ or GateKind.CNOT or GateKind.SWAP => 2, _ => 1 };
        return (gate.Qubits.Length > own ? "ctrl_" : "") + (gate.Kind == GateKind.CZ ? "ent" : Word(gate.Kind.ToString()));
    }

    private int? NumberIn(FactorAssignment read) => ((RegisterVariable)model.Layout[read.Variable]).NumberAt(read.Value);

    // What only one branch of a macro reads may be undefined when it takes another.
    private string Argument(FactorAssignment read) => model.Layout[read.Variable] is NameVariable name
        ? model.Layout.QubitAt(name.Name, read.Value) is { } qubit ? $"q{qubit}" : "undef"
        : NumberIn(read) is { } number ? Numerals.InName(number) : "undef";

    private string NameOf(AgentId agent) => locals.AgentNames[agent.Value];

    private string NameOf(Register register) => locals[model.Layout.Of(((AgentRegister)register).Id)].Name;

    private readonly struct AtVariable(VariableId variable) : IComparable<FactorAssignment>
    {
        public int CompareTo(FactorAssignment other) => variable.Value - other.Variable.Value;
    }
}
