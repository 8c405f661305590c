using System.Diagnostics;
using System.Numerics;
using Dmc2Ispl.Core.Diagnostics.Messages;
using Dmc2Ispl.Core.Text;
using Dmc2Ispl.Frontend.Qasm.Classical;
using Dmc2Ispl.Frontend.Syntax;
using static Dmc2Ispl.Frontend.Qasm.QasmParser;

namespace Dmc2Ispl.Frontend.Qasm;

/// <summary>Works out expressions. One that measures or calls a subroutine leaves events in the buffer.</summary>
internal sealed class QasmExpressions(QasmInterpreter run)
{
    public QasmValue Evaluate(ExpressionContext expression, QasmScope scope)
    {
        run.Buffer.CountWork();
        var span = expression.Span();
        switch (expression)
        {
            case ParenthesisedContext group:
                return Evaluate(group.inner, scope);
            case LiteralContext literal:
                run.Buffer.CountWork(span.Length / 8 * (1 + (span.Length / 64L)));
                return QasmBuiltIns.Literal(literal.token);
            case DurationOfContext:
                return new QasmDuration();
            case UseContext use:
                return run.Casts.Load(run.Operands.Resolve(use.target, scope));
            case CastContext cast:
                return run.Casts.Convert(
                    Evaluate(cast.inner, scope), run.Declarations.TypeOf(cast.type(), scope), span, isCast: true);
            case OutcomeContext outcome:
                return Measure(outcome.source, scope);
            case ApplicationContext call:
                return Apply(call, scope);
            case UnaryContext unary:
                return run.Arithmetic.Unary(unary.op.Type, Evaluate(unary.inner, scope), span);
            case BinaryContext { op.Type: AND or OR } connective:
                return Connect(connective, scope);
            case BinaryContext binary:
                return run.Arithmetic.Binary(binary.op.Type, Evaluate(binary.left, scope), Evaluate(binary.right, scope), span);
            case MembershipContext test:
                return QasmWord.Of(IsAmong(Evaluate(test.left, scope), Evaluate(test.set().expressions(), scope), span));
            default:
                throw new UnreachableException($"Unhandled expression {expression.GetType()}");
        }
    }

    public ImmutableArray<QasmValue> Evaluate(ExpressionsContext? list, QasmScope scope) =>
        list is null ? [] : [.. list._items.Select(item => Evaluate(item, scope))];

    public SymbolicBit Truth(ExpressionContext test, QasmScope scope) => run.Casts.TruthOf(Evaluate(test, scope), test.Span());

    /// <summary>An integer that no measurement may decide.</summary>
    public BigInteger Whole(ExpressionContext expression, QasmScope scope) =>
        Casts.WholeOf(Evaluate(expression, scope), expression.Span());

    public SymbolicBit IsAmong(QasmValue value, IEnumerable<QasmValue> members, TextSpan span) => members
        .Select(member => run.Casts.TruthOf(run.Arithmetic.Binary(EQUAL, value, member, span), span))
        .Aggregate(SymbolicBit.Zero, run.Logic.Or);

    public QasmValue Measure(ReferenceContext source, QasmScope scope) =>
        run.Forks.Each(run.Operands.Resolve(source, scope), value =>
    {
        var qubits = QasmOperands.AsQubits(value, source.Span());
        return QasmWord.OfBits(qubits.Members.Select(run.Buffer.Measure), qubits.IsRegister);
    });

    private QasmValue Apply(ApplicationContext call, QasmScope scope)
    {
        var (name, callable) = (call.name.Text, scope.FindCallable(call.name));
        if (callable is Subroutine subroutine)
        {
            return run.Control.Call(
                subroutine, Evaluate(call.arguments, scope), call.arguments, call.Span(), isInExpression: true);
        }
        if (QasmBuiltIns.Names.Contains(name))
            return run.Functions.Apply(name, Evaluate(call.arguments, scope), call.Span());
        throw callable is null
            ? QasmScope.Unknown(call.name, "function", QasmBuiltIns.Names.Concat(scope.CallableNames))
            : new QasmFault(Errors.QasmType(call.name.Span(), "a function", "a gate"));
    }

    /// <summary>The right side is worked out only where the left one leaves the answer open.</summary>
    private QasmValue Connect(BinaryContext connective, QasmScope scope)
    {
        var (left, isAnd) = (Truth(connective.left, scope), connective.op.Type == AND);
        return run.Forks.Collapse(run.Forks.Fork(
            isAnd ? left : run.Logic.Not(left), () => QasmWord.Of(Truth(connective.right, scope)),
            () => QasmWord.Of(SymbolicBit.Of(!isAnd))));
    }
}
