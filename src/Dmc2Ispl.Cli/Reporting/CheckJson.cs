using System.Diagnostics;
using System.Globalization;
using System.Numerics;
using System.Text.Json;
using Dmc2Ispl.Checking;
using Dmc2Ispl.Cli.Commands;
using Dmc2Ispl.Models;
using Dmc2Ispl.Text;

namespace Dmc2Ispl.Cli.Reporting;

/// <summary>The fields of <c>check --json</c>. Scripts rely on them, so they may be added to but never changed.</summary>
internal static class CheckJson
{
    public static void Write(Utf8JsonWriter json, FileRun run, Model model, BigInteger count, IEnumerable<PropertyResult> results)
    {
        json.WriteString("file", run.Path);
        json.WriteString("configurations", $"{count}");
        json.WriteNumber("substates", model.Substates.All.Count);
        json.WriteStartArray("formulae");
        foreach (var result in results)
            WriteResult(json, model, result, run.Request.Mcmas);
        json.WriteEndArray();
        WriteDiagnostics(json, run);
    }

    public static void WriteFailure(Utf8JsonWriter json, FileRun run)
    {
        json.WriteString("file", run.Path);
        WriteDiagnostics(json, run);
    }

    private static void WriteResult(Utf8JsonWriter json, Model model, PropertyResult result, bool byMcmas)
    {
        json.WriteStartObject();
        json.WriteString("text", result.Property.Text);
        json.WriteNumber("line", model.Network.Source.LineOf(result.Property.Span.Start));
        switch (result)
        {
            case ClaimResult claim:
                json.WriteBoolean("holds", claim.Holds);
                break;
            case QueryResult query:
                // The last digits are rounding, and may differ between processors.
                json.WriteNumber("probability", double.Parse($"{query.Answer.Probability:G12}", CultureInfo.InvariantCulture));
                break;
            default:
                throw new UnreachableException($"Unhandled result {result}");
        }
        json.WriteBoolean("asExpected", result.AsExpected);
        if (byMcmas)
            json.WriteString("checkedBy", result is ClaimResult ? "mcmas" : Application.Name);
        if (result is ClaimResult { Finding: { } finding })
        {
            json.WritePropertyName("explanation");
            FindingJson.Write(json, model, finding);
        }
        else if (result is QueryResult { IsExplained: true, Answer: var answer })
        {
            json.WritePropertyName("explanation");
            answer.WriteExplanation(json);
        }
        json.WriteEndObject();
    }

    private static void WriteDiagnostics(Utf8JsonWriter json, FileRun run)
    {
        json.WriteStartArray("diagnostics");
        foreach (var diagnostic in run.Diagnostics)
        {
            json.WriteStartObject();
            json.WriteString("severity", diagnostic.Severity == Severity.Warning ? "warning" : "error");
            json.WriteString("code", diagnostic.Code);
            if (diagnostic.Span is { } span && run.Source is { } source)
            {
                json.WriteNumber("line", source.LineOf(span.Start));
                json.WriteNumber("column", source.ColumnOf(span.Start));
            }
            json.WriteString("message", string.Join('\n', diagnostic.Notes.Prepend(diagnostic.Message)));
            if (diagnostic.Hint is { } hint)
                json.WriteString("hint", hint);
            json.WriteEndObject();
        }
        json.WriteEndArray();
    }
}
