using System.Diagnostics;
using Dmc2Ispl.Language.Networks;

namespace Dmc2Ispl.Tests.Twin;

/// <summary>The twin's own evaluator, for numbers of modest size.</summary>
internal static class PlainNumbers
{
    /// <summary>Null if any of its registers is undefined, and NaN if it has no value for another reason.</summary>
    public static double? Of(Expression expression, Func<Register, int?> valueOf)
    {
        var isDefined = true;
        var result = Value(expression);
        return isDefined ? result : null;

        double Value(Expression part) => part switch
        {
            Literal literal => literal.Value,
            Register register => Read(valueOf(register)),
            BitSum sum => sum.Terms.Sum(Value) % 2,
            BitProduct product => product.Factors.Aggregate(1.0, (so, factor) => so * Value(factor)),
            Total total => total.Terms.Sum(Value),
            Binary binary => Finite(Apply(binary.Operator, Value(binary.Left), Value(binary.Right))),
            FunctionCall { Function: Function.Entry } lookup => Entry(lookup.Table, Value(lookup.Argument)),
            FunctionCall call => Finite(Apply(call.Function, Value(call.Argument))),
            _ => throw new UnreachableException($"Unhandled expression {part}"),
        };

        int Read(int? value)
        {
            isDefined &= value is not null;
            return value ?? 0;
        }
    }

    private static double Entry(ImmutableArray<double> table, double index) =>
        Enumerable.Range(0, table.Length).Where(each => each == index).Select(each => table[each]).FirstOrDefault(double.NaN);

    private static double Finite(double value) => double.IsFinite(value) ? value : double.NaN;

    private static double Apply(BinaryOperator op, double a, double b) => op switch
    {
        _ when double.IsNaN(a + b) => double.NaN,
        BinaryOperator.Minus => a - b,
        BinaryOperator.Times => a * b,
        BinaryOperator.Divide => a / b,
        BinaryOperator.Div => Math.Floor(a / b),
        BinaryOperator.Mod => a - (b * Math.Floor(a / b)),
        BinaryOperator.Power => Math.Pow(a, b),
        BinaryOperator.Min => a < b ? a : b,
        BinaryOperator.Max => a < b ? b : a,
        BinaryOperator.Equal => a == b ? 1 : 0,
        BinaryOperator.Unequal => a != b ? 1 : 0,
        BinaryOperator.Less => a < b ? 1 : 0,
        BinaryOperator.AtMost => a <= b ? 1 : 0,
        BinaryOperator.Greater => a > b ? 1 : 0,
        BinaryOperator.AtLeast => a >= b ? 1 : 0,
        _ => throw new UnreachableException($"Unhandled operator {op}"),
    };

    private static double Apply(Function function, double x) => function switch
    {
        Function.Sqrt => Math.Sqrt(x),
        Function.Cos => Math.Cos(x),
        Function.Sin => Math.Sin(x),
        Function.Exp => Math.Exp(x),
        Function.Ln => Math.Log(x),
        Function.Asin => Math.Asin(x),
        Function.Acos => Math.Acos(x),
        Function.Atan => Math.Atan(x),
        Function.Abs => x < 0 ? -x : x,
        Function.Log2 => Math.Log(x, 2),
        Function.H2 => x is 0 or 1 ? 0 : -(x * Math.Log(x, 2)) - ((1 - x) * Math.Log(1 - x, 2)),
        _ => throw new UnreachableException($"Unhandled function {function}"),
    };
}
