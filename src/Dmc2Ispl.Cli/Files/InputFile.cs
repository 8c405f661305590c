using Dmc2Ispl.Core.Diagnostics;
using Dmc2Ispl.Core.Diagnostics.Messages;
using Dmc2Ispl.Core.Resources;
using Dmc2Ispl.Core.Text;

namespace Dmc2Ispl.Cli.Files;

internal static class InputFile
{
    /// <summary>Stops at the limit on size even where the size is not known beforehand, as with a pipe.</summary>
    public static byte[] Read(string path, Host host, Budget budget)
    {
        using var stream = path == Paths.Standard ? host.OpenInput() : Open(Paths.Resolve(host.Folder, path));
        var announced = stream.CanSeek ? stream.Length : 0;
        RequireSize(announced, budget);
        var bytes = new byte[Math.Max(announced + 1, 4096)];
        var length = 0;
        while (stream.Read(bytes.AsSpan(length)) is > 0 and var count)
        {
            length += count;
            RequireSize(length, budget);
            budget.Cancellation.ThrowIfCancellationRequested();
            if (length == bytes.Length)
                Array.Resize(ref bytes, (int)Math.Min(2L * length, Array.MaxLength));
        }
        return bytes[..length];
    }

    public static Stream OpenStandard() => OperatingSystem.IsWindows() || Posix.IsInherited(Posix.StandardInput)
        ? Console.OpenStandardInput()
        : throw new IOException("Standard input is closed");

    /// <summary>Says why the file could not be read, and guesses what was meant if it is not there.</summary>
    public static Diagnostic Explain(string path, Host host, string reason)
    {
        var resolved = Paths.Resolve(host.Folder, path);
        if (Directory.Exists(resolved))
            return Errors.FolderAsInput();
        var folder = Path.GetDirectoryName(resolved);
        if (File.Exists(resolved) || !Directory.Exists(folder))
            return Errors.CannotRead(reason);
        if (SpellingSuggestions.Nearest(path, ["check", "sweep", "states", "graph", "chart"]) is { } command)
            return Errors.CannotRead(reason, $"the command '{command}'");
        var name = Path.GetFileName(resolved);
        var neighbours = Directory.EnumerateFiles(folder, "*.dmc", new EnumerationOptions())
            .Select(each => Path.GetFileName(each));
        var nearest = File.Exists(resolved + ".dmc")
            ? name + ".dmc"
            : SpellingSuggestions.Nearest(name, neighbours.Order(StringComparer.Ordinal));
        return Errors.CannotRead(reason, nearest is null ? null : $"'{Path.Join(Path.GetDirectoryName(path), nearest)}'");
    }

    private static FileStream Open(string path) => new(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite, bufferSize: 0);

    private static void RequireSize(long bytes, Budget budget)
    {
        const int Megabyte = 1 << 20;
        budget.Require(Limit.FileSize, (bytes + Megabyte - 1) / Megabyte, "The file is too large");
        if (bytes >= 1000 * Megabyte)
            throw new IOException("It is longer than the longest text that .NET can hold");
    }
}
