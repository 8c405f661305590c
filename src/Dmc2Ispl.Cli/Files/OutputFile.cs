namespace Dmc2Ispl.Cli.Files;

/// <summary>Where <c>-o</c> leads. A regular file is replaced whole or not at all; a device or a pipe is written to.</summary>
internal sealed class OutputFile
{
    private readonly Host host;

    // Null for standard output.
    private readonly string? path;

    /// <summary>Fails now, before a long run, where it is already clear that writing would.</summary>
    public OutputFile(string? given, Host host)
    {
        (this.host, Name) = (host, given);
        if (given is null or Paths.Standard)
            return;
        var target = Paths.FollowLinks(Paths.Resolve(host.Folder, given));
        if (Directory.Exists(target))
            throw new IOException("It is a folder");
        if (Path.EndsInDirectorySeparator(given))
            throw new IOException("The name is that of a folder");
        // The runtime may have taken the number of a closed descriptor for a pipe of its own.
        if (DescriptorOf(target) is { } descriptor && !Posix.IsInherited(descriptor))
            throw new IOException("That descriptor is not open");
        if (!Directory.Exists(Path.GetDirectoryName(target)))
            throw new IOException("Its folder does not exist");
        path = target == "/dev/stdout" ? null : target;
    }

    /// <summary>As the user gave it.</summary>
    public string? Name { get; }

    /// <summary>Whether this <c>-o</c> names a regular file, or one that is still to be made.</summary>
    public static bool IsPlainFile(string? given, Host host) => given is not (null or Paths.Standard)
        && Paths.Resolve(host.Folder, given) is var path && !Paths.NamesDescriptor(path) && IsRegular(path);

    public static bool IsStandard(string? given, Host host) => new OutputFile(given, host).path is null;

    /// <summary>Fails if the file, or its folder, may not be written. It leaves both as they are.</summary>
    public void Probe()
    {
        if (path is null || !IsRegular(path) || Paths.NamesDescriptor(path))
            return;
        try
        {
            OpenToWrite(path, FileMode.Open).Dispose();
        }
        catch (FileNotFoundException)
        {
            // It is still to be made.
        }
        File.Create(TemporaryBeside(path), bufferSize: 0, FileOptions.DeleteOnClose).Dispose();
    }

    /// <summary>Whether writing would change the file at this resolved path, under any of its names.</summary>
    public bool Overwrites(string input)
    {
        if (path is null || !IsRegular(path))
            return false;
        if (Posix.StatusOf(path) is { } ours && Posix.StatusOf(input) is { } theirs)
            return ours.Identity == theirs.Identity;
        var comparison = OperatingSystem.IsLinux() ? StringComparison.Ordinal : StringComparison.OrdinalIgnoreCase;
        return File.Exists(input) && path.Equals(Paths.FollowLinks(input), comparison);
    }

    /// <param name="mayCommit">Asked at the last moment at which the destination is still as it was.</param>
    public void Write(BufferedOutput content, Func<bool> mayCommit)
    {
        if (path is not null && IsRegular(path) && !Paths.NamesDescriptor(path))
            Replace(path, content, mayCommit);
        else if (!mayCommit())
            return;
        else if (path is null)
            content.WriteTo(host.Output);
        else
            WriteInPlace(path, content);
    }

    private static string TemporaryBeside(string target) =>
        Path.Join(Path.GetDirectoryName(target), $".dmc2ispl-{Path.GetRandomFileName()}");

    private static int? DescriptorOf(string path) =>
        Paths.NamesDescriptor(path) && int.TryParse(Path.GetFileName(path), out var descriptor) ? descriptor : null;

    // A file that does not exist yet will be a regular one.
    private static bool IsRegular(string path) =>
        Posix.IsRegular(path) ?? !(File.Exists(path) && path.StartsWith("/dev/", StringComparison.Ordinal));

    private static FileStream OpenToWrite(string path, FileMode mode) =>
        new(path, mode, FileAccess.Write, FileShare.ReadWrite | FileShare.Delete, bufferSize: 0);

    private static void WriteInPlace(string path, BufferedOutput content)
    {
        // Opening /dev/fd/3 anew would start a file from its beginning, even after `3>>`.
        if (DescriptorOf(path) is { } descriptor)
        {
            content.WriteTo(new DescriptorStream(descriptor));
            return;
        }
        using var file = OpenToWrite(path, FileMode.Open);
        content.WriteTo(DescriptorStream.Over(file));
    }

    private void Replace(string target, BufferedOutput content, Func<bool> mayCommit)
    {
        var exists = File.Exists(target);
        // Renaming asks only the folder's permission, and would replace a file that its owner has made read-only.
        if (exists)
            OpenToWrite(target, FileMode.Open).Dispose();
        var temporary = TemporaryBeside(target);
        var file = OpenToWrite(temporary, FileMode.CreateNew);
        try
        {
            // A signal does not wait for a slow disk.
            using var cleanUp = host.Cancellation.Register(() => File.Delete(temporary));
            using (file)
            {
                if (exists && !OperatingSystem.IsWindows())
                    File.SetUnixFileMode(file.SafeFileHandle, File.GetUnixFileMode(target));
                content.WriteTo(DescriptorStream.Over(file));
            }
            host.Cancellation.ThrowIfCancellationRequested();
            if (mayCommit())
                File.Move(temporary, target, overwrite: true);
        }
        finally
        {
            File.Delete(temporary);
        }
    }
}
