using Dmc2Ispl.Cli.Editing.Names;
using Dmc2Ispl.Cli.Editing.Results;
using Dmc2Ispl.Core.Resources;
using Dmc2Ispl.Core.Text;

namespace Dmc2Ispl.Cli.Editing;

/// <summary>The open buffers, and which of them a change outdates. One thread uses it, inside <c>DeepStack.Run</c>.</summary>
/// <param name="checkEnded">Is called on another thread.</param>
internal sealed class EditorWorkspace(EditorOptions options, Func<Budget, IFileReader> disk, Action checkEnded) : IDisposable
{
    private readonly OrderedDictionary<string, Document> documents = [];
    private readonly CheckQueue checks = new(checkEnded);

    public EditorOptions Options => options;

    public IEnumerable<Document> Documents => documents.Values;

    public bool IsChecking => Documents.Any(document => document.Check is { Progress.IsOver: false });

    public Document? Find(string uri) => documents.GetValueOrDefault(uri);

    public void Open(string uri, string language, string text, int? version)
    {
        var isCircuit = language.Contains("qasm", StringComparison.OrdinalIgnoreCase) || language == "stim"
            || (language != "dmc" && Path.GetExtension(uri).ToUpperInvariant() is ".QASM" or ".INC" or ".STIM");
        Find(uri)?.Outdate();
        documents[uri] = new(uri, IdentityOf(uri), !isCircuit) { Text = text, Version = version };
        Compare(uri);
    }

    public void Change(Document document, string text, int? version)
    {
        (document.Text, document.Version) = (text, version);
        foreach (var each in Affected(document))
            each.Outdate();
    }

    /// <summary>Everything is read again, since a file that is not open may have changed unannounced.</summary>
    public void Save(Document document)
    {
        foreach (var each in Affected(document))
        {
            each.Outdate();
            each.WantsCheck = each.IsDmc;
        }
    }

    public void Close(Document document)
    {
        document.Outdate();
        documents.Remove(document.Uri);
        Compare(document.Uri);
    }

    /// <summary>Outdates whatever has read another text from this file than it has now.</summary>
    public void Compare(string uri)
    {
        var identity = IdentityOf(uri);
        foreach (var reader in Readers(identity).Where(reader => !reader.IsStale))
        {
            if (reader.Analysis!.FileOf(identity)?.Text != NewBuffers().TextOf(identity))
                reader.Outdate();
        }
    }

    /// <summary>Reads what is stale, and starts the checks that are due.</summary>
    public void Refresh(CancellationToken cancellation)
    {
        foreach (var document in Documents.Where(document => document.IsStale))
        {
            document.Renew(new(document, NewBuffers(), options, cancellation));
            if (document is { WantsCheck: true, Analysis.Network: { } network })
                checks.Add(document.Check = new(network, options));
            document.WantsCheck = false;
        }
    }

    /// <summary>
    /// The buffer through which to see this one. A file with errors may only lack the names of an open file that includes it.
    /// </summary>
    public Document HostOf(Document document)
    {
        if (document.Analysis is not { } own || !own.Diagnostics.Any(each => each.IsError))
            return document;
        return Readers(document.Identity)
            .Where(reader => reader.Analysis!.FileOf(document.Identity) is not null && !own.Reads(reader.Identity))
            .MaxBy(reader => reader.Analysis!.Source.Files.Length) ?? document;
    }

    /// <summary>Null unless it is an open DMC file.</summary>
    public NamesAtCursor? CursorAt(string uri, EditorPosition position)
    {
        Refresh(CancellationToken.None);
        if (Find(uri) is not { IsDmc: true } document)
            return null;
        var analysis = HostOf(document).Analysis!;
        var file = analysis.FileOf(document.Identity)!;
        return new(analysis, file, file.OffsetOf(position));
    }

    /// <summary>An open file has the editor's URI. Any other keeps the links in its path, if they lead there.</summary>
    public EditorLocation Locate(DocumentAnalysis analysis, TextSpan span)
    {
        var file = analysis.Source.FileOf(span.Start);
        var identity = analysis.IdentityOf(file);
        var open = Documents
            .FirstOrDefault(each => file == analysis.Main ? each.Analysis == analysis : each.Identity == identity);
        return new(open?.Uri ?? FileUri.Of(Plain(Path.GetFullPath(file.Name))), file.RegionOf(span));

        string Plain(string path) => NewBuffers().TryIdentify(path) == identity ? path : identity;
    }

    public void Dispose()
    {
        foreach (var document in Documents)
            document.Outdate();
    }

    private OpenBuffers NewBuffers() => new(disk(options.NewBudget()), Documents);

    private string IdentityOf(string uri) => FileUri.PathOf(uri) is { } path ? NewBuffers().TryIdentify(path) : uri;

    private IEnumerable<Document> Readers(string identity) => Documents.Where(each => each.Analysis?.Reads(identity) == true);

    private IEnumerable<Document> Affected(Document document) => Readers(document.Identity).Prepend(document);
}
