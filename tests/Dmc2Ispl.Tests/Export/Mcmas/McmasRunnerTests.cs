using System.Diagnostics;
using Dmc2Ispl.Core.Diagnostics;
using Dmc2Ispl.Core.Resources;
using Dmc2Ispl.Export.Mcmas;
using Dmc2Ispl.Tests.Support;

namespace Dmc2Ispl.Tests.Export.Mcmas;

/// <summary>Shell scripts stand in for a MCMAS that misbehaves.</summary>
public sealed class McmasRunnerTests : IDisposable
{
    private const string First = "echo '  Formula number 1: p1, is TRUE in the model';";
    private const string Second = "echo '  Formula number 2: K(warning, p2), is FALSE in the model';";
    private const string Count = "echo 'number of reachable states = 1.04858e+06';";

    private readonly string folder = Directory.CreateTempSubdirectory("dmc2ispl-test-").FullName;

    public void Dispose() => Directory.Delete(folder, recursive: true);

    [ShellFact]
    public void A_whole_run_gives_its_verdicts_and_its_count_as_printed()
    {
        var result = Fake($"grep -q 'the model' \"$0\" || exit 1; {First} {Second} {Count}");
        result.Diagnostics.Should().BeEmpty();
        result.Value.Verdicts.Should().Equal(true, false);
        result.Value.States.Should().Be("1.04858e+06");
    }

    [ShellFact]
    public void Any_other_run_is_an_error_that_says_what_happened()
    {
        (string Script, string Code, string Message)[] runs =
        [
            ($"{First} {Second} {Count} kill -SEGV $$", "DMC0603", "crashed with signal 11"),
            ("kill -KILL $$", "DMC0603", "out of memory"),
            ("echo 'x has syntax error(s).'; exit 255", "DMC0603", "exit status 255"),
            ("echo 'cannot open x' >&2", "DMC0604", "0 of 2 verdicts"),
            (First + Count, "DMC0604", "1 of 2 verdicts"),
            (First + Second + Second + Count, "DMC0604", "3 of 2 verdicts"),
            (Second + First + Count, "DMC0604", "out of order"),
            ($"{First} echo '  Formula number 2: p2, is MAYBE in the model'; {Count}", "DMC0604", "unreadable"),
            ($"echo 'warning: x is defined twice'; {First} {Second} {Count}", "DMC0604", "warning"),
            (First + Second, "DMC0604", "no reachable states"),
            ($"{First} {Second} echo 'number of reachable states = 0'", "DMC0604", "no reachable states"),
        ];
        foreach (var (script, code, message) in runs)
        {
            var result = Fake(script);
            result.Value.Should().BeNull(script);
            result.Diagnostics.Should().ContainSingle(error => error.Code == code && error.Message.Contains(message), script);
        }
    }

    [ShellFact]
    public void The_error_quotes_its_last_words_without_control_characters() =>
        Fake(@"printf 'out of\033memory\n' >&2; exit 1").Diagnostics.Single().Notes.Should().Equal("mcmas: out of memory");

    [ShellFact]
    public void A_program_that_stops_reading_or_talks_first_does_not_block_us()
    {
        var large = new string('x', 1 << 20);
        Fake("exit 3", large).Diagnostics.Single().Message.Should().Contain("exit status 3");
        Fake($"seq 50000; seq 50000 >&2; cat >/dev/null; {First} {Second} {Count}", large).Value.Verdicts
            .Should().Equal(true, false);
    }

    [ShellFact]
    public void A_file_that_is_no_program_is_an_error()
    {
        File.WriteAllText(Path.Combine(folder, "mcmas"), "text");
        McmasRunner.Check(Path.Combine(folder, "mcmas"), Pipeline.ModelOf("A: {}, {}, {}, {};"), new Budget())
            .Diagnostics.Should().ContainSingle(error => error.Code == "DMC0602");
    }

    [ShellFact]
    public void Cancelling_kills_it()
    {
        var pidFile = Path.Combine(folder, "pid");
        using var cancellation = new CancellationTokenSource();
        var run = () => McmasRunner.Run(
            "/bin/sh",
            ["-c", "echo $$ > \"$0.part\"; mv \"$0.part\" \"$0\"; exec sleep 600", pidFile],
            _ =>
            {
                SpinWait.SpinUntil(() => File.Exists(pidFile), TimeSpan.FromMinutes(1));
                cancellation.CancelAfter(50);
            },
            1,
            cancellation.Token);
        run.Should().Throw<OperationCanceledException>();
        var find = () => Process.GetProcessById(int.Parse(File.ReadAllText(pidFile), provider: null));
        find.Should().Throw<ArgumentException>();
    }

    [Fact]
    public void The_variable_comes_before_the_path_and_is_never_passed_over()
    {
        var (usual, other) = (Path.Combine(folder, "mcmas"), Path.Combine(folder, "my mcmas"));
        var path = $"{Path.Combine(folder, "nowhere")}{Path.PathSeparator}{folder}";
        McmasRunner.Locate(null, path).Should().BeNull();
        File.WriteAllText(usual, "");
        File.WriteAllText(other, "");
        if (!OperatingSystem.IsWindows())
        {
            File.SetUnixFileMode(usual, UnixFileMode.UserExecute);
            File.SetUnixFileMode(other, UnixFileMode.UserExecute);
        }
        McmasRunner.Locate("", path).Should().Be(usual);
        McmasRunner.Locate(other, null).Should().Be(other);
        McmasRunner.Locate("my mcmas", path).Should().Be(other);
        McmasRunner.Locate(Path.Combine(folder, "missing"), path).Should().BeNull();
    }

    [McmasTheory]
    [InlineData("Pmax=? [F {x = 1}]; AF {x = 1}; EF {x = 1};", new[] { false, true })]
    [InlineData("Pmax=? [F {x = 1}];", new bool[0])]
    public void The_real_one_gives_a_verdict_for_each_claim(string properties, bool[] verdicts)
    {
        var model = Pipeline.ModelOf($"A: {{}}, {{}}, {{}}, {{flip(x)}}; {properties}");
        var report = McmasRunner.Check(RealMcmas.Program, model, new Budget()).Value;
        report.Verdicts.Should().Equal(verdicts);
        report.States.Should().Be("3");
    }

    private static Result<McmasReport> Fake(string script, string ispl = "the model") =>
        McmasRunner.Run("/bin/sh", ["-c", script], input => input.Write(ispl), 2, CancellationToken.None);
}
