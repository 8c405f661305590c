using System.Text.Json;
using Dmc2Ispl.Engines.StateSpace.Models;

namespace Dmc2Ispl.Engines.Logic;

/// <summary>
/// An explanation as data: its initial configuration, and its findings in one list, each naming the one that it supports. A list
/// keeps deeply nested formulae within what JSON readers accept.
/// </summary>
internal sealed class FindingJson(Utf8JsonWriter json, Model model)
{
    private readonly RunJson runs = new(json, model);
    private readonly ExplanationSentences reasons = new(model);
    private int count;

    public static void Write(Utf8JsonWriter json, Model model, Finding finding)
    {
        var writer = new FindingJson(json, model);
        json.WriteStartObject();
        json.WritePropertyName("start");
        writer.runs.WriteConfiguration(finding.At);
        json.WriteStartArray("findings");
        writer.Write(finding, parent: null);
        json.WriteEndArray();
        json.WriteEndObject();
    }

    private void Write(Finding finding, int? parent)
    {
        model.Space.Forest.Budget.Tick();
        var index = count++;
        json.WriteStartObject();
        if (parent is { } supported)
            json.WriteNumber("parent", supported);
        json.WriteString("formula", ExplanationSentences.Quote(model, finding.Formula));
        json.WriteBoolean("holds", finding.Holds);
        if (finding.Reason.Length > 0)
            json.WriteString("reason", finding.Reason);
        if (finding.AfterStep is { } moment)
            json.WriteNumber("afterStep", moment);
        if (finding.Hint is { } hint)
            json.WriteString("hint", hint);
        if (finding.Run is { } run)
        {
            json.WritePropertyName("run");
            runs.Write(run);
            json.WritePropertyName("end");
            runs.WriteConfiguration(run.End());
        }
        if (!finding.Lookalikes.IsEmpty)
            WriteLookalikes(finding);
        json.WriteEndObject();
        foreach (var part in finding.Because)
            Write(part, index);
    }

    private void WriteLookalikes(Finding finding)
    {
        json.WriteStartArray("lookalikes");
        var from = finding.At;
        foreach (var (agents, other) in finding.Lookalikes)
        {
            model.Space.Forest.Budget.Tick();
            json.WriteStartObject();
            json.WriteStartArray("agents");
            foreach (var agent in agents)
                json.WriteStringValue(model.Network[agent].Name);
            json.WriteEndArray();
            json.WritePropertyName("configuration");
            runs.WriteConfiguration(other);
            json.WriteStartArray("differences");
            foreach (var (there, here) in reasons.Differences(from, other))
            {
                json.WriteStartObject();
                json.WriteString("here", here);
                json.WriteString("there", there);
                json.WriteEndObject();
            }
            json.WriteEndArray();
            json.WriteEndObject();
            from = other;
        }
        json.WriteEndArray();
    }
}
