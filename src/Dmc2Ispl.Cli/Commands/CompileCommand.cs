using Dmc2Ispl.Checking;
using Dmc2Ispl.Cli.Files;
using Dmc2Ispl.Ispl;
using Dmc2Ispl.Verifying;

namespace Dmc2Ispl.Cli.Commands;

internal static class CompileCommand
{
    public static void Run(FileRun run) => run.Produce(() =>
    {
        if (run.Explore(run.Load()) is not { } model)
            return null;
        run.Report(run.Stage("checking", () => new Checker(model).Warnings().ToList()));
        return run.HasFailed
            ? null
            : run.Stage(
                "encoding", () => Spool.OfText(writer => IsplWriter.Write(model, run.Request.Encoding, writer, run.Budget)));
    });
}
