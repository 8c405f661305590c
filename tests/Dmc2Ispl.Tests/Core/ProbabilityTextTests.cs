using Dmc2Ispl.Core.Numerics;

namespace Dmc2Ispl.Tests.Core;

public class ProbabilityTextTests
{
    [Theory]
    [InlineData(0, "0")]
    [InlineData(1, "1")]
    [InlineData(0.125, "0.125 (1/8)")]
    [InlineData(0.12499999999999997, "0.125 (1/8)")]
    [InlineData(2.0 / 3, "0.666666667 (2/3)")]
    [InlineData(1695.0 / 4096, "0.413818359 (1695/4096)")]
    [InlineData(0.8535533905932737, "0.853553391")]
    [InlineData(0.50000001, "0.50000001")]
    [InlineData(8.881784197001252e-16, "8.88178e-16")]
    [InlineData(1e-305, "1e-305")]
    [InlineData(1 - 1e-13, "1 - 1e-13")]
    [InlineData(1 - 7.5e-12, "1 - 7.5e-12")]
    [InlineData(0.9999999999999998, "1")]
    [InlineData(1.587831e-5, "1.58783e-5")]
    public void Shows_a_fraction_only_where_one_matches(double value, string text) =>
        ProbabilityText.WithFraction(value).Should().Be(text);
}
