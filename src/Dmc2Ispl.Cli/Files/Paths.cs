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

    /// <summary>A full path in the letter case of the disk's own names, as far as they exist. So one file has one path.</summary>
    public static string AsStored(string path)
    {
        if (Path.GetDirectoryName(path) is not { } parent)
            return path.ToUpperInvariant();
        var (folder, name) = (AsStored(parent), Path.GetFileName(path));
        var options = new EnumerationOptions { MatchCasing = MatchCasing.CaseInsensitive, AttributesToSkip = 0 };
        var alike = Directory.Exists(folder) && name.Length > 0
            ? Directory.EnumerateFileSystemEntries(folder, name, options).Select(Path.GetFileName).ToList()
            : [];
        return Path.Join(
            folder,
            alike.Contains(name) ? name : alike.Find(each => name.Equals(each, StringComparison.OrdinalIgnoreCase)) ?? name);
    }

    /// <summary>What a Unix shell would have made of a word: the files that match it, in order, or else itself.</summary>
    public static IEnumerable<string> AsFromAShell(string word, string folder)
    {
        if (word == "/dev/stdin")
            return [Standard];
        var (parent, pattern) = (Path.GetDirectoryName(word) ?? "", Path.GetFileName(word));
        var searched = Path.Combine(folder is "" ? "." : folder, parent);
        return pattern.AsSpan().ContainsAny('*', '?') && Directory.Exists(searched)
            ? Directory.EnumerateFiles(searched, pattern, new EnumerationOptions())
                .Select(file => Path.Join(parent, Path.GetFileName(file))).Order(StringComparer.Ordinal).DefaultIfEmpty(word)
            : [word];
    }

    /// <summary>Whether a resolved path stands for something that the shell has opened for us.</summary>
    public static bool NamesDescriptor(string path) =>
        path == "/dev/stdout" || Path.GetDirectoryName(path) is { } folder
            && (folder == "/dev/fd" || folder == $"/proc/{Environment.ProcessId}/fd");
}
