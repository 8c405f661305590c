using System.Runtime.InteropServices;

namespace Dmc2Ispl.Cli.Files;

/// <summary>The few calls to the C library that .NET has no equal for. Not for Windows.</summary>
internal static unsafe partial class Posix
{
    public const int StandardInput = 0, StandardOutput = 1, StandardError = 2;
    private const int Interrupted = 4, BrokenPipe = 32;

    private static int WouldBlock => OperatingSystem.IsLinux() ? 11 : 35;

    public static bool IsTerminal(int descriptor) => isatty(descriptor) == 1;

    /// <summary>
    /// False if it was closed at the start. The runtime then takes the number for itself, marked close-on-exec.
    /// </summary>
    public static bool IsInherited(int descriptor)
    {
        const int GetFlags = 1, CloseOnExec = 1;
        return fcntl(descriptor, GetFlags) is >= 0 and var flags && (flags & CloseOnExec) == 0;
    }

    /// <summary>Writes all the bytes, or returns false if the reader has gone.</summary>
    public static bool Write(int descriptor, ReadOnlySpan<byte> bytes)
    {
        while (!bytes.IsEmpty)
        {
            var written = write(descriptor, bytes, (nuint)bytes.Length);
            var error = written < 0 ? Marshal.GetLastPInvokeError() : 0;
            if (error == 0)
                bytes = bytes[(int)written..];
            else if (error == BrokenPipe)
                return false;
            else if (error == WouldBlock)
                Thread.Sleep(1);
            else if (error != Interrupted)
                throw new IOException(Marshal.GetPInvokeErrorMessage(error), error);
        }
        return true;
    }

    /// <summary>The path with no link and no <c>..</c> in it; null if nothing is there.</summary>
    public static string? RealPath(string path)
    {
        var resolved = stackalloc byte[4096];
        return realpath(path, resolved) == 0 ? null : Marshal.PtrToStringUTF8((nint)resolved);
    }

    /// <summary>Follows links. Null if nothing is there, and on systems without Linux's <c>statx</c>.</summary>
    public static FileStatus? StatusOf(string path)
    {
        const int CurrentFolder = -100, TypeAndInode = 0x101;
        try
        {
            return OperatingSystem.IsLinux() && statx(CurrentFolder, path, 0, TypeAndInode, out var status) == 0 ? status : null;
        }
        catch (EntryPointNotFoundException)
        {
            return null;
        }
    }

    /// <summary>
    /// Whether it is no device and no pipe, under whichever name. Null if nothing is there, or nothing can be told.
    /// </summary>
    public static bool? IsRegular(string path) =>
        StatusOf(path)?.IsRegular ?? (OperatingSystem.IsWindows() ? null : IsRegularWithoutStatx(path));

    /// <summary>The layout of <c>struct stat</c> differs from system to system, but on none of them can a pipe seek.</summary>
    public static bool? IsRegularWithoutStatx(string path)
    {
        const int FromHere = 1;
        if (!File.Exists(path))
            return null;
        if (RealPath(path) is { } real && Path.GetDirectoryName(real) is "/dev" or "/dev/pts")
            return false;
        var readWithoutWaiting = OperatingSystem.IsLinux() ? 0x800 : 4;
        var descriptor = open(path, readWithoutWaiting);
        if (descriptor < 0)
            return null;
        var canSeek = lseek(descriptor, 0, FromHere) >= 0;
        _ = close(descriptor);
        return canSeek;
    }

    [LibraryImport("libc", StringMarshalling = StringMarshalling.Utf8)]
    private static partial int open(string path, int flags);

    [LibraryImport("libc")]
    private static partial nint lseek(int descriptor, nint offset, int whence);

    [LibraryImport("libc")]
    private static partial int close(int descriptor);

    [LibraryImport("libc")]
    private static partial int isatty(int descriptor);

    [LibraryImport("libc")]
    private static partial int fcntl(int descriptor, int command);

    [LibraryImport("libc", SetLastError = true)]
    private static partial nint write(int descriptor, ReadOnlySpan<byte> bytes, nuint count);

    [LibraryImport("libc", StringMarshalling = StringMarshalling.Utf8)]
    private static partial nint realpath(string path, byte* resolved);

    [LibraryImport("libc", StringMarshalling = StringMarshalling.Utf8)]
    private static partial int statx(int folder, string path, int flags, uint mask, out FileStatus status);

    /// <summary>Linux's <c>struct statx</c>, which unlike <c>struct stat</c> is the same on every processor.</summary>
    [StructLayout(LayoutKind.Explicit, Size = 256)]
    internal readonly struct FileStatus
    {
        [FieldOffset(28)] private readonly ushort mode;
        [FieldOffset(32)] private readonly ulong inode;
        [FieldOffset(136)] private readonly ulong device;

        public bool IsRegular => (mode & 0xF000) == 0x8000;

        public (ulong Device, ulong Inode) Identity => (device, inode);
    }
}
