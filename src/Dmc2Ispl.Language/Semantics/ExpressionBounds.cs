using System.Diagnostics;
using Dmc2Ispl.Language.Networks;

namespace Dmc2Ispl.Language.Semantics;

/// <summary>What interval arithmetic can tell of an expression before it runs.</summary>
/// <param name="Min">With <paramref name="Max"/>, bounds its value wherever it has one.</param>
/// <param name="IsWhole">Whether each value that it has is a whole number.</param>
/// <param name="IsSure">Whether it always has a value.</param>
internal readonly record struct ExpressionBounds(double Min, double Max, bool IsWhole, bool IsSure)
{
    // Far enough inside an int that nothing overflows, and that the evaluator calls nothing inexact.
    private const double Largest = 1 << 30;

    private static readonly ExpressionBounds Unknown = new(double.NegativeInfinity, double.PositiveInfinity, false, false);

    public bool FitsAnInt => IsWhole && Min >= -Largest && Max <= Largest;

    public static ExpressionBounds Of(ValueRange range) => new(range.Min, range.Max, IsWhole: true, IsSure: true);

    public static ExpressionBounds Of(Expression expression, Func<Register, ExpressionBounds> boundsOf) => expression switch
    {
        Literal { Value: double.NaN } => new(0, 0, IsWhole: true, IsSure: false),
        Literal { Value: var value } => Between(value, value, double.IsInteger(value), isSure: true),
        Register register => boundsOf(register),
        BitSum or BitProduct or Binary { IsComparison: true } =>
            new(0, 1, IsWhole: true, expression.Operands().All(operand => Of(operand, boundsOf).IsSure)),
        Total total => total.Terms.Select(term => Of(term, boundsOf)).Aggregate(new ExpressionBounds(0, 0, true, true), Sum),
        Binary binary => Of(binary.Operator, Of(binary.Left, boundsOf), Of(binary.Right, boundsOf)),
        FunctionCall call => Of(call, Of(call.Argument, boundsOf)),
        _ => throw new UnreachableException($"Unhandled expression {expression}"),
    };

    /// <summary>Whether a register with this range is sure to admit it.</summary>
    public bool IsWithin(ValueRange range) => IsSure && IsWhole && Min >= range.Min && Max <= range.Max;

    private static ExpressionBounds Sum(ExpressionBounds a, ExpressionBounds b) => a == Unknown || b == Unknown
        ? Unknown
        : Between(Evaluator.Add(a.Min, b.Min), Evaluator.Add(a.Max, b.Max), a.IsWhole && b.IsWhole, a.IsSure && b.IsSure);

    private static ExpressionBounds Of(BinaryOperator op, ExpressionBounds a, ExpressionBounds b)
    {
        var (isWhole, isSure) = (a.IsWhole && b.IsWhole, a.IsSure && b.IsSure);
        var dividesSafely = b.Min > 0 || b.Max < 0;
        return op switch
        {
            _ when a == Unknown || b == Unknown => Unknown,
            BinaryOperator.Mod when isWhole && b.Min > 0 => Between(0, b.Max - 1, isWhole, isSure),
            BinaryOperator.Minus or BinaryOperator.Times or BinaryOperator.Min or BinaryOperator.Max => AtCorners(isWhole),
            BinaryOperator.Divide when dividesSafely => AtCorners(false),
            BinaryOperator.Div when dividesSafely => AtCorners(isWhole && b.Min > 0),
            BinaryOperator.Power when isWhole && a.Min >= 0 && b.Min >= 0 => AtCorners(true),
            _ => Unknown,
        };

        // For an operator that is monotonic in each operand. A corner without a value leaves the bounds unknown.
        ExpressionBounds AtCorners(bool staysWhole)
        {
            double[] corners = [At(a.Min, b.Min), At(a.Min, b.Max), At(a.Max, b.Min), At(a.Max, b.Max)];
            return Between(corners.Aggregate(Math.Min), corners.Aggregate(Math.Max), staysWhole, isSure);
        }

        double At(double left, double right) => Evaluator.Apply(op, left, right);
    }

    private static ExpressionBounds Of(FunctionCall call, ExpressionBounds argument) => call switch
    {
        { Function: Function.Abs } => Between(0, Math.Max(-argument.Min, argument.Max), argument.IsWhole, argument.IsSure),
        { Function: Function.Entry, Table: [_, ..] table } =>
            Between(table.Min(), table.Max(), table.All(double.IsInteger), argument.IsWithin(new(0, table.Length - 1))),
        _ => Unknown,
    };

    private static ExpressionBounds Between(double min, double max, bool isWhole, bool isSure) =>
        double.IsFinite(min) && double.IsFinite(max)
            ? new(min, max, isWhole, isSure && min >= -Largest && max <= Largest)
            : Unknown;
}
