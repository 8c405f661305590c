using System.Runtime.InteropServices;

namespace Dmc2Ispl.Cli.Files;

internal static class FileFault
{
    /// <summary>The system's reason without the paths that .NET adds to it; null if this is no fault of a file.</summary>
    public static string? ReasonOf(Exception exception) => exception switch
    {
        FileNotFoundException or DirectoryNotFoundException => "No such file or folder",
        PathTooLongException => "The name is too long",
        UnauthorizedAccessException => "Permission denied",
        // On Unix, the result of a failed system call is its errno.
        IOException { HResult: > 0 and var error } => Marshal.GetPInvokeErrorMessage(error),
        IOException => exception.Message.TrimEnd('.'),
        _ => null,
    };
}
