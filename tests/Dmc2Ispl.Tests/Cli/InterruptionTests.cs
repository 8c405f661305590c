using Dmc2Ispl.Tests.Support;

namespace Dmc2Ispl.Tests.Cli;

public class InterruptionTests : CommandTest
{
    private const string Message = "dmc2ispl: error DMC0709: Interrupted before the work was done.\n";

    [ShellFact]
    public void A_signal_ends_a_long_run_and_leaves_the_earlier_file()
    {
        Here.Write("endless.dmc", Endless);
        Here.Write("out", "earlier");

        // Opening the pipe waits until dmc2ispl is at work. Bash would have a background job ignore SIGINT.
        var printed = Here.Shell("""
            mkfifo in
            for signal in INT TERM; do
              env --default-signal dmc2ispl in -o out --max-loop-substates 1e9 --max-substates 1e9 --max-rules 1e9 2>> log &
              cat endless.dmc > in; sleep 0.3; kill -$signal $!; wait $!; echo $?
            done
            """);

        printed.Lines.Should().Equal("130", "143");
        Here.Read("log").Should().Be(Message + Message);
        Here.Read("out").Should().Be("earlier");
        Here.Entries.Should().Equal("endless.dmc", "in", "log", "out", "qtp.dmc");
    }

    [ShellFact]
    public void A_signal_ends_mcmas_and_dot_too()
    {
        Here.Write("bin/dot", "#!/bin/sh\necho $$ > started\nexec sleep 100\n");

        var printed = Here.Shell("""
            chmod +x bin/dot; mkfifo started; mkdir tmp
            for line in 'check qtp.dmc --mcmas' 'graph qtp.dmc -o out.svg'; do
              TMPDIR=$PWD/tmp PATH=$PWD/bin:$PATH MCMAS=$PWD/bin/dot dmc2ispl $line 2>> log &
              child=$(cat started); kill $!; wait $!; echo $?
              grep -s '^State:.*sleeping' /proc/$child/status && kill $child
            done
            ls -A tmp
            """);

        printed.Lines.Should().Equal("143", "143");
        Here.Read("log").Should().Be(Message + Message);
        Here.Entries.Should().NotContain("out.svg");
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void Progress_shows_only_on_a_terminal_and_is_erased(bool terminal)
    {
        var printed = Here.Run(
            host => host with
            {
                ErrorIsTerminal = terminal,
                Variable = _ => null,
                OpenInput = () =>
                {
                    SpinWait.SpinUntil(() => host.Error.Length > 0, TimeSpan.FromSeconds(terminal ? 60 : 1.5));
                    return File.OpenRead(Here.PathOf("qtp.dmc"));
                },
            },
            "states", "-");

        printed.Status.Should().Be(0);
        printed.Error.Should().MatchRegex(terminal ? @"^\r\[\d+ s\] <stdin>: reading\e\[K.*\r\e\[K$" : "^$");
    }
}
