namespace Dmc2Ispl.Core.Text;

/// <summary>
/// One decoded file of a <see cref="SourceText"/>. Offsets are those of the whole text. Lines end in LF, CRLF or CR.
/// </summary>
/// <param name="start">The offset of its first character.</param>
internal sealed class SourceFile(string name, string text, int start)
{
    private readonly List<int> lineStarts = FindLineStarts(text);

    /// <summary>As the user gave it; for an included file, its path as written, joined to the including file's folder.</summary>
    public string Name => name;

    public string Text => text;

    public int Start => start;

    public int End => start + text.Length;

    public int LineOf(int offset)
    {
        var found = lineStarts.BinarySearch(offset - start);
        return found >= 0 ? found + 1 : ~found;
    }

    public int ColumnOf(int offset)
    {
        var column = 1;
        foreach (var _ in text.AsSpan(lineStarts[LineOf(offset) - 1]..(offset - start)).EnumerateRunes())
            column++;
        return column;
    }

    /// <summary>A line without its ending.</summary>
    public TextSpan SpanOfLine(int line)
    {
        var first = lineStarts[line - 1];
        var length = text.AsSpan(first).IndexOfAny('\r', '\n');
        return new(start + first, length < 0 ? text.Length - first : length);
    }

    public ReadOnlySpan<char> Slice(TextSpan span) => text.AsSpan(span.Start - start, span.Length);

    private static List<int> FindLineStarts(string text)
    {
        List<int> starts = [0];
        for (var i = 0; i < text.Length; i++)
        {
            if (text[i] == '\n' || (text[i] == '\r' && (i + 1 == text.Length || text[i + 1] != '\n')))
                starts.Add(i + 1);
        }
        return starts;
    }
}
