using Dmc2Ispl.Tests.Support;

namespace Dmc2Ispl.Tests.Cli;

/// <summary>A limit in one property leaves the others answered.</summary>
public class PartialResultTests : CommandTest
{
    // Its states never repeat, so only the second property is beyond every engine.
    private const string Turning = """
        const n = 1; A: {1}, {}, {}, do { x := 0; while !x { Rz(1, n); flip(x); } }; 1: |+>;
        P=? [{x = 1}];
        EF {1 = |->};
        AG !{deadlock};
        AG {1 != |0>};
        """;

    private static readonly string[] FewStates = ["--max-loop-substates", "20"];

    [Fact]
    public void Text_marks_what_is_not_answered_and_says_the_limit_once()
    {
        var printed = Here.Run(["check", Here.Write("a.dmc", Turning), .. FewStates]);

        printed.Status.Should().Be(3);
        printed.Lines[1..5].Select(line => line.Split(' ', StringSplitOptions.RemoveEmptyEntries)[2])
            .Should().Equal("1", "LIMIT", "TRUE", "LIMIT");
        printed.Lines[5].Should().Be("  2 results as expected. 2 more stopped at a limit.");
        printed.Error.Split("error DMC0906").Should().HaveCount(2);
    }

    [Fact]
    public void Json_names_the_limit_in_place_of_a_verdict()
    {
        var printed = Here.Run(["check", "--json", Here.Write("a.dmc", Turning), .. FewStates]);

        printed.Status.Should().Be(3);
        var report = printed.Json.Single();
        var formulae = report.GetProperty("formulae");
        formulae[0].GetProperty("value").GetDouble().Should().Be(1);
        formulae[1].GetProperty("limit").GetString().Should().Be("DMC0906");
        formulae[1].TryGetProperty("holds", out _).Should().BeFalse();
        formulae[1].GetProperty("asExpected").GetBoolean().Should().BeFalse();
        formulae[2].GetProperty("holds").GetBoolean().Should().BeTrue();
        report.TryGetProperty("configurations", out _).Should().BeFalse();
        report.GetProperty("diagnostics")[0].GetProperty("code").GetString().Should().Be("DMC0906");
    }

    [Fact]
    public void A_sweep_leaves_only_those_cells_empty()
    {
        var printed = Here.Run(["sweep", Here.Write("a.dmc", Turning), "-D", "n=pi,1", .. FewStates]);

        printed.Status.Should().Be(3);
        printed.Lines[1..].Select(line => line[line.IndexOf(',', StringComparison.Ordinal)..])
            .Should().Equal(",1,true,true,true", ",1,,true,");
    }

    [Fact]
    public void A_model_serves_again_after_a_limit_in_a_formula()
    {
        Here.Write("a.dmc", "A: {}, {}, {a: 0..99, b: 0..99, c: 0..99}, do { x := 0; };\nAG {a*b != c + 10000};\nAF {x = 0};");

        var printed = Here.Run("check", "a.dmc", "--max-work", "1");

        ShouldHave(printed, "a.dmc:2:1: error DMC0911", "TRUE   AF {x = 0}");
    }

    [Fact]
    public void A_query_beyond_the_full_method_leaves_the_formulae_to_another()
    {
        Here.Write("a.dmc", "A: {1..40}, {}, {}, do { Mz(1, s); }; 1..40: ghz;\nPmax=? [F {s = 1}];\nEF {40 = |1>};");

        ShouldHave(Here.Run("check", "a.dmc"), "error DMC0904", "EF {40 = |1>}\n  1 result as expected.");
    }

    [Fact]
    public void A_formula_about_no_qubit_needs_no_substates()
    {
        Here.Copy("tests/cases/wrong/one-formula-more.dmc");

        var printed = Here.Run("check", "one-formula-more.dmc", "--max-loop-substates", "100");

        printed.Status.Should().Be(0, printed.Error);
        printed.Output.Should().Contain("0.995032879").And.Contain("TRUE");
    }

    [Fact]
    public void An_error_that_the_qubits_rule_out_is_not_reported_without_them()
    {
        Here.Write("a.dmc", """
            A: {1, 2}, {}, {}, do { var k: 0..1; k := 1; Mz(2, s); k := k + s; while 1 { Rz(1, 1); } }; 1: |+>; 2: |0>;
            AG !{deadlock};
            """);

        var printed = Here.Run(["check", "a.dmc", .. FewStates]);

        ShouldFail(printed, "error DMC0906", status: 3);
    }

    private static void ShouldHave(Printed printed, string error, string output)
    {
        printed.Status.Should().Be(3);
        printed.Error.Should().Contain(error);
        printed.Output.Should().Contain(output);
    }
}
