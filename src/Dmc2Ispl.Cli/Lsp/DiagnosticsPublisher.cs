using Dmc2Ispl.Cli.Editing;
using Dmc2Ispl.Cli.Editing.Results;

namespace Dmc2Ispl.Cli.Lsp;

/// <summary>Tells the editor of the diagnostics and results that differ from what it shows.</summary>
internal sealed class DiagnosticsPublisher(EditorWorkspace workspace, Stream output, bool usesHints, bool takesRelatedInformation)
{
    private Dictionary<string, (DocumentAnalysis? Analysis, List<EditorDiagnostic> Marks)> shown = [];
    private List<CheckProgress> hinted = [];
    private int requests;

    public void Publish()
    {
        // Read first: a check that moves on meanwhile is then published once more, and never once too few.
        List<CheckProgress> progress =
            [.. workspace.Documents.Select(document => document.Check?.Progress).OfType<CheckProgress>()];
        var before = shown;
        shown = new EditorDiagnostics(workspace, withResults: !usesHints).Collect()
            .ToDictionary(pair => pair.Key, pair => (workspace.Find(pair.Key)?.Analysis, pair.Value));
        foreach (var (uri, (analysis, marks)) in shown)
        {
            if (!before.TryGetValue(uri, out var old) || old.Analysis != analysis || !old.Marks.SequenceEqual(marks))
                Send(uri, analysis?.Version, marks);
        }
        foreach (var uri in before.Keys.Except(shown.Keys))
            Send(uri, null, []);

        if (!usesHints || progress.SequenceEqual(hinted))
            return;
        hinted = progress;
        MessageFraming.Write(output, json =>
        {
            json.WriteNumber("id", ++requests);
            json.WriteString("method", "workspace/inlayHint/refresh");
        });
    }

    private void Send(string uri, int? version, List<EditorDiagnostic> marks) => MessageFraming.Write(output, json =>
    {
        json.WriteString("method", "textDocument/publishDiagnostics");
        json.Object("params", () =>
        {
            json.WriteString("uri", uri);
            if (version is { } number)
                json.WriteNumber("version", number);
            json.Objects("diagnostics", marks, mark => json.WriteFields(mark, takesRelatedInformation));
        });
    });
}
