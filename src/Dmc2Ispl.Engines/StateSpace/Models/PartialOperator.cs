using Dmc2Ispl.Language.Networks;
using Dmc2Ispl.Language.Semantics;

namespace Dmc2Ispl.Engines.StateSpace.Models;

/// <summary>One operator of an expression, whose operands come in any order. All that it has been given is one number.</summary>
internal abstract class PartialOperator(ImmutableArray<Expression> operands)
{
    public ImmutableArray<Expression> Operands => operands;

    public virtual double Start => 0;

    public static PartialOperator For(Expression expression, Network network) => expression switch
    {
        BitSum sum => new AssociativeOperator(sum.Terms, 0, (a, b) => Math.Abs(a - b)),
        BitProduct product => new AssociativeOperator(product.Factors, 1, (a, b) => a * b),
        Binary { IsComparison: true } test
            when WholeSum.Of(test with { Operator = BinaryOperator.Minus }, network) is { } difference =>
            new Threshold(difference, test.Operator),
        Binary { Operator: BinaryOperator.Mod, Right: Literal { Value: > 0 and <= int.MaxValue and var modulus } } mod
            when double.IsInteger(modulus) && WholeSum.Of(mod.Left, network) is { } sum => new Remainder(sum, modulus),
        Binary binary => new OperandPair(binary),
        FunctionCall call => new AssociativeOperator([call.Argument], 0, (_, argument) => Evaluator.Apply(call, argument)),
        Total { Terms.Length: > 2 } total when !IsNeverNegative(total, network) && WholeSum.Of(total, network) is null =>
            new AssociativeOperator(FromTheLeft(total).Operands(), 0, Evaluator.Add),
        Total total => new AssociativeOperator(total.Terms, 0, Evaluator.Add),
        _ => new AssociativeOperator([expression], 0, (_, value) => value),
    };

    /// <summary>
    /// What takes in an operand's value. It is asked for once for each operand, in the order in which they will come.
    /// </summary>
    public abstract Func<double, double, double> Taking(int operand);

    public virtual double Finish(double held) => held;

    // Where fractions or huge numbers may cancel, the order of adding decides what rounding is left. So it is the written one.
    private static Expression FromTheLeft(Total total) =>
        total.Terms.Skip(1).Aggregate(total.Terms[0], (sum, term) => new Total([sum, term]));

    private static bool IsNeverNegative(Expression expression, Network network) => expression switch
    {
        Literal literal => literal.Value >= 0,
        Register register => network.RangeOf(register).Min >= 0,
        BitSum or BitProduct or Binary { IsComparison: true } or FunctionCall { Function: Function.Sqrt or Function.Exp } => true,
        Total or Binary { Operator: not BinaryOperator.Minus } =>
            expression.Operands().All(operand => IsNeverNegative(operand, network)),
        _ => false,
    };

    private sealed class AssociativeOperator(ImmutableArray<Expression> operands, double start, Func<double, double, double> join)
        : PartialOperator(operands)
    {
        public override double Start => start;

        public override Func<double, double, double> Taking(int operand) => join;
    }

    private sealed class OperandPair(Binary binary) : PartialOperator([binary.Left, binary.Right])
    {
        private int taken;

        public override Func<double, double, double> Taking(int operand) =>
            taken++ == 0 ? (_, value) => value
            : operand == 0 ? (held, value) => Evaluator.Apply(binary.Operator, value, held)
            : (held, value) => Evaluator.Apply(binary.Operator, held, value);
    }

    private sealed class Remainder(WholeSum sum, double modulus) : PartialOperator([.. sum.Terms.Select(term => term.Expression)])
    {
        public override double Start => Reduced(sum.Constant);

        public override Func<double, double, double> Taking(int operand) =>
            (held, value) => Reduced(held + (sum.Terms[operand].Weight * value));

        private double Reduced(double value) => Evaluator.Apply(BinaryOperator.Mod, value, modulus);
    }

    // Compares a sum with 0. All totals that the remaining terms cannot bring back to 0 count as one, so `count(...) = 1` has
    // three.
    private sealed class Threshold(WholeSum sum, BinaryOperator comparison)
        : PartialOperator([.. sum.Terms.Select(term => term.Expression)])
    {
        private double leastLeft = sum.Terms.Sum(term => term.Least), greatestLeft = sum.Terms.Sum(term => term.Greatest);

        public override double Start => sum.Constant;

        public override Func<double, double, double> Taking(int operand)
        {
            var term = sum.Terms[operand];
            var low = -1 - (greatestLeft -= term.Greatest);
            var high = 1 - (leastLeft -= term.Least);
            return (held, value) => Math.Clamp(held + (term.Weight * value), low, high);
        }

        public override double Finish(double held) => Evaluator.Apply(comparison, held, 0);
    }
}
