using Dmc2Ispl.Core.Diagnostics.Messages;
using Dmc2Ispl.Core.Text;
using Dmc2Ispl.Frontend.Syntax;

namespace Dmc2Ispl.Frontend.Binding.Constants;

/// <summary>
/// Points out angles that will not do what their author meant: rounded multiples of π/8, degrees, and those too small or too
/// large to be worked with.
/// </summary>
internal static class AngleWarnings
{
    private const double Exact = 1e-9;
    private const double Near = 2e-3;
    private const double Eighth = Math.PI / 8;

    /// <summary>A smaller error in an angle ends in a near miss, which has a warning of its own.</summary>
    private const double Blurred = 1e-4;

    public static void Check(
        BindingContext context, NumberBinder numbers, ExpressionSyntax expression, BindingScope scope, double angle)
    {
        var isDegrees = Math.Abs(angle) >= 30 && angle % 15 == 0;
        if (!isDegrees && NearEighths(angle) is null)
            return;
        if (Literal(numbers, expression, scope, throughProducts: !isDegrees) is not { } found)
            return;
        var (span, value, where) = found;
        if (isDegrees)
            context.Report(Warnings.AngleInDegrees(span, value, MultipleOfPi(value, 180)), where);
        else if (NearEighths(value) is { } eighths)
            context.Report(Warnings.RoundedAngle(span, value, MultipleOfPi(eighths, 8)), where);
    }

    public static void CheckSize(
        BindingContext context, NumberBinder numbers, ExpressionSyntax expression, BindingScope scope, RoundedValue angle)
    {
        if (angle.Error > Blurred && Math.Abs(angle.Value) > 1)
            context.Report(Warnings.AngleTooLarge(expression.Span, context.Quote(expression.Span)), scope);

        // A macro's state is rounded only at its end, so there small turns add up.
        else if (scope.Frame?.Step is null && TinyTerm(numbers, expression, scope, angle) is { } tiny)
            context.Report(Notes.TinyAngle(expression.Span, tiny), scope);
    }

    /// <summary>The angle or one of its terms, if that is more than rounding and yet within the tolerance.</summary>
    private static double? TinyTerm(NumberBinder numbers, ExpressionSyntax expression, BindingScope scope, RoundedValue angle)
    {
        if (!angle.IsZero && Math.Abs(angle.Value) <= Exact)
            return angle.Value;
        numbers.TryResolve(ref expression, ref scope);
        return (expression is ChainSyntax { IsSum: true } ? expression.Parts : [])
            .Select(term => numbers.Fold(term, scope) is { } value ? TinyTerm(numbers, term, scope, value) : null)
            .FirstOrDefault(tiny => tiny is not null);
    }

    private static double? NearEighths(double angle)
    {
        var eighths = Math.Round(angle / Eighth);
        var distance = Math.Abs(angle - (eighths * Eighth));
        return eighths != 0 && distance is > Exact and <= Near && angle != Math.Round(angle) ? eighths : null;
    }

    /// <summary>The written number behind signs, parameters and constants. In <c>3.14/2</c> it is the rounded factor.</summary>
    private static (TextSpan Span, double Value, BindingScope Scope)? Literal(
        NumberBinder numbers, ExpressionSyntax expression, BindingScope scope, bool throughProducts)
    {
        numbers.TryResolve(ref expression, ref scope);
        return expression switch
        {
            NumberSyntax number => (number.Span, number.Value, scope),
            PrefixSyntax prefix => Literal(numbers, prefix.Operand, scope, throughProducts),
            NameSyntax name when numbers.SymbolOf(name, scope) is ConstantSymbol constant => constant.Override is null
                ? Literal(numbers, constant.Syntax.Value, constant.Scope, throughProducts)
                : constant.OverrideIsLiteral ? (name.Span, constant.Value!.Value.Value, scope) : null,
            ChainSyntax { Operators: [SyntaxOperator.Times or SyntaxOperator.Divide, ..] } product when throughProducts =>
                product.Operands
                .Select(factor => Literal(numbers, factor, scope, throughProducts))
                .FirstOrDefault(factor => factor is { Value: var value } && NearEighths(value) is not null),
            _ => null,
        };
    }

    private static string MultipleOfPi(double numerator, int denominator)
    {
        var divisor = Enumerable.Range(1, denominator).Last(common => denominator % common == 0 && numerator % common == 0);
        var factor = (numerator / divisor) switch { 1 => "", -1 => "-", var other => Quoting.Number(other) + "*" };
        return divisor == denominator ? $"{factor}pi" : $"{factor}pi/{denominator / divisor}";
    }
}
