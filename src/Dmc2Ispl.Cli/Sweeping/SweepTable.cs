using System.Globalization;
using Dmc2Ispl.Engines.Planning;
using Dmc2Ispl.Language.Properties;

namespace Dmc2Ispl.Cli.Sweeping;

/// <summary>A result of a point, without the model that it came from.</summary>
/// <param name="Value">Null after a limit.</param>
internal sealed record SweepCell(string Heading, bool IsVerdict, double? Value)
{
    public static SweepCell Of(PropertyResult result) => new(result.Property.Text, result.Property is Claim, result switch
    {
        ValueResult query => query.Figures.Number,
        ClaimResult claim => claim.Holds ? 1 : 0,
        _ => null,
    });
}

/// <summary>One combination of values. It has no cells if it has failed.</summary>
internal sealed record SweepPoint(ImmutableArray<SweepValue> Settings, ImmutableArray<SweepCell> Cells);

/// <summary>
/// The results of a sweep, in columns. A <c>for</c> can give the points different formulae, so a cell may be missing.
/// </summary>
internal sealed class SweepTable
{
    private readonly List<Dictionary<Column, SweepCell>> rows = [];

    public SweepTable(ImmutableArray<SweepAxis> axes, ImmutableArray<SweepPoint> points)
    {
        (Axes, Points) = (axes, points);
        LinkedList<Column> order = [];
        Dictionary<Column, LinkedListNode<Column>> known = [];
        foreach (var point in points)
        {
            Dictionary<Column, SweepCell> row = [];
            LinkedListNode<Column>? previous = null;
            foreach (var cell in point.Cells)
            {
                var column = new Column(cell.Heading, cell.IsVerdict, Repeat: 0);
                while (!row.TryAdd(column, cell))
                    column = column with { Repeat = column.Repeat + 1 };
                previous = known[column] = known.GetValueOrDefault(column)
                    ?? (previous is null ? order.AddFirst(column) : order.AddAfter(previous, column));
            }
            rows.Add(row);
        }
        Columns = [.. order];
    }

    public ImmutableArray<SweepAxis> Axes { get; }

    public ImmutableArray<SweepPoint> Points { get; }

    public ImmutableArray<Column> Columns { get; }

    public double? ValueAt(int point, Column column) => rows[point].GetValueOrDefault(column)?.Value;

    public void WriteCsv(TextWriter writer)
    {
        writer.WriteLine(
            string.Join(',', Axes.Select(axis => axis.Name).Concat(Columns.Select(column => column.Heading)).Select(Text)));
        for (var i = 0; i < Points.Length; i++)
        {
            var settings = Points[i].Settings.Select(
                setting => setting.Number is { } number ? Number(number) : Text(setting.Text));
            var results = Columns.Select(column => ValueAt(i, column) is not { } value ? ""
                : column.IsVerdict ? (value == 1 ? "true" : "false")
                : Number(value));
            writer.WriteLine(string.Join(',', settings.Concat(results)));
        }
    }

    private static string Number(double value) =>
        double.IsPositiveInfinity(value) ? "inf" : value.ToString("R", CultureInfo.InvariantCulture);

    // A spreadsheet would run a cell that starts like a formula.
    private static string Text(string text)
    {
        text = text is ['=' or '+' or '-' or '@', ..] ? $"'{text}" : text;
        return text.Any(character => character is ',' or '"' or ';' or '\r' or '\n' or '\t')
            ? $"\"{text.Replace("\"", "\"\"", StringComparison.Ordinal)}\""
            : text;
    }

    /// <param name="Repeat">Tells apart the formulae of a file that read the same.</param>
    internal sealed record Column(string Heading, bool IsVerdict, int Repeat);
}
