namespace Dmc2Ispl.Cli.Files;

/// <summary>
/// <c>OUT.partial</c>, which grows while the result is made and goes once <c>OUT</c> is written. Nothing waits in a buffer, so it
/// outlives even a process that is killed.
/// </summary>
internal sealed class PartialFile(string output, Host host) : IDisposable
{
    private FileStream? file;

    public string Name { get; } = $"{output}.partial";

    private string Resolved => Paths.Resolve(host.Folder, Name);

    public void Append(BufferedOutput content)
    {
        if (file is null)
        {
            // An earlier one may be a link, through which nothing must be written.
            File.Delete(Resolved);
            file = new(Resolved, FileMode.CreateNew, FileAccess.Write, FileShare.ReadWrite | FileShare.Delete, bufferSize: 0);
            var whole = Paths.FollowLinks(Paths.Resolve(host.Folder, output));
            if (File.Exists(whole) && !OperatingSystem.IsWindows())
                File.SetUnixFileMode(file.SafeFileHandle, File.GetUnixFileMode(whole));
        }
        content.WriteTo(DescriptorStream.Over(file));
    }

    /// <summary>Only if this run has made it.</summary>
    public void Remove()
    {
        Dispose();
        if (file is not null)
            File.Delete(Resolved);
    }

    public void Dispose() => file?.Dispose();
}
