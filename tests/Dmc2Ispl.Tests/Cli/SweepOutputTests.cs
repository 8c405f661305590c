using System.Text;
using Dmc2Ispl.Cli.Files;
using Dmc2Ispl.Tests.Support;

namespace Dmc2Ispl.Tests.Cli;

/// <summary>A sweep wastes no wait: rows come as they are finished, and what can fail early does.</summary>
public class SweepOutputTests : CommandTest
{
    // With an angle of 1 the loop never repeats a state, so that point runs until it is stopped.
    private const string Turning = "const a = 0; A: {1}, {}, {}, do { while 1 { Rz(1, a); } }; 1: ?; AG !{done};";

    private static readonly string[] NoLimits = ["--max-loop-substates", "1e9", "--max-substates", "1e9", "--max-rules", "1e9"];

    public SweepOutputTests() => Here.Write("a.dmc", Turning);

    [Fact]
    public void Rows_reach_standard_output_while_a_later_point_runs()
    {
        using var stop = new CancellationTokenSource(TimeSpan.FromMinutes(1));
        using var reader = new Reader(lines: 2, stop.Cancel);

        var printed = Here.Run(
            host => host with { Output = reader, Cancellation = stop.Token }, ["sweep", "a.dmc", "-D", "a=0,1", .. NoLimits]);

        printed.Status.Should().Be(130);
        reader.Text.Should().Be("a,AG !{done}\n0,true\n");
    }

    [Fact]
    public void A_reader_who_has_gone_ends_the_sweep()
    {
        using var reader = new Reader(lines: 2, () => { });

        var printed = Here.Run(host => host with { Output = reader }, ["sweep", "a.dmc", "-D", "a=0,1", .. NoLimits]);

        printed.Should().Be(new Printed(141, "", ""));
    }

    [ShellFact]
    public void An_interrupted_sweep_leaves_its_rows_beside_the_earlier_file()
    {
        Here.Write("out.csv", "earlier");

        var printed = Here.Shell($"""
            dmc2ispl sweep a.dmc -D a=0,1 -o out.csv {string.Join(' ', NoLimits)} &
            until test -s out.csv.partial || ! kill -0 $!; do sleep 0.05; done; kill $!; wait $!
            """);

        printed.Status.Should().Be(143);
        printed.Error.Should().Contain("The finished rows, 1 of 2, are in 'out.csv.partial'.");
        Here.Read("out.csv.partial").Should().Be("a,AG !{done}\n0,true\n");
        Here.Read("out.csv").Should().Be("earlier");
    }

    [Theory]
    [InlineData("out.csv")]
    [InlineData("out.svg")]
    public void A_finished_sweep_leaves_no_partial_file(string output)
    {
        Here.Write($"{output}.partial", "of an earlier run");

        Here.Run("sweep", "a.dmc", "-D", "a=0,pi", "-o", output).Should().Be(new Printed(0, "", ""));

        Here.Entries.Should().Equal("a.dmc", output, "qtp.dmc");
    }

    [Fact]
    public void The_partial_file_does_not_overwrite_the_input()
    {
        ShouldFail(Here.Run("sweep", Here.Write("out.partial", Turning), "-D", "a=0", "-o", "out"), "DMC0705");
        Here.Read("out.partial").Should().Be(Turning);
    }

    [Fact]
    public void A_partial_file_that_cannot_be_written_costs_only_a_note()
    {
        Directory.CreateDirectory(Here.PathOf("out.partial"));

        var printed = Here.Run("sweep", "a.dmc", "-D", "a=0", "-o", "out");

        printed.Status.Should().Be(0);
        printed.Error.Should().Contain("note DMC1903");
        Here.Read("out").Should().EndWith("0,true\n");
    }

    // A point that was checked would add the error of its limit.
    [ShellFact]
    public void An_output_that_cannot_be_written_is_noticed_before_any_point() =>
        Here.Run("sweep", "a.dmc", "-D", "a=0,1", "-o", "/proc/out.csv", "--max-loop-substates", "9").Error
            .Should().Contain("DMC0704").And.NotContain("DMC0906");

