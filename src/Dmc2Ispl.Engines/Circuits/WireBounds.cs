using Dmc2Ispl.Language.Networks;
using Dmc2Ispl.Language.Semantics;

namespace Dmc2Ispl.Engines.Circuits;

/// <summary>
/// What is certain of an expression over wires before it runs. A check that cannot fail is left out of the circuit.
/// </summary>
/// <param name="IsSure">Whether it always has a value.</param>
internal readonly record struct WireBounds(double Min, double Max, bool IsWhole, bool IsSure)
{
    // Far enough inside an int that nothing overflows, and that the evaluator calls nothing inexact.
    private const double Largest = 1 << 30;

    private static readonly WireBounds Unknown = new(double.NegativeInfinity, double.PositiveInfinity, false, false);

    /// <summary>Whether a wire can carry it.</summary>
    public bool FitsAWire => IsWhole && Min >= -Largest && Max <= Largest;

    public bool IsWithin(ValueRange range) => IsSure && IsWhole && Min >= range.Min && Max <= range.Max;

    public static WireBounds Of(Expression expression) => expression switch
    {
        Literal { Value: var value } =>
            double.IsNaN(value) ? new(0, 0, true, false) : Within(value, value, double.IsInteger(value), true),
        WireRegister wire => wire.Bounds,
        BitSum or BitProduct or Binary { IsComparison: true } =>
            new(0, 1, true, expression.Operands().All(each => Of(each).IsSure)),
        Total total => total.Terms.Select(Of).Aggregate(Of(Literal.Zero), Sum),
        Binary binary => Of(binary.Operator, Of(binary.Left), Of(binary.Right)),
        _ => Unknown,
    };

    private static WireBounds Sum(WireBounds a, WireBounds b) =>
        Within(Evaluator.Add(a.Min, b.Min), Evaluator.Add(a.Max, b.Max), a.IsWhole && b.IsWhole, a.IsSure && b.IsSure);

    private static WireBounds Of(BinaryOperator op, WireBounds a, WireBounds b)
    {
        var (isWhole, isSure) = (a.IsWhole && b.IsWhole, a.IsSure && b.IsSure);
        if (op == BinaryOperator.Minus)
            return Sum(a, b with { Min = -b.Max, Max = -b.Min });
        if (op == BinaryOperator.Mod)
            return isWhole && b.Min > 0 ? Within(0, b.Max - 1, true, isSure) : Unknown;
        if (op == BinaryOperator.Power || (op != BinaryOperator.Times && b.Min <= 0 && b.Max >= 0))
            return Unknown;
        double[] corners = [At(a.Min, b.Min), At(a.Min, b.Max), At(a.Max, b.Min), At(a.Max, b.Max)];
        return corners.Any(double.IsNaN)
            ? Unknown
            : Within(corners.Min(), corners.Max(), op == BinaryOperator.Div || (op == BinaryOperator.Times && isWhole), isSure);

        double At(double left, double right) => Evaluator.Apply(op, left, right);
    }

    private static WireBounds Within(double min, double max, bool isWhole, bool isSure) =>
        min >= -Largest && max <= Largest ? new(min, max, isWhole, isSure) : Unknown;
}
