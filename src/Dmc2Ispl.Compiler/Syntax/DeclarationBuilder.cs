using System.Diagnostics;
using Antlr4.Runtime;
using Antlr4.Runtime.Tree;
using Dmc2Ispl.Networks;
using Dmc2Ispl.Text;
using static Dmc2Ispl.Syntax.DmcParser;
using static Dmc2Ispl.Syntax.ExpressionBuilder;

namespace Dmc2Ispl.Syntax;

/// <summary>Turns parse trees of declarations, statements and formulae into syntax trees.</summary>
internal sealed class DeclarationBuilder(ExpressionBuilder expressions)
{
    /// <summary>Null for a lone semicolon, and for a declaration with a syntax error.</summary>
    public DeclarationSyntax? Declaration(DeclarationContext context) => context.GetChild(0) switch
    {
        _ when context.exception is not null => null,
        AgentContext agent => new AgentSyntax(
            agent.Span(), Name(agent.reference()), Set(agent.held), Set(agent.known), Set(agent.inputs), Body(agent.body())),
        InitialStateContext state => new InitialStateSyntax(
            Tokens.Span(state.Start, state.state().Stop), expressions.Terms(state.list()), expressions.Value(state.state())),
        GroupContext group => new GroupSyntax(Name(group.reference()), Set(group.set())),
        MacroContext macro => new MacroSyntax(Name(macro.reference()), expressions.Terms(macro.list()), Body(macro.body())),
        ClaimContext claim => new ClaimSyntax(Formula(claim.formula()), claim.TRUTH()?.Symbol.Is("true") ?? true),
        QueryContext query => Query(query),
        ConstantContext constant => new ConstantSyntax(
            new(constant.name().Span(), constant.name().Start.Text, []), expressions.Expression(constant.expression())),
        RepetitionContext loop => new RepetitionSyntax(
            loop.Span(),
            expressions.Binding(loop.binding()),
            [.. loop.declaration().Select(Declaration).OfType<DeclarationSyntax>()]),
        _ => null,
    };

    private NameSyntax Name(ReferenceContext context) => expressions.Reference(context);

    private ImmutableArray<ExpressionSyntax> Set(SetContext context) => expressions.Terms(context.list());

    private QuerySyntax Query(QueryContext context) => new(
        Tokens.Span(context.Start, context.CLOSE_BRACKET().Symbol),
        context.Start.Is("Pmin") ? Extreme.Min : Extreme.Max,
        Formula(context.formula()),
        context.bound?.Type switch { AT_MOST => Comparison.AtMost, AT_LEAST => Comparison.AtLeast, _ => Comparison.Equal },
        context.term() is { } expected ? expressions.Term(expected) : null);

    private BodySyntax Body(BodyContext context)
    {
        if (context.Start.Type == DO)
            return new(Block(context.block()), IsList: false);

        // A list runs from right to left, like a product of operators. Later stages see time order only.
        var events = Each<ListedEventContext, StatementSyntax>(
            context, listed => listed.exception is null ? Event(listed.@event()) : new BrokenSyntax());
        return new([.. events.Reverse()], IsList: true);
    }

    private ImmutableArray<StatementSyntax> Block(BlockContext context) =>
        [.. context.statement().Select(Statement).OfType<StatementSyntax>()];

    private StatementSyntax? Statement(StatementContext context) => context.GetChild(0) switch
    {
        _ when context.exception is not null => new BrokenSyntax(),
        EventContext @event => Event(@event),
        ReferenceContext target => new AssignSyntax(
            Tokens.Span(target.Start, context.expression(0).Stop), Name(target), expressions.Expression(context.expression(0))),
        _ => context.Start.Type switch
        {
            IF => If(context.Span(), context.children),
            WHILE => new WhileSyntax(Branch(context.children, 0)),
            FOR => new ForSyntax(context.Span(), expressions.Binding(context.binding()), Block(context.block(0))),
            _ => null,
        },
    };

