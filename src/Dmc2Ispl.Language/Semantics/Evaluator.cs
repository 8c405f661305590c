using System.Diagnostics;
using Dmc2Ispl.Language.Networks;

namespace Dmc2Ispl.Language.Semantics;

/// <summary>
/// The value of an expression, for every stage. It is NaN where there is none: after a division by zero, outside a function's
/// domain, or where it rests on the last digits of a number too large to have them.
/// </summary>
internal static class Evaluator
{
    /// <summary>From here on, a double skips whole numbers.</summary>
    public const double LargestExact = 9_007_199_254_740_992;

    /// <summary>Relative, so that <c>0.1*30</c> is 3, and yet <c>1e-20</c> is more than 0.</summary>
    private const double Rounding = 1e-13;

    /// <summary>Every operand is read, even where the others decide, since an undefined register must not go unnoticed.</summary>
    public static double Value(this Expression expression, Func<Register, int> read)
    {
        switch (expression)
        {
            case Literal literal:
                return literal.Value;
            case Register register:
                return read(register);
            case BitSum sum:
                return Fold(sum.Terms, 0, (a, b) => Math.Abs(a - b), read);
            case BitProduct product:
                return Fold(product.Factors, 1, (a, b) => a * b, read);
            case Total total:
                return Fold(total.Terms, 0, Add, read);
            case Binary binary:
                return Apply(binary.Operator, binary.Left.Value(read), binary.Right.Value(read));
            case FunctionCall call:
                return Apply(call, call.Argument.Value(read));
            default:
                throw new UnreachableException($"Unhandled expression {expression}");
        }
    }

    /// <summary>The whole number that this is, but for rounding.</summary>
    public static double? Whole(double value) => AreEqual(value, Math.Round(value)) ? Math.Round(value) + 0.0 : null;

    public static double Add(double left, double right) =>
        IsInexact(left, right) && Math.Abs(left + right) < LargestExact / 2 ? double.NaN
        : AreEqual(left, -right) ? 0
        : Finite(left + right);

    public static double Apply(BinaryOperator op, double left, double right) => op switch
    {
        _ when double.IsNaN(left) || double.IsNaN(right) => double.NaN,
        BinaryOperator.Minus => Add(left, -right),
        BinaryOperator.Times => Finite(left * right),
        BinaryOperator.Divide => Finite(left / right),
        BinaryOperator.Div => Quotient(left, right),
        BinaryOperator.Mod => Add(left, -Apply(BinaryOperator.Times, Quotient(left, right), right)),
        BinaryOperator.Power => Finite(Math.Pow(left, right)),
        BinaryOperator.Min => Math.Min(left, right),
        BinaryOperator.Max => Math.Max(left, right),
        _ when IsInexact(left, right) && Math.Abs(left - right) <= Rounding * Math.Abs(left) => double.NaN,
        _ when AreEqual(left, right) => op is BinaryOperator.Equal or BinaryOperator.AtMost or BinaryOperator.AtLeast ? 1 : 0,
        _ when left < right => op is BinaryOperator.Unequal or BinaryOperator.Less or BinaryOperator.AtMost ? 1 : 0,
        _ => op is BinaryOperator.Unequal or BinaryOperator.Greater or BinaryOperator.AtLeast ? 1 : 0,
    };

    public static double Apply(FunctionCall call, double argument) => call.Function != Function.Entry
        ? Apply(call.Function, argument)
        : Whole(argument) is >= 0 and var index && index < call.Table.Length ? call.Table[(int)index] : double.NaN;

    public static double Apply(Function function, double argument) => Finite(function switch
    {
        Function.Sqrt => Math.Sqrt(argument),
        Function.Cos => WithoutResidue(Math.Cos(argument), argument),
        Function.Sin => WithoutResidue(Math.Sin(argument), argument),
        Function.Exp => Math.Exp(argument),
        Function.Ln => Math.Log(argument),
        Function.Asin => Math.Asin(AreEqual(Math.Abs(argument), 1) ? Math.Sign(argument) : argument),
        Function.Acos => Math.Acos(AreEqual(Math.Abs(argument), 1) ? Math.Sign(argument) : argument),
        Function.Atan => Math.Atan(argument),
        Function.Abs => Math.Abs(argument),
        Function.Log2 => Math.Log2(argument),
        Function.H2 => argument == 0 || (argument >= 1 && AreEqual(argument, 1)) ? 0 : BinaryEntropy(argument),
        _ => throw new UnreachableException($"Unhandled function {function}"),
    });

    // For a small p, 1 - p has lost the digits that its logarithm needs.
    private static double BinaryEntropy(double p) =>
        (-p * Math.Log2(p)) - ((1 - p) * (p < 1e-5 ? -p * (1 + (p / 2) + (p * p / 3)) / Math.Log(2) : Math.Log2(1 - p)));

    // At a multiple of π/2, only the rounding of the argument keeps a sine or a cosine from 0.
    private static double WithoutResidue(double value, double argument) =>
        Math.Abs(argument) < 1e6 && Math.Abs(value) <= 4e-16 * Math.Abs(argument) ? 0 : value;

    private static double Fold(
        ImmutableArray<Expression> terms, double result, Func<double, double, double> join, Func<Register, int> read)
    {
        foreach (var term in terms)
            result = join(result, term.Value(read));
        return result;
    }

    // Whole numbers carry no rounding, so they are equal only if they are the same.
    private static bool AreEqual(double a, double b) => a == b
        || (!(double.IsInteger(a) && double.IsInteger(b)) && Math.Abs(a - b) <= Rounding * Math.Max(Math.Abs(a), Math.Abs(b)));

    private static double Quotient(double left, double right)
    {
        if (right == 0 || IsInexact(left, right))
            return double.NaN;
        if (!double.IsInteger(left) || !double.IsInteger(right))
            return Whole(left / right) ?? Finite(Math.Floor(left / right));
        // The remainder is exact, and the rounded quotient of two large numbers is not.
        var remainder = left % right;
        return ((left - remainder) / right) - (remainder != 0 && remainder < 0 != right < 0 ? 1 : 0) + 0.0;
    }

    // Such a number is still good for its size, as in pi/2^100, but not for anything that its last digits decide.
    private static bool IsInexact(double left, double right) => Math.Max(Math.Abs(left), Math.Abs(right)) >= LargestExact;

    private static double Finite(double value) => double.IsFinite(value) ? value + 0.0 : double.NaN;
}
