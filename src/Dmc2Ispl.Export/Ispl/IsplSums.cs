using System.Diagnostics;
using Dmc2Ispl.Engines.StateSpace.Models;
using Dmc2Ispl.Export.Common;
using Dmc2Ispl.Export.Ispl.Tree;
using Dmc2Ispl.Language.Networks;
using Dmc2Ispl.Language.Semantics;

namespace Dmc2Ispl.Export.Ispl;

/// <summary>
/// An atom about integers is usually spelt out as the values for which it is true. One that adds up many registers, such as a
/// long <c>count</c>, has too many of those, and becomes ISPL's own arithmetic.
/// </summary>
internal sealed class IsplSums(ArithmeticCondition arithmetic, Func<VariableId, IsplVariable> integerOf)
{
    private const int MostSpeltOut = 8;

    public static bool IsLong(ArithmeticCondition arithmetic)
    {
        return arithmetic.Variables().Distinct().Count() > MostSpeltOut && arithmetic.IsPortable()
            && arithmetic.Expression.Registers().Select(RangeOf).All(IsplIntegers.FitsARange) && IsFlat(arithmetic.Expression);

        // ISPL has no way to use a comparison as a number.
        bool IsFlat(Expression test) => test switch
        {
            BitSum { Terms: [_, Literal] or [Literal, _] } or BitProduct => test.Operands().All(IsFlat),
            Binary { IsComparison: true } => test.Operands().All(IsPolynomial),
            _ => IsPolynomial(test),
        };

        bool IsPolynomial(Expression number) => number is BitSum or BitProduct
            ? IsOnBits(number)
            : number is not Binary { IsComparison: true } && number.Operands().All(IsPolynomial);

        bool IsOnBits(Expression bits) => bits is Register register
            ? RangeOf(register) == ValueRange.Bit
            : bits is Literal or BitSum or BitProduct && bits.Operands().All(IsOnBits);

        ValueRange RangeOf(Register register) => ((RegisterVariable)arithmetic.Layout[arithmetic.VariableOf(register)]).Range;
    }

    /// <summary>It is right where the registers are defined.</summary>
    public IsplExpression Calculate() => IsOne(arithmetic.Expression);

    private IsplExpression IsOne(Expression test) => test switch
    {
        _ when !test.Registers().Any() => test.Value(_ => 0) == 1 ? IsplExpression.True : IsplExpression.False,
        BitSum { Terms: [_, Literal] or [Literal, _] } sum => IsplParities.Spell(sum.Terms.Select(IsOne)),
        BitProduct product => IsplExpression.All(product.Factors.Select(IsOne)),
        Binary { IsComparison: true } comparison => Compare(comparison.Left, comparison.Operator, comparison.Right),
        _ => Compare(test, BinaryOperator.Equal, Literal.One),
    };

    // MCMAS rejects a bare variable against a number outside its range, and checks no difference.
    private IsplComparison Compare(Expression left, BinaryOperator comparison, Expression right) => new(
        new IsplInfix("-", [Number(left), Number(right)]),
        comparison switch
        {
            BinaryOperator.Equal => "=",
            BinaryOperator.Unequal => "<>",
            BinaryOperator.Less => "<",
            BinaryOperator.AtMost => "<=",
            BinaryOperator.Greater => ">",
            _ => ">=",
        },
        IsplExpression.Number(0));

    private IsplExpression Number(Expression number) => number switch
    {
        Literal literal => IsplExpression.Number((int)literal.Value),
        Register register => new IsplReference(integerOf(arithmetic.VariableOf(register))),
        Total total => IsplParities.Fold("+", 0, total.Terms.Select(Number)),
        Binary binary =>
            new IsplInfix(binary.Operator == BinaryOperator.Minus ? "-" : "*", [Number(binary.Left), Number(binary.Right)]),
        _ => IsplParities.Indicator(OnBits(number), integerOf),
    };

    private Condition OnBits(Expression bits) => bits switch
    {
        Literal literal => literal.Value == 1 ? Condition.True : Condition.False,
        Register bit => new OneOf(arithmetic.VariableOf(bit), [1]),
        BitSum sum => new OddParity([.. sum.Terms.Select(OnBits)]),
        BitProduct product => new AllOf([.. product.Factors.Select(OnBits)]),
        _ => throw new UnreachableException($"Unhandled expression {bits}"),
    };
}
