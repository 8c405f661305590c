using System.Diagnostics;
using Dmc2Ispl.Core.Numerics;
using Dmc2Ispl.Language.Networks;

namespace Dmc2Ispl.Language.Semantics;

/// <summary>
/// Arithmetic on the results of queries, which carries their errors along. Unlike in <see cref="Evaluator"/>, a number may be
/// infinite, as a mean waiting time is. A value that does not exist is NaN.
/// </summary>
internal sealed class IntervalEvaluator(Func<Register, Estimate> read)
{
    private const double LastDigit = 2.3e-16;

    public Estimate Value(Expression expression) => expression switch
    {
        Literal literal => new(literal.Value),
        Register register => read(register),
        BitSum sum => Fold(sum.Terms, (a, b) => Over(a, b, (x, y) => Math.Abs(x - y))),
        BitProduct product => Fold(product.Factors, (a, b) => Over(a, b, (x, y) => x * y)),
        Total total => Fold(total.Terms, (a, b) => Over(a, b, (x, y) => x + y)),

        // A probability near 1 has more digits than its double.
        Binary { Operator: BinaryOperator.Minus, Left: Literal { Value: var left }, Right: Register right } =>
            read(right) is var known && double.IsFinite(known.Value)
                ? Rounded(
                    new(0 - known.Minus(left)) { Below = known.Above, Above = known.Below }, IsExact(known) && IsExact(new(left)))
                : new(-known.Value),
        Binary { IsComparison: true, Left: Register left, Right: Literal { Value: 1 } } test when read(left).IsJustUnderOne =>
            Compare(test.Operator, new(0), new(1)),
        Binary { IsComparison: true, Left: Literal { Value: 1 }, Right: Register right } test when read(right).IsJustUnderOne =>
            Compare(test.Operator, new(1), new(0)),
        Binary binary => Apply(binary.Operator, Value(binary.Left), Value(binary.Right)),
        FunctionCall call => Apply(call, Value(call.Argument)),
        _ => throw new UnreachableException($"Unhandled expression {expression}"),
    };

    // An error that is smaller than the last digit must still widen the interval.
    private static double Lower(Estimate number) => number.Below > 0 && double.IsFinite(number.Value)
        ? Math.Min(Math.BitDecrement(number.Value), number.Value - number.Below)
        : number.Value;

    private static double Upper(Estimate number) => number.Above > 0 && double.IsFinite(number.Value)
        ? Math.Max(Math.BitIncrement(number.Value), number.Value + number.Above)
        : number.Value;

    private static bool IsExact(Estimate number) => number.Error == 0 && double.IsInteger(number.Value);

    private static double Nearest(Estimate number, double point) => Math.Clamp(point, Lower(number), Upper(number));

    private static Estimate Unbounded(double value) =>
        new(value) { Below = double.PositiveInfinity, Above = double.PositiveInfinity };

    private static Estimate Apply(BinaryOperator op, Estimate a, Estimate b)
    {
        if (double.IsNaN(a.Value) || double.IsNaN(b.Value))
            return new(double.NaN);
        var mayDivideByZero = op switch
        {
            BinaryOperator.Divide or BinaryOperator.Div or BinaryOperator.Mod => b.Error > 0 && Nearest(b, 0) == 0,
            BinaryOperator.Power => a.Error > 0 && Nearest(a, 0) == 0 && Lower(b) < 0,
            _ => false,
        };
        if (mayDivideByZero)
            return Unbounded(0);
        return op switch
        {
            BinaryOperator.Minus => Over(a, b, (x, y) => x - y),
            BinaryOperator.Times => NeverZero(Over(a, b, (x, y) => x * y), a, b),
            BinaryOperator.Divide => NeverZero(Over(a, b, (x, y) => y == 0 ? double.NaN : x / y), a, b),
            BinaryOperator.Power => NeverZero(Over(a, b, (x, y) => x == 0 && y < 0 ? double.NaN : Math.Pow(x, y)), a, b),
            BinaryOperator.Min => Over(a, b, Math.Min, rounds: false),
            BinaryOperator.Max => Over(a, b, Math.Max, rounds: false),
            BinaryOperator.Mod => Apply(BinaryOperator.Minus, a, Apply(BinaryOperator.Times, Apply(BinaryOperator.Div, a, b), b)),
            BinaryOperator.Div => Over(a, b, (x, y) => Evaluator.Apply(op, x, y), rounds: false),
            _ => Compare(op, a, b),
        };
    }

