using Dmc2Ispl.Core.Diagnostics;
using Dmc2Ispl.Core.Diagnostics.Messages;
using Dmc2Ispl.Export.Chart;
using OxyPlot;
using OxyPlot.Axes;
using OxyPlot.Legends;
using OxyPlot.Series;

namespace Dmc2Ispl.Cli.Sweeping;

/// <summary>
/// A sweep as SVG: the last swept constant across, and a line for each query and each value of the other constants.
/// </summary>
internal static class SweepPlot
{
    public const int MostLines = 40;

    private const int Width = 720, PlotHeight = 400, LegendRow = 20, LongestTitle = 80, MostMarkedPoints = 40;

    // Okabe and Ito's colours, which people with any common kind of colour vision can tell apart.
    private static readonly ImmutableArray<string> Colours =
        ["#0072B2", "#D55E00", "#009E73", "#CC79A7", "#E69F00", "#56B4E9", "#000000"];
    private static readonly ImmutableArray<MarkerType> Markers =
        [MarkerType.Circle, MarkerType.Square, MarkerType.Triangle, MarkerType.Diamond];
    private static readonly ImmutableArray<LineStyle> Styles = [LineStyle.Solid, LineStyle.Dash, LineStyle.Dot];

    public static int AxisAcross(ImmutableArray<SweepAxis> axes) =>
        Enumerable.Range(0, axes.Length).LastOrDefault(i => axes[i].Values.Length > 1, axes.Length - 1);

    /// <summary>Verdicts are drawn, as 0 and 1, only if the file has no query.</summary>
    public static Result<string> Draw(SweepTable table)
    {
        var across = AxisAcross(table.Axes);
        var columns = table.Columns.All(column => column.IsVerdict)
            ? table.Columns
            : table.Columns.RemoveAll(column => column.IsVerdict);
        var curves = Enumerable.Range(0, table.Points.Length).GroupBy(point => OtherValues(table, point, across)).ToList();
        if (columns.Length * curves.Count is 0 or > MostLines)
            return new(null, [Errors.CannotPlot(columns.Length * curves.Count, MostLines)]);

        var plot =
            new PlotModel { Background = OxyColors.White, DefaultFont = "Helvetica, Arial, sans-serif", DefaultFontSize = 13 };
        foreach (var column in columns)
        {
            foreach (var curve in curves)
            {
                var title = string.Join(", ",
                    new[] { Short(column.Heading, LongestTitle - curve.Key.Length), curve.Key }.Where(part => part.Length > 0));
                var line = NewLine(title, plot.Series.Count, isMarked: curve.Count() <= MostMarkedPoints);
                line.Points.AddRange(curve
                    .Select(point => new DataPoint(
                        table.Points[point].Settings[across].Number!.Value,
                        table.ValueAt(point, column) is { } value && double.IsFinite(value) ? value : double.NaN))
                    .OrderBy(point => point.X));
                plot.Series.Add(line);
            }
        }
        var kinds = columns.Select(column => column.IsVerdict ? "verdict (1 is true)" : KindOf(column.Heading)).Distinct()
            .ToList();
        var isWhole = table.Axes[across].Values.All(value => double.IsInteger(value.Number!.Value));
        plot.Axes.Add(NewAxis(AxisPosition.Bottom, Short(table.Axes[across].Name, LongestTitle), isWhole));
        plot.Axes.Add(NewAxis(AxisPosition.Left, string.Join(", ", kinds), columns[0].IsVerdict));
        plot.Legends.Add(new Legend
        {
            LegendPlacement = LegendPlacement.Outside,
            LegendPosition = LegendPosition.BottomLeft,
            LegendOrientation = LegendOrientation.Vertical,
            LegendSymbolLength = 32,
            LegendLineSpacing = 3,
        });
        var exporter = new SvgExporter
        {
            Width = Width,
            Height = PlotHeight + (LegendRow * plot.Series.Count),
            TextMeasurer = new RoomyText(),
            // Not every viewer knows the attribute that aligns text vertically.
            UseVerticalTextAlignmentWorkaround = true,
        };
        return new(exporter.ExportToString(plot), []);
    }

    private static string OtherValues(SweepTable table, int point, int across) =>
        string.Join(", ", Enumerable.Range(0, table.Axes.Length)
        .Where(i => i != across && table.Axes[i].Values.Length > 1)
        .Select(i => $"{table.Axes[i].Name} = {table.Points[point].Settings[i].Text}"));

    private static string KindOf(string query) => string.Concat(query.TakeWhile(char.IsLetter)).ToUpperInvariant() switch
    {
        "FIDELITY" => "fidelity",
        "FAULTS" => "faults",
        "MEAN" => "mean",
        _ => "probability",
    };

    private static string Short(string text, int most) =>
        TextFitting.Shortened(DiagnosticPrinter.Harmless(text), Math.Max(20, most));

    private static LineSeries NewLine(string title, int index, bool isMarked) => new()
    {
        // OxyPlot would take these for a subscript and a superscript.
        Title = title.Replace("_{", "_ {", StringComparison.Ordinal).Replace("^{", "^ {", StringComparison.Ordinal),
        Color = OxyColor.Parse(Colours[index % Colours.Length]),
        MarkerFill = OxyColor.Parse(Colours[index % Colours.Length]),
        MarkerType = isMarked ? Markers[index % Markers.Length] : MarkerType.None,
        LineStyle = Styles[index / Colours.Length % Styles.Length],
    };

    private static LinearAxis NewAxis(AxisPosition position, string title, bool isWhole) => new()
    {
        Position = position,
        Title = title,
        AxisTitleDistance = 10,
        MinimumPadding = 0.03,
        MaximumPadding = 0.03,
        MinimumMajorStep = isWhole ? 1 : 0,
        IntervalLength = 45,
        MinorTickSize = 0,
        StringFormat = "G10",
        MajorGridlineStyle = LineStyle.Solid,
        MajorGridlineColor = OxyColor.FromRgb(228, 228, 228),
    };

    // OxyPlot clips text to its measured size, and the viewer picks the font, so this errs on the wide side.
    private sealed class RoomyText() : PdfRenderContext(1, 1, OxyColors.White)
    {
        public override OxySize MeasureText(string text, string fontFamily, double fontSize, double fontWeight) =>
            new(0.6 * fontSize * TextFitting.Width(text), 1.25 * fontSize);
    }
}
