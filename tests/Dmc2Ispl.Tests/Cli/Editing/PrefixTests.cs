using Dmc2Ispl.Cli.Editing;
using Dmc2Ispl.Cli.Editing.Names;
using Dmc2Ispl.Core.Diagnostics;
using Dmc2Ispl.Core.Resources;
using Dmc2Ispl.Core.Text;
using Dmc2Ispl.Tests.Support;

namespace Dmc2Ispl.Tests.Cli.Editing;

/// <summary>Types each example, and asks for everything on the way. With DMC2ISPL_FUZZ set, at every character.</summary>
public class PrefixTests
{
    private static readonly int Stride = Environment.GetEnvironmentVariable("DMC2ISPL_FUZZ") is null ? 13 : 1;

    public static TheoryData<string> Examples =>
        [.. Repository.Files("examples", "*.dmc"), .. Repository.Files("examples/mistakes", "*.dmc")];

    [Theory, MemberData(nameof(Examples))]
    public void Half_typed_prefixes_crash_nothing(string path)
    {
        var (text, uri) = (Repository.Read(path), FileUri.Of(Repository.PathOf(path)));
        var options = new EditorOptions(new Dictionary<Limit, long>()) { Seconds = 600 };
        using var workspace = new EditorWorkspace(options, _ => new Disk(), () => { });
        workspace.Open(uri, "dmc", "", 0);

        DeepStack.Run(() =>
        {
            for (var length = text.Length % Stride; length <= text.Length; length += Stride)
            {
                workspace.Change(workspace.Find(uri), text[..length], length);
                AskAll(workspace, uri, new("", text[..length], 0));
            }
            return true;
        });

        new EditorDiagnostics(workspace, withResults: true).Collect()[uri].Should()
            .NotContain(mark => mark.Severity == Severity.Error);
    }

    private static void AskAll(EditorWorkspace workspace, string uri, SourceFile file)
    {
        foreach (var offset in new[] { file.End, file.End - 2, file.End / 2 })
        {
            var cursor = workspace.CursorAt(uri, file.PositionOf(offset));
            Assert.NotEqual("", Hover.At(cursor)?.Code);
            Assert.DoesNotContain(Completion.At(cursor), each => each.Word.Length == 0);
            if (cursor.Definition() is { } span)
                Assert.StartsWith("file:///", workspace.Locate(cursor.Analysis, span).Uri, StringComparison.Ordinal);
        }

        // VS Code drops the whole outline if one name is empty or outside its declaration.
        var items = workspace.CursorAt(uri, default).Outline.Items;
        Assert.All(items.Concat(items.SelectMany(item => item.Children)), item =>
            Assert.True(item.Name.Length > 0 && item.Span.Touches(item.Head.Start) && item.Span.Touches(item.Head.End)));
        Assert.DoesNotContain(new EditorDiagnostics(workspace, withResults: true).Collect()[uri], mark => mark.Code == "DMC0710");
    }

    private sealed class Disk : IFileReader
    {
        public string Identify(string name) => Path.GetFullPath(name);

        public byte[] Read(string name) => File.ReadAllBytes(name);
    }
}
