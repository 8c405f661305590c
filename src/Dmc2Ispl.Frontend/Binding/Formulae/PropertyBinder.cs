using Dmc2Ispl.Core.Diagnostics.Messages;
using Dmc2Ispl.Frontend.Binding.Constants;
using Dmc2Ispl.Frontend.Binding.Events;
using Dmc2Ispl.Frontend.Binding.Expressions;
using Dmc2Ispl.Frontend.Syntax;
using Dmc2Ispl.Language.Networks;
using Dmc2Ispl.Language.Properties;
using Dmc2Ispl.Mathematics.Markov;

namespace Dmc2Ispl.Frontend.Binding.Formulae;

/// <summary>Binds claims and queries, once all agents and groups are bound.</summary>
internal sealed class PropertyBinder
{
    private readonly BindingContext context;
    private readonly NumberBinder numbers;
    private readonly SymbolTable symbols;
    private readonly FormulaVariables variables;
    private readonly ExpressionBinder expressions;
    private readonly FormulaBinder formulae;
    private readonly EndQueryRules rules;
    private readonly TimeRules times;
    private readonly SecrecyBinder secrecy;
    private readonly PlayersBinder players;

    public PropertyBinder(
        BindingContext context, NumberBinder numbers, StateBinder states, SymbolTable symbols, List<AgentBuilder> agents)
    {
        (this.context, this.numbers, this.symbols) = (context, numbers, symbols);
        variables = new(context, symbols, agents);
        var atoms = new AtomBinder(context, numbers, states, symbols, variables);
        expressions = atoms.Expressions;
        formulae = new(context, numbers, symbols, atoms);
        rules = new(context, agents);
        times = new(context, numbers, symbols, agents);
        secrecy = new(context, numbers, symbols, expressions, rules, agents);
        players = new(context, symbols, secrecy, agents);
    }

    public NamedResults Results => field ??= new(context, numbers, variables);

    public Property? Property(PropertySyntax syntax, BindingScope scope) =>
        syntax is ClaimSyntax claim ? Claim(claim, scope) : Query((QuerySyntax)syntax, scope);

    public Fairness? Fairness(FairnessSyntax syntax, BindingScope scope) =>
        syntax.Formula is null ? new(null, syntax.Span)
        : formulae.Formula(syntax.Formula, scope, FormulaContext.Fairness) is { } recurring ? new(recurring, syntax.Span)
        : null;

    private Claim? Claim(ClaimSyntax claim, BindingScope scope)
    {
        if (formulae.Formula(claim.Formula, scope) is not { } formula)
            return null;

        // As written; but the formulae that one `for` makes are told apart by their indices.
        var label = new SourceLabel(context, numbers, claim.Formula.Span);
        var text = (scope.IsInLoop ? label.WorkOut(claim.Formula, scope) : label).ToString();
        return new(formula, claim.Expected, text, claim.Formula.Span);
    }

    private Property? Query(QuerySyntax query, BindingScope scope)
    {
        // A bound such as `<= n/4` may leave the range from 0 to 1, and still makes sense.
        var isReward = query.Kind is QueryKind.Rmin or QueryKind.Rmax;
        var isInfinite = (isReward || query.Kind is QueryKind.Faults or QueryKind.Value) && IsInfinity(query.Expected, scope);
        var value = query.Expected is null ? null
            : isInfinite ? double.PositiveInfinity
            : query.Comparison == SyntaxOperator.Equal && !isReward
                && query.Kind is not (QueryKind.Mean or QueryKind.Faults or QueryKind.Entropy or QueryKind.KeyRate
                    or QueryKind.Value)
            ? new QuantityBinder(context, numbers, expressions).ConstantProbability(query.Expected, scope, isExpected: true)
            : numbers.Number(query.Expected, scope);
        var comparison = query.Comparison switch
        {
            SyntaxOperator.AtMost => ExpectedRelation.AtMost,
            SyntaxOperator.AtLeast => ExpectedRelation.AtLeast,
            _ => ExpectedRelation.Equal,
        };
        var expected = value is null ? null
            : isInfinite ? new(comparison, value.Value)
            : Expectation(comparison, value.Value, numbers.Fold(query.Expected!, scope)!.Value);
        var isComplete = value is not null || query.Expected is null;
        if (query.Kind == QueryKind.Value)
        {
            return Results.Arithmetic(query.Values[0], scope) is { } arithmetic && isComplete
                ? new ValueQuery(arithmetic, expected, Text(query, scope), query.Span)
                : null;
        }
        if (isReward)
            return times.Reward(query, expected, Text(query, scope), scope) is { } reward && isComplete ? reward : null;
        if (query.Kind is QueryKind.Pmin or QueryKind.Pmax)
        {
            var extreme = query.Kind == QueryKind.Pmin ? Extreme.Min : Extreme.Max;
            return formulae.Formula(query.Formula!, scope) is { } formula && isComplete
                ? new ReachabilityQuery(extreme, formula, expected, Text(query, scope), query.Span)
                : null;
        }

        if (query.Kind == QueryKind.Faults)
        {
            variables.KnowsTime = true;
            var faults = Faults(query, scope);
            variables.KnowsTime = false;
            return faults is not null && isComplete
                ? times.Checked(new(faults, null, expected, Text(query, scope), query.Span), scope)
                : null;
        }

        rules.RequireOneDistribution(query.Span);
        variables.KnowsTime = query.Kind is QueryKind.P or QueryKind.Mean or QueryKind.Fidelity;
        var question = Question(query, scope);
        var given = query.Given is null ? null : AtTheEnd(query.Given, scope);
        variables.KnowsTime = false;
        if (question is AttackQuestion attack && !secrecy.CanAsk(attack, given, query, scope))
            return null;
        return question is not null && isComplete && (given is not null || query.Given is null)
            ? times.Checked(new(question, given, expected, Text(query, scope), query.Span), scope)
            : null;
    }

