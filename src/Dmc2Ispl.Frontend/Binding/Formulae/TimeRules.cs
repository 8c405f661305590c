using Dmc2Ispl.Core.Diagnostics.Messages;
using Dmc2Ispl.Core.Text;
using Dmc2Ispl.Frontend.Binding.Constants;
using Dmc2Ispl.Frontend.Binding.Events;
using Dmc2Ispl.Frontend.Syntax;
using Dmc2Ispl.Language.Networks;
using Dmc2Ispl.Language.Properties;
using Dmc2Ispl.Language.Semantics;
using Dmc2Ispl.Mathematics.Markov;

namespace Dmc2Ispl.Frontend.Binding.Formulae;

/// <summary>Where a query may mention <c>time</c>, and what <c>Rmin</c> and <c>Rmax</c> may ask about.</summary>
internal sealed class TimeRules(BindingContext context, NumberBinder numbers, SymbolTable symbols, List<AgentBuilder> agents)
{
    /// <summary>Reports each use of <c>time</c> that is neither a whole mean nor a comparison with a constant.</summary>
    public EndQuery Checked(EndQuery query, BindingScope scope)
    {
        if (query.Question is MeanOf { Value: not ElapsedTime and var mean })
            Check(mean, query.Span, scope);
        foreach (var atom in query.Atoms().OfType<BitAtom>())
            Check(atom.Expression, atom.Span, scope);
        return query;
    }

    public RewardQuery? Reward(QuerySyntax query, Expectation? expected, string text, BindingScope scope)
    {
        var (value, extreme) = (query.Values[0], query.Kind == QueryKind.Rmin ? Extreme.Min : Extreme.Max);
        var spelt = value is NameSyntax name ? numbers.Name(name, scope) : "";
        if (spelt is null)
            return null;
        var tally = value is NameSyntax named ? symbols.FindTally(spelt, named) : null;
        if (tally is null && !spelt.Equals("time", StringComparison.OrdinalIgnoreCase))
        {
            if (!context.Gaps.MayHide(spelt))
                context.Report(Errors.NotAReward(value.Span, context.Quote(value.Span), symbols.TallyNames, spelt), scope);
            return null;
        }
        foreach (var instruction in tally is null ? [] : agents.SelectMany(agent => agent.Instructions))
        {
            context.Budget.Tick();
            foreach (var addition in instruction.Event.Flatten().OfType<AddToTally>())
            {
                if (addition.Tally == tally && addition.Amount is Literal { Value: < 0 and var amount })
                    context.Report(Errors.NegativeReward(instruction.Span, spelt, amount), scope);
            }
        }
        return new(extreme, tally, expected, text, query.Span);
    }

    private static bool IsProper(Expression expression) => expression switch
    {
        ElapsedTime => false,
        Binary { IsComparison: true } and ({ Left: ElapsedTime, Right: Literal } or { Left: Literal, Right: ElapsedTime }) =>
            true,
        _ => expression.Operands().All(IsProper),
    };

    private void Check(Expression expression, TextSpan span, BindingScope scope)
    {
        if (!IsProper(expression))
            context.Report(Errors.TimeMisused(span), scope);
    }
}
