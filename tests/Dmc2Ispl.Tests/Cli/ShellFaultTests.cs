using Dmc2Ispl.Tests.Support;

namespace Dmc2Ispl.Tests.Cli;

/// <summary>Command lines that scripts produce by accident, such as from an empty variable or a closed descriptor.</summary>
public class ShellFaultTests : CommandTest
{
    [Theory]
    [InlineData("--output=")]
    [InlineData("--output:")]
    [InlineData("-o=")]
    public void An_empty_joined_value_does_not_take_the_next_word(string option)
    {
        Here.Write("a.dmc", Coin);

        ShouldFail(Here.Run(option, "a.dmc", "qtp.dmc"), "--output needs a value");

        Here.Read("a.dmc").Should().Be(Coin);
    }

    [Theory]
    [InlineData("--json=false")]
    [InlineData("--strict:true")]
    [InlineData("--no-notes=")]
    public void A_flag_takes_no_value(string flag) => ShouldFail(Here.Run("check", flag, "qtp.dmc"), "takes no value");

    [Fact]
    public void A_joined_value_and_a_file_that_looks_like_one_still_work()
    {
        Here.Write("--json=", Coin);

        Here.Run("--output=out.ispl", "--", "--json=").Status.Should().Be(0);

        Here.Read("out.ispl").Should().Contain("Agent Alice");
    }

    [ShellFact]
    public void A_closed_descriptor_is_an_error()
    {
        for (var descriptor = 3; descriptor <= 8; descriptor++)
            ShouldFail(Here.Shell($"dmc2ispl qtp.dmc -o /dev/fd/{descriptor} {descriptor}>&-"), "That descriptor is not open");
        ShouldFail(Here.Shell("dmc2ispl qtp.dmc >&-"), "Cannot write standard output");
    }

    [ShellFact("flock")]
    public void Locked_files_are_read_and_written()
    {
        Here.Shell("flock qtp.dmc flock out.ispl dmc2ispl qtp.dmc -o out.ispl").Status.Should().Be(0);

        Here.Read("out.ispl").Should().Contain("Agent Alice");
    }

    [Theory]
    [InlineData("out.ispl/")]
    [InlineData("new.ispl/")]
    public void A_name_that_ends_in_a_slash_is_no_file(string output)
    {
        Here.Write("out.ispl", "earlier");

        ShouldFail(Here.Run("qtp.dmc", "-o", output), $"Cannot write '{output}'");

        Here.Read("out.ispl").Should().Be("earlier");
        Here.Entries.Should().Equal("out.ispl", "qtp.dmc");
    }

    [ShellFact("mcmas", "dot")]
    public void A_program_without_its_run_bit_does_not_hide_the_real_one()
    {
        Here.Write("first/mcmas", "");
        Here.Write("first/dot", "");

        var printed = Here.Shell("""
            unset MCMAS; PATH=$PWD/first:$PATH
            dmc2ispl graph qtp.dmc -o qtp.svg && dmc2ispl check --mcmas qtp.dmc
            """);

        printed.Output.Should().Contain("verdicts by MCMAS", printed.Error);
        Here.Read("qtp.svg").Should().Contain("<svg");
    }

    [Fact]
    public void An_included_file_is_never_the_output()
    {
        Here.Write("lib/coin.dmc", Coin);
        Here.Write("main.dmc", "include \"lib/coin.dmc\";\nEF {s = 1};");

        ShouldFail(Here.Run("main.dmc", "-o", "lib/../lib/coin.dmc"), "error DMC0705");

        Here.Read("lib/coin.dmc").Should().Be(Coin);
        Here.Run("check", "main.dmc").Status.Should().Be(0);
    }

    [Fact]
    public void What_is_said_of_an_included_file_names_it()
    {
        Here.Write("lib/coin.dmc", $"{Coin}EF {{s = 1}};");
        Here.Write("lib/bad.dmc", "\nEF {t = 1};");
        Here.Write("good.dmc", "include \"lib/coin.dmc\";");
        Here.Write("bad.dmc", "include \"lib/coin.dmc\"; include \"lib/bad.dmc\";");

        var (good, bad) = (Here.Run("check", "good.dmc", "--json"), Here.Run("check", "bad.dmc", "--json"));

        good.Json[0].GetProperty("formulae")[0].GetProperty("file").GetString().Should().Be("lib/coin.dmc");
        bad.Json[0].GetProperty("diagnostics")[0].GetProperty("file").GetString().Should().Be("lib/bad.dmc");
        bad.Error.Should().StartWith("lib/bad.dmc:2:5: error");
        Here.Run("check", "good.dmc").Output.Should().Contain("line 3 of lib/coin.dmc");
    }

    [ShellFact]
    public void A_pipe_or_a_folder_is_not_included()
    {
        Here.Write("pipe.dmc", "include \"fifo\";");
        Here.Write("folder.dmc", "include \".\";");

        ShouldFail(Here.Shell("mkfifo fifo; dmc2ispl pipe.dmc"), "not a regular file");
        ShouldFail(Here.Run("folder.dmc"), "not a regular file");
    }
}
