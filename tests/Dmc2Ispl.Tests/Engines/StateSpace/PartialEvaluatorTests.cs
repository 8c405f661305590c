using Dmc2Ispl.Engines.StateSpace.Models;
using Dmc2Ispl.Language.Networks;
using Dmc2Ispl.Language.Semantics;
using Dmc2Ispl.Tests.Support;

namespace Dmc2Ispl.Tests.Engines.StateSpace;

public class PartialEvaluatorTests
{
    private readonly Network network = Pipeline.Bind("A: {}, {}, {}, {};");

    [Fact]
    public void Gives_the_evaluators_value_in_any_order_of_registers()
    {
        LocalRegister[] bits = [.. Enumerable.Range(0, 3).Select(i => new LocalRegister(i, $"b{i}", ValueRange.Bit))];
        LocalRegister[] all = [.. bits, new(3, "k", new(-2, 3)), new(4, "m", new(1, 4))];
        var random = new Random(1);
        for (var round = 0; round < 3000; round++)
        {
            var expression = Number(4);
            var ranks = Array.ConvertAll(all, _ => random.Next());
            var evaluator = new PartialEvaluator(expression, network, register => ranks[((LocalRegister)register).Index]);
            for (var sample = 0; sample < 10; sample++)
            {
                var values = Array.ConvertAll(all, register => random.Next(register.Range.Min, register.Range.Max + 1));
                int Read(Register register) => values[((LocalRegister)register).Index];
                var state =
                    evaluator.Registers.Aggregate(
                        PartialEvaluator.Start, (before, register) => evaluator.Next(before, Read(register)));

                Assert.Equal(expression.Value(Read), evaluator.ValueAt(state));
            }
        }

        Expression Number(int depth) => random.Next(depth == 0 ? 2 : 7) switch
        {
            0 => all[random.Next(all.Length)],
            1 => new Literal(random.Next(-3, 5)),
            2 => new Total([.. Enumerable.Range(0, random.Next(5)).Select(_ => Number(depth - 1))]),
            3 => Bit(depth),
            4 => new Binary(BinaryOperator.Mod, Number(depth - 1), new Literal(random.Next(4))),
            _ => new Binary(
                random.GetItems([BinaryOperator.Minus, BinaryOperator.Times, BinaryOperator.Div, BinaryOperator.Mod], 1)[0],
                Number(depth - 1), Number(depth - 1)),
        };

        Expression Bit(int depth) => random.Next(depth == 0 ? 1 : 5) switch
        {
            0 => bits[random.Next(bits.Length)],
            1 => new BitSum([Bit(depth - 1), Literal.One, Bit(depth - 1)]),
            2 => new BitProduct([Bit(depth - 1), Bit(depth - 1)]),
            _ => new Binary(BinaryOperator.Equal + random.Next(6), Number(depth - 1), Number(depth - 1)),
        };
    }

    [Theory]
    [InlineData(BinaryOperator.Equal, 1, 3)]
    [InlineData(BinaryOperator.AtLeast, 299, 4)]
    [InlineData(BinaryOperator.Mod, 5, 5)]
    internal void A_count_keeps_only_the_totals_that_can_still_matter(BinaryOperator op, int right, int mostTotals)
    {
        const int Terms = 300;
        var count = new Total([.. Enumerable.Range(0, Terms).Select(i => new LocalRegister(i, $"b{i}", ValueRange.Bit))]);
        var evaluator = new PartialEvaluator(new Binary(op, count, new Literal(right)), network, _ => 0);

        HashSet<int> states = [PartialEvaluator.Start];
        for (var term = 0; term < Terms; term++)
        {
            states = [.. states.SelectMany(state => new[] { evaluator.Next(state, 0), evaluator.Next(state, 1) })];
            states.Count.Should().BeLessThanOrEqualTo(mostTotals);
        }
        states.Select(evaluator.ValueAt).Should().Contain([0, 1]);
    }
}
