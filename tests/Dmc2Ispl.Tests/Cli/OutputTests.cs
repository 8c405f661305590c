using System.Runtime.Versioning;
using System.Text;
using Dmc2Ispl.Tests.Support;

namespace Dmc2Ispl.Tests.Cli;

public class OutputTests : CommandTest
{
    private string Ispl => Here.Run("qtp.dmc").Output;

    [Fact]
    public void A_file_gets_the_bytes_of_standard_output_and_nothing_is_left_beside_it()
    {
        Here.Write("out.ispl", new string('x', 100_000));

        Here.Run("qtp.dmc", "-o", "out.ispl").Should().Be(new Printed(0, "", ""));

        Ispl.Should().Contain("Agent Alice").And.NotContain("\r").And.NotContain("\uFEFF");
        File.ReadAllBytes(Here.PathOf("out.ispl")).Should().Equal(Encoding.UTF8.GetBytes(Ispl));
        Here.Entries.Should().Equal("out.ispl", "qtp.dmc");
    }

    [Fact]
    public void The_encoding_can_be_chosen()
    {
        Here.Run("qtp.dmc", "--encoding", "agents").Output.Should().Be(Ispl);
        Here.Run("qtp.dmc", "--encoding", "compact").Output.Should().Contain("Lobsvars").And.NotBe(Ispl);
    }

    [Theory]
    [InlineData("qtp.dmc", "would overwrite the input")]
    [InlineData("./qtp.dmc", "would overwrite the input")]
    [InlineData(".", "It is a folder")]
    [InlineData("nowhere/out.ispl", "Its folder does not exist")]
    public void A_hopeless_destination_is_refused(string output, string message)
    {
        ShouldFail(Here.Run("qtp.dmc", "-o", output), message);
        ShouldFail(Here.Run("graph", "qtp.dmc", "-o", output), message);
        Here.Read("qtp.dmc").Should().Be(Repository.Read("tests/cases/core/qtp.dmc"));
    }

    [ShellFact]
    public void The_input_is_safe_under_its_other_names()
    {
        Here.Shell("ln -s qtp.dmc soft; ln qtp.dmc hard; ln -s . here");

        foreach (var output in new[] { "soft", "hard", "here/qtp.dmc" })
            ShouldFail(Here.Run("qtp.dmc", "-o", output), "would overwrite the input");
        ShouldFail(Here.Run("soft", "-o", "qtp.dmc"), "would overwrite the input");
        ShouldFail(Here.Shell("dmc2ispl - -o qtp.dmc < qtp.dmc"), "would overwrite the input");
    }

    [ShellFact]
    public void A_symbolic_link_is_written_through_even_if_it_leads_to_nothing_yet()
    {
        Here.Write("far/old", "earlier");
        Here.Shell("ln -s far/old first; ln -s first second; ln -s far/new dangling; ln -s loop loop");

        Here.Run("qtp.dmc", "-o", "second").Status.Should().Be(0);
        Here.Run("qtp.dmc", "-o", "dangling").Status.Should().Be(0);

        Here.Read("far/old").Should().Be(Ispl);
        Here.Read("far/new").Should().Be(Ispl);
        new FileInfo(Here.PathOf("second")).LinkTarget.Should().Be("first");
        ShouldFail(Here.Run("qtp.dmc", "-o", "loop"), "Too many levels of symbolic links");
    }

    [ShellFact, UnsupportedOSPlatform("windows")]
    public void An_existing_file_keeps_its_permissions()
    {
        const UnixFileMode Odd = UnixFileMode.UserRead | UnixFileMode.UserWrite | UnixFileMode.GroupWrite;
        File.SetUnixFileMode(Here.PathOf(Here.Write("out", "earlier")), Odd);

        Here.Run("qtp.dmc", "-o", "out");

        Here.Read("out").Should().Be(Ispl);
        File.GetUnixFileMode(Here.PathOf("out")).Should().Be(Odd);
    }

    [ShellFact]
    public void Descriptors_devices_and_pipes_are_written_to_and_not_replaced()
    {
        var printed = Here.Shell("""
            set -e
            { echo before; dmc2ispl qtp.dmc -o /dev/stdout; dmc2ispl qtp.dmc -o /dev/fd/3 3>&1; echo after; } > log
            mkfifo fifo; cat fifo > drained & dmc2ispl qtp.dmc -o fifo; wait; test -p fifo
            dmc2ispl qtp.dmc -o /dev/null; test -c /dev/null
            """);

        printed.Should().Be(new Printed(0, "", ""));
        Here.Read("log").Should().Be($"before\n{Ispl}{Ispl}after\n");
        Here.Read("drained").Should().Be(Ispl);
        Here.Run("qtp.dmc", "-o", "-").Output.Should().Be(Ispl);
    }

    [ShellFact]
    public void A_closed_pipe_ends_the_run_quietly()
    {
        var printed = Here.Shell("""
            exec 3> >(true); wait $!
            dmc2ispl qtp.dmc >&3; echo $?
            dmc2ispl check qtp.dmc >&3; echo $?
            dmc2ispl check qtp.dmc missing.dmc >&3; echo $?
            """);

        printed.Should().Be(new Printed(0, "0\n1\n141\n", ""));
    }

    [ShellFact]
    public void A_full_disk_leaves_the_earlier_file()
    {
        Here.Write("out", "earlier");

        // The runtime's double mapping of code is a file too, and would meet the limit first.
        ShouldFail(
            Here.Shell("ulimit -f 1; DOTNET_EnableWriteXorExecute=0 dmc2ispl qtp.dmc -o out"),
            "Cannot write 'out'. File too large.");

        Here.Read("out").Should().Be("earlier");
        Here.Entries.Should().Equal("out", "qtp.dmc");
        ShouldFail(Here.Shell("dmc2ispl check qtp.dmc > /dev/full"), "Cannot write standard output. No space left on device.");
    }

    [ShellFact("setpriv")]
    public void A_read_only_folder_or_file_is_left_alone()
    {
        Here.Write("locked/out", "earlier");
        Here.Write("out", "earlier");

        // Permissions bind root only once it has given up the right to pass them.
        var printed = Here.Shell("""
            [ $UID = 0 ] && plainly='setpriv --bounding-set=-dac_override --inh-caps=-dac_override'
            chmod a-w locked out
            for target in locked/out out; do $plainly dmc2ispl qtp.dmc -o $target; echo $?; done
            chmod u+w locked; ls -A locked; cat locked/out out
            """);

        printed.Lines.Should().Equal("2", "2", "out", "earlierearlier");
        printed.Error.Should()
            .ContainAll("Cannot write 'locked/out'. Permission denied.", "Cannot write 'out'. Permission denied.");
    }

    [McmasFact]
    public void Mcmas_reads_the_pipeline()
    {
        var lines = Here.Shell("dmc2ispl qtp.dmc | mcmas /dev/stdin").Lines;

        lines.Where(line => line.Contains("Formula number")).Select(line => line.Contains("is TRUE"))
            .Should().Equal(true, true, true, false);
        lines.Should().Contain("number of reachable states = 24");
    }
}
