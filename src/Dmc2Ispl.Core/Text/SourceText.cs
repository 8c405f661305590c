namespace Dmc2Ispl.Core.Text;

/// <summary>
/// A decoded DMC file, and the files that it brings in. They follow each other in one space of offsets, so a span alone names a
/// place in any of them. Files are only ever added, and loading the same text again reads none of them twice.
/// </summary>
internal sealed class SourceText(string name, string text)
{
    private readonly Dictionary<string, SourceFile> byIdentity = [];
    private ImmutableArray<SourceFile> files = [new(name, text, 0)];

    /// <summary>The main file's name as the user gave it.</summary>
    public string Name => name;

    /// <summary>The main file's text. A span may lie beyond it: use <see cref="Slice"/>.</summary>
    public string Text => text;

    /// <summary>The main file, then the included ones in the order in which they were met.</summary>
    public ImmutableArray<SourceFile> Files => files;

    public SourceFile FileOf(int offset)
    {
        var all = files;
        var (low, high) = (0, all.Length - 1);
        while (low < high)
        {
            var middle = (low + high + 1) / 2;
            (low, high) = all[middle].Start <= offset ? (middle, high) : (low, middle - 1);
        }
        return all[low];
    }

    /// <summary>The line of an offset in its own file, from 1.</summary>
    public int LineOf(int offset) => FileOf(offset).LineOf(offset);

    /// <summary>The column of an offset, from 1. A tab or a surrogate pair is one character, as editors count them.</summary>
    public int ColumnOf(int offset) => FileOf(offset).ColumnOf(offset);

    /// <summary>For a sentence: <c>line 7</c>, or <c>line 7 of lib.dmc</c> outside the main file.</summary>
    public string PlaceOf(int offset) =>
        FileOf(offset) is { Start: > 0 } file ? $"line {file.LineOf(offset)} of {file.Name}" : $"line {LineOf(offset)}";

    public ReadOnlySpan<char> Slice(TextSpan span) => FileOf(span.Start).Slice(span);

    /// <summary>
    /// The file of this identity. It is read, and added, only the first time; null if <paramref name="read"/> is.
    /// </summary>
    public SourceFile? Include(string identity, string fileName, Func<string?> read)
    {
        lock (byIdentity)
        {
            if (byIdentity.TryGetValue(identity, out var known))
                return known;
            if (read() is not { } content)
                return null;

            // The gap keeps the end of one file apart from the start of the next.
            files = files.Add(new(fileName, content, files[^1].End + 1));
            return byIdentity[identity] = files[^1];
        }
    }
}
