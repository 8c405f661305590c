using System.Diagnostics;
using Antlr4.Runtime;
using Antlr4.Runtime.Tree;
using Dmc2Ispl.Core.Text;
using static Dmc2Ispl.Frontend.Syntax.DmcParser;
using static Dmc2Ispl.Frontend.Syntax.ExpressionBuilder;

namespace Dmc2Ispl.Frontend.Syntax;

/// <summary>Turns parse trees of declarations, statements and formulae into syntax trees.</summary>
internal sealed class DeclarationBuilder(ExpressionBuilder expressions)
{
    /// <summary>Null for a lone semicolon, and for a declaration with a syntax error.</summary>
    public DeclarationSyntax? Declaration(DeclarationContext context) => context.GetChild(0) switch
    {
        _ when context.exception is not null => null,
        AgentContext agent => new AgentSyntax(
            agent.Span(), Name(agent.reference()), Set(agent.held), Set(agent.known), Inputs(agent.inputs()), Body(agent.body())),
        InitialStateContext state => new InitialStateSyntax(
            Tokens.Span(state.Start, state.state().Stop), expressions.Terms(state.list()), expressions.Value(state.state())),
        GroupContext group => new GroupSyntax(Name(group.reference()), Set(group.set())),
        MacroContext macro => new MacroSyntax(
            Name(macro.reference()),
            expressions.Terms(macro.list()),
            macro.body() is { } body ? Body(body) : new(Block(macro.block()), IsList: false),
            IsProcedure: macro.body() is null),
        CircuitContext circuit => new CircuitSyntax(
            Name(circuit.reference()), Path(circuit.STRING().Symbol), IsStim: circuit.format.Type == STIM),
        InclusionContext inclusion => new IncludeSyntax(Path(inclusion.STRING().Symbol)),
        ClaimContext claim => new ClaimSyntax(Claimed(claim), claim.TRUTH()?.Symbol.Is("true") ?? true),
        FairnessContext fair => new FairnessSyntax(
            Tokens.Span(fair.Start, fair.formula()?.Stop ?? fair.STEPS().Symbol), fair.formula() is { } f ? Formula(f) : null),
        RecallContext recall => new RecallSyntax(Each<ReferenceContext, ExpressionSyntax>(recall, Name)),
        QueryContext query => Query(query),
        TickContext tick => new TickSyntax(tick.Start.Span(), Block(tick.block())),
        ConstantContext constant => Constant(constant),
        RepetitionContext loop => new RepetitionSyntax(
            loop.Span(),
            expressions.Binding(loop.binding()),
            [.. loop.declaration().Select(Declaration).OfType<DeclarationSyntax>()]),
        _ => null,
    };

    private static PathSyntax Path(IToken quoted) => new(quoted.Span(), quoted.Text[1..^1]);

    private NameSyntax Name(ReferenceContext context) => expressions.Reference(context);

    private ImmutableArray<ExpressionSyntax> Set(SetContext context) => expressions.Terms(context.list());

    private ConstantSyntax Constant(ConstantContext context) => new(
        Word(context.name()),
        context.set() is { } table ? new ListSyntax(table.Span(), Set(table)) : expressions.Expression(context.expression()));

    private ImmutableArray<InputSyntax> Inputs(InputsContext context) => Each<InputContext, InputSyntax>(
        context, input => new(expressions.Term(input.term(0)), input.ChildCount == 1 ? null : expressions.Term(input.term(1))));

