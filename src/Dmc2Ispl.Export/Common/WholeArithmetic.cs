using Dmc2Ispl.Engines.StateSpace.Models;
using Dmc2Ispl.Language.Networks;

namespace Dmc2Ispl.Export.Common;

/// <summary>
/// The part of DMC's arithmetic that means the same in other languages: sums, products and comparisons of small integers.
/// </summary>
internal static class WholeArithmetic
{
    public static bool IsPortable(this ArithmeticCondition arithmetic) => Size(arithmetic.Expression, arithmetic) < int.MaxValue;

    public static VariableId VariableOf(this ArithmeticCondition arithmetic, Register register) =>
        arithmetic.Layout.Of(((AgentRegister)register).Id);

    /// <summary>That each of its registers is defined.</summary>
    public static Condition IsDefined(this ArithmeticCondition arithmetic) => new AllOf(
    [
        .. arithmetic.Variables().Distinct()
            .Select(variable => new Negation(new OneOf(variable, [((RegisterVariable)arithmetic.Layout[variable]).Undefined]))),
    ]);

    // A bound on the size of all that is worked out on the way, with undefined registers too; infinite if it is not portable.
    private static double Size(Expression expression, ArithmeticCondition arithmetic)
    {
        var sizes = expression.Operands().Select(operand => Size(operand, arithmetic)).ToList();
        return expression switch
        {
            _ when sizes.Exists(size => size >= int.MaxValue) => double.PositiveInfinity,
            Literal literal when double.IsInteger(literal.Value) => Math.Abs(literal.Value),
            Register register when arithmetic.Layout[arithmetic.VariableOf(register)] is RegisterVariable { Range: var range } =>
                Math.Max(Math.Abs((double)range.Min), Math.Abs((double)range.Max)) + 1,
            Total or Binary { Operator: BinaryOperator.Minus } => sizes.Sum(),
            Binary { Operator: BinaryOperator.Times } => sizes[0] * sizes[1],
            BitSum or BitProduct or Binary { IsComparison: true } => 1,
            _ => double.PositiveInfinity,
        };
    }
}
