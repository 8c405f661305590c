using Dmc2Ispl.Core.Resources;
using Dmc2Ispl.Core.Text;
using Dmc2Ispl.Frontend.Binding;
using Dmc2Ispl.Tests.Support;

namespace Dmc2Ispl.Tests.Docs;

// The fenced blocks of README.md, docs/*.md and examples/*.md are tests:
//
//   ```dmc               A whole file, which loads and explores with no diagnostic.
//   ```dmc DMC0123       A whole file that gives this code. Those of docs/diagnostics have tests of their own.
//   ```dmc file=a.dmc    As above, and saved under that name for the page's later commands.
//   ```console           Commands after "$ ", each followed by its exact output, standard error included. A line "..."
//                        matches any lines. A page's commands run in order, in one temporary folder that holds a copy of
//                        examples/. A block that needs a missing mcmas, dot or parallel is reported as skipped.
//   ```sh, ```text       Not run: dotnet commands, installation, fragments.
//
// After a deliberate change, `UPDATE_DOCS=1 dotnet test --filter DocsTests` rewrites each output that no longer matches.
// It writes that output in full, so read the diff and put back any "...".
public sealed class DocsTests
{
    public static TheoryData<string> Pages => [.. Page.Paths];

    public static TheoryData<string, int> Snippets => Rows(
        from path in Page.Paths.Where(path => !path.StartsWith("docs/diagnostics", StringComparison.Ordinal))
        from block in Page.At(path).Blocks
        where block.Language == "dmc"
        select (path, block.Line));

    public static TheoryData<string, int> Sessions => Rows(
        from each in ConsoleBlocks
        where CanRun(each.Block)
        group each.Block.Line by each.Path into page
        select (page.Key, page.Max()));

    public static TheoryData<string, int> SessionsMissingATool =>
        Rows(ConsoleBlocks.Where(each => !CanRun(each.Block)).Select(each => (each.Path, each.Block.Line)));

    private static IEnumerable<(string Path, Block Block)> ConsoleBlocks =>
        from path in Page.Paths
        from block in Page.At(path).Blocks
        where block.Language == "console"
        select (path, block);

    [Theory, MemberData(nameof(Snippets))]
    public void A_snippet_gives_just_the_diagnostic_it_names(string path, int line)
    {
        var block = Page.At(path).Blocks.Single(block => block.Line == line);

        var loaded = FrontEnd.Load(new SourceText(path, block.Text), new Budget());
        var diagnostics = loaded.Diagnostics.Concat(loaded.Value is null ? [] : Pipeline.Explore(block.Text).Diagnostics);

        diagnostics.Select(diagnostic => diagnostic.Code).Distinct().Should().Equal(block.Code is null ? [] : [block.Code]);
    }

    [Theory, MemberData(nameof(Sessions))]
    [MemberData(nameof(SessionsMissingATool), Skip = "Needs Linux, and mcmas, dot or parallel on the PATH.")]
    public void Commands_print_what_the_page_shows(string path, int upToLine)
    {
        var page = Page.At(path);
        var stale = StaleBlocks(page.Blocks.Where(block => block.Line <= upToLine));

        if (stale.Count > 0 && Environment.GetEnvironmentVariable("UPDATE_DOCS") == "1")
        {
            File.WriteAllText(Repository.PathOf(path), page.With(stale));
            return;
        }
        var reports = stale.Select(pair =>
            $"{path}:{pair.Key.Line} shows\n{pair.Key.Text}but the run gave\n{string.Join('\n', pair.Value)}");
        Assert.True(stale.Count == 0, string.Join("\n\n", reports));
    }

    [Fact]
    public void The_readmes_first_commands_compile_and_check_an_example()
    {
        const string Launcher = "dotnet run --project src/Dmc2Ispl.Cli -- ";
        using var here = new Workspace();
        here.Write("examples/teleportation.dmc", Repository.Read("examples/teleportation.dmc"));

        var runs = Page.At("README.md").Blocks[0].Lines
            .Where(line => line.StartsWith(Launcher, StringComparison.Ordinal))
            .Select(line => here.Run(line[Launcher.Length..].Split('#')[0].Trim().Split(' ')))
            .ToList();

        runs.Select(run => run.Status).Should().Equal(0, 0);
        here.Read("teleportation.ispl").Should().Contain("Agent Alice");
        runs[1].Output.Should().Contain("24 configurations");
    }

    [Theory, MemberData(nameof(Pages))]
    public void Relative_links_resolve(string path) =>
        Page.At(path).RelativeLinks.Where(link => !Resolves(path, link)).Should().BeEmpty();

    [Theory]
    [InlineData("a|b", "a|b", true)]
    [InlineData("a|b", "a|b|c", false)]
    [InlineData("a|b|c", "a|b", false)]
    [InlineData("a|...|c", "a|c", true)]
    [InlineData("a|...|c", "a|c|b|c", true)]
    [InlineData("a|...|c", "a|c|b", false)]
    [InlineData("...|b|...", "a|c", false)]
    public void A_gap_matches_any_lines_and_the_rest_must_be_exact(string shown, string actual, bool matches) =>
        new Transcript("", shown.Split('|')).Matches(actual.Split('|')).Should().Be(matches);

    [Fact]
    public void A_rewrite_changes_only_its_block()
    {
        var page = new Page("- item\n  ```console\n  $ a\n  old\n  ```\n```text\nkept\n```\n");

        page.With(new Dictionary<Block, string[]> { [page.Blocks[0]] = ["$ a", "new", "more"] })
            .Should().Be("- item\n  ```console\n  $ a\n  new\n  more\n  ```\n```text\nkept\n```\n");
    }

    // The console blocks whose commands print something else, each with the lines that it should have.
    private static Dictionary<Block, string[]> StaleBlocks(IEnumerable<Block> blocks)
    {
        using var terminal = new Terminal();
        Dictionary<Block, string[]> stale = [];
        foreach (var block in blocks)
        {
            if (block.SavedAs is { } name)
                terminal.Save(name, block.Text);
            if (block.Language != "console" || !CanRun(block))
                continue;
            string[] lines =
            [
                .. from shown in Transcript.In(block)
                   let actual = terminal.Run(shown.Command)
                   from line in (shown.Matches(actual) ? shown : shown with { Output = actual }).Lines
                   select line,
            ];
            if (!lines.SequenceEqual(block.Lines))
                stale[block] = lines;
        }
        return stale;
    }

    private static bool CanRun(Block block) =>
        new ShellFactAttribute([.. Transcript.In(block).SelectMany(shown => shown.Tools)]).Skip is null;

    private static bool Resolves(string from, string link)
    {
        var parts = link.Split('#');
        var target = parts[0].Length == 0 ? from : Path.Combine(Path.GetDirectoryName(from), Uri.UnescapeDataString(parts[0]));
        return Path.Exists(Repository.PathOf(target)) && (parts.Length == 1 || Page.At(target).Anchors.Contains(parts[1]));
    }

    private static TheoryData<string, int> Rows(IEnumerable<(string Path, int Line)> places)
    {
        TheoryData<string, int> rows = [];
        foreach (var (path, line) in places)
            rows.Add(path, line);
        return rows;
    }
}
