using Dmc2Ispl.Core.Diagnostics;
using Dmc2Ispl.Engines.Density;

namespace Dmc2Ispl.Tests.Engines.Density;

public class WitnessTests
{
    [Theory]
    [InlineData("DMC0301", "y := z", "A: {}, {}, {}, do { flip(x); if x { z := 1; } y := z; };")]
    [InlineData("DMC0301", "y := z", "A: {}, {}, {}, do { x := 1; while x { flip(x); if x { z := 1; } y := z; } };")]
    [InlineData("DMC0302", "H(1)", "A: {1}, {}, {a}, do { c!(B, a); if a { qc!(B, 1); } H(1); }; B: {}, {}, {}, do { c?(A, b); "
        + "if b { qc?(A, 1); } }; 1: |0>;")]
    [InlineData("DMC0302", "qc!(B, 1)", "A: {1}, {}, {}, do { x := 1; while x { qc!(B, 1); } }; B: {}, {}, {}, do { y := 1; "
        + "while y { qc?(A, 1); } }; 1: |0>;")]
    [InlineData("DMC0304", "qc?(A, 1)", "A: {1, 2}, {}, {a}, do { if a { qc!(B, 1); } else { qc!(B, 2); } }; "
        + "B: {}, {}, {}, do { qc?(A, 1); }; 1, 2: |00>;")]
    [InlineData("DMC0305", "H(q)", "A: {1}, {}, {a}, do { c!(B, a); if a { qc!(B, 1); } }; B: {}, {}, {}, do { c?(A, b); "
        + "if b { qc?(A, q); } H(q); }; 1: |0>;")]
    [InlineData("DMC0307", "k := k + 1", "A: {}, {}, {}, do { var k: 0..500; k := 0; x := 1; while x { k := k + 1; "
        + "flip(x, 0.001); } };")]
    [InlineData("DMC0307", "c?(A, x)", "A: {}, {}, {k: 0..2}, do { c!(B, k); }; B: {}, {}, {}, do { c?(A, x); };")]
    [InlineData("DMC0308", "Rz(1, 1/k)", "A: {1}, {}, {k: 0..2}, do { Rz(1, 1/k); }; 1: |0>;")]
    [InlineData("DMC0309", "Damp(1, k/2)", "A: {1}, {}, {k: 0..3}, do { Damp(1, k/2); }; 1: |0>;")]
    [InlineData("DMC0301", "y := z", "A: {}, {}, {}, do { x := 1; while x { x := 1; } }; B: {}, {}, {b}, do { if b { z := 1; "
        + "} y := z; };")]
    [InlineData("DMC0301", "y := z", "A: {}, {}, {}, do { x := 1; first := 1; while x { if first { c!(B, 0); } first := 0; } }; "
        + "B: {}, {}, {}, do { c?(A, b); c!(C, b); }; C: {}, {}, {}, do { c?(B, v); if v { z := 1; } y := z; };")]
    public void An_error_that_no_query_sees_is_found_with_its_place_and_a_run(string code, string place, string text)
    {
        var error = Validate(text).Should().ContainSingle().Subject;

        error.Code.Should().Be(code);
        text[error.Span!.Value.Start..].Should().StartWith(place);
        error.Notes[0].Should()
            .MatchRegex("^(A run that gets there|This happens at the start).*[.:]$").And.NotContain("too long");
    }

    [Theory]
    [InlineData("A: {1, 2}, {}, {}, do { Mz(1, a); Mz(2, b); if a = b { z := 1; } y := z; }; 1, 2: ghz;")]
    [InlineData("A: {1}, {}, {}, do { Ry(1, 0.3); Ry(1, 0.4); Ry(1, -0.7); Mz(1, a); if !a { z := 1; } y := z; }; 1: |0>;")]
    [InlineData("A: {1}, {}, {}, do { x := 1; while x { H(1); T(1); Tdg(1); H(1); Mz(1, a); if a { y := z; } flip(x); "
        + "} z := 1; }; 1: |0>;")]
    [InlineData("A: {}, {}, {}, do { flip(x); if !x { z := 1; } while x { x := 1; } y := z; };")]
    [InlineData("A: {}, {}, {}, do { x := 1; while x { x := 1; } c!(B, x); }; B: {}, {}, {}, do { c?(A, b); };")]
    [InlineData("A: {}, {}, {a}, do { if a { c!(B, a); } }; B: {}, {}, {}, do { c?(A, b); }; P=? [{deadlock}];")]
    public void What_no_run_meets_is_not_reported(string text) => Validate(text).Should().BeEmpty();

    [Fact]
    public void The_run_has_outcomes_that_can_happen_together()
    {
        var error = Validate("""
            A: {1}, {}, {m}, do { Mz(1, a); c!(B, m); };
            B: {2, 3}, {}, {}, do {
              Mz(3, early); c?(A, told);
              Mz(2, b); if !(b and told) { z := 0; }
              y := z;
            };
            1..3: |110> + |001>;
            """).Single();

        error.Notes.Should().Equal(
            "A run that gets there, with m = 1:",
            "  1. B: Mz(3, early)              line 3: early = 0",
            "  2. A: Mz(1, a)                  line 1: a = 1",
            "  3. A: c!(B, m), B: c?(A, told)  line 1: told = 1",
            "  4. B: Mz(2, b)                  line 4: b = 1",
            "  5. B: if !(b and told)          line 4: false");
    }

    [Fact]
    public void A_run_through_a_long_network_is_found_without_exploring()
    {
        var error = Validate("""
            const n = 120;
            for i in 1..n { Party[i]: {i}, {}, {}, do { Me(i, 0, -, -, s); c!(Host, s); }; }
            Host: {}, {}, {}, do { var k: 0..n - 1; k := 0; for i in 1..n { c?(Party[i], got); k := k + got; } };
            1..n: ghz;
            """).Single();

        error.Message.Should().StartWith("k can get the value 120");
        error.Notes.Should().Contain("  ... 320 more steps").And.NotContainMatch("*s = 0");
    }

    [Fact]
    public void A_deadlock_gets_its_warning_and_a_run()
    {
        var warning = Validate("""
            A: {}, {}, {}, do { ok := 0; while !ok { flip(ok); c!(B, ok); } };
            B: {}, {}, {}, do { c?(A, got); };
            """).Single();

        warning.Message.Should().Be("The network can deadlock: A waits for B, who has finished, at c!(B, ok).");
        warning.Notes.Should().HaveCount(7).And.ContainMatch("*flip(ok)*ok = 0");
    }

    private static ImmutableArray<Diagnostic> Validate(string text) =>
        new EndSolver(Solving.Bind($"{text} P=? [true];"), new()).Validate();
}
