using Dmc2Ispl.Core.Diagnostics;
using Dmc2Ispl.Core.Diagnostics.Messages;
using Dmc2Ispl.Core.Text;
using Dmc2Ispl.Frontend.Binding.Constants;
using Dmc2Ispl.Frontend.Binding.Events;
using Dmc2Ispl.Frontend.Binding.Expressions;
using Dmc2Ispl.Frontend.Syntax;
using Dmc2Ispl.Language.Networks;
using Dmc2Ispl.Language.Properties;
using Dmc2Ispl.Language.Semantics;

namespace Dmc2Ispl.Frontend.Binding.Formulae;

/// <summary>Binds the questions of <c>Guess</c>, <c>Entropy</c>, <c>Attack</c> and <c>KeyRate</c>.</summary>
internal sealed class SecrecyBinder(
    BindingContext context,
    NumberBinder numbers,
    SymbolTable symbols,
    ExpressionBinder expressions,
    EndQueryRules rules,
    List<AgentBuilder> agents)
{
    public GuessOf? Guess(QuerySyntax query, BindingScope scope)
    {
        var guessers = Guessers(query.Agent!, scope);
        var secrets = Values(query.Values, Errors.NoSecret, scope);
        return guessers is not null && rules.CanRecall(guessers, query.Span) && secrets is not null
            ? new(guessers, secrets.Value)
            : null;
    }

    public Question? Entropy(QuerySyntax query, BindingScope scope)
    {
        if (query is { Kept: [], Manner: AttackManner.Plain })
            return Guess(query, scope) is { } guess ? new EntropyOf(guess.Guessers, guess.Secrets) : null;
        var (attacker, secrets) = (Attacker(query, scope), Values(query.Values, Errors.NoSecret, scope));
        return HasKeeping(query, "The least entropy over her strategies", scope) && attacker is not null && secrets is not null
            ? Constrained(new LeastEntropyOf(attacker.Value, secrets.Value), query, scope)
            : null;
    }

    public Question? KeyRate(QuerySyntax query, BindingScope scope)
    {
        var attacker = Attacker(query, scope);
        if (query.Values is not [var first, var second])
        {
            context.Report(Errors.NotTwoKeys(SpanOf(query.Values)), scope);
            return null;
        }
        var (secrets, estimates) = (Values([first], Errors.NoSecret, scope), Values([second], Errors.NoSecret, scope));
        return HasKeeping(query, "`KeyRate`", scope) && attacker is not null && secrets is not null && estimates is not null
            ? Constrained(new KeyRateOf(attacker.Value, secrets.Value, estimates.Value), query, scope)
            : null;
    }

    public Question? Attack(QuerySyntax query, Formula? goal, BindingScope scope) =>
        Attacker(query, scope) is { } attacker && goal is not null
            ? Constrained(new AttackBy(attacker, goal), query, scope)
            : null;

    /// <summary>Reports what the question asks of the attacker that no strategy in her place has.</summary>
    public bool CanAsk(AttackQuestion question, Formula? given, QuerySyntax query, BindingScope scope)
    {
        var agent = agents[question.Attacker.Value];
        var uncertain = question.IsRushing ? null : agent.FirstUncertainMessage;
        if (uncertain is { } message)
            context.Report(Errors.UncertainMessage(message, agent.Name, context.PlaceOf(query.Span)), agent.Scope);
        var read = new[] { (question as AttackBy)?.Goal, given }.SelectMany(formula => formula?.Atoms().OfType<BitAtom>() ?? [])
            .Select(atom => (atom.Span, Registers: atom.Expression.Registers()));
        if (!query.Kept.IsEmpty)
            read = read.Append((SpanOf([.. query.Values, .. query.Kept]), question.Values.SelectMany(each => each.Registers())));
        HashSet<Register?> set = query.Kept.IsEmpty ? []
            : [.. agent.Instructions.SelectMany(each => each.Event.Flatten()).Select(e => e.Target())];
        var isAboutOthers = true;
        foreach (var (span, registers) in read)
        {
            var own = registers.OfType<AgentRegister>().Select(register => symbols.Registers[register.Id.Value]).FirstOrDefault(
                register => register.Owner == agent.Id && (!register.IsInput || set.Contains(new AgentRegister(register.Id))));
            if (own is null)
                continue;
            context.Report(
                own.IsInput
                    ? Errors.KeptInputIsSet(span, agent.Name, own.Name)
                    : Errors.AttackersVariable(span, agent.Name, own.Name),
                scope);
            isAboutOthers = false;
        }
        return isAboutOthers && uncertain is null;
    }

    private static TextSpan SpanOf(ImmutableArray<ExpressionSyntax> list) => list[0].Span.Through(list[^1].Span);

    private AgentId? Attacker(QuerySyntax query, BindingScope scope)
    {
        if (query.Manner is AttackManner.Plain or AttackManner.Rushing)
        {
            var hint = query.Kind == QueryKind.Attack
                ? Errors.GroupAttacksHint(query.Agent!.Word)
                : "This query replaces one agent.";
            return symbols.Agent(query.Agent!, scope, hint);
        }
        context.Report(Errors.PlayersHere(query.Agent!.Span), scope);
        return null;
    }

    private bool HasKeeping(QuerySyntax query, string what, BindingScope scope)
    {
        if (query.Kept.IsEmpty)
            context.Report(Errors.NeedsKeeping(query.Span, what, query.Agent!.Word), scope);
        return !query.Kept.IsEmpty;
    }

    private AttackQuestion? Constrained(AttackQuestion question, QuerySyntax query, BindingScope scope) =>
        (query.Kept.IsEmpty ? [] : Values(query.Kept, Errors.NothingKept, scope)) is { } kept
            ? question with { IsRushing = query.Manner == AttackManner.Rushing, Kept = kept }
            : null;

    /// <summary>A number alone is the same in every run, and was probably meant as a qubit.</summary>
    private ImmutableArray<Expression>? Values(
        ImmutableArray<ExpressionSyntax> list, Func<TextSpan, string?, Diagnostic> noVariable, BindingScope scope)
    {
        var values = numbers.Ranges.Expand(list, scope)?.Select(Value).AllOrNull();
        if (values is not [])
            return values;
        context.Report(noVariable(SpanOf(list), null), scope);
        return null;

        Expression? Value(ExpressionSyntax syntax)
        {
            var term = expressions.Types.Type(syntax, scope);
            if (term.HasVariable)
                return expressions.Value(term);
            context.Report(noVariable(syntax.Span, context.Quote(syntax.Span)), scope);
            return null;
        }
    }

    private Group? Guessers(NameSyntax name, BindingScope scope) => numbers.Name(name, scope) is not { } spelt ? null
        : symbols.FindAgent(spelt) is null && symbols.Groups.ContainsKey(spelt) ? symbols.Group(name, scope)
        : symbols.Agent(name, scope) is { } agent ? new(spelt, [agent])
        : null;
}
