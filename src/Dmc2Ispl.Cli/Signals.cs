using System.Runtime.InteropServices;

namespace Dmc2Ispl.Cli;

/// <summary>
/// Turns Ctrl-C and its kin into a cancellation. The run gets a moment to remove its temporary files and end its children.
/// Then the signal takes its usual course, so that a shell loop around us stops too.
/// </summary>
internal sealed class Signals : IDisposable
{
    private const PosixSignal FileTooLarge = (PosixSignal)25;
    private static readonly TimeSpan Grace = TimeSpan.FromMilliseconds(800);
    private readonly CancellationTokenSource source = new();
    private readonly ManualResetEventSlim finished = new();
    private readonly List<PosixSignalRegistration> registrations = [];

    public Signals()
    {
        foreach (var signal in (ReadOnlySpan<PosixSignal>)[PosixSignal.SIGINT, PosixSignal.SIGTERM, PosixSignal.SIGHUP])
            registrations.Add(PosixSignalRegistration.Create(signal, Stop));
        // Under `ulimit -f` the write then fails, as on a full disk, instead of killing us beside a temporary file.
        if (!OperatingSystem.IsWindows())
            registrations.Add(PosixSignalRegistration.Create(FileTooLarge, context => context.Cancel = true));
    }

    public CancellationToken Cancellation => source.Token;

    /// <summary>Says that the run has cleaned up. After a signal, this waits for the signal to end the process.</summary>
    public void Finish()
    {
        finished.Set();
        if (source.IsCancellationRequested)
            Thread.Sleep(Grace);
    }

    // The source and the event stay alive: a handler may be using them while the process exits.
    public void Dispose() => registrations.ForEach(registration => registration.Dispose());

    private void Stop(PosixSignalContext context)
    {
        // What it calls may wait for a write to a full pipe, and the signal must not.
        new Thread(source.Cancel) { IsBackground = true }.Start();
        finished.Wait(Grace);
    }
}
