using System.Diagnostics;
using Dmc2Ispl.Cli.Arguments;
using Dmc2Ispl.Cli.Commands;
using Dmc2Ispl.Cli.Files;
using Dmc2Ispl.Cli.Lsp;
using Dmc2Ispl.Cli.Reporting;
using Dmc2Ispl.Core.Diagnostics.Messages;
using Dmc2Ispl.Core.Resources;

namespace Dmc2Ispl.Cli;

/// <summary>The whole program, from its arguments to its exit status.</summary>
internal static class Application
{
    public const string Name = "dmc2ispl";

    public static ExitStatus Run(string[] arguments, Host host)
    {
        using var errors = new ErrorChannel(host);
        // Said at once, because a run that is blocked or deep in a kernel may never come back to say it.
        using var farewell = host.Cancellation.Register(() => errors.Report(Errors.Interrupted(), Name));
        try
        {
            return Dispatch(arguments, host, errors);
        }
        catch (Exception) when (host.Cancellation.IsCancellationRequested)
        {
            return ExitStatus.Interrupted;
        }
        catch (Exception exception)
        {
            // A file's run catches its own faults, so one that gets here came from printing.
            var reason = FileFault.ReasonOf(exception);
            errors.Report(reason is null ? Errors.Internal(exception) : Errors.CannotWrite("standard output", reason), Name);
            return ExitStatus.Failed;
        }
    }

    private static ExitStatus Dispatch(string[] arguments, Host host, ErrorChannel errors)
    {
        var symbols = new CommandSymbols();
        if (arguments is ["[suggest]", var line])
            return Print(host, writer => writer.WriteLine(string.Join('\n', symbols.Complete(line))));
        var parsed = symbols.Parse(arguments);
        var reader = new RequestReader(symbols, parsed, arguments, host);
        if (reader.Has(symbols.Help) || arguments is ["help"])
            return Print(host, writer => UsageText.Write(writer, symbols, parsed.CommandResult.Command));
        if (reader.Has(symbols.Version))
            return Print(host, writer => writer.WriteLine($"{Name} {UsageText.Version}"));

        var (request, mistakes) = reader.Read();
        foreach (var mistake in mistakes)
            errors.Report(mistake, Name);
        // The language server must go on answering while a check fills its memory.
        if (request is { Verb: not Verb.Lsp } && request.Limits.TryGetValue(Limit.Memory, out var megabytes))
            host.LimitMemory(megabytes);
        return request?.Verb switch
        {
            null => ExitStatus.Failed,
            Verb.Check => CheckCommand.Run(request, host, errors),
            Verb.Compile => RunOne(CompileCommand.Run),
            Verb.Sweep => RunOne(SweepCommand.Run),
            Verb.Chart => RunOne(ChartCommand.Run),
            Verb.States => RunOne(StatesCommand.Run),
            Verb.Graph => RunOne(GraphCommand.Run),
            Verb.Lsp => LspServer.Run(request, host, errors),
            _ => throw new UnreachableException($"Unhandled command {request.Verb}"),
        };

        ExitStatus RunOne(Action<FileRun> command) => new FileRun(request.Files[0], request, host, errors).Execute(command);
    }

    private static ExitStatus Print(Host host, Action<TextWriter> write)
    {
        BufferedOutput.OfText(write).WriteTo(host.Output);
        return ExitStatus.Done;
    }
}
