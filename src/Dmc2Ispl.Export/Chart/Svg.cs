using System.Globalization;
using System.Security;
using System.Text;
using Dmc2Ispl.Core.Diagnostics;

namespace Dmc2Ispl.Export.Chart;

/// <summary>The few shapes of a chart. All text is monospaced, so that its width is known without the font.</summary>
internal sealed class Svg
{
    public const double CellWidth = 7.3;

    private readonly StringBuilder shapes = new();

    public static double WidthOf(string text) => TextFitting.Width(text) * CellWidth;

    public void Box(double x, double y, double width, double height, string fill, string stroke) =>
        Add($"""<rect x="{x:0.#}" y="{y:0.#}" width="{width:0.#}" height="{height:0.#}" rx="4" fill="{fill}" stroke="{stroke}"/>""");

    /// <param name="data">Path data, whose numbers are rounded here.</param>
    public void Path(FormattableString data, string stroke, double width = 1, string fill = "none", string dashes = "none")
    {
        var rounded = data.GetArguments().Select(argument => argument is double number ? Math.Round(number, 1) : argument);
        var path = string.Format(CultureInfo.InvariantCulture, data.Format, [.. rounded]);
        Add($"""<path d="{path}" fill="{fill}" stroke="{stroke}" stroke-width="{width}" stroke-dasharray="{dashes}"/>""");
    }

    public void Text(double x, double y, string text, string anchor, string fill, bool isBold = false)
    {
        var weight = isBold ? " font-weight=\"bold\"" : "";
        Add($"""<text x="{x:0.#}" y="{y:0.#}" text-anchor="{anchor}" fill="{fill}"{weight}>{Escaped(text)}</text>""");
    }

    /// <summary>These shapes go over the ones so far.</summary>
    public void Append(Svg other) => shapes.Append(other.shapes);

    public void Write(TextWriter writer, string title, double width, double height)
    {
        var (w, h) = ((int)Math.Ceiling(width), (int)Math.Ceiling(height));
        writer.WriteLine($"""<svg xmlns="http://www.w3.org/2000/svg" width="{w}" height="{h}" viewBox="0 0 {w} {h}" """
            + """font-family="DejaVu Sans Mono, Menlo, Consolas, monospace" font-size="12">""");
        writer.WriteLine($"<title>{Escaped(title)}</title>");
        writer.WriteLine($"""<rect width="{w}" height="{h}" fill="white"/>""");
        writer.Write(shapes);
        writer.WriteLine("</svg>");
    }

    private static string Escaped(string text) => SecurityElement.Escape(DiagnosticPrinter.Harmless(text));

    private void Add(FormattableString shape) => shapes.Append(FormattableString.Invariant(shape)).Append('\n');
}