    private static Estimate Compare(BinaryOperator op, Estimate a, Estimate b)
    {
        // The order of two numbers, where the evaluator's rule says which are equal but for rounding.
        var order = Over(
            a, b, (x, y) => x == y || Evaluator.Apply(BinaryOperator.Equal, x, y) == 1 ? 0 : Math.Sign(x - y), rounds: false);
        return Over(order, new(0), (x, zero) => Evaluator.Apply(op, Math.Round(x), zero), rounds: false);
    }

    private static Estimate Apply(FunctionCall call, Estimate argument)
    {
        if (double.IsNaN(argument.Value))
            return argument;
        if (call.Function is Function.Cos or Function.Sin)
        {
            return Rounded(
                new(Evaluator.Apply(call, argument.Value)) { Below = argument.Error, Above = argument.Error }, IsExact(argument));
        }
        if (call.Function == Function.Entry)
            return argument.Error < 1e-9 ? new(Evaluator.Apply(call, argument.Value)) : Unbounded(0);

        // A result that is known only to within its error may have strayed out of the domain.
        var (least, most) = call.Function switch
        {
            Function.Sqrt or Function.Ln or Function.Log2 => (0, double.PositiveInfinity),
            Function.Asin or Function.Acos => (-1, 1),
            Function.H2 => (0, 1),
            _ => (double.NegativeInfinity, double.PositiveInfinity),
        };
        if (Upper(argument) < least || Lower(argument) > most)
            return new(double.NaN);
        if (call.Function is Function.Ln or Function.Log2 && Lower(argument) <= 0)
            return argument.Error > 0 ? Unbounded(0) : new(double.NaN);
        double[] points = [Lower(argument), Upper(argument), Nearest(argument, 0), Nearest(argument, 0.5)];
        var result = Spanning(At(argument.Value), points.Select(At), double.IsFinite(argument.Value), IsExact(argument));
        return call.Function == Function.Exp ? NeverZero(result, argument, argument) : result;

        double At(double point) => (call.Function, Math.Clamp(point, least, most)) switch
        {
            (Function.Exp, var x) => Math.Exp(x),
            (Function.Abs or Function.Sqrt or Function.Ln or Function.Log2, var x) when double.IsInfinity(x) => Math.Abs(x),
            (_, var x) => Evaluator.Apply(call, x),
        };
    }

    /// <summary>For an operation that is monotone in each operand on either side of 0.</summary>
    /// <param name="rounds">False if it only picks an operand, or gives a whole number.</param>
    private static Estimate Over(Estimate a, Estimate b, Func<double, double, double> apply, bool rounds = true)
    {
        if (double.IsNaN(a.Value) || double.IsNaN(b.Value))
            return new(double.NaN);
        if (double.IsInfinity(a.Error) || double.IsInfinity(b.Error))
            return Unbounded(0);
        var corners =
            from x in new[] { Lower(a), Nearest(a, 0), Upper(a) }
            from y in new[] { Lower(b), Upper(b) }
            select apply(x, y);
        return Spanning(
            apply(a.Value, b.Value), corners.Where(corner => !double.IsNaN(corner)),
            mustBeFinite: double.IsFinite(a.Value) && double.IsFinite(b.Value), !rounds || (IsExact(a) && IsExact(b)));
    }

    private static Estimate Spanning(double value, IEnumerable<double> others, bool mustBeFinite, bool isFromExact)
    {
        List<double> all = [value, .. others];
        return double.IsFinite(value)
            ? Rounded(new(value + 0.0) { Below = value - all.Min(), Above = all.Max() - value }, isFromExact)
            : mustBeFinite && double.IsInfinity(value) ? Unbounded(0)
            : new(value);
    }

    // A product, a quotient or a power of ordinary numbers may be too small for a double, but it is not 0.
    private static Estimate NeverZero(Estimate result, Estimate a, Estimate b) =>
        Math.Abs(result.Value) < Estimate.Least && !IsZeroOrInfinite(a) && !IsZeroOrInfinite(b)
            ? result with { Below = Math.Max(result.Below, Estimate.Least), Above = Math.Max(result.Above, Estimate.Least) }
            : result;

    private static bool IsZeroOrInfinite(Estimate number) => number is { Value: 0, Error: 0 } || double.IsInfinity(number.Value);

    // Whole numbers that come from exact ones stay exact.
    private static Estimate Rounded(Estimate number, bool isFromExact) =>
        isFromExact && IsExact(number) && Math.Abs(number.Value) < Evaluator.LargestExact
            ? number
            : number with
            {
                Below = number.Below + (LastDigit * Math.Abs(number.Value)),
                Above = number.Above + (LastDigit * Math.Abs(number.Value)),
            };

    private Estimate Fold(ImmutableArray<Expression> terms, Func<Estimate, Estimate, Estimate> join) =>
        terms.Select(Value).Aggregate(join);
}
