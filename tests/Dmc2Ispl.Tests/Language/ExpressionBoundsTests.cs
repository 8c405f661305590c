using Dmc2Ispl.Language.Networks;
using Dmc2Ispl.Language.Semantics;

namespace Dmc2Ispl.Tests.Language;

public class ExpressionBoundsTests
{
    private static readonly LocalRegister A = new(0, "a", new(-3, 4)), B = new(1, "b", new(0, 3)), C = new(2, "c", new(1, 5));

    [Fact]
    public void Every_value_of_an_expression_keeps_to_its_bounds()
    {
        var random = new Random(1);
        var settings =
            (from a in A.Range.Values from b in B.Range.Values from c in C.Range.Values select new[] { a, b, c }).ToList();
        var sure = 0;
        for (var trial = 0; trial < 3000; trial++)
        {
            var expression = RandomExpression(random, depth: 3);

            var bounds = ExpressionBounds.Of(expression, register => ExpressionBounds.Of(((LocalRegister)register).Range));

            var values = settings.Select(setting => expression.Value(register => setting[((LocalRegister)register).Index]));
            values.All(value => double.IsNaN(value) ? !bounds.IsSure : Admits(bounds, value))
                .Should().BeTrue("trial {0} has {1}", trial, bounds);
            sure += bounds.IsSure ? 1 : 0;
        }
        sure.Should().BeGreaterThan(1000);
    }

    private static bool Admits(ExpressionBounds bounds, double value) =>
        value >= bounds.Min - 1e-9 && value <= bounds.Max + 1e-9 && (!bounds.IsWhole || double.IsInteger(value));

    private static Expression RandomExpression(Random random, int depth)
    {
        return random.Next(depth == 0 ? 2 : 9) switch
        {
            0 => random.GetItems([A, B, C], 1)[0],
            1 => new Literal(random.GetItems([-2, 0, 0.5, 1, 2, 3, 1e10], 1)[0]),
            2 => new Total([Operand(), Operand()]),
            3 => new FunctionCall(Function.Abs, Operand()),
            4 => new FunctionCall(Function.Entry, Operand()) { Table = [5, -1, 2, 0] },
            _ => new Binary((BinaryOperator)random.Next((int)BinaryOperator.Equal + 1), Operand(), Operand()),
        };

        Expression Operand() => RandomExpression(random, depth - 1);
    }
}
