using Dmc2Ispl.Tests.Support;

namespace Dmc2Ispl.Tests.Engines.Planning;

/// <summary><c>let</c> and <c>Value</c>.</summary>
public sealed class ValueTests : IDisposable
{
    private const string Network = "const n = 4; A: {1}, {}, {}, do { flip(x, 0.11); Depolarize(1, 2e-12); c!(E, x); }; 1: |0>;"
        + "E: {}, {}, {}, {c?(A, heard)}; let p = P=? [{x}];";

    private readonly Workspace here = new();

    public void Dispose() => here.Dispose();

    [Theory]
    [InlineData("Value=? [max(0, 1 - 2*h2(p))/n];", 4.2020917735994e-5, 1e-12)]
    [InlineData("Value=? [q - 1]; let q = Value=? [p*r]; let r = Pmax=? [F {x}];", -0.9879, 1e-9)]
    [InlineData("Value=? [count(i in 1..n, m[i])]; for i in 1..n { let m[i] = Mean=? [i*x]; }", 1.1, 1e-9)]
    [InlineData("Value=? [1 - f]; let f = Fidelity=? [{1 = |0>}];", 1e-12, 1e-14)]
    [InlineData("Value=? [-log2(g)]; let g = Guess=? [E, x];", 0, 1e-6)]
    [InlineData("Value=? [1/never]; let never = Faults=? [{x} and {!x}];", 0, 0)]
    [InlineData("Value=? [1*(p < 0.2) + (p = 0.11) + (p > 0.2 or p < 0.1)*5];", 2, 0)]
    [InlineData("Value=? [2^n];", 16, 0)]
    public void It_is_arithmetic_on_results_in_any_order(string queries, double value, double within)
    {
        var printed = here.Feed(Network + queries, "check", "-", "--json");

        printed.Status.Should().Be(0, printed.Error);
        printed.Json[0].GetProperty("formulae")[1].GetProperty("value").GetDouble().Should().BeApproximately(value, within);
    }

    [Theory]
    [InlineData("Value=? [2*p] expect 0.22;", 0)]
    [InlineData("Value=? [2*p] expect <= 0.2;", 1)]
    [InlineData("Value=? [-p] expect -0.11;", 0)]
    [InlineData("let never = Faults=? [{x} and {!x}]; Value=? [2*never] expect inf;", 0)]
    [InlineData("let never = Faults=? [{x} and {!x}]; Value=? [never - never];", 2)]
    [InlineData("let p = P=? [{!x}];", 2)]
    [InlineData("let q = AF {x};", 2)]
    [InlineData("Value=? [1/(p - 0.11)];", 3)]
    public void It_has_its_status(string queries, int status) =>
        here.Feed(Network + queries, "check", "-").Status.Should().Be(status);

    // Null stands for a limit: the true value is none that doubles could give.
    [Theory]
    [InlineData("t*t", "0 (to within 1e-300)")]
    [InlineData("t*t > 0", null)]
    [InlineData("t*t/t/t", null)]
    [InlineData("exp(-10000*p)", "0 (to within 1e-300)")]
    [InlineData("exp(7000*p)/1e300", null)]
    [InlineData("((1 + t) - 1)/t", null)]
    [InlineData("(1 + t)^(1/t)", null)]
    [InlineData("sure < 1", "1 ")]
    [InlineData("1 = sure", "0 ")]
    [InlineData("ln(sure)", "0 (to within ")]
    [InlineData("(1 - sure)/t", "1 ")]
    [InlineData("max(0, -p)*t", "0  ")]
    public void What_a_double_loses_is_not_taken_for_exact(string value, string? shown)
    {
        var printed = here.Feed(
            "A: {}, {}, {}, do { flip(x, 0.11); flip(y, 1e-200); }; let p = P=? [{x}]; let t = P=? [{y}]; let sure = P=? [{!y}];"
            + $"\nValue=? [{value}];", "check", "-");

        printed.Status.Should().Be(shown is null ? 3 : 0, printed.Error);
        printed.Lines.Should().Contain(line => line.Contains($"line 2  {shown ?? "LIMIT"}"));
    }

    [Fact]
    public void A_limit_on_an_operand_is_one_on_the_value()
    {
        var printed = here.Feed(
            Network + "let v = Value=? [1/(p - 0.11)]; Value=? [v + 1]; Value=? [p];", "check", "-", "--json");

        printed.Json[0].GetProperty("formulae").EnumerateArray().Select(result => result.TryGetProperty("limit", out _))
            .Should().Equal(false, true, true, false);
    }

    [Fact]
    public void A_sweep_has_a_column_for_it() =>
        here.Feed(Network + "Value=? [n*p];", "sweep", "-", "-D", "n=1,2").Lines[1..].Should()
            .Equal("1,0.11,0.11", "2,0.11,0.22");

    [Theory]
    [InlineData("ispl")]
    [InlineData("prism")]
    public void The_writers_leave_it_out(string target) =>
        here.Feed(Network + "let r = Pmax=? [F {x}]; Value=? [r];", "-", "--to", target).Status.Should().Be(0);

    [Fact]
    public void The_two_words_are_still_names() => here.Feed(
            "const Value = 1; let: {}, {}, {}, do { value := Value; }; let = {let}; AF GK(let, {value});", "check", "-")
        .Status.Should().Be(0);
}
