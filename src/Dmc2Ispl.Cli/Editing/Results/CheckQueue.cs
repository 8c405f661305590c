using System.Diagnostics;
using Dmc2Ispl.Core.Resources;

namespace Dmc2Ispl.Cli.Editing.Results;

/// <summary>Runs checks in the background, one at a time, so that together they keep to one limit on memory.</summary>
internal sealed class CheckQueue(Action ended)
{
    private static readonly TimeSpan Long = TimeSpan.FromSeconds(1);
    private Task last = Task.CompletedTask;

    public void Add(BackgroundCheck check) => last = last.ContinueWith(
        _ => Run(check), CancellationToken.None, TaskContinuationOptions.LongRunning, TaskScheduler.Default);

    private void Run(BackgroundCheck check)
    {
        var start = Stopwatch.GetTimestamp();
        DeepStack.Run(() =>
        {
            check.Run();
            return true;
        });
        ended();

        // An idle server allocates too little for the collector ever to give a large check's memory back.
        if (Stopwatch.GetElapsedTime(start) > Long)
            GC.Collect(GC.MaxGeneration, GCCollectionMode.Aggressive, blocking: true, compacting: true);
    }
}
