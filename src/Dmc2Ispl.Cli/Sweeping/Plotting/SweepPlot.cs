using Dmc2Ispl.Core.Diagnostics;
using Dmc2Ispl.Core.Diagnostics.Messages;
using Dmc2Ispl.Core.Numerics;
using Dmc2Ispl.Core.Text;
using Dmc2Ispl.Export.Chart;
using OxyPlot;
using OxyPlot.Axes;
using OxyPlot.Legends;
using OxyPlot.Series;

namespace Dmc2Ispl.Cli.Sweeping.Plotting;

/// <summary>
/// A sweep as SVG: the last swept constant across, a panel for each quantity, and in it a line for each query and each value of
/// the other constants.
/// </summary>
internal static class SweepPlot
{
    public const int MostLines = 40;

    private const int Width = 720, LonePanelHeight = 340, PanelHeight = 230, PanelGap = 36, Surroundings = 70, LegendRow = 20;
    private const int LongestTitle = 80, LongestAxisTitle = 28, MostMarkedPoints = 40;

    // Okabe and Ito's colours, which people with any common kind of colour vision can tell apart.
    private static readonly ImmutableArray<string> Colours =
        ["#0072B2", "#D55E00", "#009E73", "#CC79A7", "#E69F00", "#56B4E9", "#000000"];
    private static readonly ImmutableArray<MarkerType> Markers =
        [MarkerType.Circle, MarkerType.Square, MarkerType.Triangle, MarkerType.Diamond];
    private static readonly ImmutableArray<LineStyle> Styles = [LineStyle.Solid, LineStyle.Dash, LineStyle.Dot];
    private static readonly OxyColor Grid = OxyColor.FromRgb(228, 228, 228);

    /// <summary>Why the table cannot be drawn. That is known before any point is checked.</summary>
    public static Diagnostic? Fault(SweepTable table)
    {
        var across = SweepAxis.LastVarying(table.Axes);
        var lines = table.Axes.RemoveAt(across).Aggregate(
            Drawn(table).Count, (count, axis) => count * axis.Values.DistinctBy(value => value.Text).Count());
        return lines is 0 or > MostLines ? Errors.CannotPlot(lines, MostLines) : null;
    }

    public static string Draw(SweepTable table, List<SweepPoint> points)
    {
        var across = SweepAxis.LastVarying(table.Axes);
        var curves = points.OrderBy(point => point.Settings[across].Number).ToLookup(point => OtherValues(table, point, across));
        var panels = Drawn(table).GroupBy(column => column.Quantity).ToList();
        var plot = NewPlot(points.Count(point => Drawn(table).Exists(column => !point.Cells.ContainsKey(column))));
        var bottom = PlotScale.Of([.. table.Axes[across].Values.Select(value => new Estimate(value.Number!.Value))], false);
        plot.Axes.Add(new TickedAxis(bottom, table.Axes[across].Name, LongestTitle) { Position = AxisPosition.Bottom });

        var height = panels.Count == 1 ? LonePanelHeight : PanelHeight;
        double total = (panels.Count * (height + PanelGap)) - PanelGap;
        var count = 0;
        foreach (var (index, panel) in panels.Index())
        {
            var cells = points.SelectMany(_ => panel, (point, column) => point.Cells.GetValueOrDefault(column)?.Estimate);
            var scale = panel.Key == Quantity.Verdict
                ? PlotScale.OfVerdicts
                : PlotScale.Of([.. cells.OfType<Estimate>()], panel.Key.IsProbability);
            var top = 1 - (index * (height + PanelGap) / total);
            plot.Axes.Add(new TickedAxis(scale, panel.Key.Title, LongestAxisTitle)
            {
                Position = AxisPosition.Left,
                Key = $"{index}",
                StartPosition = top - (height / total),
                EndPosition = top,
            });
            foreach (var (column, curve) in panel.SelectMany(_ => curves, (column, curve) => (column, curve)))
            {
                var title = Short(column.Heading, LongestTitle - curve.Key.Length)
                    + (curve.Key.Length > 0 ? $", {curve.Key}" : "");
                var values = curve.Select(point => (
                    X: bottom.PositionOf(new(point.Settings[across].Number!.Value)),
                    Y: point.Cells.GetValueOrDefault(column)?.Estimate));
                AddLine(plot, count++, title, $"{index}", scale, [.. values]);
            }
        }
        var exporter = new SvgExporter
        {
            Width = Width,
            Height = total + Surroundings + (LegendRow * count),
            TextMeasurer = new RoomyText(),
            // Not every viewer knows the attribute that aligns text vertically.
            UseVerticalTextAlignmentWorkaround = true,
        };
        return exporter.ExportToString(plot);
    }

