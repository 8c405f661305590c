using System.Runtime.InteropServices;

namespace Dmc2Ispl.Core.Resources;

/// <summary>Finds the other programs that we run. Given a bare name, .NET would look in the current folder first.</summary>
internal static partial class ExternalPrograms
{
    private const int MayRun = 1;

    /// <summary>The full path of a program that is given by its path, or by its name on the search path. Null if none.</summary>
    public static string? Locate(string name, string? searchPath)
    {
        if (Path.GetFileName(name) != name)
            return File.Exists(name) ? Path.GetFullPath(name) : null;
        return (searchPath ?? "").Split(Path.PathSeparator, StringSplitOptions.RemoveEmptyEntries)
            .Select(folder => Path.GetFullPath(Path.Combine(folder, name)))
            .SelectMany(path => OperatingSystem.IsWindows() ? [path, $"{path}.exe"] : new[] { path })
            .FirstOrDefault(path => File.Exists(path) && (OperatingSystem.IsWindows() || Access(path, MayRun) == 0));
    }

    [LibraryImport("libc", EntryPoint = "access", StringMarshalling = StringMarshalling.Utf8)]
    private static partial int Access(string path, int mode);
}
