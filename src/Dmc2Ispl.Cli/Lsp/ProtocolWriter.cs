using System.Text.Json;
using Dmc2Ispl.Cli.Editing;
using Dmc2Ispl.Cli.Editing.Names;
using Dmc2Ispl.Core.Diagnostics;
using Dmc2Ispl.Frontend.Binding;

namespace Dmc2Ispl.Cli.Lsp;

/// <summary>Writes what the server knows in the protocol's forms. The numbers are those of its enumerations.</summary>
internal static class ProtocolWriter
{
    public static void Object(this Utf8JsonWriter json, string? name, Action writeFields)
    {
        if (name is not null)
            json.WritePropertyName(name);
        json.WriteStartObject();
        writeFields();
        json.WriteEndObject();
    }

    public static void Objects<T>(this Utf8JsonWriter json, string name, IEnumerable<T> items, Action<T> writeFields)
    {
        json.WriteStartArray(name);
        foreach (var item in items)
            json.Object(null, () => writeFields(item));
        json.WriteEndArray();
    }

    public static void Write(this Utf8JsonWriter json, string name, EditorPosition position) => json.Object(name, () =>
    {
        json.WriteNumber("line", position.Line);
        json.WriteNumber("character", position.Character);
    });

    public static void Write(this Utf8JsonWriter json, string name, EditorRange region) => json.Object(name, () =>
    {
        json.Write("start", region.Start);
        json.Write("end", region.End);
    });

    public static void Write(this Utf8JsonWriter json, string name, EditorLocation location) => json.Object(name, () =>
    {
        json.WriteString("uri", location.Uri);
        json.Write("range", location.Region);
    });

    public static void WriteFields(this Utf8JsonWriter json, EditorDiagnostic mark, bool withRelatedInformation)
    {
        json.Write("range", mark.Region);
        json.WriteNumber("severity", mark.Severity switch { Severity.Note => 3, Severity.Warning => 2, _ => 1 });
        if (mark.Code is not null)
            json.WriteString("code", mark.Code);
        json.WriteString("source", Application.Name);
        json.WriteString("message", mark.Message);
        if (mark.Origin is null || !withRelatedInformation)
            return;
        json.Objects("relatedInformation", [mark.Origin], origin =>
        {
            json.Write("location", origin);
            json.WriteString("message", "It is here.");
        });
    }

    public static void WriteFields(this Utf8JsonWriter json, Completion completion, bool withAllKinds)
    {
        const int Function = 3, Variable = 6, Class = 7, Module = 9, Value = 12, Keyword = 14, Constant = 21;
        json.WriteString("label", completion.Word);
        json.WriteNumber("kind", completion.Kind switch
        {
            null => Keyword,
            NameKind.BuiltIn or NameKind.Macro or NameKind.Procedure => Function,
            NameKind.Constant => withAllKinds ? Constant : Value,
            NameKind.Agent => Class,
            NameKind.Group => Module,
            _ => Variable,
        });
        json.WriteString("detail", completion.Form ?? completion.Meaning);
        if (completion.Form is not null)
            json.WriteString("documentation", completion.Meaning);
    }

    public static void WriteHeading(this Utf8JsonWriter json, OutlineItem item)
    {
        const int File = 1, Module = 2, Namespace = 3, Class = 5, Method = 6, Function = 12, Variable = 13, Constant = 14;
        const int Number = 16, Boolean = 17;
        json.WriteString("name", item.Name);
        json.WriteNumber("kind", item.Kind switch
        {
            OutlineItemKind.Agent => Class,
            OutlineItemKind.State => Variable,
            OutlineItemKind.Group => Module,
            OutlineItemKind.Procedure => Method,
            OutlineItemKind.Constant => Constant,
            OutlineItemKind.Loop => Namespace,
            OutlineItemKind.Include => File,
            OutlineItemKind.Formula => Boolean,
            OutlineItemKind.Query => Number,
            _ => Function,
        });
    }
}
