using Dmc2Ispl.Tests.Support;

namespace Dmc2Ispl.Tests.Agreement;

/// <summary>
/// Runs <c>check --json</c>, and fails if it hangs. DMC2ISPL_PROGRAM names a build to run in place of this one, which shows
/// whether the tests find the faults of an earlier release.
/// </summary>
internal static class TimedCheck
{
    private const int KilledStatus = 137;

    // These files take milliseconds, so only a hang gets this far.
    private static readonly TimeSpan Patience = TimeSpan.FromMinutes(2);

    public static Printed Run(string text, params string[] options)
    {
        using var here = new Workspace();
        string[] arguments = ["check", here.Write("test.dmc", text), "--json", .. options];
        return Environment.GetEnvironmentVariable("DMC2ISPL_PROGRAM") is null
            ? InProcess(here, arguments)
            : Outside(here, arguments);
    }

    // A hang need not look at the token, so the test waits on another thread.
    private static Printed InProcess(Workspace here, string[] arguments)
    {
        using var stop = new CancellationTokenSource();
        var token = stop.Token;
        var run = Task.Factory.StartNew(
            () => here.Run(host => host with { Cancellation = token }, arguments),
            CancellationToken.None, TaskCreationOptions.LongRunning, TaskScheduler.Default);
        var hasEnded = run.Wait(Patience);
        stop.Cancel();
        hasEnded.Should().BeTrue("no input may hang");
        return run.Result;
    }

    // The limit is on seconds of CPU, so a busy machine does not pass for a hang.
    private static Printed Outside(Workspace here, string[] arguments)
    {
        var printed = here.Shell($"ulimit -t 2; \"$DMC2ISPL_PROGRAM\" {string.Join(' ', arguments)}; exit $?");
        printed.Status.Should().NotBe(KilledStatus, "no input may hang");
        return printed;
    }
}
