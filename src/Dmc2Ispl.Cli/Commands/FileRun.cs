using Dmc2Ispl.Cli.Arguments;
using Dmc2Ispl.Cli.Files;
using Dmc2Ispl.Cli.Reporting;
using Dmc2Ispl.Core.Diagnostics;
using Dmc2Ispl.Core.Diagnostics.Messages;
using Dmc2Ispl.Core.Text;
using Dmc2Ispl.Engines.Planning;
using Dmc2Ispl.Engines.StateSpace.Exploration;
using Dmc2Ispl.Engines.StateSpace.Models;
using Dmc2Ispl.Frontend.Binding;
using Dmc2Ispl.Language.Networks;

namespace Dmc2Ispl.Cli.Commands;

/// <summary>One command on one file: the stages that all commands share, and where their results and messages go.</summary>
internal sealed class FileRun : StageTracker
{
    private readonly ErrorChannel errors;

    public FileRun(string path, Request request, Host host, ErrorChannel errors)
        : base(request, new(request.Limits, host.Cancellation)) =>
        (Path, Host, this.errors, Statistics) = (path, host, errors, request.Stats ? new() : null);

    /// <summary>As the user gave it.</summary>
    public string Path { get; }

    public string Name => Path == Paths.Standard ? "<stdin>" : Path;

    public Host Host { get; }

    public SourceText? Source { get; private set; }

    private IncludedFiles Included => field ??= new(Host, Budget);

    public ExitStatus Execute(Action<FileRun> command)
    {
        errors.ShowProgress(() => $"{System.IO.Path.GetFileName(Name)}: {Progress}");
        try
        {
            Guard(() => command(this));
        }
        finally
        {
            errors.ShowProgress(null);
        }
        if (Statistics is not null)
            errors.Write(writer => Statistics.Write(writer, Name));
        return Status;
    }

    public SourceText? Read() =>
        Source = Stage("reading", () => ReadBytes() is { } bytes ? this.Accept(SourceDecoder.Decode(Name, bytes)) : null);

    public Network? Load() => Read() is { } source ? Bind(this, source, Request.Defines) : null;

    public Network? Bind(StageTracker tracker, SourceText source, IReadOnlyDictionary<string, string> defines) =>
        tracker.Accept(tracker.Stage("parsing", () => FrontEnd.Load(source, tracker.Budget, defines, Included)));

    /// <summary>By the full method, which alone names the substates.</summary>
    public Model? Explore(Network? network)
    {
        var model = network is null ? null : this.Accept(Stage("exploring", () => Explorer.Explore(network, Budget)));
        if (model is not null)
            Statistics?.Measure(model);
        return model;
    }

    public Verifier NewVerifier(Network network, CheckOptions options) =>
        new(network, Budget, options with { Log = Statistics?.Plan }, this);

    public ModelCounts Count(Model? model) => Stage("counting", () =>
    {
        if (model is not null)
            Statistics?.Measure(model);
        return ModelCounts.Of(model);
    });

    /// <summary>Makes the command's one result, and writes it unless something has failed by then.</summary>
    /// <param name="keepsPartial">Whatever is made is written, even after a failure.</param>
    /// <returns>Whether it was written.</returns>
    public bool Produce(Func<BufferedOutput?> make, bool keepsPartial = false) =>
        Produce([Request.Output], () => make() is { } content ? [content] : null, keepsPartial);

    /// <summary>
    /// The same for several results. None replaces its file until all have been written beside theirs. If there are fewer
    /// results than destinations, the last ones are left alone.
    /// </summary>
    public bool Produce(string?[] destinations, Func<BufferedOutput[]?> make, bool keepsPartial = false)
    {
        List<OutputFile> outputs = [];
        foreach (var destination in destinations)
            Writing(destination, () => outputs.Add(new(destination, Host)));
        if (HasFailed || Overwrites(outputs) || !Writing(destinations[0], outputs[0].Probe) || make() is not { } contents
            || (HasFailed && !keepsPartial) || Overwrites(outputs))
        {
            return false;
        }
        Host.Cancellation.ThrowIfCancellationRequested();
        errors.ShowProgress(null);
        return Write(0);

        // Each later file is written while the earlier ones wait under their temporary names.
        bool Write(int index) => index == contents.Length
            || Writing(destinations[index], () => outputs[index].Write(contents[index], mayCommit: () => Write(index + 1)));
    }

    /// <summary>Writes to standard output at once. False after an error.</summary>
    public bool Print(BufferedOutput content)
    {
        var isWritten = false;
        errors.Aside(() => isWritten = Writing(null, () => content.WriteTo(Host.Output)));
        return isWritten;
    }

    /// <summary>Whether a file of this name has been read. That is an error, since the caller means to write it.</summary>
    public bool IsInput(string name) =>
        File.Exists(Paths.Resolve(Host.Folder, name)) && Overwrites([new OutputFile(name, Host)]);

    protected override void Show(Diagnostic diagnostic) => errors.Report(diagnostic, Name, Source);

    private bool Overwrites(List<OutputFile> outputs)
    {
        var own = Path == Paths.Standard ? Host.InputPath : Paths.Resolve(Host.Folder, Path);
        var inputs = Included.Resolved.Prepend(own).OfType<string>().Distinct().ToList();
        var clash = outputs.Find(output => inputs.Exists(output.Overwrites));
        if (clash is not null)
            Report(Errors.OutputIsInput(clash.Name!));
        return clash is not null;
    }

    private bool Writing(string? destination, Action action)
    {
        try
        {
            action();
            return true;
        }
        catch (Exception exception) when (FileFault.ReasonOf(exception) is { } reason
            && !Host.Cancellation.IsCancellationRequested)
        {
            Report(Errors.CannotWrite(destination is null or Paths.Standard ? "standard output" : $"'{destination}'", reason));
            return false;
        }
    }

    private byte[]? ReadBytes()
    {
        try
        {
            return InputFile.Read(Path, Host, Budget);
        }
        catch (Exception exception) when (FileFault.ReasonOf(exception) is { } reason)
        {
            Report(InputFile.Explain(Path, Host, reason));
            return null;
        }
    }
}
