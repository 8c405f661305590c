using Dmc2Ispl.Language.Networks;
using Dmc2Ispl.Language.Semantics;

namespace Dmc2Ispl.Frontend.Binding.Expressions;

/// <summary>Whole numbers that an expression never leaves. They tell that <c>k mod 2</c> may stand for a bit.</summary>
internal readonly record struct ExpressionBounds(double Min, double Max)
{
    private static readonly ExpressionBounds Bit = new(0, 1);

    /// <summary>Null if its value need not be whole.</summary>
    /// <param name="integers">Any other register is a bit.</param>
    public static ExpressionBounds? Of(Expression expression, Dictionary<Register, ValueRange> integers) => expression switch
    {
        Literal { Value: var value } => double.IsInteger(value) ? new(value, value) : null,
        Register register => integers.TryGetValue(register, out var range) ? new(range.Min, range.Max) : Bit,
        BitSum or BitProduct or Binary { IsComparison: true } => Bit,
        Total total => total.Terms.Aggregate(
            (ExpressionBounds?)new ExpressionBounds(0, 0),
            (sum, term) => (sum, Of(term, integers)) is ({ } a, { } b) ? new(a.Min + b.Min, a.Max + b.Max) : null),
        Binary binary =>
            (Of(binary.Left, integers), Of(binary.Right, integers)) is ({ } a, { } b) ? a.Apply(binary.Operator, b) : null,
        FunctionCall { Function: Function.Entry, Table: [_, ..] table } when table.All(double.IsInteger) =>
            new(table.Min(), table.Max()),
        FunctionCall { Function: Function.Abs } abs =>
            Of(abs.Argument, integers) is { } a ? new(0, Math.Max(-a.Min, a.Max)) : null,
        _ => null,
    };

    private ExpressionBounds? Apply(BinaryOperator op, ExpressionBounds right)
    {
        if (op == BinaryOperator.Mod && right.Min > 0)
            return new(0, right.Max - 1);
        var isMonotonic = op is BinaryOperator.Minus or BinaryOperator.Times or BinaryOperator.Min or BinaryOperator.Max
            || (op == BinaryOperator.Div && right.Min > 0) || (op == BinaryOperator.Power && Min >= 0 && right.Min >= 0);
        double[] corners =
        [
            Evaluator.Apply(op, Min, right.Min), Evaluator.Apply(op, Min, right.Max),
            Evaluator.Apply(op, Max, right.Min), Evaluator.Apply(op, Max, right.Max),
        ];
        return isMonotonic && Array.TrueForAll(corners, double.IsFinite) ? new(corners.Min(), corners.Max()) : null;
    }
}