    [Fact]
    public void Too_many_lines_are_noticed_before_any_point()
    {
        Here.Write("b.dmc", $"const n = 0; {Turning}");

        Here.Run("sweep", "b.dmc", "-D", "n=1:41", "-D", "a=0,1", "-o", "out.svg", "--max-loop-substates", "9").Error
            .Should().Contain("41 lines").And.NotContain("DMC0906");
    }

    [Fact]
    public void An_error_whose_numbers_differ_is_said_once()
    {
        var printed = Here.Feed("const p = 0; A: {}, {}, {}, {flip(s, p)}; P=? [{s = 1}];", "sweep", "-", "-D", "p=1:200");

        printed.Error.Split("error DMC").Should().HaveCount(2);
        printed.Error.Should().Contain("At p=2. With other numbers, also at p=3; ").And.Contain("and 191 more.");
        printed.Lines.Should().HaveCount(201);
    }

    [Fact]
    public void Two_errors_of_one_point_stay_two() =>
        Here.Run("sweep", "a.dmc", "-D", "b1=1,2", "-D", "b2=1").Error.Should().Contain("`b1`").And.Contain("`b2`");

    [Theory]
    [InlineData("out.json")]
    [InlineData("out.XLSX")]
    public void Another_formats_name_gets_CSV_and_a_note(string output)
    {
        var printed = Here.Run("sweep", "a.dmc", "-D", "a=0", "-o", output, "--strict");

        printed.Status.Should().Be(0);
        printed.Error.Should().Contain("note DMC1901");
        Here.Read(output).Should().Be("a,AG !{done}\n0,true\n");
    }

    [Theory]
    [InlineData("check", "--strict", true)]
    [InlineData("sweep", "--strict", true)]
    [InlineData("check", "--no-notes", false)]
    public void A_repeated_constant_takes_its_last_value_with_a_note(string command, string option, bool isNoted)
    {
        var printed = Here.Run(command, "a.dmc", "-D", "a=1", "-D", "a=0", option);

        printed.Status.Should().Be(0);
        printed.Error.Contains("note DMC1900", StringComparison.Ordinal).Should().Be(isNoted);
    }

    [Theory]
    [InlineData("-pi/4")]
    [InlineData("-(pi/4)")]
    [InlineData("-b")]
    public void A_value_may_start_with_a_minus(string value)
    {
        const string Text = "const a = 0; const b = pi/4; A: {}, {}, {}, {}; Value=? [a] expect -pi/4;";

        Here.Feed(Text, "check", "-", "-D", $"a={value}").Status.Should().Be(0);
    }

    [Fact]
    public void The_progress_line_names_the_query_and_says_how_far_it_is()
    {
        const string Text = "A: {}, {}, {}, do { s := 0; while !s { wait(1); flip(s, 1e-9); } };\n\nP=? [{time <= 900000000}];";
        using var stop = new CancellationTokenSource(TimeSpan.FromMinutes(1));
        using var terminal = new Reader(lines: 1, stop.Cancel, lineEnd: "tick ");

        Here.Run(
            host => host with { Error = terminal, ErrorIsTerminal = true, Variable = _ => null, Cancellation = stop.Token },
            "check", Here.Write("a-name-that-leaves-too-little-room.dmc", Text));

        terminal.Text.Should().MatchRegex(@"room\.dmc: line 3 `P=\? \[\{time <= 90\.\.\.`: tick \d+ of 900000001");
    }

    /// <summary>Takes so many lines, and then goes away.</summary>
    private sealed class Reader(int lines, Action then, string lineEnd = "\n") : WriteOnlyStream
    {
        public string Text { get; private set; } = "";

        public override bool CanWrite => Text.Split(lineEnd).Length <= lines;

        public override void Write(ReadOnlySpan<byte> buffer)
        {
            Text += Encoding.UTF8.GetString(buffer);
            if (!CanWrite)
                then();
        }
    }
}
