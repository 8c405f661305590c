using System.Runtime.InteropServices;

namespace Dmc2Ispl.Cli;

/// <summary>
/// Has the console of Windows read UTF-8 and escape codes for the length of a run. Its code page outlasts the process, so that is
/// put back.
/// </summary>
internal sealed partial class WindowsConsole : IDisposable
{
    public const int Output = -11, Error = -12;

    private const uint Utf8 = 65001, VirtualTerminal = 4;

    private readonly uint codePage = GetConsoleOutputCP();

    public WindowsConsole() => SetConsoleOutputCP(Utf8);

    /// <summary>False if that stream is no console, or one too old to know escape codes.</summary>
    public static bool EnableEscapeCodes(int stream) =>
        GetStdHandle(stream) is var handle && GetConsoleMode(handle, out var mode)
            && SetConsoleMode(handle, mode | VirtualTerminal);

    public void Dispose() => SetConsoleOutputCP(codePage);

    [LibraryImport("kernel32")]
    private static partial nint GetStdHandle(int stream);

    [LibraryImport("kernel32")]
    private static partial uint GetConsoleOutputCP();

    [LibraryImport("kernel32")]
    [return: MarshalAs(UnmanagedType.Bool)]
    private static partial bool SetConsoleOutputCP(uint codePage);

    [LibraryImport("kernel32")]
    [return: MarshalAs(UnmanagedType.Bool)]
    private static partial bool GetConsoleMode(nint handle, out uint mode);

    [LibraryImport("kernel32")]
    [return: MarshalAs(UnmanagedType.Bool)]
    private static partial bool SetConsoleMode(nint handle, uint mode);
}
