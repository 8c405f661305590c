using System.Diagnostics;
using System.Globalization;
using Antlr4.Runtime;
using Antlr4.Runtime.Tree;
using Dmc2Ispl.Core.Resources;
using Dmc2Ispl.Core.Text;
using static Dmc2Ispl.Frontend.Syntax.DmcParser;

namespace Dmc2Ispl.Frontend.Syntax;

/// <summary>
/// Turns parse trees of expressions into syntax trees. It indexes the children, because the generated accessors search them on
/// every call, which is quadratic in a long list.
/// </summary>
internal sealed class ExpressionBuilder(SourceFile file, Budget budget)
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

    public static SyntaxOperator OperatorOf(IToken token) => token.Type switch
    {
        NOT => SyntaxOperator.Not,
        TIMES => SyntaxOperator.Times,
        SLASH => SyntaxOperator.Divide,
        DIV => SyntaxOperator.Div,
        MOD => SyntaxOperator.Mod,
        PLUS => SyntaxOperator.Plus,
        MINUS => SyntaxOperator.Minus,
        RANGE => SyntaxOperator.Range,
        BY => SyntaxOperator.By,
        AND => SyntaxOperator.And,
        OR => SyntaxOperator.Or,
        EQUAL => SyntaxOperator.Equal,
        UNEQUAL => SyntaxOperator.Unequal,
        LESS => SyntaxOperator.Less,
        AT_MOST => SyntaxOperator.AtMost,
        GREATER => SyntaxOperator.Greater,
        AT_LEAST => SyntaxOperator.AtLeast,
        _ => throw new UnreachableException($"Unhandled operator {token}"),
    };

    public static ImmutableArray<SyntaxOperator> Connectors(ParserRuleContext context) =>
        Each(context, (ConnectorContext connector) => OperatorOf(connector.Start));

    public static NameSyntax Word(NameContext context) => new(context.Span(), context.Start.Text, []);

    public ImmutableArray<ExpressionSyntax> Terms(ParserRuleContext? context) =>
        Each<TermContext, ExpressionSyntax>(context, Term);

    public BindingSyntax Binding(BindingContext context) => new(
        Word(context.name()), context.set() is { } set ? new ListSyntax(set.Span(), Terms(set.list())) : Term(context.term()));

    public NameSyntax Reference(ReferenceContext context)
    {
        var indices = context.ChildCount == 1 ? [] : context.list().SelectMany(list => Terms(list)).ToImmutableArray();
        return new(context.Span(), context.Start.Text, indices) { WordSpan = context.Start.Span() };
    }

    /// <summary>An argument, a state, or a side of an atom that is no list.</summary>
    public ExpressionSyntax Value(ParserRuleContext context) => context.children[0] switch
    {
        StateContext state => Value(state),
        ExpressionContext expression => Expression(expression),
        AmplitudesContext amplitudes => new AmplitudesSyntax(
            context.Span(),
            Each<AmplitudeContext, ExpressionSyntax>(amplitudes, pair => new TupleSyntax(pair.Span(), Terms(pair)))),
        _ => context.Start.Type == MINUS ? new NoSignalSyntax(context.Span()) : new UnknownStateSyntax(context.Span()),
    };

    public ExpressionSyntax Expression(ExpressionContext context) => context.ChildCount == 1
        ? Term((TermContext)context.children[0])
        : ChainSyntax.Connect(Terms(context), Connectors(context));

    public ExpressionSyntax Term(TermContext context)
    {
        if (context.ChildCount == 1)
            return Operand((OperandContext)context.children[0]);
        var next = 0;
        var term = Chain(context.children, ref next, SyntaxOperator.Plus);
        while (next < context.ChildCount)
        {
            budget.Require(Limit.Nesting, next, "Too many `..` follow each other here", context.Span());
            var isStride = ((ITerminalNode)context.children[next++]).Symbol.Type == BY;
            var last = Chain(context.children, ref next, SyntaxOperator.Plus);
            var span = term.Span.Through(last.Span);
            term = !isStride ? new RangeSyntax(span, term, last)
                : term is RangeSyntax { Stride: null } range ? range with { Span = span, Stride = last }
                : new ChainSyntax(span, [term, last], [SyntaxOperator.By]);
        }
        return term;
    }

    /// <summary>The longest sum or product that starts at <paramref name="next"/>, which moves past it.</summary>
    private ExpressionSyntax Chain(IList<IParseTree> items, ref int next, SyntaxOperator level)
    {
        var operands = ImmutableArray.CreateBuilder<ExpressionSyntax>(2);
        var operators = ImmutableArray.CreateBuilder<SyntaxOperator>(1);
        while (true)
        {
            operands.Add(
                level == SyntaxOperator.Plus
                    ? Chain(items, ref next, SyntaxOperator.Times)
                    : Operand((OperandContext)items[next++]));
            if (next == items.Count)
                break;
            var following = OperatorOf(((ITerminalNode)items[next]).Symbol);
            if (following < level || following > (level == SyntaxOperator.Plus ? SyntaxOperator.Minus : SyntaxOperator.Mod))
                break;
            operators.Add(following);
            next++;
        }
        return operands.Count == 1
            ? operands[0]
            : new ChainSyntax(
                operands[0].Span.Through(operands[^1].Span), operands.DrainToImmutable(), operators.DrainToImmutable());
    }

    private ExpressionSyntax Operand(OperandContext context)
    {
        budget.TickInRecursion();
        if (context.children[^1] is not OperandContext last)
            return Primary(context, context.Span());
        if (context.ChildCount == 2)
            return new PrefixSyntax(context.Span(), OperatorOf(context.Start), Operand(last));
        var end = context.children[^3] is ITerminalNode terminal
            ? terminal.Symbol
            : ((ParserRuleContext)context.children[^3]).Stop;
        return new ChainSyntax(
            context.Span(), [Primary(context, Tokens.Span(context.Start, end)), Operand(last)], [SyntaxOperator.Power]);
    }

    private ExpressionSyntax Primary(OperandContext context, TextSpan span)
    {
        switch (context.Start.Type)
        {
            case NUMBER:
                return Number(span);
            case KET:
                return new KetSyntax(span, file.Slice(span)[1..^1].ToString().Replace('−', '-'));
            case OPEN_PAREN:
                var items = Each<ExpressionContext, ExpressionSyntax>(context, Expression);
                return items is [var only] ? only with { Span = span } : new TupleSyntax(span, items);
        }
        if (context.ChildCount > 1 && context.children[1] is ITerminalNode { Symbol.Type: DOT })
            return new QualifiedSyntax(span, Each<ReferenceContext, NameSyntax>(context, Reference));

        var name = Reference((ReferenceContext)context.children[0]);
        return context.ChildCount == 1 || context.children[1] is not CallContext call ? name
            : call.binding() is { } binding ? new FoldSyntax(span, name, Binding(binding), Expression(call.expression(0)))
            : new CallSyntax(span, name, [.. call.children.Select(Argument).OfType<ExpressionSyntax>()]);
    }

    // A lone `-` is for the signals of an `Me` inside `misread`.
    private ExpressionSyntax? Argument(IParseTree child) => child switch
    {
        ExpressionContext expression => Expression(expression),
        ITerminalNode { Symbol: { Type: MINUS } dash } => new NoSignalSyntax(dash.Span()),
        _ => null,
    };

    private NumberSyntax Number(TextSpan span)
    {
        const int DigitsOfADouble = 15;
        var written = file.Slice(span);
        var value = double.Parse(written.Contains('−') ? Quoting.OneLine(written) : written, CultureInfo.InvariantCulture);
        var digits = (written.IndexOfAny('e', 'E') is >= 0 and var exponent ? written[..exponent] : written).Trim("0.");
        var isLong = digits.Length - digits.Count('.') > (value == 0 ? 0 : DigitsOfADouble);
        return new(span, value) { HasLostDigits = isLong && !(long.TryParse(written, out var whole) && whole <= 1L << 53) };
    }
}
