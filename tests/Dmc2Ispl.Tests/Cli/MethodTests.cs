using System.Numerics;
using System.Text.Json;
using Dmc2Ispl.Tests.Support;

namespace Dmc2Ispl.Tests.Cli;

public class MethodTests : CommandTest
{
    public MethodTests() => Here.Copy("tests/cases/large/ghz.dmc");

    [Fact]
    public void Json_keeps_the_substates_where_the_text_takes_the_quicker_way()
    {
        Here.Run("check", "ghz.dmc", "-D", "n=8").Lines[0].Should().Be("ghz.dmc: 6433 configurations, by the flow method");

        var report = Report("ghz.dmc", "-D", "n=8");

        report.GetProperty("method").GetString().Should().Be("full");
        report.GetProperty("substates").GetInt32().Should().Be(15);
    }

    [Fact]
    public void Out_of_the_full_methods_reach_the_count_stays_and_the_substates_go()
    {
        var report = Report("ghz.dmc", "-D", "n=60");

        report.GetProperty("method").GetString().Should().Be("flow");
        report.GetProperty("configurations").GetString().Should().Be($"{BigInteger.Pow(3, 60) - BigInteger.Pow(2, 59)}");
        report.TryGetProperty("substates", out _).Should().BeFalse();
    }

    [Fact]
    public void Gates_that_entangle_nothing_do_not_cost_the_substates()
    {
        Here.Write("a.dmc",
            "A: {1..99}, {}, {}, do { for i in 2..99 { CNOT(i - 1, i); } }; 1: |1>; for i in 2..99 { i: |0>; } AF {99 = |1>};");

        Report("a.dmc").GetProperty("substates").GetInt32().Should().Be(2);
    }

    [Fact]
    public void A_limit_of_one_method_gives_over_to_the_other_unless_it_was_asked_for()
    {
        Report("ghz.dmc", "-D", "n=16", "--max-qubits", "14").GetProperty("method").GetString().Should().Be("flow");

        ShouldFail(Here.Run("check", "ghz.dmc", "-D", "n=16", "--max-qubits", "14", "--method", "full"),
            "Raise it with --max-qubits", status: 3);
    }

    [Fact]
    public void Without_the_counts_json_takes_the_quicker_way() =>
        Report("ghz.dmc", "-D", "n=8", "--no-counts").GetProperty("method").GetString().Should().Be("flow");

    [Fact]
    public void A_wrong_guess_is_overtaken()
    {
        Here.Copy("tests/cases/wrong/wrong-method.dmc");

        var printed = Here.Run("check", "wrong-method.dmc", "-D", "n=8", "--stats");

        printed.Status.Should().Be(0, printed.Error);
        printed.Error.Should().MatchRegex(@"engines for the network:\s+flow +answered .*\s+full +was overtaken");
    }

    [Fact]
    public void A_chosen_engine_gets_what_it_takes_and_the_others_the_rest()
    {
        Here.Write("a.dmc", $"{Coin}AF {{done}};\nEF {{s = 1}};");

        var printed = Here.Run("check", "a.dmc", "--engine", "classical", "--stats");

        printed.Status.Should().Be(0, printed.Error);
        printed.Error.Should().MatchRegex(@"classical +answered .*\s+full +cannot: another engine was asked for");
        printed.Error.Should().MatchRegex(@"engines for line \d:\s+full +answered");
        ShouldFail(Here.Run("check", "a.dmc", "--engine", "steam"), "The engines are full, ");
    }

    [Fact]
    public void The_others_step_in_where_a_chosen_engine_refuses_the_network()
    {
        Here.Write("a.dmc", "A: {1}, {}, {}, do { Mz(1, s); if s { y := z; z := 1; } }; 1: |0>; AG {A has 1};");

        var printed = Here.Run("check", "a.dmc", "--engine", "classical");

        (printed.Status, printed.Error).Should().Be((0, ""));
    }

    [Theory]
    [InlineData("{s = 1} -> AF {done};")]
    [InlineData("EF ({s = 1} and {s = 0}) -> AF {done};")]
    public void A_vacuous_implication_is_warned_of_without_the_qubits(string formula)
    {
        Here.Write("a.dmc", Coin + formula);

        Here.Run("check", "a.dmc", "--engine", "classical").Error.Should().Contain("warning DMC0451")
            .And.Be(Here.Run("check", "a.dmc", "--method", "full").Error);
    }

    [Fact]
    public void An_empty_premise_is_pointed_out_even_if_the_model_comes_late()
    {
        Here.Write("a.dmc", "A: {1}, {}, {}, do { Mz(1, s); }; 1: |0>;\nAG ({s = 1} -> AF {s = 0});");

        var late = Here.Run("check", "a.dmc", "--engine", "classical");

        late.Error.Should().Contain("note DMC0452").And.Be(Here.Run("check", "a.dmc", "--method", "full").Error);
    }

    [Fact]
    public void End_queries_alone_have_no_counts()
    {
        var report = Report(Here.Write("a.dmc", $"{Coin}P=? [{{s = 1}}] expect 1/2;"));

        report.TryGetProperty("configurations", out _).Should().BeFalse();
        report.GetProperty("formulae")[0].GetProperty("value").GetDouble().Should().Be(0.5);
    }

    [Fact]
    public void A_method_that_cannot_take_a_file_says_why()
    {
        ShouldFail(Here.Run("check", Here.Write("a.dmc", $"{Endless}true;"), "--method", "flow"), "a.dmc:1:26: error DMC1201");
        ShouldFail(Here.Run("check", "ghz.dmc", "--method", "flow", "--mcmas"), "does not go with");
    }

    [Fact]
    public void A_limit_names_its_stage_and_offers_no_option_that_cannot_help()
    {
        var printed = Here.Run("ghz.dmc", "-D", "n=60");

        ShouldFail(printed, "--max-qubits cannot help", status: 3);
        printed.Error.Should().Contain("The stage that stopped: exploring.").And.NotContain("Raise it");
    }

    private JsonElement Report(params string[] arguments)
    {
        var printed = Here.Run(["check", "--json", .. arguments]);
        printed.Status.Should().Be(0, printed.Error);
        return printed.Json.Single();
    }
}
