using Dmc2Ispl.Cli.Editing;
using Dmc2Ispl.Cli.Editing.Results;
using Dmc2Ispl.Core.Resources;

namespace Dmc2Ispl.Tests.Cli.Editing;

public class ResultTests
{
    private const string Coin = "Alice: {1}, {}, {a}, do { if a { Ry(1, pi/3); } Mz(1, r); };\n1: |0>;\n";

    // Its states never repeat, so only a limit ends its exploration.
    private const string Endless = "Alice: {1}, {}, {}, do { while 1 { Rx(1, 1); } };\n1: |0>;\nAG {1 != |+>};";

    private static readonly string[] Unlimited = ["--max-loop-substates", "1e9", "--max-substates", "1e9", "--max-rules", "1e9"];

    [Theory]
    [InlineData("AF {done};", "TRUE")]
    [InlineData("AG {done} expect false;", "FALSE (as expected)")]
    [InlineData("EF {r = 1} expect false;", "FALSE (as expected; true for some inputs)")]
    [InlineData("AF {r = 0};", "FALSE, expected TRUE")]
    [InlineData("Pmax=? [F {r = 1}] expect >= 0.5;", "0.25 (1/4), expected >= 0.5")]
    [InlineData("P=? [{r = 1}];", "0.125 (1/8)")]
    [InlineData("for i in 0..2 { AF {done}; }", "all 3: TRUE")]
    [InlineData("for i in 0..1 { EF {r = i}; }", "1 of 2 not as expected: TRUE | FALSE, expected TRUE")]
    public void A_result_is_a_hint_after_its_formula(string formula, string label)
    {
        using var session = new Session(Session.Modern);
        session.Open("a.dmc", Coin + formula);
        Hints(session).Should().BeEmpty();

        session.Save("a.dmc");

        FinishedHints(session).Should().Equal($"2:{formula.IndexOf(';', StringComparison.Ordinal) + 1} {label}");
        session.Change("a.dmc", $"{Coin}{formula} ");
        Hints(session).Should().BeEmpty();
    }

    [Fact]
    public void Without_hints_results_are_diagnostics_until_the_next_edit()
    {
        using var session = new Session();
        session.Open("a.dmc", Coin + "AF {done};\nAF {r = 0};");
        session.Save("a.dmc");

        var shown = session.Diagnostics(
            "a.dmc", all => all.Any(each => each.Message.Contains("Start with", StringComparison.Ordinal)));

        shown.Select(each => (each.Place, each.Severity, each.Code, each.Message.Split('\n')[0])).Should()
            .Equal(("2:9-2:10", 3, null, "TRUE"), ("3:0-3:10", 2, "DMC1502", "FALSE, expected TRUE"));
        session.Change("a.dmc", Coin + "AF {done};");
        session.Diagnostics("a.dmc").Should().BeEmpty();
    }

    [Fact]
    public void An_included_file_s_results_stand_at_the_include_and_last_until_it_changes()
    {
        const string Claims = "AF {done};\nEF {r = 0};";
        using var session = new Session(Session.Modern);
        session.Here.Write("claims.dmc", Claims);
        session.Open("a.dmc", Coin + "include \"claims.dmc\";");
        session.Save("a.dmc");
        FinishedHints(session).Should().Equal("2:21 all 2: TRUE");

        session.Open("claims.dmc", Claims);
        Hints(session).Should().ContainSingle("it has the same text");
        session.Change("claims.dmc", "AF {r = 0};");
        Hints(session).Should().BeEmpty();
        session.Save("claims.dmc");
        FinishedHints(session).Should().Equal("2:21 FALSE, expected TRUE");
    }

