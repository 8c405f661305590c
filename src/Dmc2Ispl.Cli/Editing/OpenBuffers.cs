using System.Text;
using Dmc2Ispl.Core.Resources;
using Dmc2Ispl.Core.Text;

namespace Dmc2Ispl.Cli.Editing;

/// <summary>The files as the user sees them: an open buffer stands in for what is on the disk.</summary>
internal sealed class OpenBuffers(IFileReader disk, IEnumerable<Document> open) : IFileReader
{
    /// <summary>The identity of each name that was asked for, whether or not it could be read.</summary>
    public Dictionary<string, string> Identities { get; } = [];

    public string Identify(string name) => Identities[name] = disk.Identify(name);

    // The mark leaves the decoder nothing to guess.
    public byte[] Read(string name) =>
        BufferOf(Identify(name)) is { } text ? Encoding.UTF8.GetBytes($"\uFEFF{text}") : disk.Read(name);

    /// <summary>A name that cannot be followed is its own identity.</summary>
    public string TryIdentify(string name) => Try(() => disk.Identify(name)) ?? name;

    /// <summary>Null if it cannot be read.</summary>
    public string? TextOf(string identity) =>
        BufferOf(identity) ?? Try(() => SourceDecoder.Decode(identity, disk.Read(identity)).Value?.Text);

    private static string? Try(Func<string?> work)
    {
        try
        {
            return work();
        }
        catch (Exception fault) when (fault is IOException or UnauthorizedAccessException or LimitException)
        {
            return null;
        }
    }

    private string? BufferOf(string identity) => open.FirstOrDefault(document => document.Identity == identity)?.Text;
}
