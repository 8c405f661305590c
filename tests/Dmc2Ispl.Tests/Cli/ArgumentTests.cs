using System.Text.RegularExpressions;
using Dmc2Ispl.Cli.Arguments;
using Dmc2Ispl.Core.Resources;
using Dmc2Ispl.Tests.Support;

namespace Dmc2Ispl.Tests.Cli;

public class ArgumentTests : CommandTest
{
    [Theory]
    [InlineData("", "needs a DMC file")]
    [InlineData("check", "needs a DMC file")]
    [InlineData("chek qtp.dmc", "Did you mean 'check'?")]
    [InlineData("chek qtp.dmc --json", "Did you mean 'check'?")]
    [InlineData("grpah", "Did you mean the command 'graph'?")]
    [InlineData("verify qtp.dmc", "There is no command 'verify'.")]
    [InlineData("compile qtp.dmc", "Compiling needs none: dmc2ispl qtp.dmc")]
    [InlineData("qtp.dmc check", "'check' must come before 'qtp.dmc'.")]
    [InlineData("--check qtp.dmc", "Did you mean 'check'?")]
    [InlineData("--bogus", "There is no option '--bogus'.")]
    [InlineData("check qtp.dmc --bogus=1", "There is no option '--bogus'.")]
    [InlineData("check qtp.dmc --jsno", "Did you mean '--json'?")]
    [InlineData("check qtp.dmc -json", "Did you mean '--json'?")]
    [InlineData("qtp.dmc --enc compact", "Did you mean '--encoding'?")]
    [InlineData("qtp.dmc --json", "It goes with `dmc2ispl check FILE...` and `dmc2ispl states FILE`.")]
    [InlineData("check qtp.dmc -o out", "-o is not an option of `dmc2ispl check FILE...`.")]
    [InlineData("-o out check qtp.dmc", "is not an option of `dmc2ispl check FILE...`.")]
    [InlineData("qtp.dmc qtp.ispl", "Put -o before the name of the output.")]
    [InlineData("states qtp.dmc qtp.dmc", "Only `check` takes several.")]
    [InlineData("[x] qtp.dmc", "takes one file")]
    [InlineData("lsp qtp.dmc", "`lsp` takes no file.")]
    [InlineData("lsp -D n=3", "-D does not go with `lsp`")]
    [InlineData("lsp --max-seconds soon", "needs a whole number above 0")]
    [InlineData("check qtp.dmc --max-seconds 5", "It goes with `dmc2ispl lsp`.")]
    [InlineData("check - -", "only once")]
    [InlineData("qtp.dmc -o", "needs a value")]
    [InlineData("qtp.dmc -o --bogus", "needs a value")]
    [InlineData("qtp.dmc -o a -o b", "more than once")]
    [InlineData("qtp.dmc --encoding small", "'agents' and 'compact'")]
    [InlineData("qtp.dmc -D n", "-D n=8")]
    [InlineData("qtp.dmc --max-qubits many", "needs a whole number above 0")]
    [InlineData("qtp.dmc --max-qubits 0", "needs a whole number above 0")]
    public void A_mistake_is_named(string line, string message)
    {
        ShouldFail(Here.Run(line.Split(' ', StringSplitOptions.RemoveEmptyEntries)), message);
        Here.Entries.Should().Equal("qtp.dmc");
    }

    [Fact]
    public void An_empty_name_is_refused()
    {
        ShouldFail(Here.Run(""), "name is empty");
        ShouldFail(Here.Run("qtp.dmc", "-o", ""), "needs a value");
    }

    [Theory]
    [InlineData("@list")]
    [InlineData("--", "--bogus")]
    [InlineData("--", "check")]
    [InlineData("a=b:c.dmc")]
    [InlineData("[x].dmc")]
    [InlineData("[x]")]
    [InlineData("dmc2ispl")]
    [InlineData("mes protocoles/téléportation 量子.dmc")]
    public void An_odd_name_is_a_file(params string[] words)
    {
        Here.Write("list", "--help");
        Here.Write(words[^1], Coin);

        Here.Run(["check", "--json", .. words]).Json[0].GetProperty("file").GetString().Should().Be(words[^1]);
        Here.Run(words).Output.Should().Contain("Agent Alice");
    }

    [Theory]
    [InlineData("check f.dmc", 3)]
    [InlineData("check f.dmc -D n=4", 5)]
    [InlineData("check -D n=4 f.dmc", 5)]
    [InlineData("check -Dn=4 f.dmc", 5)]
    [InlineData("-D n=4 check f.dmc -D m=3", 13)]
    [InlineData("check f.dmc -D n=4 -D n=6", 7)]
    public void D_sets_constants(string line, int configurations)
    {
        Here.Write("f.dmc", "const n = 2; const m = 1; Alice: {1}, {}, {}, do { for i in 1..n * m { X(1); } }; 1: |0>;");

        Here.Run(line.Split(' ')).Output.Should().StartWith($"f.dmc: {configurations} configurations");
    }

    [Fact]
    public void Help_and_the_manual_name_every_option()
    {
        var symbols = new CommandSymbols();
        var names = symbols.Root.Subcommands.Append(symbols.Root)
            .SelectMany(command => command.Options).Select(option => option.Name).ToList();

        var help = Here.Run("--help");

        help.Status.Should().Be(0);
        names.Should().Contain(Limit.All.Select(limit => limit.Option));
        help.Output.Should().ContainAll(names).And.Contain("Examples:\n  dmc2ispl qtp.dmc -o qtp.ispl");
        Repository.Read("docs/cli.md").Should().ContainAll(names);
        Here.Run("graph", "-h").Output.Should().Contain("--agent").And.NotContain("--mcmas");
        Here.Run("lsp", "-h").Output.Should().Contain("entangled qubits (default: 22)");
    }

    [Fact]
    public void Version_is_the_package_s() => Here.Run("--version").Output.Should()
        .Be($"dmc2ispl {Regex.Match(Repository.Read("Directory.Build.props"), "<Version>(.*)</Version>").Groups[1]}\n");

    [ShellFact]
    public void The_manual_s_completion_works_in_bash()
    {
        Here.Write("bashrc",
            Regex.Match(Repository.Read("docs/cli.md"), "```bash\n(_dmc2ispl.*?)```", RegexOptions.Singleline).Groups[1].Value);

        var printed = Here.Shell("""
            . bashrc
            try() { COMP_LINE=$1; COMP_POINT=${#1}; COMP_WORDS=($1); COMP_CWORD=-1; _dmc2ispl; echo "${COMPREPLY[*]}"; }
            try 'dmc2ispl che'; try 'dmc2ispl check qtp.dmc --ex'; try 'dmc2ispl qtp.dmc --encoding c'; try 'dmc2ispl check q'
            """);

        printed.Lines.Should().Equal("check", "--explain", "compact", "qtp.dmc");
    }
}
