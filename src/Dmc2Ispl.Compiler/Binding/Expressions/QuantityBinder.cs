using Dmc2Ispl.Networks;
using Dmc2Ispl.Syntax;
using Dmc2Ispl.Text;

namespace Dmc2Ispl.Binding;

/// <summary>
/// Binds angles and probabilities. They are arithmetic, and in them a constant wins over a variable of its name.
/// </summary>
internal sealed class QuantityBinder(BindingContext context, NumberBinder numbers, ExpressionBinder expressions)
{
    public Expression? Angle(ExpressionSyntax expression, Scope scope)
    {
        if (!expressions.Typer.HasVariable(expression, scope, Namesake.Constant))
            return ConstantAngle(expression, scope) is { } value ? new Literal(value) : null;
        var term = expressions.Typer.Type(expression, scope, Namesake.Constant);
        var angle = expressions.Arithmetic(term);
        if (angle is not null)
            CheckUnits(term);
        return angle;
    }

    /// <param name="most">More than 1 only for <c>Depolarize</c>.</param>
    public Expression? Probability(ExpressionSyntax expression, Scope scope, double most = 1) =>
        expressions.Typer.HasVariable(expression, scope, Namesake.Constant)
            ? expressions.Arithmetic(expressions.Typer.Type(expression, scope, Namesake.Constant))
            : ConstantProbability(expression, scope, isExpected: false, most) is { } value ? new Literal(value) : null;

    /// <param name="isExpected">It follows <c>expect</c>, which has a tolerance of its own.</param>
    public double? ConstantProbability(ExpressionSyntax expression, Scope scope, bool isExpected, double most = 1)
    {
        if (!numbers.TryResolve(ref expression, ref scope) || numbers.Fold(expression, scope) is not { } chance)
            return null;
        if (chance.Value < -Operators.ProbabilityRounding || chance.Value > most + Operators.ProbabilityRounding)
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

    private double? ConstantAngle(ExpressionSyntax expression, Scope scope)
    {
        if (numbers.Fold(expression, scope) is not { } angle)
            return null;
        AngleTraps.Check(context, numbers, expression, scope, angle.Value);
        AngleTraps.CheckSize(context, numbers, expression, scope, angle);
        return angle.Value;
    }

    /// <summary>In <c>k*0.785 + 90</c> each constant is an angle by itself, and may be a trap.</summary>
    private void CheckUnits(Term term)
    {
        if (!term.HasVariable)
        {
            ConstantAngle(term.Syntax, term.Scope);
        }
        else if (term.Syntax is PrefixSyntax { Operator: not Operator.Not } or ChainSyntax { IsSum: true })
        {
            foreach (var part in term.Parts)
                CheckUnits(part);
        }
        else if (term.Syntax is ChainSyntax chain && chain.Operators.All(op => op == Operator.Times)
            && term.Parts.Where(factor => !factor.HasVariable).ToList() is [var unit])
        {
            CheckUnits(unit);
        }
    }
}
