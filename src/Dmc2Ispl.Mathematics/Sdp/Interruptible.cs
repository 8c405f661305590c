namespace Dmc2Ispl.Mathematics.Sdp;

/// <summary>
/// A product or a factorisation of matrices takes no cancellation token. A long one runs on a thread of its own, and a run that
/// is cancelled leaves it to finish unheeded. So it must change nothing that others read.
/// </summary>
internal static class Interruptible
{
    private const int LongestQuickSide = 128;

    public static T Run<T>(int side, Func<T> work, CancellationToken cancellation)
    {
        cancellation.ThrowIfCancellationRequested();
        return side <= LongestQuickSide || !cancellation.CanBeCanceled
            ? work()
            : Task.Factory.StartNew(work, cancellation, TaskCreationOptions.LongRunning, TaskScheduler.Default)
                .WaitAsync(cancellation).GetAwaiter().GetResult();
    }
}
