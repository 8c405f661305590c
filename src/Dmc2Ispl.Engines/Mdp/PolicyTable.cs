using System.Text.Json;
using Dmc2Ispl.Core.Text;
using Dmc2Ispl.Engines.StateSpace.Models;

namespace Dmc2Ispl.Engines.Mdp;

/// <summary>What a scheduler does: it takes a step, and for a <c>choose</c> picks a value.</summary>
internal sealed record Decision(Step Step, int? Value);

/// <summary>
/// What a best scheduler decides wherever just these steps are possible, by the variables that matter. It has a row for each
/// combination of their values that the scheduler meets there.
/// </summary>
internal sealed record PolicyTable(
    ImmutableArray<Step> Steps, ImmutableArray<VariableId> Variables, List<(int[] Values, Decision Decision)> Rows)
{
    private const int MostRowsShown = 40, MostTablesShown = 12;

    public bool IsRace => Steps.Length > 1;

    public static IEnumerable<string> Lines(IReadOnlyList<PolicyTable> tables, Model model)
    {
        var printer = new ModelPrinter(model);
        var lines = tables.Take(MostTablesShown).SelectMany(table => table.Lines(model, printer));
        return tables.Count > MostTablesShown
            ? lines.Append($"... and {tables.Count - MostTablesShown} more tables, which --json has.")
            : lines;
    }

    /// <summary>Writes the field <c>policy</c>.</summary>
    public static void Write(Utf8JsonWriter json, IReadOnlyList<PolicyTable> tables, Model model)
    {
        var printer = new ModelPrinter(model);
        json.WriteStartArray("policy");
        foreach (var table in tables)
            table.Write(json, model, printer);
        json.WriteEndArray();
    }

    private static string Heading(VariableId variable, Model model, ModelPrinter printer) => model.Layout[variable] switch
    {
        RegisterVariable register => printer.NameOf(register.Register),
        TimerVariable timer => $"{model.Network[timer.Agent].Name} waited",
        PlaceVariable place => $"place of {model.Network[place.Agent].Name}",
        FlagVariable flag => $"{model.Network[flag.Agent].Name}'s flag for {flag.Qubit}",
        QubitVariable qubit => $"qubit {qubit.Qubit}",
        var name => model.Network[((NameVariable)name).Name].Name,
    };

    // A number, null for an undefined one, or else words.
    private static object? Cell(VariableId variable, int value, Model model, ModelPrinter printer) =>
        model.Layout[variable] switch
        {
            RegisterVariable register => register.NumberAt(value),
            TimerVariable or FlagVariable => value,
            NameVariable name => model.Layout.QubitAt(name.Name, value)?.Value,
            _ => printer.Describe(variable, value),
        };

    // Arms that read alike are numbered in the order of the text.
    private string NameOf(Step step, ModelPrinter printer)
    {
        var text = printer.Describe(step);
        List<Step> alike =
            [.. Steps.Where(each => printer.Describe(each) == text).OrderBy(each => (each.Actor.Place, each.Partner?.Place))];
        return alike.Count > 1 ? $"{text} (no. {alike.IndexOf(step) + 1})" : text;
    }

    private string Describe(Decision decision, ModelPrinter printer) => (IsRace, decision.Value) switch
    {
        (false, var value) => $"{value}",
        (true, null) => NameOf(decision.Step, printer),
        (true, var value) => $"{NameOf(decision.Step, printer)} picks {value}",
    };

    private List<string> Lines(Model model, ModelPrinter printer)
    {
        var named = Steps.Select(step => $"{NameOf(step, printer)} on line {printer.LineOf(step.Actor)}");
        var subject = IsRace ? $"Of {Quoting.Some(named, "; ", 4)}, the scheduler takes" : $"{named.Single()} picks";
        if (Variables.IsEmpty)
            return [$"{subject} {Describe(Rows[0].Decision, printer)}."];

        // A long table leaves out the decision that most rows have.
        var usual = Rows.Count > MostRowsShown / 4 ? Rows.CountBy(row => row.Decision).MaxBy(count => count.Value).Key : null;
        var listed = Rows.FindAll(row => row.Decision != usual);
        List<string[]> cells =
        [
            [.. Variables.Select(variable => Heading(variable, model, printer)), IsRace ? "takes" : "picks"],
            .. listed.Take(MostRowsShown).Select(string[] (row) =>
            [
                .. Variables.Select((variable, i) => $"{Cell(variable, row.Values[i], model, printer) ?? "undefined"}"),
                Describe(row.Decision, printer),
            ]),
        ];
        var widths = Variables.Select((_, column) => cells.Max(row => row[column].Length)).ToList();
        List<string> lines =
        [
            $"{subject}:",
            .. cells.Select(row => $"  {string.Concat(widths.Select((width, i) => row[i].PadRight(width + 2)))}| {row[^1]}"),
        ];
        if (listed.Count > MostRowsShown)
            lines.Add($"  ... and {listed.Count - MostRowsShown} more rows, which --json has");
        if (usual is not null)
            lines.Add($"  in the {Rows.Count - listed.Count} other cases that it meets: {Describe(usual, printer)}");
        return lines;
    }

    private void Write(Utf8JsonWriter json, Model model, ModelPrinter printer)
    {
        json.WriteStartObject();
        json.WriteStartArray("steps");
        foreach (var step in Steps)
        {
            json.WriteStartObject();
            json.WriteString("step", NameOf(step, printer));
            json.WriteNumber("line", printer.LineOf(step.Actor));
            json.WriteEndObject();
        }
        json.WriteEndArray();
        json.WriteStartArray("variables");
        foreach (var variable in Variables)
            json.WriteStringValue(Heading(variable, model, printer));
        json.WriteEndArray();
        json.WriteStartArray("rows");
        foreach (var (values, decision) in Rows)
        {
            json.WriteStartObject();
            json.WriteStartArray("values");
            foreach (var cell in Variables.Select((variable, i) => Cell(variable, values[i], model, printer)))
            {
                if (cell is int number)
                    json.WriteNumberValue(number);
                else
                    json.WriteStringValue((string?)cell);
            }
            json.WriteEndArray();
            json.WriteNumber("takes", Steps.IndexOf(decision.Step));
            if (decision.Value is { } value)
                json.WriteNumber("picks", value);
            json.WriteEndObject();
        }
        json.WriteEndArray();
        json.WriteEndObject();
    }
}
