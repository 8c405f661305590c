using Dmc2Ispl.Language.Networks;
using Dmc2Ispl.Language.Semantics;

namespace Dmc2Ispl.Engines.StateSpace.Models;

/// <summary>A term of a <see cref="WholeSum"/>: a multiple of an expression. The bounds are those of the multiple.</summary>
internal sealed record WholeTerm(double Weight, Expression Expression, double Least, double Greatest);

/// <summary>
/// An expression as a constant plus terms, all whole, and small enough to be exact. Such a sum may be added up in any order.
/// </summary>
internal sealed class WholeSum
{
    private readonly Network network;

    private WholeSum(Network network) => this.network = network;

    public double Constant { get; private set; }

    public List<WholeTerm> Terms { get; } = [];

    private double Least => Constant + Terms.Sum(term => term.Least);

    private double Greatest => Constant + Terms.Sum(term => term.Greatest);

    /// <summary>Null if the expression can be a fraction, be very large or have no value.</summary>
    public static WholeSum? Of(Expression expression, Network network)
    {
        var sum = new WholeSum(network);
        var isWhole = sum.Add(expression, 1);
        var size = Math.Abs(sum.Constant) + sum.Terms.Sum(term => Math.Max(-term.Least, term.Greatest));
        return isWhole && size < Evaluator.LargestExact / 4 ? sum : null;
    }

    private bool Add(Expression expression, double weight)
    {
        switch (expression)
        {
            case Literal literal:
                Constant += weight * literal.Value;
                return double.IsInteger(literal.Value) && Math.Abs(weight * literal.Value) < Evaluator.LargestExact / 4;
            case Total total:
                return total.Terms.All(term => Add(term, weight));
            case Binary { Operator: BinaryOperator.Minus } minus:
                return Add(minus.Left, weight) && Add(minus.Right, -weight);
            case Binary { Operator: BinaryOperator.Times, Left: Literal { Value: var factor and not 0 } } times:
                return double.IsInteger(factor) && Add(times.Right, weight * factor);
            case Binary { Operator: BinaryOperator.Times, Right: Literal { Value: var factor and not 0 } } times:
                return double.IsInteger(factor) && Add(times.Left, weight * factor);
        }
        if (Bounds(expression) is not var (least, greatest))
            return false;
        Terms.Add(
            new(weight, expression, Math.Min(weight * least, weight * greatest), Math.Max(weight * least, weight * greatest)));
        return true;
    }

    private (double Least, double Greatest)? Bounds(Expression expression)
    {
        if (expression is Register register)
            return (network.RangeOf(register).Min, network.RangeOf(register).Max);
        List<WholeSum> operands = [.. expression.Operands().Select(operand => Of(operand, network)).OfType<WholeSum>()];
        if (operands.Count < expression.Operands().Length)
            return null;
        switch (expression)
        {
            case BitSum or BitProduct or Binary { IsComparison: true }:
                return (0, 1);
            case Binary { Operator: BinaryOperator.Mod, Right: Literal { Value: > 0 and var modulus } }:
                return (0, modulus - 1);
            case Binary { Operator: BinaryOperator.Div, Right: Literal { Value: > 0 and var divisor } }:
                return (Math.Floor(operands[0].Least / divisor) - 1, Math.Floor(operands[0].Greatest / divisor) + 1);
            case Binary { Operator: BinaryOperator.Times }:
                var (a, b) = (operands[0], operands[1]);
                double[] corners = [a.Least * b.Least, a.Least * b.Greatest, a.Greatest * b.Least, a.Greatest * b.Greatest];
                return (corners.Min(), corners.Max());
            default:
                return null;
        }
    }
}
