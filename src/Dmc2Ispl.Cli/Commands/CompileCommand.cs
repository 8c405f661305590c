using Dmc2Ispl.Cli.Files;
using Dmc2Ispl.Engines.Logic;
using Dmc2Ispl.Engines.Planning;
using Dmc2Ispl.Engines.StateSpace.Models;
using Dmc2Ispl.Export.Ispl;
using Dmc2Ispl.Export.Prism;
using Dmc2Ispl.Language.Properties;

namespace Dmc2Ispl.Cli.Commands;

internal static class CompileCommand
{
    public const string QueriesExtension = ".props";

    public static void Run(FileRun run)
    {
        // A device or a pipe has no file beside it.
        var output = run.Request.Output;
        var hasQueryFile = run.Request.ToPrism && OutputFile.IsPlainFile(output, run.Host);
        run.Produce(hasQueryFile ? [output, Path.ChangeExtension(output, QueriesExtension)] : [output], () =>
        {
            if (run.Explore(run.Load()) is not { } model)
                return null;
            var checker = new FormulaChecker(model);
            run.Report(run.Stage("checking", checker.Warnings));
            return run.HasFailed ? null : run.Stage("encoding", () => Encode(run, model, checker, hasQueryFile));
        });
    }

    private static BufferedOutput[] Encode(FileRun run, Model model, FormulaChecker checker, bool hasQueryFile)
    {
        if (!run.Request.ToPrism)
            return [BufferedOutput.OfText(writer => IsplWriter.Write(model, run.Request.Encoding, writer, run.Budget))];

        // With no query to write, a file of that name may be the user's own.
        var hasQueries = model.Network.Formulae.Any(property => property is not Claim);
        using var queries = hasQueryFile && hasQueries ? new StringWriter { NewLine = "\n" } : null;
        var mdp = BufferedOutput.OfText(writer => PrismWriter.Write(model, checker, writer, queries, run.Budget));
        return queries is null ? [mdp] : [mdp, BufferedOutput.OfText(writer => writer.Write(queries))];
    }
}
