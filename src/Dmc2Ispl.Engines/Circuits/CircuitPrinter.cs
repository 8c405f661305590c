using System.Diagnostics;
using System.Numerics;
using Dmc2Ispl.Core.Text;
using Dmc2Ispl.Engines.Circuits.Ordering;
using Dmc2Ispl.Language.Networks;
using Dmc2Ispl.Language.Semantics;
using Dmc2Ispl.Mathematics.Quantum;

namespace Dmc2Ispl.Engines.Circuits;

/// <summary>
/// Prints a circuit for a developer, an operation to a line. A qubit is <c>q</c> and its wire's index, and a number <c>w</c> and
/// its index. No command shows this.
/// </summary>
internal sealed class CircuitPrinter(Network network, Circuit circuit)
{
    private const int CommentColumn = 60;

    public string Print() => string.Concat(circuit.Operations.Select(operation => Line(operation) + "\n"));

    private static string List<T>(IEnumerable<T> items) => string.Join(", ", items);

    private static string Number(int value) => value == Wire.Undefined ? "undefined" : Quoting.Number(value);

    private static string Text(StateLiteral state) => state switch
    {
        KetSum { Kets: [var only] } => $"|{only.Symbols}>",
        KetSum sum => Quoting.Some(sum.Kets.Select(ket => $"{Text(ket.Coefficient)} |{ket.Symbols}>"), " + "),
        AmplitudeList list => $"[{Quoting.Some(list.Amplitudes.Select(Text))}]",
        WState => "w",
        UnknownState => "?",
        _ => throw new UnreachableException($"Unhandled state {state}"),
    };

    private static string Text(Complex number) => number.Imaginary == 0
        ? Quoting.Number(number.Real)
        : $"({Quoting.Number(number.Real)}, {Quoting.Number(number.Imaginary)})";

    private static string NameOf(EventInstrument instrument) => instrument.Event switch
    {
        ApplyGate gate => $"gate {gate.Kind}",
        Correct correct => $"correct {correct.Pauli}",
        Measure { Angle: null } => "measure Z",
        Measure measure => $"measure XY{(measure.S is null ? "" : ",s")}{(measure.T is null ? "" : ",t")}",
        MeasurePaulis measure => $"measure {string.Concat(measure.Paulis)}",
        ApplyChannel channel => $"channel {channel.Kind}",
        Flip { Probability: null } => $"uniform {instrument.Range}",
        Flip => "coin",
        var other => throw Footprint.Unhandled(other),
    };

    private static string Symbol(BinaryOperator op) => op switch
    {
        BinaryOperator.Minus => "-",
        BinaryOperator.Times => "*",
        BinaryOperator.Divide => "/",
        BinaryOperator.Power => "^",
        BinaryOperator.Equal => "=",
        BinaryOperator.Unequal => "!=",
        BinaryOperator.Less => "<",
        BinaryOperator.AtMost => "<=",
        BinaryOperator.Greater => ">",
        BinaryOperator.AtLeast => ">=",
        _ => op.ToString().ToLowerInvariant(),
    };

    private string Line(Operation operation)
    {
        var guard = operation is Selection ? [] : operation.Operands.Guard;
        var text = Text(operation) + (guard.IsEmpty ? "" : $" if {string.Join(" and ", guard.Select(Text))}");
        return operation.At is { } at ? $"{text,-CommentColumn} -- {RunTranscript.Describe(network, at, null)}" : text;
    }

    private string Text(Operation operation)
    {
        var arguments = List(operation.Operands.Arguments.Select(Text));
        return operation switch
        {
            WireAssignment assignment => $"{Text(assignment.Target)} := {arguments}"
                + (assignment.Range is { } range ? $" in {range}" : "")
                + (assignment.Fallback == Wire.Undefined ? "" : $" else {Number(assignment.Fallback)}"),
            Selection pick => $"{Text(pick.Target)} := {Text(pick.Test)} ? {Text(pick.Then)} : {Text(pick.Else)}",
            Accumulation sum => $"{Text(sum.Target)} {(sum.IsParity ? "xor" : "+")}= {arguments}"
                + (sum.Ceiling < int.MaxValue ? $" up to {Quoting.Number(sum.Ceiling)}" : ""),
            EventInstrument instrument => Text(instrument, NameOf(instrument) + (arguments == "" ? "" : $"({arguments})")),
            WireReset reset => Text(reset, "reset"),
            MatrixGate gate => Text(gate, $"unitary of {Quoting.Count(gate.Product.Length, "factor")}"),
            ZeroTest test => Text(test, "test |0>"),
            CoinToss coin => Text(coin, $"coin({Quoting.Number(coin.Probability)})"),
            LoadState load => $"load {Text(load.State)} {List(load.Qubits.Select(Text))}",
            TallyAddition { Tally: var tally } => $"{(tally is { } id ? network.Tallies[id.Value] : "total")} += {arguments}",
            GuardCheck check => $"error {check.Error.Code}",
            ValueCheck => $"check {arguments} has a value",
            RangeCheck check => $"check {arguments} in {check.Range}",
            ProbabilityCheck => $"check {arguments} is a probability",
            Observation => $"observe {arguments}",
            StepMarker => $"step {arguments}".TrimEnd(),
            DropWire drop => $"drop {Text(drop.Wire)}",
            LoopBlock block => Text(block),
            _ => throw new UnreachableException($"Unhandled operation {operation}"),
        };
    }

    private string Text(Instrument instrument, string name) =>
        $"{name} {List(instrument.Qubits.Select(Text))}".TrimEnd() + (instrument.Target is { } wire ? $" -> {Text(wire)}" : "");

    private string Text(LoopBlock block)
    {
        var members = block.Members.Select(member => $"{network[member.Agent].Name} {member.First}..{member.Exit - 1}");
        var read = List(block.Numbers.Except(block.Written).Select(Text));
        var changed = List(block.Qubits().Concat(block.Written).Select(Text));
        return $"loop of {List(members)}; changes {changed}{(read == "" ? "" : $"; reads {read}")}";
    }

    private string Text(Wire wire) => $"{(circuit.IsQubit[wire.Index] ? 'q' : 'w')}{wire.Index}";

    private string Text(WireTest test) => $"{Text(test.Wire)} {(test.IsNegated ? "!=" : "=")} {Number(test.Value)}";

    private string Text(Expression expression) => expression switch
    {
        Literal literal => double.IsNaN(literal.Value) ? "undefined" : Quoting.Number(literal.Value),
        WireRegister register => Text(register.Wire),
        BitSum sum => Mps(sum.Terms, "xor", "0"),
        BitProduct product => Mps(product.Factors, "and", "1"),
        Total total => Mps(total.Terms, "+", "0"),
        Binary binary => Mps([binary.Left, binary.Right], Symbol(binary.Operator), ""),
        FunctionCall call => $"{call.Function.ToString().ToLowerInvariant()}({Text(call.Argument)})",
        _ => throw new UnreachableException($"Unhandled expression {expression}"),
    };

    private string Mps(ImmutableArray<Expression> operands, string symbol, string ifEmpty) => operands.IsEmpty
        ? ifEmpty
        : string.Join($" {symbol} ", operands.Select(each => each.Operands().Length > 1 ? $"({Text(each)})" : Text(each)));
}
