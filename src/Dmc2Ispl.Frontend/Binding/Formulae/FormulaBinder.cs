using System.Diagnostics;
using Dmc2Ispl.Core.Diagnostics.Messages;
using Dmc2Ispl.Core.Resources;
using Dmc2Ispl.Core.Text;
using Dmc2Ispl.Frontend.Binding.Constants;
using Dmc2Ispl.Frontend.Syntax;
using Dmc2Ispl.Language.Networks;
using Dmc2Ispl.Language.Properties;

namespace Dmc2Ispl.Frontend.Binding.Formulae;

/// <summary>Binds formulae, once all agents and groups are bound.</summary>
internal sealed class FormulaBinder(BindingContext context, NumberBinder numbers, SymbolTable symbols, AtomBinder atoms)
{
    private int implications;
    private FormulaContext within;

    public Formula? Formula(FormulaSyntax syntax, BindingScope scope, FormulaContext outer) => Within(outer, syntax, scope, null);

    /// <param name="knower">The agent of the nearest <c>K</c> around it.</param>
    public Formula? Formula(FormulaSyntax syntax, BindingScope scope, Knower? knower = null)
    {
        var span = syntax.Span;
        context.CountWork(span, 8);
        if (OperatorPlacement.Misplaced(syntax, within) is { } error)
        {
            context.Report(error, scope);
            return null;
        }
        switch (syntax)
        {
            case TruthSyntax truth:
                return new Truth(truth.Value) { Span = span };
            case NotSyntax not:
                return Formula(not.Operand, scope, knower) is { } negated ? new Not(negated) { Span = span } : null;
            case TemporalSyntax { Word: "LTL" } linear:
                return Within(FormulaContext.Linear, linear.Operand, scope, knower) is { } path
                    ? new OnAllRuns(path) { Span = span }
                    : null;
            case TemporalSyntax temporal:
                return Formula(temporal.Operand, scope, knower) is not { } later ? null
                    : temporal.Word is [var letter] ? new PathPrefix(PathOperatorOf(letter), later) { Span = span }
                    : new Temporal(TemporalOf(temporal.Word), later) { Span = span };
            case UntilSyntax until:
                return (Formula(until.Left, scope, knower), Formula(until.Right, scope, knower)) is not ({ } left, { } right)
                    ? null
                    : until.OnAllPaths is { } onAllPaths ? new Until(onAllPaths, left, right) { Span = span }
                    : new PathUntil(left, right) { Span = span };
            case ConnectedSyntax { Connective: Connective.Implies } chain:
                return Implication(chain, scope, knower);
            case ConnectedSyntax chain:
                var operands = chain.Operands.Select(operand => Formula(operand, scope, knower));
                return Join(chain.Connective == Connective.And, operands, span);
            case QuantifiedSyntax each:
                var instances = numbers.Ranges.Iterations(each.Binding, scope);
                return Join(each.IsAll, instances?.Select(inner => Formula(each.Operand, inner, knower)), span);
            case KnowsSyntax { Word: not "K" } knows:
                return GroupKnowledge(knows, scope, knower);
            case KnowsSyntax knows:
                var agent = symbols.Agent(knows.Knower, scope, "What a group knows is `GK`, `DK` or `GCK`.");
                return (agent, Known(knows.Operand, scope, new(agent))) is ({ } id, { } known)
                    ? new Knows(id, known) { Span = span }
                    : null;
            case AtomSyntax atom:
                return atoms.Atom(atom, scope, knower);
            case HasSyntax has:
                return atoms.Has(has, scope);
            default:
                throw new UnreachableException($"Unhandled formula {syntax}");
        }
    }

    private Formula? Known(FormulaSyntax syntax, BindingScope scope, Knower? knower) =>
        Within(within == FormulaContext.Linear ? FormulaContext.KnownInLinear : within, syntax, scope, knower);

    private Formula? Within(FormulaContext inner, FormulaSyntax syntax, BindingScope scope, Knower? knower)
    {
        var outer = within;
        within = inner;
        var formula = Formula(syntax, scope, knower);
        within = outer;
        return formula;
    }

    private static PathOperator PathOperatorOf(char letter) =>
        letter switch { 'X' => PathOperator.X, 'F' => PathOperator.F, _ => PathOperator.G };

    private static TemporalOperator TemporalOf(string word) => word switch
    {
        "AX" => TemporalOperator.AX,
        "EX" => TemporalOperator.EX,
        "AF" => TemporalOperator.AF,
        "EF" => TemporalOperator.EF,
        "AG" => TemporalOperator.AG,
        _ => TemporalOperator.EG,
    };

    private static Formula? Join(bool isAnd, IEnumerable<Formula?>? operands, TextSpan span) =>
        operands?.AllOrNull() is not { } all ? null : isAnd ? new And(all) { Span = span } : new Or(all) { Span = span };

    /// <summary><c>-></c> groups to the right, so unlike the other chains this one nests.</summary>
    private Formula? Implication(ConnectedSyntax chain, BindingScope scope, Knower? knower)
    {
        implications += chain.Operands.Length - 1;
        context.Budget.Require(Limit.Nesting, implications, "Too many `->` nest here", chain.Span);
        var bound = chain.Operands.Select(operand => Formula(operand, scope, knower)).AllOrNull();
        implications -= chain.Operands.Length - 1;
        if (bound is not { } operands)
            return null;
        var result = operands[^1];
        for (var i = operands.Length - 2; i >= 0; i--)
            result = new Implies(operands[i], result) { Span = i == 0 ? chain.Span : operands[i].Span.Through(result.Span) };
        return result;
    }

    /// <summary>
    /// An empty group links no configurations, so <c>GK</c> and <c>GCK</c> are true. ISPL cannot say its <c>DK</c>.
    /// </summary>
    private Formula? GroupKnowledge(KnowsSyntax knows, BindingScope scope, Knower? knower)
    {
        var together = knows.Word switch { "GK" => GroupOperator.GK, "DK" => GroupOperator.DK, _ => GroupOperator.GCK };
        var (group, shared) = (symbols.Group(knows.Knower, scope), Known(knows.Operand, scope, knower));
        if (group is { Members: [] } && together == GroupOperator.DK)
        {
            context.Report(Errors.NobodyToPool(knows.Knower.Span, group.Name), scope);
            return null;
        }
        if (group is null || shared is null)
            return null;
        return group.Members.IsEmpty
            ? new Truth(true) { Span = knows.Span }
            : new GroupKnows(together, group, shared) { Span = knows.Span };
    }
}

/// <summary>The agent of a <c>K</c>, or null where her name has an error.</summary>
internal sealed record Knower(AgentId? Agent);
