using System.Diagnostics;
using Dmc2Ispl.Networks;
using Dmc2Ispl.Resources;

namespace Dmc2Ispl.Models;

/// <summary>Turns arithmetic into a condition on the variables, by saying when each operand has each of its values.</summary>
internal sealed class ValueCases(Model model)
{
    private readonly Budget budget = model.Space.Forest.Budget;

    /// <summary>It is false where a register is undefined, or where the expression has no value.</summary>
    public Condition IsOne(Expression expression) => Of(expression).GetValueOrDefault(1, Condition.False);

    private Dictionary<double, Condition> Of(Expression expression) => expression switch
    {
        Literal literal => new() { [literal.Value] = Condition.True },
        AgentRegister register => Of(model.Layout.Of(register.Id)),
        BitSum sum => Fold(sum.Terms, 0, (a, b) => Math.Abs(a - b)),
        BitProduct product => Fold(product.Factors, 1, (a, b) => a * b),
        Total total => Fold(total.Terms, 0, Evaluator.Add),
        Binary binary => Join(Of(binary.Left), Of(binary.Right), (a, b) => Evaluator.Apply(binary.Operator, a, b)),
        FunctionCall call => Join(Of(call.Argument), Of(Literal.Zero), (a, _) => Evaluator.Apply(call.Function, a)),
        _ => throw new UnreachableException($"Unhandled expression {expression}"),
    };

    private Dictionary<double, Condition> Of(VariableId variable)
    {
        var register = (RegisterVariable)model.Layout[variable];
        return model.Space.Values[variable.Value].Where(value => value != register.Undefined)
            .ToDictionary(value => (double)register.NumberAt(value)!, Condition (value) => new OneOf(variable, [value]));
    }

    private Dictionary<double, Condition> Fold(ImmutableArray<Expression> terms, double none, Func<double, double, double> join) =>
        terms switch
        {
            [] => Of(new Literal(none)),
            [var only] => Of(only),
            _ => Join(Fold(terms[..(terms.Length / 2)], none, join), Fold(terms[(terms.Length / 2)..], none, join), join),
        };

    private Dictionary<double, Condition> Join(
        Dictionary<double, Condition> left, Dictionary<double, Condition> right, Func<double, double, double> join)
    {
        budget.Require(Limit.Rules, (long)left.Count * right.Count, "Spelling out this atom's arithmetic takes too many cases");
        return left
            .SelectMany(_ => right, (a, b) => (Value: join(a.Key, b.Key), When: (Condition)new AllOf([a.Value, b.Value])))
            .Where(each => !double.IsNaN(each.Value))
            .GroupBy(each => each.Value, each => each.When)
            .ToDictionary(same => same.Key, Condition (same) => new AnyOf([.. same]));
    }
}
