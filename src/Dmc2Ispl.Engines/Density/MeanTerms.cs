using Dmc2Ispl.Language.Networks;
using Dmc2Ispl.Language.Semantics;

namespace Dmc2Ispl.Engines.Density;

/// <summary>Takes a sum apart, since its mean needs only one term at a time.</summary>
internal static class MeanTerms
{
    /// <summary>
    /// Each variable counts from the value of its range that is nearest to 0, and one term gathers all that is constant. So
    /// large parts that cancel, as in <c>(a - b)/7</c>, do so before they are scaled and rounded.
    /// </summary>
    public static IEnumerable<Expression> Of(Expression sum, Network network)
    {
        var (varying, constant) = Split(sum, network);
        return constant == 0 ? varying : varying.Append(new Literal(constant));
    }

    private static (IEnumerable<Expression> Varying, double Constant) Split(Expression expression, Network network)
    {
        switch (expression)
        {
            case Literal literal:
                return ([], literal.Value);
            case Register register when network.RangeOf(register) is var range && Math.Clamp(0, range.Min, range.Max) is not 0:
                var origin = Math.Clamp(0, range.Min, range.Max);
                return ([new Binary(BinaryOperator.Minus, register, new Literal(origin))], origin);
            case Total total:
                var parts = total.Terms.Select(term => Split(term, network)).ToList();
                return (parts.SelectMany(part => part.Varying), parts.Select(part => part.Constant)
                    .Aggregate(0.0, Evaluator.Add));
            case Binary { Operator: BinaryOperator.Minus } minus:
                var left = Split(minus.Left, network);
                var right = Mapped(minus.Right, term => minus with { Left = Literal.Zero, Right = term });
                return (left.Varying.Concat(right.Varying), Evaluator.Add(left.Constant, right.Constant));
            case Binary { Operator: BinaryOperator.Times or BinaryOperator.Divide, Right: Literal } scaled:
                return Mapped(scaled.Left, term => scaled with { Left = term });
            case Binary { Operator: BinaryOperator.Times, Left: Literal } scaled:
                return Mapped(scaled.Right, term => scaled with { Right = term });
            default:
                return ([expression], 0);
        }

        (IEnumerable<Expression> Varying, double Constant) Mapped(Expression inner, Func<Expression, Expression> linear)
        {
            var (varying, constant) = Split(inner, network);
            return (varying.Select(linear), linear(new Literal(constant)).Value(_ => 0));
        }
    }
}
