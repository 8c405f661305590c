using Dmc2Ispl.Tests.Support;

namespace Dmc2Ispl.Tests.Cli;

public class InputTests : CommandTest
{
    [Fact]
    public void Standard_input_compiles_to_the_same_text_as_the_file() =>
        Here.Feed(Here.Read("qtp.dmc"), "-").Should().Be(Here.Run("qtp.dmc")).And.Match<Printed>(printed => printed.Status == 0);

    [Theory]
    [InlineData(".", "This is a folder")]
    [InlineData("nowhere/qtp.dmc", "No such file or folder")]
    [InlineData("qtp.dmc/more", "error DMC0702")]
    [InlineData("qpt.dmc", "Did you mean 'qtp.dmc'?")]
    [InlineData("qtp", "Did you mean 'qtp.dmc'?")]
    public void What_cannot_be_read_is_named(string path, string message) => ShouldFail(Here.Run(path), message);

    [Fact]
    public void A_name_cannot_send_commands_to_the_terminal() => Here.Run("\e[2J.dmc").Error.Should().NotContain("\e");

    [Fact]
    public void The_limit_on_size_holds_for_files_and_standard_input()
    {
        var exactly = Coin.PadRight(1 << 20);

        Here.Run(Here.Write("fits.dmc", exactly), "--max-file-size", "1").Status.Should().Be(0);
        ShouldFail(Here.Run(Here.Write("large.dmc", exactly + " "), "--max-file-size", "1"), "--max-file-size", status: 3);
        ShouldFail(Here.Feed(exactly + " ", "-", "--max-file-size", "1"), "--max-file-size", status: 3);
    }

    [ShellFact]
    public void An_endless_pipe_stops_at_the_limit() =>
        ShouldFail(Here.Shell("yes 2> /dev/null | dmc2ispl - --max-file-size 2"), "--max-file-size", status: 3);

    [ShellFact]
    public void A_closed_standard_input_is_not_waited_for() =>
        ShouldFail(Here.Shell("dmc2ispl - <&-"), "Standard input is closed");

    [ShellFact]
    public void A_path_goes_up_from_where_a_link_leads()
    {
        Here.Write("real/inner/file", "");
        Here.Write("real/qtp.dmc", Coin);
        Directory.CreateSymbolicLink(Here.PathOf("link"), "real/inner");

        Here.Run("check", "link/../qtp.dmc").Output.Should().Contain(": 3 configurations");
    }

    [ShellFact]
    public void The_locale_changes_nothing()
    {
        var name = Here.Write("é ñ.dmc", Coin + "EF {s = 0} ∧ ¬{s = 1};\nPmax=? [F {s = 0}];");

        var printed = Here.Shell($"LC_ALL=de_DE.ISO-8859-1 dmc2ispl check '{name}'; LC_ALL=tr_TR.UTF-8 dmc2ispl states '{name}'");

        printed.Output.Should().Be(Here.Run("check", name).Output + Here.Run("states", name).Output).And.StartWith(name);
    }

    [Fact]
    public void A_bug_of_ours_is_one_line()
    {
        var printed = Here.Run(host => host with { OpenInput = () => throw new InvalidOperationException("one\ntwo") }, "-");

        ShouldFail(printed, "error DMC0710: Internal error");
        printed.Error.TrimEnd().Should().NotContain("\n");
    }

    [Fact]
    public void Running_out_of_memory_is_a_limit() => ShouldFail(
        Here.Run(host => host with { OpenInput = () => throw new InsufficientMemoryException() }, "-"), "--max-memory",
        status: 3);
}
