namespace Dmc2Ispl.Cli;

/// <summary>What a run takes from the process around it, so that a test can stand in for the process.</summary>
internal sealed record Host(Stream Output, Stream Error)
{
    public Func<Stream> OpenInput { get; init; } = () => Stream.Null;

    /// <summary>A path to whatever standard input reads, so that <c>-o</c> can refuse to overwrite it.</summary>
    public string? InputPath { get; init; }

    public bool OutputIsTerminal { get; init; }

    public bool ErrorIsTerminal { get; init; }

    /// <summary>Reads the environment.</summary>
    public Func<string, string?> Variable { get; init; } = _ => null;

    /// <summary>Where relative paths start; empty for the process's own folder.</summary>
    public string Folder { get; init; } = "";

    /// <summary>Whether the shell has expanded wildcards, and there is a <c>/dev/stdin</c>. On Windows neither holds.</summary>
    public bool IsUnix { get; init; } = !OperatingSystem.IsWindows();

    /// <summary>Whether two paths that differ only in letter case may name one file.</summary>
    public bool IgnoresCase { get; init; } = OperatingSystem.IsWindows() || OperatingSystem.IsMacOS();

    public CancellationToken Cancellation { get; init; }

    /// <summary>Is told of a limit on memory, in MB, that the whole process may be held to.</summary>
    public Action<long> LimitMemory { get; init; } = _ => { };

    public bool OutputInColour => OutputIsTerminal && AllowsColour;

    public bool ErrorInColour => ErrorIsTerminal && AllowsColour;

    private bool AllowsColour => string.IsNullOrEmpty(Variable("NO_COLOR")) && Variable("TERM") != "dumb";
}
