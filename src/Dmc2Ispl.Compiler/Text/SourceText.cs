namespace Dmc2Ispl.Text;

/// <summary>A decoded DMC file. Lines end in LF, CRLF or CR.</summary>
internal sealed class SourceText(string name, string text)
{
    private readonly List<int> lineStarts = FindLineStarts(text);

    /// <summary>The file's name as the user gave it.</summary>
    public string Name => name;

    public string Text => text;

    /// <summary>The line of an offset, from 1.</summary>
    public int LineOf(int offset)
    {
        var found = lineStarts.BinarySearch(offset);
        return found >= 0 ? found + 1 : ~found;
    }

    /// <summary>The column of an offset, from 1. A tab or a surrogate pair is one character, as editors count them.</summary>
    public int ColumnOf(int offset)
    {
        var column = 1;
        foreach (var _ in text.AsSpan(lineStarts[LineOf(offset) - 1]..offset).EnumerateRunes())
            column++;
        return column;
    }

    /// <summary>A line without its ending.</summary>
    public TextSpan SpanOfLine(int line)
    {
        var start = lineStarts[line - 1];
        var length = text.AsSpan(start).IndexOfAny('\r', '\n');
        return new(start, length < 0 ? text.Length - start : length);
    }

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
