namespace Dmc2Ispl.Cli.Files;

internal static class Paths
{
    /// <summary>Stands for standard input or output.</summary>
    public const string Standard = "-";

    /// <summary>
    /// The full path, with the links in its folder followed. .NET alone cancels <c>link/..</c> as text, and so would open
    /// another file than the shell does.
    /// </summary>
    public static string Resolve(string folder, string path)
    {
        var whole = Path.Combine(folder, path);
        var parent = Path.GetDirectoryName(whole) is { Length: > 0 } given ? given : ".";
        return !OperatingSystem.IsWindows() && Posix.RealPath(parent) is { } real
            ? Path.Join(real, Path.GetFileName(whole))
            : Path.GetFullPath(whole);
    }

    /// <summary>Follows a resolved path's links to their end, which need not exist, but not into an open descriptor.</summary>
    public static string FollowLinks(string path)
    {
        const int MostLinks = 40;
        for (var links = 0; !NamesDescriptor(path) && new FileInfo(path).LinkTarget is { } target; links++)
        {
            if (links == MostLinks)
                throw new IOException("Too many levels of symbolic links");
            path = Resolve(Path.GetDirectoryName(path)!, target);
        }
        return path;
    }

    /// <summary>Whether a resolved path stands for something that the shell has opened for us.</summary>
    public static bool NamesDescriptor(string path) =>
        path == "/dev/stdout" || Path.GetDirectoryName(path) is { } folder
            && (folder == "/dev/fd" || folder == $"/proc/{Environment.ProcessId}/fd");
}
