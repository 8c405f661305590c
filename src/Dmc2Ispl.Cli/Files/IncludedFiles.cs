using System.Collections.Concurrent;
using Dmc2Ispl.Core.Resources;
using Dmc2Ispl.Core.Text;

namespace Dmc2Ispl.Cli.Files;

/// <summary>Reads the files that a DMC file names, and remembers them, so that <c>-o</c> overwrites none.</summary>
internal sealed class IncludedFiles(Host host, Budget budget) : IFileReader
{
    private readonly ConcurrentQueue<string> read = [];

    public IEnumerable<string> Resolved => read;

    public string Identify(string name) => WithPlainReason(() =>
    {
        var path = Paths.FollowLinks(Resolve(name));
        return host.IgnoresCase ? Paths.AsStored(path) : path;
    });

    public byte[] Read(string name) => WithPlainReason(() =>
    {
        var path = Resolve(name);
        // A pipe or a terminal would be waited on for ever.
        if (Directory.Exists(path) || Posix.IsRegular(path) == false)
            throw new IOException("It is not a regular file");
        read.Enqueue(path);
        return InputFile.Read(Path.GetFullPath(path), host, budget);
    });

    private static T WithPlainReason<T>(Func<T> work)
    {
        try
        {
            return work();
        }
        catch (Exception exception) when (FileFault.ReasonOf(exception) is { } reason)
        {
            throw new IOException(reason, exception);
        }
    }

    private string Resolve(string name) =>
        name.Contains('\0', StringComparison.Ordinal) ? throw new FileNotFoundException() : Paths.Resolve(host.Folder, name);
}
