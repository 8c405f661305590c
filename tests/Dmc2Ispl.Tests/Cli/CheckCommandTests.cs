using Dmc2Ispl.Tests.Support;

namespace Dmc2Ispl.Tests.Cli;

public class CheckCommandTests : CommandTest
{
    [Fact]
    public void Json_has_the_promised_fields()
    {
        var printed = Here.Run("check", "qtp.dmc", "--json");

        printed.Status.Should().Be(1);
        printed.Output.Should().StartWith("""
            {"file":"qtp.dmc","configurations":"24","substates":10,"formulae":[
            {"text":"AF {3 = init(1)}","line":17,"holds":true,"asExpected":true},
            """.ReplaceLineEndings("")).And.EndWith("\"diagnostics\":[]}\n");
        printed.Error.Should().BeEmpty();
    }

    [Fact]
    public void Only_unexpected_results_are_explained_unless_all_are_asked_for()
    {
        Explained().Should().Equal(false, false, false, true);
        Explained("--explain").Should().Equal(true, true, true, true);

        IEnumerable<bool> Explained(params string[] more) => Here.Run(["check", "qtp.dmc", "--json", .. more]).Json[0]
            .GetProperty("formulae").EnumerateArray().Select(result => result.TryGetProperty("explanation", out _));
    }

    [Fact]
    public void Text_marks_the_unexpected_verdict_and_shows_a_run()
    {
        var lines = Here.Run("check", "qtp.dmc").Lines;

        lines[0].Should().Be("qtp.dmc: 24 configurations, 10 substates");
        lines[1].Should().Be("  line 17  TRUE   AF {3 = init(1)}");
        lines[4].Should().Be("  line 20  FALSE  !EF K(Alice, {3 = init(1)})  <- expected TRUE");
        lines[5..].Should().ContainMatch("*Me(1,*0,*s1)*s1 = 0*");
        lines[^1].Should().Be("  1 of 4 results not as expected.");
    }

    [Theory]
    [InlineData("AF {s = 0} expect false;", 0, "FALSE  AF {s = 0}  (as expected)")]
    [InlineData("EF {s = 0} expect false;", 1, "TRUE   EF {s = 0}  <- expected FALSE")]
    [InlineData("Pmax=? [F {s = 0}];", 0, "0.5 (1/2)          Pmax=? [F {s = 0}]")]
    [InlineData("Pmax=? [F {s = 0}] expect >= 0.75;", 1, "<- expected >= 0.75")]
    [InlineData("", 0, "No formulae to check.")]
    public void Expect_decides_the_status(string property, int status, string text)
    {
        var printed = Here.Feed(Coin + property, "check", "-");

        printed.Status.Should().Be(status);
        printed.Output.Should().StartWith("<stdin>: 3 configurations").And.Contain(text);
    }

    [Theory]
    [InlineData("good good", 0)]
    [InlineData("false good", 1)]
    [InlineData("false limit good", 3)]
    [InlineData("limit bad false", 2)]
    [InlineData("missing limit good", 2)]
    public void Every_file_is_tried_and_the_worst_status_wins(string names, int status)
    {
        Here.Write("good", Coin + "EF {s = 0};");
        Here.Write("false", Coin + "AF {s = 0};");
        Here.Write("bad", Coin + "AF {t = 0};");
        Here.Write("limit", "1..40: ?; Alice: {}, {}, {}, {};");

        var printed = Here.Run(["check", "--json", .. names.Split(' ')]);

        printed.Status.Should().Be(status);
        printed.Json.Select(report => report.GetProperty("file").GetString()).Should().Equal(names.Split(' '));
    }

    [Fact]
    public void A_file_that_fails_gets_a_line_with_its_diagnostics_and_no_verdicts()
    {
        var printed = Here.Feed(Coin + "AF K(Alise, {s = 0});", "check", "-", "--json");

        var report = printed.Json.Should().ContainSingle().Subject;
        report.EnumerateObject().Select(field => field.Name).Should().Equal("file", "diagnostics");
        var error = report.GetProperty("diagnostics")[0];
        error.GetProperty("severity").GetString().Should().Be("error");
        (error.GetProperty("line").GetInt32(), error.GetProperty("column").GetInt32()).Should().Be((3, 6));
        error.GetProperty("hint").GetString().Should().Contain("Alice");
        printed.Error.Should().StartWith($"<stdin>:3:6: error {error.GetProperty("code")}: ");
    }

