namespace Dmc2Ispl.Tests.Cli.Editing;

public sealed class DiagnosticTests : IDisposable
{
    private const string Main =
        "include \"lib/gates.dmc\";\nconst angle = pi;\nAlice: {1}, {}, {}, {Turn(1)};\n1: |0>;\nAF {1 = |1>};";
    private const string Library = "Turn(q) = {Rx(q, angle)};";
    private const string Program = "OPENQASM 2.0;\ninclude \"qelib1.inc\";\nqreg q[1];\n";

    private readonly Session session = new();

    public void Dispose() => session.Dispose();

    [Fact]
    public void An_error_comes_and_goes_with_the_edits()
    {
        session.Open("a.dmc", "Alice: {}, {}, {a}, {c!(bob, a)};\nBob: {}, {}, {}, {c?(Alice, a)};");
        session.Diagnostics("a.dmc").Should()
            .Equal(new Shown("0:24-0:27", 1, "DMC0105", "There is no agent `bob`.\nhint: Did you mean `Bob`?"));

        session.Change("a.dmc", "Alice: {}, {}, {a}, {c!(Bob, a)};\nBob: {}, {}, {}, {c?(Alice, a)};");
        session.Diagnostics("a.dmc").Should().BeEmpty();
    }

    [Theory]
    [InlineData("-- 😀\u2028const n = m;", "0:16-0:17")]
    [InlineData("-- a\u0085\f\v\u2029\nconst n = m;", "1:10-1:11")]
    [InlineData("\r\n\r\tconst 量 = m;", "2:11-2:12")]
    [InlineData("\uFEFFconst n = m;", "0:11-0:12")]
    public void Places_are_counted_as_editors_count_them(string text, string place)
    {
        session.Open("a.dmc", text);

        session.Diagnostics("a.dmc").Select(each => each.Place).Should().Equal(place);
    }

    [Theory]
    [InlineData("", 3)]
    [InlineData("--no-notes", null)]
    public void Notes_are_information(string option, int? severity)
    {
        using var own = new Session("{}", option.Split(' ', StringSplitOptions.RemoveEmptyEntries));

        own.Open("a.dmc", "const s = 1; M(q) = {Mz(q, s)}; Alice: {1}, {}, {}, {M(1)}; 1: |0>;");

        own.Diagnostics("a.dmc").Select(each => (int?)each.Severity).SingleOrDefault().Should().Be(severity);
    }

    [Theory]
    [InlineData("")]
    [InlineData("Turn(q) = {X(q)};")]
    public void A_new_file_and_a_library_have_no_error(string text)
    {
        session.Open("untitled:Untitled-1", text);

        session.Diagnostics("untitled:Untitled-1").Should().BeEmpty();
    }

    [Fact]
    public void An_error_in_an_included_file_is_shown_there_and_at_the_include()
    {
        const string Folder = "100% a%20b #é";
        session.Here.Write($"{Folder}/lib/gates.dmc", "include \"deep.dmc\";");
        session.Here.Write($"{Folder}/lib/deep.dmc", "\nTurn(q) = {Rw(q, angle)};");

        session.Open($"{Folder}/a.dmc", Main);

        var shown = session.Diagnostics($"{Folder}/a.dmc").Should().ContainSingle().Subject;
        (shown.Place, shown.Message[..12]).Should().Be(("0:8-0:23", "deep.dmc:2: "));
        session.Diagnostics($"{Folder}/lib/deep.dmc").Select(each => each.Place).Should().Equal("1:11-1:13");
        session.Close($"{Folder}/a.dmc");
        session.Diagnostics($"{Folder}/lib/deep.dmc", all => all is []).Should().BeEmpty();
    }

    [Fact]
    public void An_unsaved_buffer_counts_until_it_is_closed()
    {
        session.Here.Write("lib/gates.dmc", "Other(q) = {X(q)};");
        session.Open("a.dmc", Main);
        session.Diagnostics("a.dmc").Should().ContainSingle();

        session.Open("lib/gates.dmc", Library);
        session.Diagnostics("a.dmc", all => all is []);
        session.Diagnostics("lib/gates.dmc").Should().BeEmpty("the file that includes it has its constant");

        session.Close("lib/gates.dmc");
        session.Diagnostics("a.dmc", all => all is [_]).Single().Message.Should().Contain("`Turn`");
    }

    [Fact]
    public void A_missing_file_is_read_once_it_is_there()
    {
        session.Open("a.dmc", Main);
        session.Diagnostics("a.dmc").Single().Message.Should().Contain("gates.dmc");

        session.Here.Write("lib/gates.dmc", Library);
        session.Client.Notify(
            "workspace/didChangeWatchedFiles", $$"""{"changes": [{"uri": "{{session.UriOf("lib/gates.dmc")}}", "type": 1}]}""");

        session.Diagnostics("a.dmc", all => all is []).Should().BeEmpty();
    }

    [Fact]
    public void OpenQASM_is_read_from_its_buffer_and_not_as_DMC()
    {
        session.Open("p.qasm", Program + "x q[0];");
        session.Open("a.dmc", "Flip = qasm \"p.qasm\";\nAlice: {1}, {}, {}, {Flip(1)};\n1: |0>;");
        session.Diagnostics("a.dmc").Should().BeEmpty();

        session.Change("p.qasm", Program + "xx q[0];");

        session.Diagnostics("p.qasm").Single().Place.Should().StartWith("3:0-");
        session.Diagnostics("a.dmc", all => all is [_]).Single().Place.Should().Be("0:12-0:20");
    }

    [Fact]
    public void Files_that_include_each_other_both_say_so()
    {
        session.Open("a.dmc", "include \"b.dmc\";");
        session.Open("b.dmc", "include \"a.dmc\";");

        foreach (var name in new[] { "a.dmc", "b.dmc" })
            session.Diagnostics(name, all => all.Length == 2).Select(each => each.Code).Distinct().Should().ContainSingle();
    }

    [Fact]
    public void A_file_that_expands_too_far_meets_a_limit()
    {
        session.Open("a.dmc", "Alice: {1}, {}, {}, do { for i in 1..500000 { X(1); } }; 1: |0>;");

        var shown = session.Diagnostics("a.dmc").Single();

        (shown.Code, shown.Severity).Should().Be(("DMC0903", 2));
        shown.Message.Should().Contain("200000").And.Contain("dmc2ispl check");
    }
}
