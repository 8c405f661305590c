using Dmc2Ispl.Cli.Editing.Results;
using Dmc2Ispl.Core.Diagnostics;

namespace Dmc2Ispl.Cli.Editing;

/// <summary>A diagnostic as an editor shows it. A result that is only reported has no code.</summary>
/// <param name="Origin">Where it really is, if it is shown at an <c>include</c>.</param>
internal sealed record EditorDiagnostic(
    EditorRange Region, Severity Severity, string? Code, string Message, EditorLocation? Origin = null);

/// <summary>
/// Gives each diagnostic its files. One in an included file is shown there, and also at the path that brings the file in.
/// </summary>
/// <param name="withResults">The editor has no other way to show a result beside its formula.</param>
internal sealed class EditorDiagnostics(EditorWorkspace workspace, bool withResults)
{
    private const int MostNotes = 40, LongestLine = 1_000;

    /// <summary>By URI. Every open DMC file has an entry.</summary>
    public Dictionary<string, List<EditorDiagnostic>> Collect()
    {
        Dictionary<string, List<EditorDiagnostic>> marks = [];
        foreach (var document in workspace.Documents)
        {
            if (document.Analysis is not { } analysis)
                continue;
            var own = In(document.Uri);
            if (workspace.HostOf(document) != document)
                continue;
            var progress = document.Check?.Progress;
            var results = progress is null ? null : new ResultLabels(analysis, progress);
            if (withResults && results is not null)
                own.AddRange(results.Labels().Where(label => !label.IsWarned).Select(label => Of(analysis, label)));

            // A result belongs to this network, and would mislead in a file that is also another's.
            own.AddRange(results?.Unexpected().Select(each => InMain(analysis, each)) ?? []);
            foreach (var diagnostic in analysis.Diagnostics.Concat(progress?.Diagnostics ?? []))
            {
                if (diagnostic.Severity == Severity.Note && !workspace.Options.WantsNotes)
                    continue;
                own.Add(InMain(analysis, diagnostic));
                if (own[^1].Origin is { } origin)
                    In(origin.Uri).Add(Of(diagnostic, origin.Region));
            }
        }
        return marks.ToDictionary(pair => pair.Key, pair => pair.Value.Distinct().ToList());

        List<EditorDiagnostic> In(string uri) => marks.TryGetValue(uri, out var list) ? list : marks[uri] = [];
    }

    // On the semicolon, so that no formula is underlined for being right.
    private static EditorDiagnostic Of(DocumentAnalysis analysis, ResultLabel label) =>
        new(analysis.Main.RegionOf(new(Math.Max(label.After - 1, 0), 1)), Severity.Note, null, label.Text);

    private static string Line(string text) =>
        DiagnosticPrinter.Harmless(text.Length <= LongestLine ? text : $"{text[..LongestLine]}...");

    private EditorDiagnostic InMain(DocumentAnalysis analysis, Diagnostic diagnostic)
    {
        var span = diagnostic.Span ?? analysis.Main.SpanOfLine(1);
        var (file, region) = (analysis.Source.FileOf(span.Start), analysis.Main.RegionOf(analysis.InMain(span)));
        if (file == analysis.Main)
            return Of(diagnostic, region);
        var message = $"{Path.GetFileName(file.Name)}:{file.LineOf(span.Start)}: {diagnostic.Message}";
        return Of(diagnostic with { Message = message }, region) with { Origin = workspace.Locate(analysis, span) };
    }

    private EditorDiagnostic Of(Diagnostic diagnostic, EditorRange region)
    {
        List<string> lines = [diagnostic.Message, .. diagnostic.Notes];
        if (lines.Count > MostNotes)
            lines = [.. lines[..(MostNotes / 2)], $"... {lines.Count - MostNotes} more lines ...", .. lines[^(MostNotes / 2)..]];
        if (diagnostic.Hint is { } hint)
            lines.Add($"hint: {hint}");
        if (diagnostic.Severity == Severity.Limit)
            lines.Add("The editor works under small limits, which are options of `dmc2ispl lsp`. `dmc2ispl check` has its own.");

        // A limit says nothing against the file.
        var severity = diagnostic.Severity switch
        {
            Severity.Limit => Severity.Warning,
            Severity.Warning when workspace.Options.IsStrict => Severity.Error,
            var other => other,
        };
        return new(region, severity, diagnostic.Code, string.Join('\n', lines.Select(Line)));
    }
}