    // It matters whether the number is 0 or 1, since the tolerance shrinks near them but not at them.
    private static Expectation Expectation(ExpectedRelation comparison, double value, RoundedValue stated) =>
        stated.Settled is not (0 or 1) ? new(comparison, value)
        : new(comparison, stated.Settled) { LostPart = stated.HasLostPart ? Math.Max(4 * stated.Error, double.Epsilon) : 0 };

    private bool IsInfinity(ExpressionSyntax? expected, BindingScope scope) =>
        expected is NameSyntax { Indices: [] } name && name.Is("inf") && numbers.SymbolOf(name, scope) is null;

    private string Text(QuerySyntax query, BindingScope scope)
    {
        var label = new SourceLabel(context, numbers, query.Span);
        if (!scope.IsInLoop)
            return label.ToString();
        var values = query is { Kind: QueryKind.Mean or QueryKind.Rmin or QueryKind.Rmax, Values: [NameSyntax name] }
            ? name.Indices
            : query.Values;
        label.WorkOut([.. query.Name?.Indices ?? [], .. query.Agent?.Indices ?? [], .. values, .. query.Kept], scope);
        return label.WorkOut(query.Formula, scope).WorkOut(query.Given, scope).ToString();
    }

    private Formula? AtTheEnd(FormulaSyntax syntax, BindingScope scope) =>
        formulae.Formula(syntax, scope, FormulaContext.End) is { } formula && rules.IsAboutTheEnd(formula, scope)
            ? formula
            : null;

    private Question? Question(QuerySyntax query, BindingScope scope) => query.Kind switch
    {
        QueryKind.P => AtTheEnd(query.Formula!, scope) is { } formula ? new ChanceOf(formula) : null,
        QueryKind.Mean => Mean(query.Values[0], scope),
        QueryKind.Fidelity => Fidelity(query.Formula!, scope),
        QueryKind.Guess => secrecy.Guess(query, scope),
        QueryKind.Entropy => secrecy.Entropy(query, scope),
        QueryKind.KeyRate => secrecy.KeyRate(query, scope),
        _ when query.Manner is AttackManner.Entangled or AttackManner.Classical =>
            players.Attack(query, AtTheEnd(query.Formula!, scope), scope),
        _ => secrecy.Attack(query, AtTheEnd(query.Formula!, scope), scope),
    };

    private FaultsFor? Faults(QuerySyntax query, BindingScope scope)
    {
        var parts = new[] { query.Formula, query.Given }.OfType<FormulaSyntax>().Select(syntax =>
            formulae.Formula(syntax, scope) is { } part && rules.IsAboutTheEnd(part, scope, ofOneRun: true) ? part : null);
        return parts.AllOrNull() switch
        {
            null => null,
            [var goal] => new(goal),
            { } both => new(new And(both) { Span = query.Span }),
        };
    }

    private Question? Mean(ExpressionSyntax value, BindingScope scope)
    {
        if (value is not NameSyntax name || scope.Find(name.Word) is TableSymbol || numbers.Name(name, scope) is not { } spelt
            || symbols.FindTally(spelt, name) is not { } tally)
        {
            if (TallyBehindConstant(value, scope) is { } namesake)
            {
                context.Report(Errors.TallyAsVariable(namesake.Span, namesake.Word), scope);
                return null;
            }
            return expressions.Arithmetic(expressions.Types.Type(value, scope)) is { } expression ? new MeanOf(expression) : null;
        }
        if (variables.Find(spelt, scope) is null or { Register: ElapsedTime })
            return new MeanOfTally(tally);
        context.Report(Errors.TallyAndVariable(name.Span, spelt), scope);
        return null;
    }

    /// <summary>Nobody asks for the mean of a constant, so in <c>Mean=? [rounds/2]</c> the tally is meant.</summary>
    private NameSyntax? TallyBehindConstant(ExpressionSyntax value, BindingScope scope) =>
        expressions.Types.HasVariable(value, scope) ? null
        : value is NameSyntax name ? (symbols.TallyNames.Contains(name.Word) ? name : null)
        : value.Parts.Select(part => TallyBehindConstant(part, scope)).FirstOrDefault(found => found is not null);

    private Question? Fidelity(FormulaSyntax syntax, BindingScope scope)
    {
        switch (formulae.Formula(syntax, scope))
        {
            case StateAtom atom:
                return new FidelityTo(atom.Qubits, atom.State);
            case InitAtom atom:
                return new FidelityToInitial(atom.Qubits, atom.Initial);
            case { } other:
                context.Report(Errors.NoTargetState(syntax.Span, !other.Atoms().All(each => each is BitAtom or DoneAtom)), scope);
                break;
        }
        return null;
    }
}
