using Dmc2Ispl.Core.Diagnostics.Messages;
using Dmc2Ispl.Frontend.Binding.Constants;
using Dmc2Ispl.Frontend.Syntax;
using Dmc2Ispl.Language.Networks;
using Dmc2Ispl.Language.Semantics;

namespace Dmc2Ispl.Frontend.Binding.Expressions;

/// <summary>
/// Binds angles and probabilities. They are arithmetic, and in them a constant wins over a variable of its name.
/// </summary>
internal sealed class QuantityBinder(BindingContext context, NumberBinder numbers, ExpressionBinder expressions)
{
    public Expression? Angle(ExpressionSyntax expression, BindingScope scope)
    {
        if (!expressions.Types.HasVariable(expression, scope, NamePrecedence.Constant))
            return ConstantAngle(expression, scope) is { } value ? new Literal(value) : null;
        var term = expressions.Types.Type(expression, scope, NamePrecedence.Constant);
        var angle = expressions.Arithmetic(term);
        if (angle is not null)
            CheckUnits(term);
        return angle;
    }

    /// <param name="most">More than 1 only for <c>Depolarize</c>.</param>
    public Expression? Probability(ExpressionSyntax expression, BindingScope scope, double most = 1) =>
        expressions.Types.HasVariable(expression, scope, NamePrecedence.Constant)
            ? expressions.Arithmetic(expressions.Types.Type(expression, scope, NamePrecedence.Constant))
            : ConstantProbability(expression, scope, isExpected: false, most) is { } value ? new Literal(value) : null;

    /// <param name="isExpected">It follows <c>expect</c>, which has a tolerance of its own.</param>
    public double? ConstantProbability(ExpressionSyntax expression, BindingScope scope, bool isExpected, double most = 1)
    {
        if (!numbers.TryResolve(ref expression, ref scope) || numbers.Fold(expression, scope) is not { } chance)
            return null;
        if (chance.Value < -KrausOperators.ProbabilityRounding || chance.Value > most + KrausOperators.ProbabilityRounding)
        {
            var error = most > 1
                ? Errors.NotADepolarizingRate(expression.Span, chance.Value)
                : Errors.NotAProbability(expression.Span, chance.Value);
            context.ReportAtCall(error, scope);
            return null;
        }
        if (!isExpected && chance is { HasLostPart: true, Settled: 0 or 1 })
            context.Report(Warnings.TakenAsWhole(expression.Span, context.Quote(expression.Span), chance.Settled), scope);

        // What rounding leaves of `cos(pi/2)^2` must not make an outcome possible.
        return Math.Clamp(chance.Settled, 0, most);
    }

    private double? ConstantAngle(ExpressionSyntax expression, BindingScope scope)
    {
        if (numbers.Fold(expression, scope) is not { } angle)
            return null;
        AngleWarnings.Check(context, numbers, expression, scope, angle.Value);
        AngleWarnings.CheckSize(context, numbers, expression, scope, angle);
        return angle.Value;
    }

    /// <summary>In <c>k*0.785 + 90</c> each constant is an angle by itself, and may be a trap.</summary>
    private void CheckUnits(TypedTerm term)
    {
        if (!term.HasVariable)
        {
            ConstantAngle(term.Syntax, term.Scope);
        }
        else if (term.Syntax is PrefixSyntax { Operator: not SyntaxOperator.Not } or ChainSyntax { IsSum: true })
        {
            foreach (var part in term.Parts)
                CheckUnits(part);
        }
        else if (term.Syntax is ChainSyntax chain && chain.Operators.All(op => op == SyntaxOperator.Times)
            && term.Parts.Where(factor => !factor.HasVariable).ToList() is [var unit])
        {
            CheckUnits(unit);
        }
    }
}
