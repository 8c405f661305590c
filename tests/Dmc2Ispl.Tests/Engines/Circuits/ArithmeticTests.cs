using Dmc2Ispl.Engines.Density;
using Dmc2Ispl.Tests.Engines.Density;
using Dmc2Ispl.Tests.Support;

namespace Dmc2Ispl.Tests.Engines.Circuits;

public class ArithmeticTests
{
    [Theory]
    [InlineData("large-sum")]
    [InlineData("count-ceiling")]
    public void A_running_sum_has_the_value_of_the_written_one(string name) =>
        Solving.MeetsItsExpectations(Solving.Bind(Repository.Read($"tests/cases/wrong/{name}.dmc")));

    [Theory]
    [InlineData("<", "2.9999999999999", 16)]
    [InlineData("=", "2.9999999999999", 10)]
    [InlineData(">", "2.9999999999999", 6)]
    [InlineData("<=", "3.0000000000001", 26)]
    [InlineData(">=", "3.0000000000001", 16)]
    [InlineData("<=", "2.999", 16)]
    public void A_count_compares_with_a_nearly_whole_number_as_with_the_whole_one(string comparison, string limit, int ways) =>
        Solving.MeetsItsExpectations(Solving.Bind(
            $"A: {{}}, {{}}, {{e[1..5]}}, {{}}; P=? [{{count(i in 1..5, e[i]) {comparison} {limit}}}] expect {ways}/32;"));

    [Fact]
    public void A_divisor_that_only_rounding_keeps_from_zero_is_checked()
    {
        var network = Solving.Bind("A: {}, {}, {a: 3..4}, do { x := 1e-13/(a - 2.9999999999999) > 0; }; P=? [{done}];");

        new EndSolver(network, new()).Validate().Should().ContainSingle().Which.IsError.Should().BeTrue();
    }

    [Theory]
    [InlineData("a*1000.1 - b*1000.1 + c*0.001 = 0.001")]
    [InlineData("c*1000.1 - b*1000.1 + a*0.001 = 0.001")]
    [InlineData("c*1000.1 - a*1000.1 + b*0.001 = 0.001")]
    [InlineData("a*1e15 - b*1e15 + c/10 > 0")]
    [InlineData("c*1e15 - b*1e15 + a/10 > 0")]
    public void Fractions_that_cancel_are_added_as_written_in_any_order_of_the_variables(string atom)
    {
        var text = $$"""
            A: {}, {}, {c: 0..1, a: 0..1, b: 0..1}, {};
            {a = 1} and {b = 1} and {c = 1} -> {{{atom}}};
            P=? [{{{atom}}} given {a = 1} and {b = 1} and {c = 1}] expect 1;
            """;

        Pipeline.ModelOf(text).Verdicts().Should().Equal(true);
        Solving.MeetsItsExpectations(Solving.Bind(text));
    }
}
