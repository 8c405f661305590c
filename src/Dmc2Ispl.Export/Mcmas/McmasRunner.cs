using System.ComponentModel;
using System.Diagnostics;
using System.Text;
using Dmc2Ispl.Core.Diagnostics;
using Dmc2Ispl.Core.Diagnostics.Messages;
using Dmc2Ispl.Core.Resources;
using Dmc2Ispl.Engines.StateSpace.Models;
using Dmc2Ispl.Export.Ispl;
using Dmc2Ispl.Language.Properties;

namespace Dmc2Ispl.Export.Mcmas;

/// <summary>
/// Runs the real MCMAS. Where there is a <c>/dev/stdin</c> the ISPL goes through a pipe, so no file is left behind, however the
/// run ends.
/// </summary>
internal static class McmasRunner
{
    // No reordering of variables: ours is a good order already, and the search for a better one costs more than it saves.
    private static readonly ImmutableArray<string> Flags = ["-d", "1"];

    /// <summary>The program that <c>$MCMAS</c> has chosen, or else <c>mcmas</c>. Null if there is no such file.</summary>
    public static string? Locate(string? chosen, string? searchPath) =>
        ExternalPrograms.Locate(string.IsNullOrEmpty(chosen) ? "mcmas" : chosen, searchPath);

    /// <summary>A verdict for each claim, or an error. A cancellation kills MCMAS and throws.</summary>
    public static Result<McmasReport> Check(string program, Model model, Budget budget, bool canPipe = true)
    {
        // A file with no claim gets one formula that is always true.
        var claims = model.Network.Properties.Count(property => property is Claim);
        var result = canPipe
            ? Run(program, Flags, Write, Math.Max(claims, 1), budget.Cancellation)
            : RunOnFile(program, Write, Math.Max(claims, 1), budget.Cancellation);
        return claims == 0 && result.Value is { } report ? result with { Value = report with { Verdicts = [] } } : result;

        void Write(TextWriter input) => IsplWriter.Write(model, IsplEncoding.Compact, input, budget);
    }

    /// <summary>Runs MCMAS on any ISPL with this many formulae.</summary>
    public static Result<McmasReport> Run(
        string program, IEnumerable<string> flags, Action<TextWriter> write, int formulae, CancellationToken cancellation) =>
        Start(program, [.. flags, "/dev/stdin"], write, formulae, cancellation);

    private static Result<McmasReport> RunOnFile(
        string program, Action<TextWriter> write, int formulae, CancellationToken cancellation)
    {
        var path = Path.GetTempFileName();
        try
        {
            using (var file = File.CreateText(path))
                write(file);
            return Start(program, [.. Flags, path], _ => { }, formulae, cancellation);
        }
        finally
        {
            File.Delete(path);
        }
    }

    private static Result<McmasReport> Start(
        string program, string[] arguments, Action<TextWriter> write, int formulae, CancellationToken cancellation)
    {
        cancellation.ThrowIfCancellationRequested();
        using var process = new Process();
        process.StartInfo = new(program, arguments)
        {
            RedirectStandardInput = true,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        };
        try
        {
            process.Start();
        }
        catch (Win32Exception failure)
        {
            return new(null, [Errors.McmasNotStarted(program, new Win32Exception(failure.NativeErrorCode).Message)]);
        }

        try
        {
            using var stop = cancellation.Register(() => process.Kill(entireProcessTree: true));
            var output = process.StandardOutput.ReadToEndAsync(cancellation);
            var error = process.StandardError.ReadToEndAsync(cancellation);
            Feed(process, write);
            process.WaitForExit();
            cancellation.ThrowIfCancellationRequested();
            return McmasReport.Read(
                new(process.ExitCode, output.GetAwaiter().GetResult(), error.GetAwaiter().GetResult()), formulae);
        }
        finally
        {
            if (!process.HasExited)
                process.Kill(entireProcessTree: true);
            process.WaitForExit();
        }
    }

    private static void Feed(Process process, Action<TextWriter> write)
    {
        // MCMAS takes a byte-order mark for a syntax error.
        var input = new StreamWriter(process.StandardInput.BaseStream, new UTF8Encoding(false), 1 << 16);
        try
        {
            write(input);
            input.Dispose();
        }
        catch (IOException)
        {
            // It stopped reading. Its exit status and its output say why.
        }
    }
}
