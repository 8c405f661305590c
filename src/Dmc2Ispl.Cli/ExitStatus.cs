namespace Dmc2Ispl.Cli;

internal enum ExitStatus
{
    Done = 0,
    Unexpected = 1,
    Failed = 2,
    Limit = 3,

    // These two are what a shell reports for a program that SIGINT or SIGPIPE has ended.
    Interrupted = 130,
    PipeClosed = 141,
}

internal static class ExitStatuses
{
    /// <summary>A failure outranks a limit, because raising the limit would not cure the run.</summary>
    public static ExitStatus OrWorse(this ExitStatus a, ExitStatus b) =>
        a == ExitStatus.Failed || b == ExitStatus.Failed ? ExitStatus.Failed : a > b ? a : b;
}
