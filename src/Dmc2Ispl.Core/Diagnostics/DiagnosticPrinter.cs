using System.Globalization;
using System.Text;
using Dmc2Ispl.Core.Text;

namespace Dmc2Ispl.Core.Diagnostics;

/// <summary>Prints <c>file:line:column: error CODE: message</c>, the source line, a caret, the notes and the hint.</summary>
internal static class DiagnosticPrinter
{
    private const string Indent = "    ";
    private const string Cut = "...";
    private const int WindowLength = 140;
    private const int LeadIn = 60;

    public static void Write(TextWriter writer, Diagnostic diagnostic, string fileName, SourceText? source, bool colour)
    {
        var (severity, tint) = diagnostic.Severity switch
        {
            Severity.Note => ("note", "1;36"),
            Severity.Warning => ("warning", "1;33"),
            _ => ("error", "1;31"),
        };
        var place = Harmless(fileName);
        (string Line, string Padding, string Carets)? excerpt = null;
        if (diagnostic.Span is { } span && source is not null)
        {
            var file = source.FileOf(span.Start);
            var number = file.LineOf(span.Start);
            var line = file.SpanOfLine(number);
            var start = Math.Min(span.Start, line.End);
            place = file.Start == 0 ? place : Harmless(file.Name);
            place += string.Create(CultureInfo.InvariantCulture, $":{number}:{file.ColumnOf(start)}");
            excerpt = Excerpt(
                file.Text, line with { Start = line.Start - file.Start }, start - file.Start, span.End - file.Start);
        }

        var heading = Paint($"{severity} {diagnostic.Code}:", tint);
        writer.Write($"{Paint(place + ":", "1")} {heading} {Harmless(diagnostic.Message)}\n");
        if (excerpt is var (text, padding, carets))
            writer.Write($"{Indent}{text}\n{Indent}{padding}{Paint(carets, tint)}\n");
        foreach (var note in diagnostic.Notes)
            writer.Write($"{Indent}{Harmless(note)}\n");
        if (diagnostic.Hint is { } hint)
            writer.Write($"{Indent}{Paint("hint:", "1;36")} {Harmless(hint)}\n");

        string Paint(string words, string code) => colour ? $"\e[{code}m{words}\e[0m" : words;
    }

    /// <summary>Replaces whatever could move a terminal's cursor, start a line or turn the direction of writing.</summary>
    public static string Harmless(ReadOnlySpan<char> text)
    {
        var result = new StringBuilder(text.Length);
        foreach (var rune in text.EnumerateRunes())
        {
            var harmful = rune.Value != '\t' && Rune.GetUnicodeCategory(rune)
                is UnicodeCategory.Control or UnicodeCategory.Format or UnicodeCategory.LineSeparator
                or UnicodeCategory.ParagraphSeparator;
            result.Append((harmful ? Rune.ReplacementChar : rune).ToString());
        }
        return result.ToString();
    }

    private static (string Line, string Padding, string Carets) Excerpt(string text, TextSpan line, int start, int end)
    {
        var from = line.Length <= WindowLength ? line.Start : Math.Max(line.Start, start - LeadIn);
        var to = Math.Min(line.End, from + WindowLength);
        if (from > line.Start && char.IsLowSurrogate(text[from]))
            from--;
        if (to < line.End && char.IsLowSurrogate(text[to]))
            to++;
        var opening = from > line.Start ? Cut : "";
        var shown = opening + Harmless(text.AsSpan(from..to)) + (to < line.End ? Cut : "");
        var marked = Blanks(text.AsSpan(start..Math.Clamp(end, start, to))).Length;
        return (shown, Blanks(opening) + Blanks(text.AsSpan(from..start)), new string('^', Math.Max(1, marked)));
    }

    /// <summary>White space as wide as the text is on a terminal. Tabs stay tabs, so that any tab width lines up.</summary>
    private static string Blanks(ReadOnlySpan<char> text)
    {
        var blanks = new StringBuilder();
        foreach (var rune in text.EnumerateRunes())
            blanks.Append(rune.Value == '\t' ? '\t' : ' ', Cells(rune));
        return blanks.ToString();
    }

    private static int Cells(Rune rune) => rune.Value switch
    {
        _ when Rune.GetUnicodeCategory(rune) is UnicodeCategory.NonSpacingMark or UnicodeCategory.EnclosingMark => 0,
        (>= 0x1100 and <= 0x115F) or (>= 0x2E80 and <= 0xA4CF) or (>= 0xAC00 and <= 0xD7A3) or (>= 0xF900 and <= 0xFAFF)
            or (>= 0xFF01 and <= 0xFF60) or (>= 0x1F300 and <= 0x1FAFF) or (>= 0x20000 and <= 0x3FFFD) => 2,
        _ => 1,
    };
}
