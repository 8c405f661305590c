using System.Text.RegularExpressions;
using Dmc2Ispl.Tests.Support;

namespace Dmc2Ispl.Tests.Docs;

/// <summary>A fenced block. <paramref name="Line"/> is that of its opening fence, counted from 1.</summary>
internal sealed record Block(int Line, string Language, string[] Tags, string[] Lines)
{
    public string Text => string.Concat(Lines.Select(line => line + "\n"));

    public string Code => Tags.FirstOrDefault(tag => tag.StartsWith("DMC", StringComparison.Ordinal));

    public string SavedAs => Tags.FirstOrDefault(tag => tag.StartsWith("file=", StringComparison.Ordinal))?["file=".Length..];
}

/// <summary>A Markdown page, as its fenced blocks and the prose between them.</summary>
internal sealed partial class Page
{
    private readonly string[] lines;
    private readonly List<string> prose = [];
    private readonly List<Block> blocks = [];

    public Page(string text)
    {
        lines = text.ReplaceLineEndings("\n").Split('\n');
        for (var i = 0; i < lines.Length; i++)
        {
            if (!IsFence(lines[i]))
            {
                prose.Add(lines[i]);
                continue;
            }

            var end = Array.FindIndex(lines, i + 1, IsFence);
            end.Should().BePositive("the fence on line {0} must be closed", i + 1);
            var indent = lines[i].IndexOf('`', StringComparison.Ordinal);
            var words = lines[i][(indent + 3)..].Split(' ', StringSplitOptions.RemoveEmptyEntries);
            var body = lines[(i + 1)..end].Select(line => line[Math.Min(indent, line.Length)..]);
            blocks.Add(new(i + 1, words.FirstOrDefault(""), [.. words.Skip(1)], [.. body]));
            i = end;
        }
    }

    public static IEnumerable<string> Paths =>
        ["README.md", .. Repository.Files("docs", "*.md"), .. Repository.Files("examples", "*.md")];

    public IReadOnlyList<Block> Blocks => blocks;

    /// <summary>The targets of links and pictures that name no other site.</summary>
    public IEnumerable<string> RelativeLinks =>
        from line in prose
        from link in Link().Matches(CodeSpan().Replace(line, ""))
        let target = link.Groups["target"].Value
        where !target.Contains(':', StringComparison.Ordinal)
        select target;

    /// <summary>The headings, as GitHub spells them after a #.</summary>
    public IEnumerable<string> Anchors =>
        from line in prose
        where line.StartsWith('#')
        select Punctuation().Replace(line.TrimStart('#').Trim().ToLowerInvariant(), "").Replace(' ', '-');

    public static Page At(string path) => new(Repository.Read(path));

    /// <summary>The page's text with new lines in some of its blocks.</summary>
    public string With(IReadOnlyDictionary<Block, string[]> bodies)
    {
        var text = lines.ToList();
        foreach (var (block, body) in bodies.OrderByDescending(pair => pair.Key.Line))
        {
            var indent = lines[block.Line - 1].Split('`')[0];
            text.RemoveRange(block.Line, block.Lines.Length);
            text.InsertRange(block.Line, body.Select(line => (indent + line).TrimEnd()));
        }
        return string.Join('\n', text);
    }

    private static bool IsFence(string line) => line.TrimStart().StartsWith("```", StringComparison.Ordinal);

    [GeneratedRegex(@"\]\((?<target>[^)\s]+)[^)]*\)|\bsrc=""(?<target>[^""]+)""")]
    private static partial Regex Link();

    [GeneratedRegex("`[^`]*`")]
    private static partial Regex CodeSpan();

    [GeneratedRegex(@"[^\w\- ]")]
    private static partial Regex Punctuation();
}
