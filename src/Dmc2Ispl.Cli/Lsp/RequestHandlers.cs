using System.Text.Json;
using Dmc2Ispl.Cli.Arguments;
using Dmc2Ispl.Cli.Editing;
using Dmc2Ispl.Cli.Editing.Names;
using Dmc2Ispl.Cli.Editing.Results;

namespace Dmc2Ispl.Cli.Lsp;

/// <summary>Answers the editor's requests, each in a form that it has said it can show.</summary>
internal sealed class RequestHandlers(EditorWorkspace workspace, JsonElement capabilities)
{
    private const string Result = "result";

    /// <summary>Results come late, so hints are of use only if the editor asks for them again when it is told to.</summary>
    public bool UsesHints { get; } = capabilities.At("textDocument", "inlayHint").Exists()
        && capabilities.At("workspace", "inlayHint", "refreshSupport").IsTrue();

    public bool TakesRelatedInformation { get; } =
        capabilities.At("textDocument", "publishDiagnostics", "relatedInformation").IsTrue();

    // An editor that lists any kinds must put up with all. One that lists none knows only those of the first version.
    private bool TakesAllCompletionKinds { get; } =
        capabilities.At("textDocument", "completion", "completionItemKind", "valueSet").Exists();

    public void Initialize(Utf8JsonWriter json) => json.Object(Result, () =>
    {
        json.Object("capabilities", () =>
        {
            const int WholeText = 1;
            json.Object("textDocumentSync", () =>
            {
                json.WriteBoolean("openClose", true);
                json.WriteNumber("change", WholeText);
                json.Object("save", () => json.WriteBoolean("includeText", false));
            });
            json.WriteBoolean("hoverProvider", true);
            json.WriteBoolean("definitionProvider", true);
            json.WriteBoolean("documentSymbolProvider", true);
            json.WriteBoolean("inlayHintProvider", UsesHints);
            json.Object("completionProvider", () =>
            {
                json.WriteStartArray("triggerCharacters");
                json.WriteStringValue(".");
                json.WriteEndArray();
            });
        });
        json.Object("serverInfo", () =>
        {
            json.WriteString("name", Application.Name);
            json.WriteString("version", UsageText.Version);
        });
    });

    public void Write(Utf8JsonWriter json, string method, JsonElement parameters)
    {
        switch (method)
        {
            case "textDocument/hover" when At(parameters) is { } cursor && Hover.At(cursor) is { } hover:
                WriteHover(json, hover);
                break;
            case "textDocument/definition" when At(parameters) is { } cursor && cursor.Definition() is { } span:
                json.Write(Result, workspace.Locate(cursor.Analysis, span));
                break;
            case "textDocument/hover" or "textDocument/definition":
                json.WriteNull(Result);
                break;
            case "textDocument/completion":
                var completions = At(parameters) is { } place ? Completion.At(place) : [];
                json.Objects(Result, completions, completion => json.WriteFields(completion, TakesAllCompletionKinds));
                break;
            case "textDocument/documentSymbol":
                WriteOutline(json, parameters.Uri());
                break;
            case "textDocument/inlayHint":
                WriteHints(json, parameters);
                break;
            default:
                throw new ProtocolException(ProtocolException.MethodNotFound, $"There is no method `{method}`.");
        }
    }

    private NamesAtCursor? At(JsonElement parameters) => workspace.CursorAt(parameters.Uri(), parameters.Position("position"));

    private void WriteHover(Utf8JsonWriter json, Hover hover) => json.Object(Result, () =>
    {
        var isMarkdown = capabilities.At("textDocument", "hover", "contentFormat").Items()
            .Any(each => each.TextOrNull() == "markdown");
        json.Object("contents", () =>
        {
            json.WriteString("kind", isMarkdown ? "markdown" : "plaintext");
            json.WriteString("value", isMarkdown ? hover.Markdown : hover.PlainText);
        });
        json.Write("range", hover.Region);
    });

    private void WriteOutline(Utf8JsonWriter json, string uri)
    {
        var top = workspace.CursorAt(uri, default);
        if (capabilities.At("textDocument", "documentSymbol", "hierarchicalDocumentSymbolSupport").IsTrue())
        {
            json.Objects(Result, top?.Outline.Items ?? [], Nested);
            return;
        }
        json.Objects(Result, top?.Outline.Items.SelectMany(Flat) ?? [], item =>
        {
            json.WriteHeading(item);
            json.Write("location", new EditorLocation(uri, top!.File.RegionOf(item.Span)));
        });

        void Nested(OutlineItem item)
        {
            json.WriteHeading(item);
            json.Write("range", top!.File.RegionOf(item.Span));
            json.Write("selectionRange", top.File.RegionOf(item.Head));
            json.Objects("children", item.Children, Nested);
        }

        static IEnumerable<OutlineItem> Flat(OutlineItem item) => item.Children.SelectMany(Flat).Prepend(item);
    }

    private void WriteHints(Utf8JsonWriter json, JsonElement parameters)
    {
        var (first, last) = (parameters.At("range").Position("start").Line, parameters.At("range").Position("end").Line);
        var hints = workspace.Find(parameters.Uri()) is { Analysis: { } analysis, Check: { } check }
            ? new ResultLabels(analysis, check.Progress).Labels()
                .Select(label => (At: analysis.Main.PositionOf(label.After), label.Text))
            : [];
        json.Objects(Result, hints.Where(hint => first <= hint.At.Line && hint.At.Line <= last), hint =>
        {
            json.Write("position", hint.At);
            json.WriteString("label", hint.Text);
            json.WriteBoolean("paddingLeft", true);
        });
    }
}
