using System.Globalization;
using Dmc2Ispl.Core.Resources;
using Dmc2Ispl.Language.Networks;
using Dmc2Ispl.Tests.Support;

namespace Dmc2Ispl.Tests.Engines.Density;

public class EndSolverTests
{
    private const string Solved = "tests/Dmc2Ispl.Tests/Engines/Density/Solved";

    public static TheoryData<string> WithClosedForms =>
        [.. Repository.Files("tests/cases/noise", "*.dmc"), .. Repository.Files(Solved, "*.dmc")];

    [Theory, MemberData(nameof(WithClosedForms))]
    public void Each_value_is_its_closed_form(string path) => Solving.MeetsItsExpectations(Solving.Bind(Repository.Read(path)));

    [Theory]
    [InlineData("noisy-swap", 3), InlineData("noisy-swap", 300)]
    [InlineData("noisy-ghz", 4), InlineData("noisy-ghz", 200)]
    [InlineData("noisy-key", 2), InlineData("noisy-key", 100)]
    public void A_long_network_has_its_closed_form(string name, int n) => Solving.MeetsItsExpectations(Large(name, n));

    [Theory, InlineData(2), InlineData(7)]
    public void The_switch_waits_for_the_slowest_of_its_links(int n)
    {
        const double P = 0.5, D = 0.01;
        double Within(int slots) => Math.Pow(1 - Math.Pow(1 - P, slots), n);
        double Mean(Func<int, double> of) =>
            Enumerable.Range(1, 80).Sum(slots => (Within(slots) - Within(slots - 1)) * of(slots));

        var values = Solving.Values(Large("noisy-switch", n));

        values[0].Value.Should().BeApproximately(Mean(slots => slots), 1e-9);
        values[1].Value.Should().BeApproximately((1 + Mean(slots => Math.Pow(1 - (2 * D), slots))) / 2, 1e-9);
    }

    [Theory]
    [InlineData("DMC1001", "A: {}, {}, {}, do { flip(x); y := x; }; P=? [{x = 1} given {x != y}];")]
    [InlineData("DMC1001", "A: {1}, {}, {}, do { Ry(1, 0.3); Ry(1, 0.4); Ry(1, -0.7); Mz(1, x); }; 1: |0>; "
        + "P=? [true given {x = 1}];")]
    [InlineData("DMC1001", "A: {1}, {}, {}, do { Rx(1, pi); Mz(1, x); }; 1: |0>; Fidelity=? [{1 = |0>} given {x = 0}];")]
    [InlineData("DMC1002", "A: {}, {}, {}, do { x := 1; while x { tally(t); } }; Mean=? [t];")]
    [InlineData("DMC1002", "A: {1}, {}, {}, do { x := 0; while !x { Rz(1, 0.3); Rz(1, 0.4); Me(1, 0.7, -, -, x); Rz(1, -0.7); "
        + "} }; 1: |+>; Mean=? [x];")]
    [InlineData("DMC1003", "A: {}, {}, {}, do { flip(x, 1e-30); if !x { y := 1; } }; Mean=? [y];")]
    [InlineData("DMC1003", "A: {}, {}, {k: 0..3}, {}; Mean=? [1/k];")]
    [InlineData("DMC1004", "A: {1, 2}, {}, {}, {}; 1, 2: ghz; Fidelity=? [{1 = init(1)}];")]
    [InlineData("DMC1004", "A: {1, 2}, {}, {}, {}; 1, 2: ?; Fidelity=? [{1 = init(1)}];")]
    public void A_query_without_a_value_is_an_error(string code, string text)
    {
        var result = Solving.Answer(text);

        result.Value.Should().BeNull();
        result.Diagnostics.Select(each => each.Code).Should().Equal(code);
    }

    [Fact]
    public void A_condition_may_leave_out_the_ends_where_a_variable_is_undefined() =>
        Solving.Answer(
            "A: {}, {}, {}, do { flip(x); if x { flip(y, 0.2); } }; Mean=? [y given {x = 1}];").Value!.Value.Should().Be(0.2);

    [Fact]
    public void The_explanation_gives_the_chances_of_the_condition_and_of_never_ending() =>
        Solving.Answer("A: {}, {}, {a, b}, do { while a and b { tally(t); } }; P=? [{b = 1} given {a = 0}];")
            .Value!.Explanation.Should().Equal(
                "Runs end with the condition true with probability 0.5 (1/2).",
                "Runs never end with probability 0.25 (1/4). They are left out.");

    [Fact]
    public void A_superposition_that_waits_too_long_is_a_limit_and_not_a_guess()
    {
        var solve = () => Solving.Answer(
            "A: {1}, {}, {}, do { ok := 0; while !ok { Rz(1, 2*pi/3); Rz(1, 4*pi/3); flip(ok, 1e-15); } }; 1: |+>; "
                + "Fidelity=? [{1 = |+>}];");

        solve.Should().Throw<LimitException>().Which.Diagnostic.Code.Should().Be("DMC1011");
    }

    [Theory]
    [InlineData("for i in 1..7 { Ry(i, i); Depolarize(i, 0.1); } H(1); for i in 2..7 { CNOT(1, i); "
        + "} Mp(X(1), Y(2), X(3), Y(4), X(5), Y(6), X(7), r);", "qubits and 0 numbers depend on each other")]
    [InlineData("var k: 0..60000; k := 0; while k < 60000 { k := k + 1; H(1); } Mz(1, r);", "this loop, which has at least")]
    public void A_limit_names_what_is_large(string body, string subject)
    {
        foreach (var limit in (Limit[])[Limit.Work, Limit.Solved])
        {
            var budget = new Budget(new Dictionary<Limit, long> { [limit] = limit == Limit.Work ? 1 : 1000 });
            var solve = () =>
                Solving.Answer($"A: {{1..7}}, {{}}, {{}}, do {{ {body} }}; 1..7: |0000000>; P=? [{{r = 1}}];", budget);

            var diagnostic = solve.Should().Throw<LimitException>().Which.Diagnostic;

            diagnostic.Code.Should().Be(limit.Code);
            diagnostic.Message.Should().Contain(subject);
            diagnostic.Span.Should().NotBeNull();
        }
    }

    private static Network Large(string name, int n) =>
        Solving.Bind(Repository.Read($"tests/cases/large/{name}.dmc"), ("n", n.ToString(CultureInfo.InvariantCulture)));
}
