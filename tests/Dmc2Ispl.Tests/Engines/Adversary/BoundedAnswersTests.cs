using Dmc2Ispl.Core.Diagnostics;
using Dmc2Ispl.Core.Resources;
using Dmc2Ispl.Engines.Adversary;

namespace Dmc2Ispl.Tests.Engines.Adversary;

public class BoundedAnswersTests
{
    [Theory]
    [InlineData(0.5, 0.500002, "between 0.5 and 0.500002")]
    [InlineData(0.25, double.PositiveInfinity, "between 0.25 and 1")]
    [InlineData(0.25, double.NaN, "between 0.25 and 1")]
    [InlineData(double.NaN, 0.25, "between 0 and 0.25")]
    public void Bounds_that_do_not_meet_are_a_limit_and_no_value(double lower, double upper, string words)
    {
        var stop = FluentActions.Invoking(() => BoundedAnswers.Of(new(lower, upper), default)).Should()
            .Throw<LimitException>().Which;
        (stop.Diagnostic.Code, stop.Diagnostic.Severity).Should().Be(("DMC1102", Severity.Limit));
        stop.Diagnostic.Message.Should().Contain(words);
    }

    [Theory]
    [InlineData(0.7499996, 0.7500005, 0.75)]
    [InlineData(3.2071e-20, 3.2079e-20, 3.2075e-20)]
    public void Bounds_that_meet_give_a_value_between_them(double lower, double upper, double value) =>
        BoundedAnswers.Of(new(lower, upper), default).Value.Should().BeApproximately(value, 1e-12 * value);

    [Fact]
    public void A_value_below_any_double_keeps_an_upper_bound_above_0() =>
        BoundedAnswers.Of(new(Math.Pow(0.75, 3000), Math.Pow(0.75, 3000)), default).Bounds.Should().Be((0.0, 1e-300));
}
