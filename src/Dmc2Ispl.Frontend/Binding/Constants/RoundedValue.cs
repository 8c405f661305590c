using Dmc2Ispl.Frontend.Syntax;
using Dmc2Ispl.Language.Networks;
using Dmc2Ispl.Language.Semantics;

namespace Dmc2Ispl.Frontend.Binding.Constants;

/// <summary>
/// The value of a constant, from the <see cref="Evaluator"/>, and how far rounding may have moved it. That is what tells
/// <c>sin(pi)</c>, which is 0, from <c>1e-20</c>, which is not.
/// </summary>
/// <param name="HasLostPart">Rounding has swallowed something that the file states, as in <c>1 + 1e-20</c>.</param>
internal readonly record struct RoundedValue(double Value, double Error = 0, bool HasLostPart = false)
{
    private const double LastDigit = 2.3e-16;

    /// <summary>The errors are estimates of the first order, so they get some room.</summary>
    private const double Margin = 4;

    public bool IsZero => Math.Abs(Value) <= Margin * Error;

    public bool IsWhole => Math.Abs(Value - Math.Round(Value)) <= Margin * Error;

    /// <summary>Whether its neighbouring whole numbers can be told from it.</summary>
    public bool HasUnits => Math.Abs(Value) < Evaluator.LargestExact && Margin * Error < 0.5;

    /// <summary>The whole number that it is but for rounding, or else its value.</summary>
    public double Settled => HasUnits && IsWhole ? Math.Round(Value) + 0.0 : Value;

    public static RoundedValue Of(bool truth) => new(truth ? 1 : 0);

    public static RoundedValue Of(double value, bool hasLostDigits = false) => Result(value, 0, hasLostDigits);

    public static BinaryOperator Translate(SyntaxOperator op) => op switch
    {
        SyntaxOperator.Minus => BinaryOperator.Minus,
        SyntaxOperator.Times => BinaryOperator.Times,
        SyntaxOperator.Divide => BinaryOperator.Divide,
        SyntaxOperator.Div => BinaryOperator.Div,
        SyntaxOperator.Mod => BinaryOperator.Mod,
        SyntaxOperator.Power => BinaryOperator.Power,
        _ => BinaryOperator.Equal + (op - SyntaxOperator.Equal),
    };

    /// <summary>The lesser or the greater. Null if either is.</summary>
    public static RoundedValue? Pick(BinaryOperator extremum, RoundedValue? left, RoundedValue? right) =>
        (left, right) is not ({ } a, { } b) ? null : Evaluator.Apply(extremum, a.Value, b.Value) == a.Value ? a : b;

    /// <summary>For the arithmetic operators.</summary>
    public RoundedValue Apply(SyntaxOperator op, RoundedValue right)
    {
        if (op is SyntaxOperator.Plus or SyntaxOperator.Minus)
            return Plus(op == SyntaxOperator.Plus ? right : right with { Value = -right.Value });
        var (a, b) = op switch
        {
            SyntaxOperator.Div or SyntaxOperator.Mod => (Settled, right.Settled),
            SyntaxOperator.Power => (Value, right.Settled),
            _ => (Value, right.Value),
        };
        var value = Evaluator.Apply(Translate(op), a, b);
        var error = op switch
        {
            SyntaxOperator.Times => (Math.Abs(a) * right.Error) + (Math.Abs(b) * Error),
            SyntaxOperator.Divide => (Error + (Math.Abs(value) * right.Error)) / Math.Abs(b),
            SyntaxOperator.Power when IsZero => Error == 0 || b <= 0 ? 0 : Math.Pow(Margin * Error, b),
            SyntaxOperator.Power => Math.Abs(value) * (Math.Abs(b * Error / a) + Math.Abs(Math.Log(Math.Abs(a)) * right.Error)),
            SyntaxOperator.Mod when !double.IsInteger(a) || !double.IsInteger(b) => Error + Math.Abs(right.Error * a / b),
            _ => 0,
        };
        var underflows = value == 0 && op is not (SyntaxOperator.Div or SyntaxOperator.Mod) && !IsZero && !right.IsZero;
        var vanishes = op == SyntaxOperator.Power && value == 1 && Math.Abs(a) != 1 && !right.IsZero;
        return Result(value, error, HasLostPart || right.HasLostPart || underflows || vanishes);
    }

    public RoundedValue Apply(Function function)
    {
        // Rounding may have pushed an exact 0 just outside the domain.
        var argument = function is Function.Sqrt or Function.H2 && Value < 0 && IsZero ? 0 : Value;
        var value = Evaluator.Apply(function, argument);
        var error = double.MaxNumber(
            0,
            double.MaxNumber(
                Math.Abs(Evaluator.Apply(function, argument + Error) - value),
                Math.Abs(Evaluator.Apply(function, argument - Error) - value)));
        var result = Result(value, Error == 0 ? 0 : error + (Math.Abs(value) * LastDigit), HasLostPart);
        var isFlat = !IsZero && Math.Abs(Value) < 1e-6 && Math.Abs(value - Evaluator.Apply(function, 0)) <= Margin * result.Error;
        return isFlat || (function == Function.Exp && value == 0) ? result with { HasLostPart = true } : result;
    }

    /// <param name="isDoubtful">The sides count as equal, though the file may state a difference.</param>
    public bool Compare(SyntaxOperator op, RoundedValue right, out bool isDoubtful)
    {
        var difference = new RoundedValue(Math.Clamp(Value - right.Value, double.MinValue, double.MaxValue), Error + right.Error);
        isDoubtful = difference.IsZero && (HasLostPart || right.HasLostPart);
        return Evaluator.Apply(Translate(op), difference.IsZero ? 0 : Math.Sign(difference.Value), 0) == 1;
    }

    // Whole numbers that come from exact ones are exact, as far as a double has them all.
    private static RoundedValue Result(double value, double error, bool hasLostPart) => new(
        value,
        error == 0 && double.IsInteger(value) && Math.Abs(value) < Evaluator.LargestExact
            ? 0
            : error + (Math.Abs(value) * LastDigit),
        hasLostPart);

    private RoundedValue Plus(RoundedValue right)
    {
        var sum = Result(Evaluator.Add(Value, right.Value), Error + right.Error, HasLostPart || right.HasLostPart);
        var isLost = (!IsZero && Math.Abs(Value) <= Margin * sum.Error)
            || (!right.IsZero && Math.Abs(right.Value) <= Margin * sum.Error)
            || Math.Abs(Value + right.Value - sum.Value) > Margin * sum.Error;
        return isLost ? sum with { HasLostPart = true } : sum;
    }
}
