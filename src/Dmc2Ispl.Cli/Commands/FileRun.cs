using System.Diagnostics;
using Dmc2Ispl.Binding;
using Dmc2Ispl.Cli.Arguments;
using Dmc2Ispl.Cli.Files;
using Dmc2Ispl.Cli.Reporting;
using Dmc2Ispl.Exploration;
using Dmc2Ispl.Models;
using Dmc2Ispl.Networks;
using Dmc2Ispl.Resources;
using Dmc2Ispl.Text;

namespace Dmc2Ispl.Cli.Commands;

/// <summary>One command on one file: the stages that all commands share, what they report, and the status that follows.</summary>
internal sealed class FileRun(string path, Request request, Host host, ErrorChannel errors)
{
    private readonly List<Diagnostic> diagnostics = [];
    private readonly Statistics? statistics = request.Stats ? new() : null;
    private volatile string stage = "";
    private ExitStatus status;

    /// <summary>As the user gave it.</summary>
    public string Path => path;

    public string Name => path == Paths.Standard ? "<stdin>" : path;

    public Request Request => request;

    public Host Host => host;

    public Budget Budget { get; } = new(request.Limits, host.Cancellation);

    public SourceText? Source { get; private set; }

    public IReadOnlyList<Diagnostic> Diagnostics => diagnostics;

    public bool HasFailed => status != ExitStatus.Done;

    /// <summary>Whatever stops the command becomes a diagnostic, except a cancellation.</summary>
    public ExitStatus Execute(Action<FileRun> command)
    {
        errors.ShowProgress(() => $"{System.IO.Path.GetFileName(Name)}: {Budget.Progress?.Invoke() ?? stage}");
        try
        {
            DeepStack.Run(() =>
            {
                command(this);
                return true;
            });
        }
        catch (Exception exception) when (!host.Cancellation.IsCancellationRequested)
        {
            Report(Describe(exception));
        }
        finally
        {
            errors.ShowProgress(null);
        }
        if (statistics is not null)
            errors.Write(writer => statistics.Write(writer, Name));
        return status;
    }

    public T Stage<T>(string name, Func<T> work)
    {
        host.Cancellation.ThrowIfCancellationRequested();
        (stage, Budget.Progress) = (name, null);
        var start = Stopwatch.GetTimestamp();
        try
        {
            return work();
        }
        finally
        {
            statistics?.Add(name, Stopwatch.GetElapsedTime(start));
        }
    }

    public void Report(Diagnostic diagnostic)
    {
        if (request.Strict && diagnostic.Severity == Severity.Warning)
            diagnostic = diagnostic with { Severity = Severity.Error };
        if (diagnostic.Severity != Severity.Warning)
            status = status.OrWorse(diagnostic.Severity == Severity.Limit ? ExitStatus.Limit : ExitStatus.Failed);
        diagnostics.Add(diagnostic);
        errors.Report(diagnostic, Name, Source);
    }

    public void Report(IEnumerable<Diagnostic> several)
    {
        foreach (var diagnostic in several)
            Report(diagnostic);
    }

    /// <summary>A stage's value survives <c>--strict</c>, so that later stages add their warnings to the same run.</summary>
    public T? Accept<T>(Result<T> result)
        where T : class
    {
        Report(result.Diagnostics);
        return result.Value;
    }

    public Network? Load()
    {
        Source = Stage("reading", () => Read() is { } bytes ? Accept(SourceDecoder.Decode(Name, bytes)) : null);
        return Source is null ? null : Accept(Stage("parsing", () => FrontEnd.Load(Source, Budget, request.Defines)));
    }

    public Model? Explore(Network? network)
    {
        var model = network is null ? null : Accept(Stage("exploring", () => Explorer.Explore(network, Budget)));
        if (model is not null)
            statistics?.Measure(model);
        return model;
    }

    /// <summary>Makes the command's one result, and writes it unless something has failed by then.</summary>
    public void Produce(Func<Spool?> make)
    {
        OutputFile? output = null;
        Writing(() =>
        {
            output = new(request.Output, host);
            var input = path == Paths.Standard ? host.InputPath : Paths.Resolve(host.Folder, path);
            if (input is not null && output.Overwrites(input))
                Report(Errors.OutputIsInput(request.Output!));
        });
        if (HasFailed || make() is not { } content || HasFailed)
            return;
        host.Cancellation.ThrowIfCancellationRequested();
        errors.ShowProgress(null);
        Writing(() => output!.Write(content));
    }

    /// <summary>Writes to standard output at once.</summary>
    public void Print(Spool content) => errors.Aside(() => Writing(() => content.WriteTo(host.Output)));

    private void Writing(Action action)
    {
        try
        {
            action();
        }
        catch (Exception exception)
            when (FileFault.ReasonOf(exception) is { } reason && !host.Cancellation.IsCancellationRequested)
        {
            Report(
                Errors.CannotWrite(request.Output is null or Paths.Standard ? "standard output" : $"'{request.Output}'", reason));
        }
    }

    private byte[]? Read()
    {
        try
        {
            return InputFile.Read(path, host, Budget);
        }
        catch (Exception exception) when (FileFault.ReasonOf(exception) is { } reason)
        {
            Report(InputFile.Explain(path, host, reason));
            return null;
        }
    }

    private Diagnostic Describe(Exception exception) => exception switch
    {
        LimitException limit => limit.Diagnostic,
        OutOfMemoryException => Budget.Exceeded(Limit.Memory, "The system has no more memory to give").Diagnostic,
        AggregateException { InnerException: { } inner } => Describe(inner),
        _ => Errors.Internal(exception),
    };
}
