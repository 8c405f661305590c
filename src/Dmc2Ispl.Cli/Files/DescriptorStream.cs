namespace Dmc2Ispl.Cli.Files;

/// <summary>
/// Writes straight to a file descriptor. The console's streams load the terminal database and hide a closed pipe, and a
/// <see cref="FileStream"/> keeps an offset of its own, which garbles <c>&gt; log 2&gt;&amp;1</c>.
/// </summary>
internal sealed class DescriptorStream(int descriptor) : WriteOnlyStream
{
    private bool closed;

    /// <summary>False once the reader of a pipe has gone. What is written after that is dropped.</summary>
    public override bool CanWrite => !closed;

    public static Stream StandardOutput() =>
        OperatingSystem.IsWindows() ? Console.OpenStandardOutput() : Inherited(Posix.StandardOutput);

    public static Stream StandardError() =>
        OperatingSystem.IsWindows() ? Console.OpenStandardError() : Inherited(Posix.StandardError);

    /// <summary>The caller keeps the file open, and closes it.</summary>
    public static Stream Over(FileStream file) =>
        OperatingSystem.IsWindows() ? file : new DescriptorStream((int)file.SafeFileHandle.DangerousGetHandle());

    public override void Write(ReadOnlySpan<byte> buffer) => closed = closed || !Posix.Write(descriptor, buffer);

    // One that was closed at the start may be the runtime's own by now. Writing to -1 fails as it should have.
    private static DescriptorStream Inherited(int descriptor) => new(Posix.IsInherited(descriptor) ? descriptor : -1);
}
