using System.Diagnostics;
using System.Text.Json;
using Dmc2Ispl.Cli.Arguments;
using Dmc2Ispl.Cli.Commands;
using Dmc2Ispl.Core.Diagnostics;
using Dmc2Ispl.Core.Text;
using Dmc2Ispl.Engines.Density;
using Dmc2Ispl.Engines.Planning;
using Dmc2Ispl.Language.Semantics;

namespace Dmc2Ispl.Cli.Reporting;

/// <summary>The fields of <c>check --json</c>. Scripts rely on them, so they may be added to but never changed.</summary>
internal static class CheckJson
{
    public static void Write(Utf8JsonWriter json, FileRun run, ModelCounts sizes, IEnumerable<PropertyResult> results)
    {
        json.WriteString("file", run.Path);
        if (sizes.Configurations is { } count)
            json.WriteString("configurations", $"{count}");
        if (sizes.Substates is { } substates)
            json.WriteNumber("substates", substates);
        json.WriteStartArray("formulae");
        foreach (var result in results)
            WriteResult(json, run.Source!, result, run.Request);
        json.WriteEndArray();
        json.WriteString("method", sizes.Substates is null ? "flow" : "full");
        WriteMessages(json, run, withEmptyNotes: true);
    }

    public static void WriteFailure(Utf8JsonWriter json, FileRun run)
    {
        json.WriteString("file", run.Path);
        WriteMessages(json, run, withEmptyNotes: false);
    }

    private static void WriteMessages(Utf8JsonWriter json, FileRun run, bool withEmptyNotes)
    {
        var areNotes = run.Diagnostics.ToLookup(diagnostic => diagnostic.Severity == Severity.Note);
        if (withEmptyNotes || areNotes.Contains(true))
            WriteDiagnostics(json, run, "notes", areNotes[true]);
        WriteDiagnostics(json, run, "diagnostics", areNotes[false]);
    }

    private static void WriteResult(Utf8JsonWriter json, SourceText source, PropertyResult result, Request request)
    {
        json.WriteStartObject();
        json.WriteString("text", result.Property.Text);
        WriteLine(json, source, result.Property.Span);
        switch (result)
        {
            case LimitResult limit:
                json.WriteString("limit", limit.Code);
                break;
            case ClaimResult claim:
                json.WriteBoolean("holds", claim.Holds);
                break;
            case QueryResult query:
                WriteFigures(json, "probability", query.Figures);
                break;
            case RewardResult or ComputedResult:
                WriteFigures(json, "value", ((ValueResult)result).Figures);
                break;
            case EndResult end:
                WriteFigures(json, "value", end.Figures);
                WriteBounds(json, end.Answer);
                break;
            default:
                throw new UnreachableException($"Unhandled result {result}");
        }
        json.WriteBoolean("asExpected", result.AsExpected);
        if (request.Mcmas)
            json.WriteString("checkedBy", result is ClaimResult ? "mcmas" : Application.Name);
        if (request.Explains(result) && result is not (LimitResult or ClaimResult { Explanation: null }))
            WriteExplanation(json, source, result);
        json.WriteEndObject();
    }

    private static void WriteFigures(Utf8JsonWriter json, string field, ReportedValue figures)
    {
        if (figures.IsInfinite)
            json.WriteString(field, "inf");
        else
            json.WriteNumber(field, figures.Number);
        WriteIfAny("complement", figures.Complement);
        WriteIfAny("log10", figures.Estimate.Log10);
        WriteIfAny("within", figures.Within);
        WriteIfAny("endless", figures.Endless > 0 ? figures.Endless : null);
        if (figures.Baseline is { } baseline)
            WriteIfAny(baseline.Field, baseline.Value);
        WriteIfAny("gain", figures.Gain);
        foreach (var remark in figures.Remarks)
        {
            WriteIfAny(remark.Field, remark.Value);
            if (remark.Value is null)
                json.WriteString(remark.Field, remark.Words);
        }

        void WriteIfAny(string name, double? number)
        {
            if (number is { } known)
                json.WriteNumber(name, ReportedValue.Rounded(known));
        }
    }

    private static void WriteBounds(Utf8JsonWriter json, EndAnswer answer)
    {
        if (answer.Bounds is not var (lower, upper))
            return;
        json.WriteStartArray("bounds");
        json.WriteNumberValue(ReportedValue.Rounded(lower));
        json.WriteNumberValue(ReportedValue.Rounded(upper));
        json.WriteEndArray();
    }

    private static void WriteExplanation(Utf8JsonWriter json, SourceText source, PropertyResult result)
    {
        json.WritePropertyName("explanation");
        switch (result)
        {
            case ClaimResult { Explanation: { } explanation }:
                explanation.Write(json);
                break;
            case QueryResult query:
                query.Answer.WriteExplanation(json);
                break;
            case RewardResult reward:
                reward.Answer.WriteExplanation(json);
                break;
            case ComputedResult computed:
                json.WriteStartObject();
                json.WriteString("reason", string.Join('\n', computed.Operands));
                json.WriteEndObject();
                break;
            case EndResult end:
                json.WriteStartObject();
                json.WriteString("reason", string.Join('\n', end.Answer.Explanation));
                if (end.Answer.Faults is { } faults)
                    WriteFaults(json, source, faults);
                json.WriteEndObject();
                break;
            default:
                throw new UnreachableException($"Unhandled result {result}");
        }
    }

    private static void WriteFaults(Utf8JsonWriter json, SourceText source, ImmutableArray<(Fault, string)> faults)
    {
        json.WriteStartArray("faults");
        foreach (var (fault, agent) in faults)
        {
            json.WriteStartObject();
            json.WriteString("kind", JsonNamingPolicy.CamelCase.ConvertName($"{fault.Kind}"));
            WriteLine(json, source, fault.Span);
            json.WriteString("agent", agent);
            json.WriteStartArray("qubits");
            foreach (var qubit in fault.Qubits)
                json.WriteNumberValue(qubit.Value);
            json.WriteEndArray();
            if (fault.Paulis.Length > 0)
                json.WriteString("paulis", fault.Paulis);
            json.WriteEndObject();
        }
        json.WriteEndArray();
    }

    private static void WriteLine(Utf8JsonWriter json, SourceText source, TextSpan span)
    {
        if (source.FileOf(span.Start) is { Start: > 0 } included)
            json.WriteString("file", included.Name);
        json.WriteNumber("line", source.LineOf(span.Start));
    }

    private static void WriteDiagnostics(Utf8JsonWriter json, FileRun run, string field, IEnumerable<Diagnostic> diagnostics)
    {
        json.WriteStartArray(field);
        foreach (var diagnostic in diagnostics)
        {
            json.WriteStartObject();
            json.WriteString(
                "severity", diagnostic.IsError ? "error" : diagnostic.Severity == Severity.Note ? "note" : "warning");
            json.WriteString("code", diagnostic.Code);
            if (diagnostic.Span is { } span && run.Source is { } source)
            {
                WriteLine(json, source, span);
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
