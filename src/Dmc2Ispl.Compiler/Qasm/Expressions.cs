using System.Diagnostics;
using System.Numerics;
using Dmc2Ispl.Qasm.Classical;
using Dmc2Ispl.Syntax;
using Dmc2Ispl.Text;
using static Dmc2Ispl.Qasm.QasmParser;

namespace Dmc2Ispl.Qasm;

/// <summary>Works out expressions. One that measures or calls a subroutine leaves events on the tape.</summary>
internal sealed class Expressions(Interpreter run)
{
    public Value Evaluate(ExpressionContext expression, Scope scope)
    {
        run.Tape.CountWork();
        var span = expression.Span();
        switch (expression)
        {
            case ParenthesisedContext group:
                return Evaluate(group.inner, scope);
            case LiteralContext literal:
                run.Tape.CountWork(span.Length / 8 * (1 + (span.Length / 64L)));
                return Functions.Literal(literal.token);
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
                return Word.Of(IsAmong(Evaluate(test.left, scope), Evaluate(test.set().expressions(), scope), span));
            default:
                throw new UnreachableException($"Unhandled expression {expression.GetType()}");
        }
    }

    public ImmutableArray<Value> Evaluate(ExpressionsContext? list, Scope scope) =>
        list is null ? [] : [.. list._items.Select(item => Evaluate(item, scope))];

    public Signal Truth(ExpressionContext test, Scope scope) => run.Casts.TruthOf(Evaluate(test, scope), test.Span());

    /// <summary>An integer that no measurement may decide.</summary>
    public BigInteger Whole(ExpressionContext expression, Scope scope) =>
        Casts.WholeOf(Evaluate(expression, scope), expression.Span());

    public Signal IsAmong(Value value, IEnumerable<Value> members, TextSpan span) => members
        .Select(member => run.Casts.TruthOf(run.Arithmetic.Binary(EQUAL, value, member, span), span))
        .Aggregate(Signal.Zero, run.Logic.Or);

    public Value Measure(ReferenceContext source, Scope scope) => run.Forks.Each(run.Operands.Resolve(source, scope), value =>
    {
        var qubits = Operands.AsQubits(value, source.Span());
        return Word.OfBits(qubits.Members.Select(run.Tape.Measure), qubits.IsRegister);
    });

    private Value Apply(ApplicationContext call, Scope scope)
    {
        var (name, callable) = (call.name.Text, scope.FindCallable(call.name));
        if (callable is Subroutine subroutine)
        {
            return run.Control.Call(
                subroutine, Evaluate(call.arguments, scope), call.arguments, call.Span(), isInExpression: true);
        }
        if (Functions.Names.Contains(name))
            return run.Functions.Apply(name, Evaluate(call.arguments, scope), call.Span());
        throw callable is null
            ? Scope.Unknown(call.name, "function", Functions.Names.Concat(scope.CallableNames))
            : new QasmFault(Errors.QasmType(call.name.Span(), "a function", "a gate"));
    }

    /// <summary>The right side is worked out only where the left one leaves the answer open.</summary>
    private Value Connect(BinaryContext connective, Scope scope)
    {
        var (left, isAnd) = (Truth(connective.left, scope), connective.op.Type == AND);
        return run.Forks.Collapse(run.Forks.Fork(
            isAnd ? left : run.Logic.Not(left), () => Word.Of(Truth(connective.right, scope)), () => Word.Of(Signal.Of(!isAnd))));
    }
}