    private QuerySyntax Query(QueryContext context)
    {
        var question = context.question();
        var kind = question.Start.Type switch
        {
            EXTREME => question.Start.Is("Pmin") ? QueryKind.Pmin : QueryKind.Pmax,
            REWARD => question.Start.Is("Rmin") ? QueryKind.Rmin : QueryKind.Rmax,
            CHANCE => QueryKind.P,
            MEAN => QueryKind.Mean,
            FAULTS => QueryKind.Faults,
            FIDELITY => QueryKind.Fidelity,
            GUESS => QueryKind.Guess,
            ENTROPY => QueryKind.Entropy,
            KEY_RATE => QueryKind.KeyRate,
            VALUE => QueryKind.Value,
            _ => QueryKind.Attack,
        };
        return new(
            Tokens.Span(context.Start, context.CLOSE_BRACKET().Symbol),
            kind,
            question.reference() is { } agent ? Name(agent) : null,
            question.formula() is { } formula ? Formula(formula) : null,
            Each<ExpressionContext, ExpressionSyntax>(question, expressions.Expression),
            question.condition() is { } condition ? Formula(condition.formula()) : null,
            context.bound is { } bound ? OperatorOf(bound) : SyntaxOperator.Equal,
            context.term() is { } expected ? expressions.Term(expected) : null)
        {
            Name = context.reference() is { } name ? Name(name) : null,
            Manner = question.manner is { } word ? Enum.Parse<AttackManner>(word.Text, ignoreCase: true) : AttackManner.Plain,
            Kept = question.statistics() is { } kept
                ? Each<ExpressionContext, ExpressionSyntax>(kept, expressions.Expression)
                : [],
        };
    }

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
        ConstantContext constant => new LocalConstantSyntax(Constant(constant)),
        ReferenceContext target => new AssignSyntax(
            Tokens.Span(target.Start, context.expression(0).Stop), Name(target), expressions.Expression(context.expression(0))),
        _ => context.Start.Type switch
        {
            IF => If(context.Span(), context.children),
            WHILE => new WhileSyntax(Branch(context.children, 0)),
            FOR => new ForSyntax(context.Span(), expressions.Binding(context.binding()), Block(context.block(0))),
            VAR or CLOCK => new VarSyntax(
                Each<ReferenceContext, ExpressionSyntax>(context, Name), expressions.Term(context.term()),
                IsClock: context.Start.Type == CLOCK),
            SELECT => new SelectSyntax(context.Start.Span(), Each<ArmContext, ArmSyntax>(context, Arm)),
            HALT => new HaltSyntax(context.Start.Span()),
            _ => null,
        },
    };

    private ArmSyntax Arm(ArmContext context)
    {
        if (context.binding() is { } binding)
        {
            return new RepeatedArmsSyntax(
                context.Span(), expressions.Binding(binding), Each<ArmContext, ArmSyntax>(context, Arm));
        }
        var (message, values) = (context.@event(), context.expression());
        return new SingleArmSyntax(
            Tokens.Span(context.Start, values is [.., var last] ? last.Stop : message.Stop),
            message is null ? null : Event(message),
            message is null ? expressions.Expression(values[0]) : null,
            context.IF() is null ? null : expressions.Expression(values[^1]),
            Block(context.block()));
    }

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

    private FormulaSyntax Claimed(ClaimContext context) => context.GetChild(0) is FormulaContext formula
        ? Formula(formula)
        : new TemporalSyntax(Tokens.Span(context.Start, context.formula().Stop), "LTL", Formula(context.formula()));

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
            TEMPORAL or EVENTUALLY or LINEAR =>
                new TemporalSyntax(span, first.Text.ToUpperInvariant(), Prefixed(context.prefixed())),
            TRUTH => new TruthSyntax(span, first.Is("true")),
            PATHS => new UntilSyntax(span, first.Is("A"), Formula(context.formula(0)), Formula(context.formula(1))),
            KNOWS => new KnowsSyntax(span, first.Text.ToUpperInvariant(), Name(context.reference()), Formula(context.formula(0))),
            QUANTIFIER => new QuantifiedSyntax(
                span, first.Is("all"), expressions.Binding(context.binding()), Formula(context.formula(0))),
            OPEN_PAREN when context.formula(1) is { } goal =>
                new UntilSyntax(span, null, Formula(context.formula(0)), Formula(goal)),
            OPEN_PAREN => Formula(context.formula(0)) with { Span = span },
            OPEN_BRACE => Atom(context.atom()),
            _ => throw new UnreachableException($"Unhandled formula at {first}"),
        };
    }

    private FormulaSyntax Atom(AtomContext context)
    {
        var left = Side(context.list());
        return context.term() is { } qubit
            ? new HasSyntax(context.Span(), left, expressions.Term(qubit))
            : new AtomSyntax(context.Span(), Each<SideContext, SideSyntax>(context, Side).Insert(0, left), Connectors(context));
    }

    private SideSyntax Side(ParserRuleContext context) => context switch
    {
        SideContext side when side.list() is { } list => Side(list),
        SideContext => new(context.Span(), [expressions.Value(context)]),
        _ => new(context.Span(), expressions.Terms(context)),
    };
}