    // Verdicts are drawn only if the file has no query.
    private static List<SweepColumn> Drawn(SweepTable table) =>
        table.Columns.Where(column => !column.IsVerdict).ToList() is [_, ..] queries ? queries : [.. table.Columns];

    private static string OtherValues(SweepTable table, SweepPoint point, int across) => DiagnosticPrinter.Harmless(
        string.Join(", ", Enumerable.Range(0, table.Axes.Length)
            .Where(i => i != across && table.Axes[i].Values.Length > 1)
            .Select(i => $"{table.Axes[i].Name} = {point.Settings[i].Text}")));

    private static string Short(string text, int most) =>
        TextFitting.Shortened(DiagnosticPrinter.Harmless(text), Math.Max(20, most));

    private static PlotModel NewPlot(int incomplete) => new()
    {
        Background = OxyColors.White,
        DefaultFont = "Helvetica, Arial, sans-serif",
        DefaultFontSize = 13,
        PlotAreaBorderThickness = new(0),
        Padding = new(8, 12, 24, 8),
        Subtitle = incomplete > 0 ? $"A result is missing at {Quoting.Count(incomplete, "point")}." : null,
        Legends =
        {
            new Legend
            {
                LegendPlacement = LegendPlacement.Outside,
                LegendPosition = LegendPosition.BottomLeft,
                LegendOrientation = LegendOrientation.Vertical,
                LegendSymbolLength = 32,
                LegendLineSpacing = 9,
            },
        },
    };

    // No line leads to an infinite value, so those are a series of their own. A point between two gaps shows only by its marker.
    private static void AddLine(
        PlotModel plot, int index, string title, string panel, PlotScale scale, List<(double X, Estimate? Y)> values)
    {
        var line = NewSeries(value => double.IsFinite(value.Value));
        // OxyPlot would take these for a subscript and a superscript.
        line.Title = title.Replace("_{", "_ {", StringComparison.Ordinal).Replace("^{", "^ {", StringComparison.Ordinal);
        line.LineStyle = Styles[index / Colours.Length % Styles.Length];
        if (values.Count > MostMarkedPoints && line.Points.TrueForAll(point => point.IsDefined()))
            line.MarkerType = MarkerType.None;
        plot.Series.Add(line);
        if (values.Exists(each => each.Y is { Value: double.PositiveInfinity }))
            plot.Series.Add(NewSeries(value => !double.IsFinite(value.Value)));

        LineSeries NewSeries(Predicate<Estimate> takes)
        {
            var colour = OxyColor.Parse(Colours[index % Colours.Length]);
            var series = new LineSeries
            {
                YAxisKey = panel,
                Color = colour,
                MarkerFill = colour,
                MarkerType = Markers[index % Markers.Length],
                LineStyle = LineStyle.None,
            };
            series.Points.AddRange(
                values.Select(each => each.Y is { } y && takes(y) ? new(each.X, scale.PositionOf(y)) : DataPoint.Undefined));
            return series;
        }
    }

    /// <summary>An axis over the positions of a scale, with just its ticks.</summary>
    private sealed class TickedAxis : LinearAxis
    {
        private readonly ImmutableArray<AxisTick> ticks;

        public TickedAxis(PlotScale scale, string title, int longest)
        {
            ticks = scale.Ticks;
            // A marker on the last tick must not be cut in half.
            var margin = 0.03 * (ticks[^1].Position - ticks[0].Position);
            Minimum = ticks[0].Position - margin;
            Maximum = ticks[^1].Position + margin;
            Title = Short(title, longest) + (scale.IsLogarithmic ? ", log scale" : "");
            AxisTitleDistance = 14;
            AxislineStyle = LineStyle.Solid;
            MajorGridlineStyle = LineStyle.Solid;
            MajorGridlineColor = Grid;
            LabelFormatter = position => ticks.MinBy(tick => Math.Abs(tick.Position - position)).Label;
        }

        public override void GetTickValues(
            out IList<double> majorLabelValues, out IList<double> majorTickValues, out IList<double> minorTickValues)
        {
            majorLabelValues = majorTickValues = [.. ticks.Select(tick => tick.Position)];
            minorTickValues = [];
        }
    }

    // OxyPlot clips text to its measured size, and the viewer picks the font, so this errs on the wide side. The
    // height is that of a digit, which puts a label level with its tick.
    private sealed class RoomyText() : PdfRenderContext(1, 1, OxyColors.White)
    {
        public override OxySize MeasureText(string text, string fontFamily, double fontSize, double fontWeight) =>
            new(0.6 * fontSize * TextFitting.Width(text), 0.75 * fontSize);
    }
}
