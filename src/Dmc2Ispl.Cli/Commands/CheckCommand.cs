using System.Globalization;
using System.Numerics;
using Dmc2Ispl.Cli.Arguments;
using Dmc2Ispl.Cli.Files;
using Dmc2Ispl.Cli.Reporting;
using Dmc2Ispl.Core.Diagnostics.Messages;
using Dmc2Ispl.Engines.Planning;
using Dmc2Ispl.Engines.StateSpace.Models;
using Dmc2Ispl.Export.Mcmas;
using Dmc2Ispl.Language.Properties;

namespace Dmc2Ispl.Cli.Commands;

internal sealed class CheckCommand(FileRun run, Verifier verifier)
{
    // MCMAS's verdicts that are still to be reported; null where the verdicts are our own.
    private Queue<bool>? theirs;

    /// <summary>Tries every file, and gives the worst of their statuses.</summary>
    public static ExitStatus Run(Request request, Host host, ErrorChannel errors)
    {
        var worst = ExitStatus.Done;
        foreach (var path in request.Files)
        {
            // With files left unchecked, status 0 would claim too much.
            if (!host.Output.CanWrite)
                return ExitStatus.PipeClosed;
            var run = new FileRun(path, request, host, errors);
            bool? asExpected = null;
            var status = run.Execute(_ =>
            {
                using var verifier = run.Load() is { } network ? run.NewVerifier(network, request.CheckOptions) : null;
                asExpected = verifier is not null && verifier.Validate() ? new CheckCommand(run, verifier).Check() : null;
            });
            if (run.HasFailed && asExpected is null && request.Json)
                BufferedOutput.OfJson(json => CheckJson.WriteFailure(json, run)).WriteTo(host.Output);
            worst = worst.OrWorse(status).OrWorse(asExpected == true ? ExitStatus.Done : ExitStatus.Unexpected);
        }
        return worst;
    }

    // Whether all is as expected; null if an error has cut the report short. Text comes out verdict by verdict.
    private bool? Check()
    {
        var sizes = run.Count(verifier.Model);
        var theirModel = run.Request.Mcmas ? verifier.Model : null;
        verifier.Remark();
        if (theirModel is not null && !run.HasFailed)
            AskMcmas(theirModel, sizes.Configurations!.Value);

        var text = run.Request.Json ? null : new CheckText(verifier, run.Request, run.Host.OutputInColour);
        Print(writer => text!.WriteHeading(writer, run.Name, sizes));
        List<PropertyResult> results = [];
        foreach (var property in verifier.Network.Properties)
        {
            if (run.HasError || (property is Claim claim ? Decide(claim) : verifier.Decide(property)) is not { } result)
                return null;
            results.Add(result);
            Print(writer => text!.Write(writer, result));
        }
        Print(writer => text!.WriteSummary(writer, results));
        if (run.HasError)
            return null;
        if (text is null)
            run.Print(run.Stage("printing", () => BufferedOutput.OfJson(json => CheckJson.Write(json, run, sizes, results))));
        return results.TrueForAll(result => result.AsExpected);
    }

    private void AskMcmas(Model model, BigInteger count)
    {
        // MCMAS counts in a double, and prints six digits of it.
        const double Rounding = 1e-5;
        var chosen = run.Host.Variable("MCMAS");
        if (McmasRunner.Locate(chosen, run.Host.Variable("PATH")) is not { } program)
        {
            run.Report(Errors.McmasNotFound(chosen));
        }
        else if (run.Accept(run.Stage("MCMAS", () =>
            McmasRunner.Check(program, model, run.Budget, run.Host.IsUnix))) is { } report)
        {
            theirs = new(report.Verdicts);
            var isFinite = double.TryParse(report.States, CultureInfo.InvariantCulture, out var states);
            if (isFinite && Math.Abs(states / (double)count - 1) > Rounding)
                run.Report(Errors.McmasDisagrees("the number of configurations", report.States, $"{count}"));
        }
    }

    private void Print(Action<TextWriter> write)
    {
        if (!run.Request.Json && !run.HasError)
            run.Print(run.Stage("printing", () => BufferedOutput.OfText(write)));
    }

    private PropertyResult? Decide(Claim claim)
    {
        var decided = theirs is null ? verifier.Decide(claim) : new ClaimResult(claim, theirs.Dequeue());
        if (decided is not ClaimResult result)
            return decided;
        if (!result.Holds && !claim.Expected && theirs is null && !run.Request.Json)
            result = result with { IsTrueForSomeInputs = verifier.HoldsForSomeInput(claim) };
        if (!run.Request.Explains(result) || verifier.Explain(claim) is not { } explanation)
            return result;
        if (theirs is not null && explanation.Holds != result.Holds)
            run.Report(Errors.McmasDisagrees("this formula", result.Text, ClaimResult.Word(!result.Holds), claim.Span));
        return result with { Explanation = explanation };
    }
}
