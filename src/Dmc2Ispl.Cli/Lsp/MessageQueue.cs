using System.Text.Json;

namespace Dmc2Ispl.Cli.Lsp;

/// <summary>Reads messages on a thread of its own, so that an edit can interrupt the work on the one before.</summary>
internal sealed class MessageQueue
{
    private readonly Queue<JsonElement> messages = [];
    private CancellationTokenSource? idle;
    private bool hasEnded;
    private bool isWoken;

    public MessageQueue(Func<Stream> open) => new Thread(() => Read(open)) { IsBackground = true }.Start();

    /// <summary>The input has ended, and all its messages have been taken.</summary>
    public bool IsExhausted => Locked(() => hasEnded && messages.Count == 0);

    public JsonElement? Take() => Locked(() => messages.TryDequeue(out var message) ? message : (JsonElement?)null);

    /// <summary>Until there is a message, or <see cref="Wake"/> is called.</summary>
    public void Wait(TimeSpan longest)
    {
        lock (messages)
        {
            if (messages.Count == 0 && !hasEnded && !isWoken)
                Monitor.Wait(messages, longest);
            isWoken = false;
        }
    }

    public void Wake() => Signal(() => isWoken = true);

    /// <summary>Does work that is of no use once a message changes a text or ends the session.</summary>
    public void WhileIdle(Action<CancellationToken> work)
    {
        using var source = new CancellationTokenSource();
        Signal(() => idle = source);
        try
        {
            if (!Locked(() => messages.Any(Interrupts)))
                work(source.Token);
        }
        catch (OperationCanceledException) when (source.IsCancellationRequested)
        {
            // What is stale stays so, and is read after that message.
        }
        finally
        {
            Signal(() => idle = null);
        }
    }

    private static bool Interrupts(JsonElement message) =>
        message.At("method").TextOrNull() is "textDocument/didChange" or "textDocument/didClose" or "shutdown" or "exit";

    private void Read(Func<Stream> open)
    {
        try
        {
            using var input = new BufferedStream(open());
            foreach (var message in MessageFraming.Read(input))
            {
                Signal(() =>
                {
                    messages.Enqueue(message);
                    if (Interrupts(message))
                        idle?.Cancel();
                });
            }
        }
        catch (Exception)
        {
            // However the input fails, no more will come of it.
        }
        Signal(() => hasEnded = true);
    }

    private T Locked<T>(Func<T> read)
    {
        lock (messages)
            return read();
    }

    private void Signal(Action change)
    {
        lock (messages)
        {
            change();
            Monitor.PulseAll(messages);
        }
    }
}