    [Fact]
    public void A_limit_in_one_property_leaves_the_others_answered()
    {
        using var session = new Session(Session.Modern, "--max-program", "1");
        session.Open("a.dmc", """
            Alice: {1}, {}, {k: 0..2}, do { Ry(1, k); qc!(Eve, 1); };
            Eve: {}, {}, {}, do { qc?(Alice, 1); }; 1: |0>;
            AF {done};
            Guess=? [Eve, k];
            AF {done};
            """);
        session.Save("a.dmc");

        FinishedHints(session).Should().Equal("2:10 TRUE", "3:17 not checked", "4:10 TRUE");
        session.Diagnostics("a.dmc", all => all.Length > 0).Select(each => (each.Code, each.Place[..3]))
            .Should().Equal(("DMC0912", "3:0"));
    }

    [Fact]
    public void An_error_in_a_run_is_shown_in_place_of_results()
    {
        using var session = new Session();
        session.Open("a.dmc", "Alice: {}, {}, {a}, do { if a { x := 1; } y := x; };\nAF {done};");
        session.Save("a.dmc");

        var shown = session.Diagnostics("a.dmc", all => all.Any(each => each.Message == "not checked"));

        shown.Select(each => each.Severity).Should().Equal(3, 1);
    }

    [Fact]
    public void A_check_that_runs_out_of_time_says_so()
    {
        using var session = new Session("{}", ["--max-seconds", "1", .. Unlimited]);
        session.Open("a.dmc", Endless);
        session.Save("a.dmc");

        // On a busy machine the reading may be what takes the second.
        var shown = session.Diagnostics("a.dmc", all => all.Any(each => each.Code == "DMC1501"));

        shown.Should().NotContain(each => each.Message == "TRUE");
        shown.Single(each => each.Code == "DMC1501").Message.Should().Contain("--max-seconds");
    }

    [Fact]
    public void An_edit_cancels_the_check_and_requests_are_answered_meanwhile()
    {
        using var session = new Session(Session.Modern, Unlimited);
        session.Open("a.dmc", Endless);
        session.Save("a.dmc");
        $"{session.At("hover", "a.dmc", 0, 36)}".Should().Contain("Rx(qubit, angle)");
        Hints(session).Should().Equal("2:14 checking...");

        session.Change("a.dmc", Coin + "AF {done};");
        session.Save("a.dmc");

        FinishedHints(session).Should().Equal(["2:10 TRUE"], "checks take turns, so the endless one has stopped");
    }

    [Fact]
    public void A_slow_property_waits_for_the_others()
    {
        const string Slow = "A: {}, {}, {a: 0..9999, b: 0..9999, c: 0..9999}, do { x := 0; }; AG {a*b != c*c + 7}; AF {x = 0};";
        using var session = new Session("{}", "--max-seconds", "1000");
        session.Open("a.dmc", Slow);
        session.Save("a.dmc");

        var shown = session.Diagnostics("a.dmc", all => all.Any(each => each.Message == "TRUE"));

        shown.Select(each => each.Message).Should().Equal("checking...", "TRUE");
    }

    [Fact]
    public void A_fault_of_ours_becomes_a_diagnostic()
    {
        using var check = new BackgroundCheck(
            new(new("a.dmc", ""), default, [], [], [], [], []), new EditorOptions(new Dictionary<Limit, long>()));

        check.Run();

        check.Progress.IsOver.Should().BeTrue();
        check.Progress.Diagnostics.Select(each => each.Code).Should().Equal("DMC0710");
    }

    private static List<string> Hints(Session session)
    {
        const string Range = """, "range": {"start": {"line": 0, "character": 0}, "end": {"line": 99, "character": 0}}""";
        return [.. session.Result("inlayHint", session.About("a.dmc", Range)).EnumerateArray()
            .Select(hint => $"{Session.PointOf(hint.GetProperty("position"))} {hint.GetProperty("label")}")];
    }

    // As an editor does, it asks again only when it is told to.
    private static List<string> FinishedHints(Session session)
    {
        while (true)
        {
            var seen = session.Refreshes;
            if (Hints(session) is [_, ..] hints && !hints.Exists(hint => hint.Contains("checking...", StringComparison.Ordinal)))
                return hints;
            while (session.Refreshes == seen)
                session.Next(_ => true);
        }
    }
}
