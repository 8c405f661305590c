using Dmc2Ispl.Networks;
using Dmc2Ispl.Syntax;

namespace Dmc2Ispl.Binding;

/// <summary>
/// The value of a constant, from the <see cref="Evaluator"/>, and how far rounding may have moved it. That is what tells
/// <c>sin(pi)</c>, which is 0, from <c>1e-20</c>, which is not.
/// </summary>
/// <param name="HasLostPart">Rounding has swallowed something that the file states, as in <c>1 + 1e-20</c>.</param>
internal readonly record struct Rounded(double Value, double Error = 0, bool HasLostPart = false)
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

    public static Rounded Of(bool truth) => new(truth ? 1 : 0);

    public static Rounded Of(double value, bool hasLostDigits = false) => Result(value, 0, hasLostDigits);

    public static BinaryOperator Translate(Operator op) => op switch
    {
        Operator.Minus => BinaryOperator.Minus,
        Operator.Times => BinaryOperator.Times,
        Operator.Divide => BinaryOperator.Divide,
        Operator.Div => BinaryOperator.Div,
        Operator.Mod => BinaryOperator.Mod,
        Operator.Power => BinaryOperator.Power,
        _ => BinaryOperator.Equal + (op - Operator.Equal),
    };

    /// <summary>For the arithmetic operators.</summary>
    public Rounded Apply(Operator op, Rounded right)
    {
        if (op is Operator.Plus or Operator.Minus)
            return Plus(op == Operator.Plus ? right : right with { Value = -right.Value });
        var (a, b) = op switch
        {
            Operator.Div or Operator.Mod => (Settled, right.Settled),
            Operator.Power => (Value, right.Settled),
            _ => (Value, right.Value),
        };
        var value = Evaluator.Apply(Translate(op), a, b);
        var error = op switch
        {
            Operator.Times => (Math.Abs(a) * right.Error) + (Math.Abs(b) * Error),
            Operator.Divide => (Error + (Math.Abs(value) * right.Error)) / Math.Abs(b),
            Operator.Power when IsZero => Error == 0 || b <= 0 ? 0 : Math.Pow(Margin * Error, b),
            Operator.Power => Math.Abs(value) * (Math.Abs(b * Error / a) + Math.Abs(Math.Log(Math.Abs(a)) * right.Error)),
            Operator.Mod when !double.IsInteger(a) || !double.IsInteger(b) => Error + Math.Abs(right.Error * a / b),
            _ => 0,
        };
        var underflows = value == 0 && op is not (Operator.Div or Operator.Mod) && !IsZero && !right.IsZero;
        var vanishes = op == Operator.Power && value == 1 && Math.Abs(a) != 1 && !right.IsZero;
        return Result(value, error, HasLostPart || right.HasLostPart || underflows || vanishes);
    }

    public Rounded Apply(Function function)
    {
        // Rounding may have pushed an exact 0 just outside the domain.
        var argument = function == Function.Sqrt && Value < 0 && IsZero ? 0 : Value;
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
    public bool Compare(Operator op, Rounded right, out bool isDoubtful)
    {
        var difference = new Rounded(Math.Clamp(Value - right.Value, double.MinValue, double.MaxValue), Error + right.Error);
        isDoubtful = difference.IsZero && (HasLostPart || right.HasLostPart);
        return Evaluator.Apply(Translate(op), difference.IsZero ? 0 : Math.Sign(difference.Value), 0) == 1;
    }

    // Whole numbers that come from exact ones are exact, as far as a double has them all.
    private static Rounded Result(double value, double error, bool hasLostPart) => new(
        value,
        error == 0 && double.IsInteger(value) && Math.Abs(value) < Evaluator.LargestExact
            ? 0
            : error + (Math.Abs(value) * LastDigit),
        hasLostPart);

    private Rounded Plus(Rounded right)
    {
        var sum = Result(Evaluator.Add(Value, right.Value), Error + right.Error, HasLostPart || right.HasLostPart);
        var isLost = (!IsZero && Math.Abs(Value) <= Margin * sum.Error)
            || (!right.IsZero && Math.Abs(right.Value) <= Margin * sum.Error)
            || Math.Abs(Value + right.Value - sum.Value) > Margin * sum.Error;
        return isLost ? sum with { HasLostPart = true } : sum;
    }
}
