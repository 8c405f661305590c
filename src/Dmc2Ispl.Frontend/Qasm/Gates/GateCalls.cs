using Dmc2Ispl.Core.Diagnostics;
using Dmc2Ispl.Core.Diagnostics.Messages;
using Dmc2Ispl.Core.Text;
using Dmc2Ispl.Frontend.Qasm.Classical;
using Dmc2Ispl.Frontend.Syntax;
using Dmc2Ispl.Language.Networks;
using Dmc2Ispl.Mathematics.Quantum;
using static Dmc2Ispl.Frontend.Qasm.QasmParser;

namespace Dmc2Ispl.Frontend.Qasm.Gates;

/// <summary>Applies a gate: for each case of its arguments, to each position of its registers, under its modifiers.</summary>
internal sealed class GateCalls(QasmInterpreter run, DiagnosticLog log)
{
    /// <summary>The innermost <c>ctrl</c> or <c>negctrl</c> that is at work.</summary>
    private TextSpan? control;

    /// <summary>By how much the powers inside the present modifier have multiplied the rounding of their gates.</summary>
    private double magnification = 1;

    public static GateDefinition Find(CallContext call, QasmScope scope, int version)
    {
        var (name, callable) = (call.name, scope.FindCallable(call.name));
        if (callable is not null)
            return callable as GateDefinition ?? throw new QasmFault(Errors.QasmType(name.Span(), "a gate", "a subroutine"));
        if (QasmScanner.TypeOf(name.Text) == UNSUPPORTED_WORD)
            throw new QasmFault(QasmSyntaxWording.Unsupported(name));
        string[] libraries = version == 2 ? ["qelib1.inc", "stdgates.inc"] : ["stdgates.inc", "qelib1.inc"];
        var hint = QasmScanner.IsWordOfVersion3(QasmScanner.TypeOf(name.Text)) || name.Text == "gphase"
            ? name.Text == "delay"
                ? "Declare it first, as Qiskit does: `opaque delay(t) q;`."
                : QasmSyntaxWording.NeedsVersion3(name)
            : Array.Find(libraries, library => StandardGates.Library(library)!.ContainsKey(name.Text)) is { } library
                ? $"Put `include \"{library}\";` before it."
                : null;
        throw hint is null
            ? QasmScope.Unknown(name, "gate", scope.CallableNames)
            : new(Errors.QasmUnknown(name.Span(), "gate", name.Text, hint));
    }

    public static void RequireCounts(CallContext call, GateDefinition gate, long controls)
    {
        var (angles, qubits) = (call.arguments?._items.Count ?? 0, call.qubits?._items.Count ?? 0);
        if (angles != gate.Angles)
            throw new QasmFault(Errors.QasmCount(call.Span(), call.name.Text, gate.Angles, "angle", angles));

        // A global phase may name the qubits that it is meant for.
        var mayNameMore = gate is StandardGate { Qubits: 0 };
        if (qubits < gate.Qubits + controls || (qubits > gate.Qubits + controls && !mayNameMore))
            throw new QasmFault(Errors.QasmCount(call.Span(), call.name.Text, gate.Qubits + controls, "qubit", qubits));
    }

    public void Apply(CallContext call, QasmScope scope)
    {
        var gate = Find(call, scope, run.Version);
        ImmutableArray<QasmValue> amounts = [.. call._modifiers.Select(modifier => AmountOf(modifier, scope))];
        RequireCounts(
            call, gate, amounts.Where((_, i) => IsControl(call._modifiers[i])).Sum(count => (long)((QasmWord)count).Number));
        var operands = call.qubits?._items ?? [];
        var all = amounts.AddRange(run.Expressions.Evaluate(call.arguments, scope))
            .AddRange(operands.Select(item => run.Operands.Resolve(item, scope)));

        run.Forks.Cases(all, known =>
        {
            var next = 0;
            var use = new GateApplication(
                call,
                gate,
                [.. call._modifiers.Select(
                    modifier => Exponent.Of(known[next], run.Casts.RealOf(known[next++], modifier.Span())))],
                [.. call.arguments?._items.Select(angle => run.Casts.RealOf(known[next++], angle.Span())) ?? []]);
            Broadcast(use, [.. operands.Select(item => QasmOperands.AsQubits(known[next++], item.Span()))]);
            return QasmValue.Nothing;
        });
    }

    private static bool IsControl(ModifierContext modifier) => modifier.word.Type is CTRL or NEGCTRL;

