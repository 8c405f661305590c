using Dmc2Ispl.Core.Text;

namespace Dmc2Ispl.Cli.Editing;

/// <summary>As editors count: from 0, and along a line in UTF-16 code units. Only CR and LF end a line.</summary>
internal readonly record struct EditorPosition(int Line, int Character);

internal readonly record struct EditorRange(EditorPosition Start, EditorPosition End);

internal sealed record EditorLocation(string Uri, EditorRange Region);

internal static class EditorPositions
{
    public static EditorPosition PositionOf(this SourceFile file, int offset)
    {
        offset = Math.Clamp(offset, file.Start, file.End);
        var line = file.SpanOfLine(file.LineOf(offset));
        return new(file.LineOf(offset) - 1, Math.Min(offset, line.End) - line.Start);
    }

    public static EditorRange RegionOf(this SourceFile file, TextSpan span) =>
        new(file.PositionOf(span.Start), file.PositionOf(span.End));

    /// <summary>A position past the end of its line, or of the file, is that end.</summary>
    public static int OffsetOf(this SourceFile file, EditorPosition position)
    {
        if (position.Line >= file.LineOf(file.End))
            return file.End;
        var line = file.SpanOfLine(Math.Max(position.Line, 0) + 1);
        return line.Start + Math.Clamp(position.Character, 0, line.Length);
    }

    /// <summary>Either end counts, since a cursor stands between characters.</summary>
    public static bool Touches(this TextSpan span, int offset) => span.Start <= offset && offset <= span.End;
}
