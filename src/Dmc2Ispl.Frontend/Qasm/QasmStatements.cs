using System.Diagnostics;
using Antlr4.Runtime;
using Dmc2Ispl.Core.Diagnostics.Messages;
using Dmc2Ispl.Frontend.Qasm.Classical;
using Dmc2Ispl.Frontend.Qasm.Gates;
using Dmc2Ispl.Frontend.Syntax;
using static Dmc2Ispl.Frontend.Qasm.QasmParser;

namespace Dmc2Ispl.Frontend.Qasm;

/// <summary>Runs one statement. Those that steer are left to <see cref="QasmControlFlow"/>.</summary>
internal sealed class QasmStatements(QasmInterpreter run)
{
    /// <summary>Whether the statement gives a name to something, and so must run even where control may have left.</summary>
    public static bool Declares(StatementContext statement) =>
        statement is OldRegisterContext or QubitDeclarationContext or DeclarationContext or AliasContext
            or GateDefinitionContext or SubroutineContext or InputContext or OpaqueGateContext;

    public void Run(StatementContext statement, QasmScope scope)
    {
        run.Buffer.CountWork();
        switch (statement)
        {
            case HeaderContext:
                throw new QasmFault(Errors.QasmMisplaced(statement.Span(), "The version", "at the start of the file"));
            case InclusionContext or QubitDeclarationContext or OldRegisterContext { kind.Type: QREG } or GateDefinitionContext
                or SubroutineContext or InputContext or OpaqueGateContext when !scope.IsGlobal:
                throw new QasmFault(Errors.QasmMisplaced(
                    statement.Start.Span(), $"`{statement.Start.Text}`", "at the top level of a file"));
            case QubitDeclarationContext qubits:
                run.Declarations.DeclareQubits(qubits.name, qubits.size, scope);
                break;
            case OldRegisterContext { kind.Type: QREG } qubits:
                run.Declarations.DeclareQubits(qubits.name, qubits.size, scope);
                break;
            case OldRegisterContext bits:
                run.Declarations.DeclareOldBits(bits, scope);
                break;
            case DeclarationContext declaration:
                run.Declarations.Declare(declaration, scope);
                break;
            case InputContext input:
                run.Declarations.Declare(input, scope);
                break;
            case OpaqueGateContext gate:
                scope.Define(gate.name, OpaqueGates.Find(gate, run));
                break;
            case AliasContext alias:
                scope.Declare(alias.name, run.Operands.Alias(alias, scope));
                break;
            case GateDefinitionContext gate:
                scope.Define(gate.name, GateBodies.Checked(gate, scope, run.Version));
                break;
            case SubroutineContext subroutine:
                scope.Define(subroutine.name, new Subroutine(subroutine, scope.Inner()));
                break;
            case AssignmentContext assignment:
                Assign(assignment, scope);
                break;
            case CallContext call when scope.FindCallable(call.name) is Subroutine subroutine:
                Call(subroutine, call, scope);
                break;
            case CallContext { name.Text: "nop", open: null } nop when scope.FindCallable(nop.name) is null:
                Wait(nop.name, null, nop.qubits, scope);
                break;
            case CallContext call:
                run.Gates.Apply(call, scope);
                break;
            case MeasurementContext measurement:
                var outcome = run.Expressions.Measure(measurement.source, scope);
                if (measurement.target is { } target)
                    run.Casts.Store(run.Operands.Resolve(target, scope), outcome, target.Span(), measurement.source.Span());
                break;
            case ResetContext reset:
                ForEachQubit(reset.target, scope, run.Buffer.Reset);
                break;
            case BarrierContext barrier:
                RequireQubits(barrier.qubits, scope);
                break;
            case DelayContext delay:
                Wait(delay.Start, delay.duration, delay.qubits, scope);
                break;
            case BoxContext box:
                Wait(box.Start, box.duration, null, scope);
                run.Control.Run(box.body, scope.Inner());
                break;
            case RepetitionContext loop:
                run.Control.While(loop, scope);
                break;
            case BranchContext or LoopContext or SelectionContext or JumpContext or ExitContext or NestedContext:
                run.Control.Steer(statement, scope);
                break;
            case EmptyContext:
                break;
            default:
                throw new UnreachableException($"Unhandled statement {statement.GetType()}");
        }
    }

    private void Assign(AssignmentContext assignment, QasmScope scope)
    {
        var target = run.Operands.Resolve(assignment.target, scope);
        var value = run.Expressions.Evaluate(assignment.value, scope);
        if (assignment.op.Type == UPDATE)
            value = run.Arithmetic.Binary(Updater(assignment.op.Text), run.Casts.Load(target), value, assignment.Span());

        // In Quantinuum's dialect a register is an unsigned number, and takes the low bits of any other.
        if (run.IsQuantinuum && target is BitLocations { Members.Length: var width } bits && value is QasmWord word)
            value = word.Wrapped(bits.IsRegister ? new(TypeKind.Bits, width) : DataType.Bit);
        run.Casts.Store(target, value, assignment.target.Span(), assignment.value.Span());
    }

    private static int Updater(string sign) => sign switch
    {
        "+=" => PLUS,
        "-=" => MINUS,
        "*=" => TIMES,
        "/=" => DIVIDE,
        "%=" => MODULO,
        "**=" => POWER,
        "&=" => BIT_AND,
        "|=" => BIT_OR,
        "^=" => BIT_XOR,
        "<<=" => LEFT,
        _ => RIGHT,
    };

    private void Call(Subroutine subroutine, CallContext call, QasmScope scope)
    {
        if (call.open is null || call.qubits is not null || call._modifiers.Count > 0)
        {
            var hint = $"A subroutine takes no modifier, and all its arguments stand in brackets: `{call.name.Text}(...);`.";
            throw new QasmFault(Errors.QasmType(call.name.Span(), "a gate", "a subroutine", hint));
        }
        run.Control.Call(
            subroutine, run.Expressions.Evaluate(call.arguments, scope), call.arguments, call.Span(), scope.IsInExpression);
    }

    private void Wait(IToken word, WidthContext? duration, ReferencesContext? qubits, QasmScope scope)
    {
        run.NoteNoEffect(word.Span());
        if (duration is not null)
            run.Casts.Convert(run.Expressions.Evaluate(duration.value, scope), new(TypeKind.Duration, 0), duration.Span(), false);
        RequireQubits(qubits, scope);
    }

    private void RequireQubits(ReferencesContext? operands, QasmScope scope)
    {
        foreach (var operand in operands?._items ?? [])
        {
            // A barrier of Quantinuum's may name bits too.
            if (!run.IsQuantinuum || run.Operands.Resolve(operand, scope) is not BitLocations)
                ForEachQubit(operand, scope, _ => run.Buffer.CountWork());
        }
    }

    private void ForEachQubit(ReferenceContext operand, QasmScope scope, Action<int> act) =>
        run.Forks.Each(run.Operands.Resolve(operand, scope), value =>
        {
            foreach (var qubit in QasmOperands.AsQubits(value, operand.Span()).Members)
                act(qubit);
            return QasmValue.Nothing;
        });
}