    /// <summary>The number of controls, or the exponent.</summary>
    private QasmValue AmountOf(ModifierContext modifier, QasmScope scope)
    {
        var (word, argument) = (modifier.word, modifier.argument);
        if (word.Type == (argument is null ? POW : INV))
        {
            throw new QasmFault(Errors.QasmCount(
                modifier.Span(), word.Text, argument is null ? 1 : 0, "argument", argument is null ? 0 : 1));
        }
        if (argument is null)
            return QasmWord.Of(word.Type == INV ? -1 : 1);
        if (word.Type == POW)
            return run.Expressions.Evaluate(argument, scope);
        var count = run.Expressions.Whole(argument, scope);
        return count > 0 && count <= int.MaxValue
            ? QasmWord.Of(count)
            : throw new QasmFault(Errors.QasmType(argument.Span(), "a number of controls", Quoting.Code($"{count}")));
    }

    private void Broadcast(GateApplication use, QasmQubits[] operands)
    {
        var size = Array.Find(operands, operand => operand.IsRegister)?.Members.Length ?? 1;
        if (Array.FindIndex(operands, operand => operand.IsRegister && operand.Members.Length != size) is >= 0 and var odd)
        {
            throw new QasmFault(Errors.QasmSizes(
                use.Call.qubits._items[odd].Span(), size, operands[odd].Members.Length, "qubit"));
        }
        for (var i = 0; i < size; i++)
        {
            var qubits = operands.Select(operand => operand.Members[operand.IsRegister ? i : 0]);
            Modify(use, 0, run.Operands.DistinctQubits(qubits, use.Call.Span()));
        }
    }

    /// <summary>Applies the gate under its modifiers from this one on. Each control takes its qubits from the front.</summary>
    private void Modify(GateApplication use, int at, ImmutableArray<int> qubits)
    {
        run.Buffer.CountWork();
        if (at == use.Amounts.Length)
        {
            Expand(use, qubits);
            return;
        }
        var modifier = use.Call._modifiers[at];
        var controls = qubits.Take(IsControl(modifier) ? (int)use.Amounts[at].Value : 0).Select(EventBuffer.Qubit).ToArray();
        var (outer, beside) = (control, magnification);
        magnification = 1;
        List<Event> events;
        try
        {
            control = controls.Length > 0 ? modifier.word.Span() : control;
            events = run.Buffer.Record(() => Modify(use, at + 1, qubits[controls.Length..]));
        }
        finally
        {
            control = outer;
        }
        run.Buffer.Discard(events);
        var gates = events.ConvertAll(e => e as ApplyGate
            ?? throw new QasmFault(Errors.QasmType(use.Call.name.Span(), "a gate", "one that calls a measurement")));

        ApplyGate[] flips = modifier.word.Type == NEGCTRL
            ? [.. controls.Select(qubit => StandardGates.Of(GateKind.X, [qubit]))]
            : [];
        var modified = controls.Length == 0
            ? GatePowers.Of(gates, use.Amounts[at], ref magnification, modifier.Span())
            : flips.Concat(gates.Select(gate => Controlled(gate, controls))).Concat(Enumerable.Reverse(flips));
        magnification = Math.Max(magnification, beside);
        foreach (var gate in modified)
            run.Buffer.Add(gate);
    }

    private static ApplyGate Controlled(ApplyGate gate, QubitOperand[] controls)
    {
        var innermost = gate.ControlledBy(controls[^1]);
        return innermost with { Qubits = [.. controls.AsSpan(..^1), .. innermost.Qubits] };
    }

    private void Expand(GateApplication use, ImmutableArray<int> qubits)
    {
        if (use.Gate is UserGate { Syntax: var syntax } user)
        {
            var scope = user.Scope.Inner();
            for (var i = 0; i < user.Angles; i++)
                scope.Declare(syntax.angles._items[i], new QasmReal(use.Angles[i]));
            for (var i = 0; i < user.Qubits; i++)
                scope.Declare(syntax.qubits._items[i], new QasmQubits([qubits[i]], IsRegister: false));
            run.Buffer.Call(() => run.Control.Run(syntax.body, scope));
            return;
        }
        var standard = use.Gate as StandardGate ?? throw UnknownGate.Applied(use.Call);
        if (standard.IsWait)
            run.NoteNoEffect(use.Call.name.Span());
        foreach (var gate in standard.Expand(use.Angles, [.. qubits.Select(EventBuffer.Qubit)]))
        {
            if (gate is { Kind: GateKind.GlobalPhase or GateKind.Phase, Angles: [Literal { Value: 0 }] })
                continue;
            if (gate.Kind == GateKind.GlobalPhase && standard.IsDisputed && control is { } span)
                log.Add(Notes.QasmControlledPhase(span, use.Call.name.Text));
            run.Buffer.Add(gate);
        }
    }

    private sealed record GateApplication(CallContext Call, GateDefinition Gate, Exponent[] Amounts, double[] Angles);
}
