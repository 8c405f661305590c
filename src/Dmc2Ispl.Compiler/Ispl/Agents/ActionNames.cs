using System.Diagnostics;
using Dmc2Ispl.Emitting;
using Dmc2Ispl.Ispl.Tree;
using Dmc2Ispl.Models;
using Dmc2Ispl.Networks;
using Dmc2Ispl.Quantum;

namespace Dmc2Ispl.Ispl.Agents;

/// <summary>
/// The names of the agents' actions: section 3.2 of the paper. A name depends on her local state alone, and tells the others all
/// that they need of it. It is only a label; what the action does comes from the rules.
/// </summary>
internal sealed class ActionNames(Model model, LocalStates locals)
{
    public const string Wait = "wait";

    public string OfActor(Event e, Row<Assignment> reads)
    {
        return e switch
        {
            ApplyGate gate => string.Join('_', [Verb(gate.Kind), .. gate.Qubits.Select(Qubit)]),
            Correct correct => Value(correct.Signal) == 1 ? $"{Verb(correct.Pauli)}_{Qubit(correct.Qubit)}" : "skip",
            Measure { Angle: null } measure => $"mz_{Qubit(measure.Qubit)}",
            Measure measure => $"m_{Qubit(measure.Qubit)}{Signal('s', measure.S)}{Signal('t', measure.T)}",
            Prepare prepare => string.Join('_', ["prep", .. prepare.Qubits.Select(Qubit)]),
            Send { Value: AgentRegister bit } send => $"snd_{NameOf(send.To)}_{NameOf(bit)}_{Value(bit)}",
            Send send => $"snd_{NameOf(send.To)}_{Value(send.Value)}",
            SendQubit send => $"qsnd_{NameOf(send.To)}_{Qubit(send.Qubit)}",
            Assign assign => $"set_{NameOf(assign.Target)}_{Value(assign.Value)}",
            Choose choose => $"choose_{NameOf(choose.Target)}",
            Flip flip => $"flip_{NameOf(flip.Target)}",
            Test test => Value(test.Condition) == 1 ? "test_true" : "test_false",
            MacroCall call => string.Join('_', ["do", NameScope.Flatten(call.Name), .. reads.Items.Select(Argument)]),
            _ => throw new UnreachableException($"Unhandled event {e}"),
        };

        int Read(VariableId variable) => reads.Items[reads.Items.AsSpan().BinarySearch(new AtVariable(variable))].Value;

        string Signal(char letter, Expression? signal) => signal is null ? "" : $"_{letter}{Value(signal)}";

        string Qubit(QubitOperand operand) => operand is NamedQubit { Name: var name }
            ? $"q{model.Layout.QubitAt(name, Read(model.Layout.Of(name)))}"
            : $"q{((NumberedQubit)operand).Qubit}";

        int Value(Expression expression) => expression switch
        {
            Literal constant => (int)constant.Value,
            AgentRegister bit => Read(model.Layout.Of(bit.Id)),
            BitSum sum => sum.Terms.Sum(Value) % 2,
            BitProduct product => product.Factors.All(factor => Value(factor) == 1) ? 1 : 0,
            _ => throw new UnreachableException($"Unhandled expression {expression}"),
        };
    }

    public string OfPartner(Event e) => e switch
    {
        Receive receive => $"rcv_{NameOf(receive.From)}_{NameOf(receive.Target)}",
        ReceiveQubit { Qubit: NumberedQubit numbered } receive => $"qrcv_{NameOf(receive.From)}_q{numbered.Qubit}",
        ReceiveQubit { Qubit: NamedQubit named } receive =>
            $"qrcv_{NameOf(receive.From)}_{locals[model.Layout.Of(named.Name)].Name}",
        _ => throw new UnreachableException($"Unhandled event {e}"),
    };

    private static string Verb(GateKind kind) => kind == GateKind.CZ ? "ent" : kind.ToString().ToLowerInvariant();

    private string Argument(Assignment read) =>
        model.Layout[read.Variable] is NameVariable name ? $"q{model.Layout.QubitAt(name.Name, read.Value)}" : $"{read.Value}";

    private string NameOf(AgentId agent) => locals.AgentNames[agent.Value];

    private string NameOf(Register bit) => locals[model.Layout.Of(((AgentRegister)bit).Id)].Name;

    private readonly struct AtVariable(VariableId variable) : IComparable<Assignment>
    {
        public int CompareTo(Assignment other) => variable.Value - other.Variable.Value;
    }
}
