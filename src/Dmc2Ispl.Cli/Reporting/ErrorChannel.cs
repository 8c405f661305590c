using System.Diagnostics;
using Dmc2Ispl.Cli.Files;
using Dmc2Ispl.Core.Diagnostics;
using Dmc2Ispl.Core.Text;

namespace Dmc2Ispl.Cli.Reporting;

/// <summary>Standard error: messages, and on a terminal a progress line that gives way to them. Any thread may use it.</summary>
internal sealed class ErrorChannel(Host host) : IDisposable
{
    // A line that wraps cannot be erased, and few terminals are narrower.
    private const int ProgressWidth = 79;
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(1), Refresh = TimeSpan.FromMilliseconds(250);
    private readonly Lock gate = new();
    private readonly ManualResetEventSlim closing = new();
    private readonly long started = Stopwatch.GetTimestamp();
    private Func<string>? progress;
    private Thread? painter;
    private bool painted;

    public void Report(Diagnostic diagnostic, string fileName, SourceText? source = null) =>
        Write(writer => DiagnosticPrinter.Write(writer, diagnostic, fileName, source, host.ErrorInColour));

    public void Write(Action<TextWriter> write) => Aside(() => Send(write));

    /// <summary>Keeps the progress line off the terminal while something else is printed there.</summary>
    public void Aside(Action print)
    {
        lock (gate)
        {
            if (painted)
                Send(writer => writer.Write("\r\e[K"));
            painted = false;
            print();
        }
    }

    /// <summary>Sets what the progress line says once the run is a second old; null takes the line away.</summary>
    public void ShowProgress(Func<string>? text)
    {
        Aside(() => progress = text);
        if (painter is not null || !host.ErrorIsTerminal || host.Variable("TERM") == "dumb")
            return;
        painter = new Thread(Paint) { IsBackground = true };
        painter.Start();
    }

    public void Dispose()
    {
        closing.Set();
        painter?.Join();
        closing.Dispose();
    }

    // The file's name gives way. Cutting the end would turn "of 11400" into "of 1140".
    private static string Fitted(string time, string text)
    {
        text = DiagnosticPrinter.Harmless(text);
        var room = ProgressWidth - time.Length;
        return text.Length <= room ? time + text : $"{time}...{text[^(room - 3)..]}";
    }

    private void Paint()
    {
        for (var wait = Patience; !closing.Wait(wait) && !host.Cancellation.IsCancellationRequested; wait = Refresh)
        {
            lock (gate)
            {
                if (progress is null)
                    continue;
                var line = Fitted($"[{Stopwatch.GetElapsedTime(started).TotalSeconds:F0} s] ", progress());
                Send(writer => writer.Write($"\r{line}\e[K"));
                painted = true;
            }
        }
    }

    private void Send(Action<TextWriter> write)
    {
        try
        {
            BufferedOutput.OfText(write).WriteTo(host.Error);
        }
        catch (IOException)
        {
            // There is nowhere left to say so. The exit status still tells.
        }
    }
}
