using System.Text;

namespace Dmc2Ispl.Export.Chart;

/// <summary>Measures text in cells of a monospaced font, and shortens it to fit a picture.</summary>
internal static class TextFitting
{
    /// <summary>In cells of a monospaced font. From the Hangul letters on, a character may take two.</summary>
    public static int Width(string text) => text.EnumerateRunes().Sum(Cells);

    public static string Shortened(string text, int cells)
    {
        var used = 0;
        return Width(text) <= cells
            ? text
            : $"{string.Concat(text.EnumerateRunes().TakeWhile(rune => (used += Cells(rune)) <= cells - 3))}...";
    }

    private static int Cells(Rune rune) => rune.Value < 0x1100 ? 1 : 2;
}
