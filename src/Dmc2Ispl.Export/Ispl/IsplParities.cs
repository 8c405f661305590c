using System.Diagnostics;
using System.Numerics;
using Dmc2Ispl.Engines.StateSpace.Models;
using Dmc2Ispl.Export.Ispl.Tree;

namespace Dmc2Ispl.Export.Ispl;

/// <summary>
/// ISPL has no exclusive or of conditions. A short one is spelt out. That repeats its operands, and doubles them at each level of
/// nesting, so a long one becomes arithmetic instead, and its bits become integers.
/// </summary>
internal static class IsplParities
{
    private const double MostTests = 4096;

    // How many values a bit has as an integer: 0, 1, undefined, and one to fill the range.
    private const int BitValues = 4;

    public static bool IsLong(OddParity parity) => TestsIn(parity) > MostTests;

    /// <summary>That an odd number of the operands hold, by halves: each stands about as often as there are operands.</summary>
    public static IsplExpression Spell(IEnumerable<IsplExpression> operands) => Halve([.. operands]).Odd;

    public static IsplExpression Calculate(OddParity parity, Func<VariableId, IsplVariable> integerOf) =>
        new IsplComparison(Indicator(parity, integerOf), "=", IsplExpression.Number(1));

    /// <summary>
    /// 1 where a condition on bits holds and 0 elsewhere, in unreachable states too, so that MCMAS's diagrams stay small.
    /// </summary>
    public static IsplExpression Indicator(Condition onBits, Func<VariableId, IsplVariable> integerOf)
    {
        return Of(onBits);

        IsplExpression Of(Condition condition) => condition switch
        {
            OneOf test => Fold("+", 0, test.Values.Select(value => IndicatorOf(new(integerOf(test.Variable)), value))),
            Negation negation => OneMinus(Of(negation.Operand)),
            AllOf all => Fold("*", 1, all.Operands.Select(Of)),
            AnyOf any => OneMinus(Fold("*", 1, any.Operands.Select(Of).Select(OneMinus))),
            OddParity odd => Divide(OneMinus(Fold("*", 1, odd.Operands.Select(Of).Select(Sign))), 2),
            _ => throw new UnreachableException($"Unhandled condition {condition}"),
        };
    }

    // Lagrange's polynomial. Each difference is turned so that it is positive at the value.
    private static IsplInfix IndicatorOf(IsplReference bit, int value)
    {
        var others = Enumerable.Range(0, BitValues).Where(other => other != value).ToList();
        var product = Fold("*", 1, others.Select(other =>
            new IsplInfix("-", other < value ? [bit, IsplExpression.Number(other)] : [IsplExpression.Number(other), bit])));
        return Divide(product, others.Aggregate(1, (scale, other) => scale * Math.Abs(value - other)));
    }

    private static IsplInfix Divide(IsplExpression number, int divisor) => new("/", [number, IsplExpression.Number(divisor)]);

    private static IsplInfix OneMinus(IsplExpression number) => new("-", [IsplExpression.Number(1), number]);

    private static IsplInfix Sign(IsplExpression bit) => OneMinus(new IsplInfix("*", [IsplExpression.Number(2), bit]));

    public static IsplExpression Fold(string infix, int neutral, IEnumerable<IsplExpression> terms) =>
        terms.ToImmutableArray() switch
        {
            [] => IsplExpression.Number(neutral),
            [var only] => only,
            var several => new IsplInfix(infix, several),
        };

    private static (IsplExpression Odd, IsplExpression Even) Halve(ReadOnlySpan<IsplExpression> operands)
    {
        if (operands.Length <= 1)
            return operands is [var only] ? (only, IsplExpression.Not(only)) : (IsplExpression.False, IsplExpression.True);
        var left = Halve(operands[..(operands.Length / 2)]);
        var right = Halve(operands[(operands.Length / 2)..]);
        return (
            IsplExpression.Any(IsplExpression.All(left.Odd, right.Even), IsplExpression.All(left.Even, right.Odd)),
            IsplExpression.Any(IsplExpression.All(left.Even, right.Even), IsplExpression.All(left.Odd, right.Odd)));
    }

    private static double TestsIn(Condition condition) => condition switch
    {
        OddParity parity => BitOperations.RoundUpToPowerOf2((uint)parity.Operands.Length) * parity.Operands.Sum(TestsIn),
        Junction junction => junction.Operands.Sum(TestsIn),
        Negation negation => TestsIn(negation.Operand),
        _ => 1,
    };
}