    /// <summary>The children are <c>if test block</c>, each time with an <c>else</c> after it if more follows.</summary>
    private IfSyntax If(TextSpan span, IList<IParseTree> children)
    {
        var branches = ImmutableArray.CreateBuilder<BranchSyntax>();
        var next = 0;
        for (; next + 2 < children.Count; next += 4)
            branches.Add(Branch(children, next));
        return new(span, branches.DrainToImmutable(), next < children.Count ? Block((BlockContext)children[next]) : []);
    }

    private BranchSyntax Branch(IList<IParseTree> children, int first)
    {
        var test = (ExpressionContext)children[first + 1];
        var span = Tokens.Span(((ITerminalNode)children[first]).Symbol, test.Stop);
        return new(span, expressions.Expression(test), Block((BlockContext)children[first + 2]));
    }

    private EventSyntax Event(EventContext context) => new(
        context.Span(),
        Name(context.reference()),
        context.mark?.Type switch { NOT => "!", QUESTION => "?", _ => "" },
        Each<ArgumentContext, ExpressionSyntax>(context, expressions.Value));

    private FormulaSyntax Formula(ParserRuleContext context) => context switch
    {
        PrefixedContext prefixed => Prefixed(prefixed),
        _ when context.ChildCount == 1 => Formula((ParserRuleContext)context.children[0]),
        _ => new ConnectedSyntax(
            context.Span(),
            context switch { ConjunctionContext => Connective.And, DisjunctionContext => Connective.Or, _ => Connective.Implies },
            Each<ParserRuleContext, FormulaSyntax>(context, Formula)),
    };

    private FormulaSyntax Prefixed(PrefixedContext context)
    {
        var (span, first) = (context.Span(), context.Start);
        return first.Type switch
        {
            NOT => new NotSyntax(span, Prefixed(context.prefixed())),
            TEMPORAL => new TemporalSyntax(span, TemporalOperatorOf(first), Prefixed(context.prefixed())),
            TRUTH => new TruthSyntax(span, first.Is("true")),
            PATHS => new UntilSyntax(span, first.Is("A"), Formula(context.formula(0)), Formula(context.formula(1))),
            KNOWS => new KnowsSyntax(span, GroupOperatorOf(first), Name(context.reference()), Formula(context.formula(0))),
            QUANTIFIER => new QuantifiedSyntax(
                span, first.Is("all"), expressions.Binding(context.binding()), Formula(context.formula(0))),
            OPEN_PAREN => Formula(context.formula(0)) with { Span = span },
            OPEN_BRACE => Atom(context.atom()),
            _ => throw new UnreachableException($"Unhandled formula at {first}"),
        };
    }

    private static TemporalOperator TemporalOperatorOf(IToken token) => token.Text.ToUpperInvariant() switch
    {
        "AX" => TemporalOperator.AX,
        "EX" => TemporalOperator.EX,
        "AF" => TemporalOperator.AF,
        "EF" => TemporalOperator.EF,
        "AG" => TemporalOperator.AG,
        _ => TemporalOperator.EG,
    };

    private static GroupOperator? GroupOperatorOf(IToken token) =>
        token.Is("GK") ? GroupOperator.GK : token.Is("DK") ? GroupOperator.DK : token.Is("GCK") ? GroupOperator.GCK : null;

    private FormulaSyntax Atom(AtomContext context)
    {
        var left = Side(context.list());
        return context.term() is { } qubit
            ? new HasSyntax(context.Span(), left, expressions.Term(qubit))
            : new AtomSyntax(context.Span(), [left, .. context.side().Select(Side)], Comparisons(context));
    }

    private SideSyntax Side(ParserRuleContext context) => context switch
    {
        SideContext side when side.list() is { } list => Side(list),
        SideContext => new(context.Span(), [expressions.Value(context)]),
        _ => new(context.Span(), expressions.Terms(context)),
    };
}
