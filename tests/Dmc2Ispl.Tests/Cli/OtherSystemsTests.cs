using Dmc2Ispl.Cli.Files;
using Dmc2Ispl.Core.Resources;
using Dmc2Ispl.Export.Mcmas;
using Dmc2Ispl.Tests.Support;

namespace Dmc2Ispl.Tests.Cli;

/// <summary>What Windows and macOS need, as far as Linux can stand in for them, and what PRISM needs.</summary>
public sealed class OtherSystemsTests : IDisposable
{
    private const string Network = "A: {}, {}, {}, do { x := 1; }; AF {x};";

    private readonly Workspace here = new();

    public void Dispose() => here.Dispose();

    [ShellFact("mkfifo")]
    public void Without_statx_a_pipe_and_a_device_are_still_told_from_a_file()
    {
        here.Shell("mkfifo pipe; touch file; ln -s /dev/null link");

        new[] { "pipe", "link", "file", "missing" }.Select(name => Posix.IsRegularWithoutStatx(here.PathOf(name)))
            .Should().Equal(false, false, true, null);
    }

    [Fact]
    public void Where_no_shell_has_done_it_wildcards_are_expanded()
    {
        foreach (var name in new[] { "b.dmc", "a.dmc", "sub/c.dmc", "a.dmcx" })
            here.Write(name, Network);

        var printed = here.Run(host => host with { IsUnix = false }, "check", "--json", "*.dmc", Path.Join("sub", "?.dmc"));

        printed.Json.Select(file => file.GetProperty("file").GetString()).Should()
            .Equal("a.dmc", "b.dmc", Path.Join("sub", "c.dmc"));
        here.Run(host => host with { IsUnix = false }, "check", "*.none").Status.Should().Be(2);
    }

    [Fact]
    public void Where_there_is_no_dev_stdin_that_name_still_means_standard_input()
    {
        var input = new MemoryStream(System.Text.Encoding.UTF8.GetBytes(Network));

        here.Run(host => host with { IsUnix = false, OpenInput = () => input }, "check", "/dev/stdin").Output.Should()
            .Contain("TRUE");
    }

    [ShellFact("mcmas")]
    public void Where_there_is_no_dev_stdin_MCMAS_reads_a_file()
    {
        var program = McmasRunner.Locate(null, Environment.GetEnvironmentVariable("PATH"));

        McmasRunner.Check(program, Pipeline.ModelOf(Network + "AG {x};"), new Budget(), canPipe: false)
            .Value.Verdicts.Should().Equal(true, false);
    }

    [Fact]
    public void Where_case_is_ignored_a_file_has_one_identity()
    {
        here.Write("Lib/Gates.dmc", "");
        var files = new IncludedFiles(new(Stream.Null, Stream.Null) { Folder = here.Folder, IgnoresCase = true }, new Budget());

        files.Identify("LIB/gates.DMC").Should().Be(files.Identify("Lib/Gates.dmc")).And.EndWith("Gates.dmc");
        files.Identify("lib/New.dmc").Should().EndWith(Path.Join("Lib", "New.dmc"));
    }

    [ShellFact("node")]
    public void The_extension_starts_no_program_from_the_workspace()
    {
        here.Write("dmc2ispl.exe", "");
        here.Write("bin/dmc2ispl.exe", "");
        here.Write("find.js", """
            const { locate } = require(process.argv[2]);
            for (const [name, path] of [['dmc2ispl', '.::bin'], ['./dmc2ispl', ''], ['dmc2ispl', `.:${process.cwd()}/bin`]])
                console.log(locate(name, path, true)?.split('/').slice(-2).join('/'));
            """);

        here.Shell($"node find.js '{Repository.PathOf("src/vscode/locate.js")}'")
            .Lines.Should().Equal("undefined", "undefined", "bin/dmc2ispl.exe");
    }

    [ShellFact]
    public void The_server_ends_with_the_editors_process() =>
        here.Shell(
            "sleep 0.5 & dmc2ispl lsp --clientProcessId=$! < <(exec sleep 20 2> /dev/null); echo $?; kill $!").Lines.Should()
                .Equal("1");

    [Theory]
    [InlineData("{}", false, 12)]
    [InlineData("""
        {"textDocument": {"publishDiagnostics": {"relatedInformation": true},
         "completion": {"completionItemKind": {"valueSet": [21]}}}}
        """, true, 21)]
    public void The_server_sends_only_what_the_editor_has_announced(string capabilities, bool isRelated, int kind)
    {
        using var session = new Editing.Session(capabilities);
        session.Here.Write("lib.dmc", "const wrong = missing;");

        session.Open("a.dmc", "include \"lib.dmc\"; const size = 1; const n = size;");

        var published = session.Next(message => message.ToString().Contains("missing", StringComparison.Ordinal)
            && message.GetProperty("params").GetProperty("uri").GetString().EndsWith("a.dmc", StringComparison.Ordinal));
        published.ToString().Contains("relatedInformation", StringComparison.Ordinal).Should().Be(isRelated);
        session.At("completion", "a.dmc", 0, 47).EnumerateArray().Single(item => item.GetProperty("label").GetString() == "size")
            .GetProperty("kind").GetInt32().Should().Be(kind);
    }

    [Fact]
    public void Without_a_query_the_file_of_queries_is_left_alone()
    {
        here.Write("m.props", "mine");

        here.Run(here.Write("a.dmc", Network), "--to", "prism", "-o", "m.pm").Status.Should().Be(0);

        here.Read("m.props").Should().Be("mine");
    }

    [Fact]
    public void A_negative_bound_is_not_written_as_an_arrow()
    {
        var prism = here.Feed("A: {}, {}, {k: -3..3}, do { if k < -1 { x := 1; } }; Pmax=? [F {k < -1}];", "-", "--to", "prism");

        prism.Output.Should().Contain("< -1").And.NotContain("<-");
    }
}
