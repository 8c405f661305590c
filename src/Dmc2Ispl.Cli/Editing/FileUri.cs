namespace Dmc2Ispl.Cli.Editing;

/// <summary>Between paths and the <c>file:</c> URIs of editors. Each escape is undone exactly once.</summary>
internal static class FileUri
{
    private const string Scheme = "file:";

    /// <summary>Null for a buffer that is no file.</summary>
    public static string? PathOf(string uri)
    {
        if (!uri.StartsWith($"{Scheme}/", StringComparison.OrdinalIgnoreCase))
            return null;
        var path = Uri.UnescapeDataString(uri[Scheme.Length..]);
        foreach (var host in (ReadOnlySpan<string>)["///", "//localhost/"])
            path = path.StartsWith(host, StringComparison.OrdinalIgnoreCase) ? path[(host.Length - 1)..] : path;
        return path.Contains('\0', StringComparison.Ordinal) ? null
            : OperatingSystem.IsWindows() && path is ['/', _, ':', ..] ? path[1..]
            : path;
    }

    public static string Of(string fullPath)
    {
        var path = string.Join('/', fullPath.Split(Path.DirectorySeparatorChar, '/').Select(part => Uri.EscapeDataString(part)));
        return Scheme + (path is ['/', '/', ..] ? "" : path is ['/', ..] ? "//" : "///") + path;
    }
}
