using System.Diagnostics;
using System.Globalization;
using Antlr4.Runtime;
using Antlr4.Runtime.Tree;
using Dmc2Ispl.Resources;
using Dmc2Ispl.Text;
using static Dmc2Ispl.Syntax.DmcParser;

namespace Dmc2Ispl.Syntax;

/// <summary>
/// Turns parse trees of expressions into syntax trees. It indexes the children, because the generated accessors search them on
/// every call, which is quadratic in a long list.
/// </summary>
internal sealed class ExpressionBuilder(string text, Budget budget)
{
    public static ImmutableArray<TResult> Each<TChild, TResult>(ParserRuleContext? parent, Func<TChild, TResult> build)
    {
        if (parent?.children is not { } children)
            return [];
        var results = ImmutableArray.CreateBuilder<TResult>((children.Count + 1) / 2);
        for (var i = 0; i < children.Count; i++)
        {
            if (children[i] is TChild child)
                results.Add(build(child));
        }
        return results.DrainToImmutable();
    }

    public static Operator OperatorOf(IToken token) => token.Type switch
    {
        NOT => Operator.Not,
        TIMES => Operator.Times,
        SLASH => Operator.Divide,
        PLUS => Operator.Plus,
        MINUS => Operator.Minus,
        RANGE => Operator.Range,
        EQUAL => Operator.Equal,
        UNEQUAL => Operator.Unequal,
        LESS => Operator.Less,
        AT_MOST => Operator.AtMost,
        GREATER => Operator.Greater,
        AT_LEAST => Operator.AtLeast,
        _ => throw new UnreachableException($"Unhandled operator {token}"),
    };

    public static ImmutableArray<Operator> Comparisons(ParserRuleContext context) =>
        Each(context, (ComparatorContext comparator) => OperatorOf(comparator.Start));

    public ImmutableArray<ExpressionSyntax> Terms(ParserRuleContext? context) => Each<TermContext, ExpressionSyntax>(context, Term);

    public BindingSyntax Binding(BindingContext context) => new(context.Start.Text, Term(context.term()));

    public NameSyntax Reference(ReferenceContext context) => new(
        context.Span(),
        context.Start.Text,
        context.ChildCount == 1 ? [] : [.. context.list().SelectMany(list => Terms(list))]);

    /// <summary>An argument, a state, or a side of an atom that is no list.</summary>
    public ExpressionSyntax Value(ParserRuleContext context) => context.children[0] switch
    {
        StateContext state => Value(state),
        ExpressionContext expression => Expression(expression),
        AmplitudesContext amplitudes => new AmplitudesSyntax(
            context.Span(), Each<AmplitudeContext, ExpressionSyntax>(amplitudes, pair => new TupleSyntax(pair.Span(), Terms(pair)))),
        _ => context.Start.Type == MINUS ? new NoSignalSyntax(context.Span()) : new UnknownStateSyntax(context.Span()),
    };

    public ExpressionSyntax Expression(ExpressionContext context) => context.ChildCount == 1
        ? Term((TermContext)context.children[0])
        : new ChainSyntax(context.Span(), Terms(context), Comparisons(context));

    public ExpressionSyntax Term(TermContext context)
    {
        if (context.ChildCount == 1)
            return Operand((OperandContext)context.children[0]);
        var next = 0;
        var term = Chain(context.children, ref next, Operator.Plus);
        while (next < context.ChildCount)
        {
            budget.Require(Limit.Nesting, next, "Too many `..` follow each other here", context.Span());
            next++;
            var last = Chain(context.children, ref next, Operator.Plus);
            term = new RangeSyntax(term.Span.Through(last.Span), term, last);
        }
        return term;
    }

    /// <summary>The longest sum or product that starts at <paramref name="next"/>, which moves past it.</summary>
    private ExpressionSyntax Chain(IList<IParseTree> items, ref int next, Operator level)
    {
        var operands = ImmutableArray.CreateBuilder<ExpressionSyntax>(2);
        var operators = ImmutableArray.CreateBuilder<Operator>(1);
        while (true)
        {
            operands.Add(level == Operator.Plus ? Chain(items, ref next, Operator.Times) : Operand((OperandContext)items[next++]));
            if (next == items.Count)
                break;
            var following = OperatorOf(((ITerminalNode)items[next]).Symbol);
            if (following != level && following != (level == Operator.Plus ? Operator.Minus : Operator.Divide))
                break;
            operators.Add(following);
            next++;
        }
        return operands.Count == 1
            ? operands[0]
            : new ChainSyntax(operands[0].Span.Through(operands[^1].Span), operands.DrainToImmutable(), operators.DrainToImmutable());
    }

    private ExpressionSyntax Operand(OperandContext context)
    {
        budget.TickInRecursion();
        var span = context.Span();
        switch (context.Start.Type)
        {
            case NOT or PLUS or MINUS:
                return new PrefixSyntax(span, OperatorOf(context.Start), Operand(context.operand()));
            case NUMBER:
                var digits = text.AsSpan(span.Start, span.Length);
                var typed = digits.Contains('−') ? Quoting.OneLine(digits) : digits;
                return new NumberSyntax(span, double.Parse(typed, CultureInfo.InvariantCulture));
            case KET:
                return new KetSyntax(span, text.Substring(span.Start + 1, span.Length - 2).Replace('−', '-'));
            case OPEN_PAREN:
                var items = Each<ExpressionContext, ExpressionSyntax>(context, Expression);
                return items is [var only] ? only with { Span = span } : new TupleSyntax(span, items);
        }

        var name = Reference((ReferenceContext)context.children[0]);
        return context.children[^1] switch
        {
            _ when context.ChildCount == 1 => name,
            ReferenceContext bit => new QualifiedSyntax(span, name, Reference(bit)),
            CallContext call when call.binding() is { } binding =>
                new FoldSyntax(span, name, Binding(binding), Expression(call.expression())),
            _ => new CallSyntax(span, name, Terms(context.call().list())),
        };
    }
}
