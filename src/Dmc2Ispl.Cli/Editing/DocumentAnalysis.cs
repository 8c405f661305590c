using Dmc2Ispl.Cli.Editing.Names;
using Dmc2Ispl.Core.Diagnostics;
using Dmc2Ispl.Core.Diagnostics.Messages;
using Dmc2Ispl.Core.Text;
using Dmc2Ispl.Frontend.Binding;
using Dmc2Ispl.Language.Networks;

namespace Dmc2Ispl.Cli.Editing;

/// <summary>What the front end made of one version of a buffer, and of the files that it brings in.</summary>
internal sealed class DocumentAnalysis
{
    private readonly Document document;
    private readonly OpenBuffers buffers;
    private readonly EditorOptions options;
    private readonly Dictionary<SourceFile, Outline> outlines = [];

    public DocumentAnalysis(Document document, OpenBuffers buffers, EditorOptions options, CancellationToken cancellation)
    {
        var path = FileUri.PathOf(document.Uri);
        (this.document, this.buffers, this.options) = (document, buffers, options);
        (Source, Version) = (new(path ?? document.Uri, document.Text), document.Version);
        Result<Network> loaded = new(null, []);
        var stop = options.Attempt(
            budget => loaded = FrontEnd.Load(Source, budget, null, path is null ? null : buffers, Index), true, cancellation);
        Network = loaded.Value;

        // A file without agents is new, or is there to be included.
        string[] harmless = [Errors.NoAgent().Code, Errors.EmptyFile(false).Code];
        Diagnostics = stop is null ? loaded.Diagnostics.RemoveAll(each => harmless.Contains(each.Code)) : [stop];
    }

    public SourceText Source { get; }

    public SourceFile Main => Source.Files[0];

    public int? Version { get; }

    public NameIndex Index { get; } = new();

    /// <summary>Null after an error.</summary>
    public Network? Network { get; }

    public ImmutableArray<Diagnostic> Diagnostics { get; }

    /// <summary>Where each file is first named, as a path in quotes in the main file. It may lead there through others.</summary>
    private Dictionary<SourceFile, TextSpan> Entrances => field ??= FindEntrances();

    /// <summary>Whether it asked for this other file, even in vain.</summary>
    public bool Reads(string identity) => identity != document.Identity && buffers.Identities.ContainsValue(identity);

    public string IdentityOf(SourceFile file) => file == Main ? document.Identity : buffers.Identities[file.Name];

    public SourceFile? FileOf(string identity) => Source.Files.FirstOrDefault(file => IdentityOf(file) == identity);

    /// <summary>The file that an item of an outline names; null if it could not be read.</summary>
    public SourceFile? FileOf(FileLink link)
    {
        var name = Path.Combine(Path.GetDirectoryName(Source.FileOf(link.Span.Start).Name) ?? "", link.Path);
        return buffers.Identities.TryGetValue(name, out var identity) ? FileOf(identity) : null;
    }

    public Outline OutlineOf(SourceFile file) =>
        outlines.TryGetValue(file, out var outline) ? outline : outlines[file] = new(file, options.NewBudget());

    /// <summary>The span itself, or if it is in another file, the path that leads there.</summary>
    public TextSpan InMain(TextSpan span) =>
        Source.FileOf(span.Start) is var file && file == Main ? span : Entrances.GetValueOrDefault(file);

    private Dictionary<SourceFile, TextSpan> FindEntrances()
    {
        Dictionary<SourceFile, TextSpan> entrances = new() { [Main] = default };
        Follow(Main, null);

        // What is left was included by OpenQASM, and so was read straight after the file that did so.
        foreach (var (before, file) in Source.Files.Zip(Source.Files.Skip(1)))
            entrances.TryAdd(file, entrances[before]);
        return entrances;

        void Follow(SourceFile from, TextSpan? entrance)
        {
            foreach (var link in OutlineOf(from).Links)
            {
                if (FileOf(link) is { } file && entrances.TryAdd(file, entrance ?? link.Span) && link.IsDmc)
                    Follow(file, entrance ?? link.Span);
            }
        }
    }
}
