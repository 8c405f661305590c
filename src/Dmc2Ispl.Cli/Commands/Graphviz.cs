using System.ComponentModel;
using System.Diagnostics;
using Dmc2Ispl.Cli.Files;
using Dmc2Ispl.Core.Diagnostics;
using Dmc2Ispl.Core.Diagnostics.Messages;
using Dmc2Ispl.Core.Resources;

namespace Dmc2Ispl.Cli.Commands;

/// <summary>Runs <c>dot</c> between two pipes, so that it never touches the output file.</summary>
internal static class Graphviz
{
    public static Result<BufferedOutput> Render(BufferedOutput dot, string format, Host host)
    {
        if (ExternalPrograms.Locate("dot", host.Variable("PATH")) is not { } program)
            return Failure("Its program `dot` is not on the PATH");
        try
        {
            return Run(program, dot, format, host.Cancellation);
        }
        catch (Win32Exception)
        {
            return Failure($"'{program}' cannot be started");
        }
    }

    private static Result<BufferedOutput> Run(string program, BufferedOutput dot, string format, CancellationToken cancellation)
    {
        using var process = Process.Start(new ProcessStartInfo(program, [$"-T{format}"])
        {
            RedirectStandardInput = true,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        })!;
        using var stop = cancellation.Register(() => process.Kill(entireProcessTree: true));
        var complaints = process.StandardError.ReadToEndAsync(CancellationToken.None);
        var feeding = Task.Run(() => Feed(process.StandardInput.BaseStream, dot), CancellationToken.None);
        var picture = new BufferedOutput();
        process.StandardOutput.BaseStream.CopyTo(picture);
        process.WaitForExit();
        feeding.Wait(cancellation);
        cancellation.ThrowIfCancellationRequested();
        var complaint = complaints.Result.Split('\n')[0].Trim().TrimEnd('.');
        return process.ExitCode == 0 && picture.Length > 0
            ? new(picture, [])
            : Failure(
                $"`dot` ended with status {process.ExitCode} and no picture{(complaint.Length > 0 ? ": " : "")}{complaint}");
    }

    private static void Feed(Stream input, BufferedOutput dot)
    {
        try
        {
            using (input)
                dot.WriteTo(input);
        }
        catch (IOException)
        {
            // It has stopped reading, and its exit status will say why.
        }
    }

    private static Result<BufferedOutput> Failure(string reason) => new(null, [Errors.DotFailed(reason)]);
}
