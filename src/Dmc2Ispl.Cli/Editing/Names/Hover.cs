using System.Diagnostics;
using Antlr4.Runtime;
using Dmc2Ispl.Core.Diagnostics;
using Dmc2Ispl.Core.Text;
using Dmc2Ispl.Frontend.Binding;
using Dmc2Ispl.Frontend.Syntax;

namespace Dmc2Ispl.Cli.Editing.Names;

/// <summary>What a word means. Text from the user's files is all in the code, and never in the prose.</summary>
internal sealed record Hover(EditorRange Region, string Code, string Prose)
{
    private const int MostLines = 12, LongestLine = 200;

    public string PlainText => $"{Code}\n\n{Prose}";

    /// <summary>Nothing in the code can close a fence that is longer than all its own.</summary>
    public string Markdown
    {
        get
        {
            var fence = "```";
            while (Code.Contains(fence, StringComparison.Ordinal))
                fence += '`';
            return $"{fence}dmc\n{Code}\n{fence}\n{Prose}";
        }
    }

    public static Hover? At(NamesAtCursor cursor)
    {
        if (cursor.Word is not { } word)
            return null;
        var (region, use) = (cursor.File.RegionOf(word.Span()), cursor.Name());
        if (use is not { Declaration: { } declaration })
            return EntryOf(cursor, word, use is not null) is { } entry ? new(region, entry.Form, entry.Meaning) : null;

        var (file, home) = (cursor.Analysis.Source.FileOf(declaration.Start), cursor.HomeOf(use));
        var isWhole = home is [.., var item] && item.Head.Start == declaration.Start && use.Kind != NameKind.Agent;
        var lines = Quote(file, isWhole ? home[^1].Span : file.SpanOfLine(file.LineOf(declaration.Start)));
        if (use.Detail is { Length: > 0 } detail
            && (use.Kind == NameKind.Group || home is [.., { Kind: OutlineItemKind.Circuit }]))
            lines.Add($"-- {detail}");
        var code = lines.Select(line => line.Length > LongestLine ? $"{line[..LongestLine]}..." : line);
        return new(region, string.Join('\n', code.Select(line => DiagnosticPrinter.Harmless(line))), Describe(use, home));
    }

    /// <summary>The binder keeps a name as it first met it, so a figure that may change with a loop says so.</summary>
    public static string Describe(NameUse use, List<OutlineItem> home)
    {
        var inLoop = home is [{ Kind: OutlineItemKind.Loop }, ..];
        return use.Kind switch
        {
            NameKind.Constant when use.Value is { } value =>
                $"A constant: {Quoting.Number(value)}{(inLoop ? " in the first turn of its loop" : "")}.",
            NameKind.Constant => "A constant.",
            NameKind.LoopVariable => "A loop variable.",
            NameKind.Parameter => "A parameter. It stands for its argument as written.",
            NameKind.Macro => "A macro. A call is one step.",
            NameKind.Procedure => "A procedure. Each of its statements is a step.",
            NameKind.Agent => "An agent.",
            NameKind.Group => inLoop ? "A group, with its members in one turn of its loop." : "A group.",
            NameKind.Bit => "A bit.",
            NameKind.Integer => $"An integer, first declared with the range {use.Detail}.",
            NameKind.Tally => "A tally.",
            NameKind.Result => "The result of a query.",
            _ => throw new UnreachableException($"Unhandled name {use}"),
        };
    }

    // No word is reserved, so what stands around it must fit as well.
    private static GlossaryEntry? EntryOf(NamesAtCursor cursor, IToken word, bool isEvent)
    {
        var next = cursor.After(word);
        var (text, follower) = next.Type is DmcLexer.NOT or DmcLexer.QUESTION && word.Text.ToUpperInvariant() is "C" or "QC"
            ? (word.Text + (next.Type == DmcLexer.NOT ? '!' : '?'), cursor.After(next))
            : (word.Text, next);
        var mayBeEvent = isEvent || cursor.Around is [.., { HasEvents: true }];
        return Glossary.All.FirstOrDefault(entry => entry.Word.Equals(text, StringComparison.OrdinalIgnoreCase)
            && (entry.Follower is not { } sign || follower.Text == $"{sign}")
            && (mayBeEvent
                ? entry.Setting != WordContext.Formula
                : entry.Setting is not (WordContext.Event or WordContext.Statement)));
    }

    /// <summary>The text, after the comment lines straight above it, and with the comment that ends its last line.</summary>
    private static List<string> Quote(SourceFile file, TextSpan span)
    {
        var (first, last) = (file.LineOf(span.Start), file.LineOf(span.End));
        var (lead, rest) = (file.SpanOfLine(first), file.SpanOfLine(last));
        var margin = file.Slice(new(lead.Start, span.Start - lead.Start));
        if (rest.End > span.End && file.Slice(new(span.End, rest.End - span.End)).TrimStart().StartsWith("--"))
            span = span.Through(rest);
        List<string> lines = [.. file.Slice(span).ToString().Replace("\r\n", "\n", StringComparison.Ordinal).Split('\n', '\r')];
        lines[0] = lines[0].TrimStart();
        if (lines.Count > MostLines)
            lines = [.. lines[..MostLines], "..."];
        for (var line = first - 1; margin.IsWhiteSpace() && line >= Math.Max(1, first - MostLines); line--)
        {
            if (file.Slice(file.SpanOfLine(line)).Trim() is not ['-', '-', ..] comment)
                break;
            lines.Insert(0, comment.ToString());
        }
        return lines;
    }
}
