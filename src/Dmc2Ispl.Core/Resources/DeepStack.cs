using System.Runtime.ExceptionServices;

namespace Dmc2Ispl.Core.Resources;

/// <summary>
/// Diagram operations recurse once for each variable, and the parser once for each bracket. They run on a thread whose stack
/// holds that; only the pages that it touches take memory.
/// </summary>
internal static class DeepStack
{
    private const int Bytes = 1 << 30;
    private const string ThreadName = "dmc2ispl deep stack";

    [ThreadStatic]
    private static long top, lowest;

    /// <summary>The deepest that this thread's stack has been when asked, since its pages are never given back.</summary>
    public static long BytesInUse
    {
        get
        {
            lowest = Math.Min(lowest, Position());
            return top - lowest;
        }
    }

    public static T Run<T>(Func<T> work)
    {
        if (Thread.CurrentThread.Name == ThreadName)
            return work();
        T result = default!;
        ExceptionDispatchInfo? failure = null;
        Start(() =>
        {
            try
            {
                result = work();
            }
            catch (Exception exception)
            {
                failure = ExceptionDispatchInfo.Capture(exception);
            }
        }).Join();
        failure?.Throw();
        return result;
    }

    /// <summary>Starts a new thread for work that throws nothing.</summary>
    public static Thread Start(Action work)
    {
        var thread = new Thread(
            () =>
            {
                top = lowest = Position();
                work();
            },
            Bytes)
        { Name = ThreadName, IsBackground = true };
        thread.Start();
        return thread;
    }

    private static unsafe long Position()
    {
        byte local = 0;
        return (long)&local;
    }
}