    [Theory]
    [InlineData("check")]
    [InlineData("--encoding=agents")]
    public void Strict_makes_a_warning_an_error(string command)
    {
        const string Vacuous = Coin + "{s = 0} -> AF {s = 1};";

        var lenient = Here.Feed(Vacuous, command, "-");

        lenient.Status.Should().Be(0);
        lenient.Error.Should().StartWith("<stdin>:3:1: warning DMC04");
        ShouldFail(Here.Feed(Vacuous, command, "-", "--strict"), "<stdin>:3:1: error DMC04");
    }

    [Theory]
    [InlineData(false, "", false)]
    [InlineData(true, "", true)]
    [InlineData(true, "1", false)]
    public void Colour_needs_a_terminal_and_no_NO_COLOR(bool terminal, string noColor, bool coloured)
    {
        var printed = Here.Run(
            host => host with
            { OutputIsTerminal = terminal, ErrorIsTerminal = terminal, Variable = name => name == "NO_COLOR" ? noColor : null },
            "check", "qtp.dmc", "missing.dmc");

        printed.Output.Contains("\e[1;31m").Should().Be(coloured);
        printed.Error.Contains("\e[1;31m").Should().Be(coloured);
    }

    [Fact]
    public void A_huge_count_is_short_in_text_and_exact_in_json()
    {
        const string Coins = "for i in 1..100 { Party[i]: {}, {}, {}, {flip(s)}; }";

        Here.Feed(Coins, "check", "-").Output.Should().StartWith("<stdin>: about 5.15e47 configurations");
        Here.Feed(Coins, "check", "-", "--json").Output.Should().Contain($"\"{System.Numerics.BigInteger.Pow(3, 100)}\"");
    }

    [Fact]
    public void Stats_go_to_standard_error()
    {
        var printed = Here.Run("check", "qtp.dmc", "--stats");

        printed.Output.Should().Be(Here.Run("check", "qtp.dmc").Output);
        printed.Error.Should().MatchRegex(@"^qtp.dmc: 10 substates, \d+ rules, \d+ nodes\n");
        foreach (var stage in new[] { "reading", "parsing", "exploring", "checking", "explaining" })
            printed.Error.Should().MatchRegex($@"\n  {stage} +\d+\.\d ms +\d+\.\d MB\n");
    }

    [McmasFact]
    public void Mcmas_gives_the_verdicts_and_we_answer_the_queries()
    {
        var file = Here.Write("coin.dmc", Coin + "EF {s = 0};\nPmin=? [F {s = 1}];\nAF {s = 0};");

        var printed = Here.Run("check", file, "--mcmas", "--json");

        printed.Status.Should().Be(1, printed.Error);
        printed.Output.Should().ContainAll(
            """ "line":3,"holds":true,"asExpected":true,"checkedBy":"mcmas"} """.Trim(),
            """ "line":4,"probability":0.5,"asExpected":true,"checkedBy":"dmc2ispl"} """.Trim(),
            """ "line":5,"holds":false,"asExpected":false,"checkedBy":"mcmas","explanation": """.Trim());
        Here.Run("check", file, "--mcmas").Output.Should().ContainAll("verdicts by MCMAS", "answered by dmc2ispl");
    }

    [McmasFact]
    public void A_disagreement_with_mcmas_is_an_error()
    {
        Doctored("s/is TRUE/is FALSE/").Should().Contain("DISAGREE on this formula: MCMAS says FALSE, dmc2ispl says TRUE");
        Doctored("s/states = 24/states = 25/").Should().Contain("DISAGREE on the number of configurations");

        string Doctored(string edit)
        {
            Here.Write("doctored", $"#!/bin/sh\nmcmas \"$@\" | sed '{edit}'\n");
            var printed = Here.Shell("chmod +x doctored; MCMAS=$PWD/doctored dmc2ispl check qtp.dmc --mcmas");
            printed.Status.Should().Be(2);
            return printed.Error;
        }
    }

    [ShellFact]
    public void A_missing_mcmas_is_an_error() =>
        ShouldFail(Here.Shell("MCMAS=$PWD/nowhere dmc2ispl check qtp.dmc --mcmas"), "error DMC06");
}
