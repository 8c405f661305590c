using System.Globalization;
using Dmc2Ispl.Core.Numerics;
using Dmc2Ispl.Engines.Planning;

namespace Dmc2Ispl.Cli.Sweeping;

/// <summary>A result of a point, without the model that it came from. A verdict is 0 or 1.</summary>
/// <param name="Number">With the digits that the table shows.</param>
internal sealed record SweepCell(double Number, Estimate Estimate)
{
    /// <summary>Null after a limit.</summary>
    public static SweepCell? Of(PropertyResult result) => result switch
    {
        ValueResult query => new(query.Figures.Number, query.Figures.Estimate),
        ClaimResult claim => claim.Holds ? new(1, new(1)) : new(0, new(0)),
        _ => null,
    };
}

/// <summary>One combination of values, with the results that were found for it.</summary>
internal sealed record SweepPoint(ImmutableArray<SweepValue> Settings, IReadOnlyDictionary<SweepColumn, SweepCell> Cells);

/// <summary>
/// The columns of a sweep, and its lines as CSV. A <c>for</c> can give the points different formulae, so a cell may be missing.
/// </summary>
internal sealed class SweepTable(ImmutableArray<SweepAxis> axes)
{
    private readonly LinkedList<SweepColumn> order = [];
    private readonly Dictionary<SweepColumn, LinkedListNode<SweepColumn>> known = [];

    public ImmutableArray<SweepAxis> Axes => axes;

    public IEnumerable<SweepColumn> Columns => order;

    public string Header =>
        string.Join(',', axes.Select(axis => axis.Name).Concat(order.Select(column => column.Heading)).Select(Text));

    /// <summary>Adds those columns of a point that are new, each after the one that it follows there.</summary>
    public void Include(IEnumerable<SweepColumn> columns)
    {
        LinkedListNode<SweepColumn>? previous = null;
        foreach (var column in columns)
        {
            previous = known[column] = known.GetValueOrDefault(column)
                ?? (previous is null ? order.AddFirst(column) : order.AddAfter(previous, column));
        }
    }

    public string Row(SweepPoint point)
    {
        var settings = point.Settings.Select(setting => setting.Number is { } number ? Number(number) : Text(setting.Text));
        var results = order.Select(column => point.Cells.GetValueOrDefault(column) is not { Number: var value } ? ""
            : column.IsVerdict ? (value == 1 ? "true" : "false")
            : Number(value));
        return string.Join(',', settings.Concat(results));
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
}
