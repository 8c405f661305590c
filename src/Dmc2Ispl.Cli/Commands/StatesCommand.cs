using System.Text.Json;
using Dmc2Ispl.Cli.Files;
using Dmc2Ispl.Core.Diagnostics;
using Dmc2Ispl.Engines.StateSpace.Models;
using Dmc2Ispl.Mathematics.Quantum;

namespace Dmc2Ispl.Cli.Commands;

/// <summary>The paper's Table 1: each substate, the step that first makes it, and its qubits there.</summary>
internal static class StatesCommand
{
    public static void Run(FileRun run) => run.Produce(() => run.Explore(run.Load()) is { } model
        ? run.Stage("printing", () => run.Request.Json
            ? BufferedOutput.OfJson(json => WriteJson(json, model))
            : BufferedOutput.OfText(writer => WriteTable(writer, model)))
        : null);

    private static void WriteTable(TextWriter writer, Model model)
    {
        const int WidestAligned = 48;
        var printer = new ModelPrinter(model);
        List<string[]> rows =
        [
            ["name", "first made by", "qubits", "amplitudes"],
            .. model.Substates.All.Select(named => new[]
            {
                named.Name,
                named.MadeBy is { } step ? DiagnosticPrinter.Harmless(printer.Describe(step)) : "(initial)",
                string.Join(", ", named.Qubits),
                AmplitudeFormat.Describe(named.Substate),
            }),
        ];
        var widths = Enumerable.Range(0, 3).Select(column => Math.Min(WidestAligned, rows.Max(row => row[column].Length)))
            .ToArray();
        foreach (var row in rows)
            writer.WriteLine(
                $"{row[0].PadRight(widths[0])}  {row[1].PadRight(widths[1])}  {row[2].PadRight(widths[2])}  {row[3]}");
    }

    private static void WriteJson(Utf8JsonWriter json, Model model)
    {
        var printer = new ModelPrinter(model);
        json.WriteStartArray("substates");
        foreach (var (name, substate, step, qubits) in model.Substates.All)
        {
            json.WriteStartObject();
            json.WriteString("name", name);
            if (step is not null)
            {
                if (!step.IsTick)
                    json.WriteString("agent", model.Network[step.Actor.Agent].Name);
                json.WriteString("event", step.Instruction.Text);
                json.WriteNumber("line", printer.LineOf(step.Actor));
            }
            json.WriteStartArray("qubits");
            foreach (var qubit in qubits)
                json.WriteNumberValue(qubit.Value);
            json.WriteEndArray();
            if (substate.QubitCount <= AmplitudeFormat.MostQubits)
                WriteAmplitudes(json, substate);
            json.WriteEndObject();
        }
        json.WriteEndArray();
    }

    private static void WriteAmplitudes(Utf8JsonWriter json, Substate substate)
    {
        json.WriteStartArray("amplitudes");
        foreach (var amplitude in AmplitudeFormat.Rounded(substate))
        {
            json.WriteStartArray();
            json.WriteNumberValue(amplitude.Real);
            json.WriteNumberValue(amplitude.Imaginary);
            json.WriteEndArray();
        }
        json.WriteEndArray();
    }
}
