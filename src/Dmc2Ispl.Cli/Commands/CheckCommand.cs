using System.Diagnostics;
using System.Globalization;
using System.Numerics;
using Dmc2Ispl.Checking;
using Dmc2Ispl.Cli.Arguments;
using Dmc2Ispl.Cli.Files;
using Dmc2Ispl.Cli.Reporting;
using Dmc2Ispl.Diagrams;
using Dmc2Ispl.Mcmas;
using Dmc2Ispl.Models;
using Dmc2Ispl.Networks;
using Dmc2Ispl.Probability;
using Dmc2Ispl.Text;

namespace Dmc2Ispl.Cli.Commands;

internal sealed class CheckCommand(FileRun run, Model model)
{
    private readonly Checker checker = new(model);

    // MCMAS's verdicts that are still to be reported; null where the verdicts are our own.
    private Queue<bool>? theirs;

    private Explainer Explainer => field ??= new(model, checker);

    private QuerySolver Solver => field ??= new(model, checker, run.Budget);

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
            var asExpected = false;
            var status = run.Execute(_ =>
                asExpected = run.Explore(run.Load()) is { } model && new CheckCommand(run, model).Check());
            if (run.HasFailed && request.Json)
                Spool.OfJson(json => CheckJson.WriteFailure(json, run)).WriteTo(host.Output);
            worst = worst.OrWorse(status).OrWorse(asExpected ? ExitStatus.Done : ExitStatus.Unexpected);
        }
        return worst;
    }

    // Text comes out verdict by verdict, so that a limit met at the last formula does not lose the others.
    private bool Check()
    {
        var count = run.Stage("counting", model.Space.Reachable.Count);
        run.Report(run.Stage("checking", checker.Warnings));
        if (run.Request.Mcmas && !run.HasFailed)
            AskMcmas(count);

        var text = run.Request.Json ? null : new CheckText(model, run.Request.Mcmas, run.Host.OutputInColour);
        Print(writer => text!.WriteHeading(writer, run.Name, count));
        List<PropertyResult> results = [];
        foreach (var property in model.Network.Properties)
        {
            if (run.HasFailed)
                return false;
            results.Add(Decide(property));
            Print(writer => text!.Write(writer, results[^1]));
        }
        Print(writer => text!.WriteSummary(writer, results));
        if (text is null && !run.HasFailed)
            run.Print(run.Stage("printing", () => Spool.OfJson(json => CheckJson.Write(json, run, model, count, results))));
        return results.TrueForAll(result => result.AsExpected);
    }

    private void AskMcmas(BigInteger count)
    {
        // MCMAS counts in a double, and prints six digits of it.
        const double Rounding = 1e-5;
        var chosen = run.Host.Variable("MCMAS");
        if (McmasRunner.Locate(chosen, run.Host.Variable("PATH")) is not { } program)
        {
            run.Report(Errors.McmasNotFound(chosen));
        }
        else if (run.Accept(run.Stage("MCMAS", () => McmasRunner.Check(program, model, run.Budget))) is { } report)
        {
            theirs = new(report.Verdicts);
            var isFinite = double.TryParse(report.States, CultureInfo.InvariantCulture, out var states);
            if (isFinite && Math.Abs(states / (double)count - 1) > Rounding)
                run.Report(Errors.McmasDisagrees("the number of configurations", report.States, $"{count}"));
        }
    }

    private void Print(Action<TextWriter> write)
    {
        if (!run.Request.Json && !run.HasFailed)
            run.Print(run.Stage("printing", () => Spool.OfText(write)));
    }

    private PropertyResult Decide(Property property) => property switch
    {
        Claim claim => Decide(claim),
        Query query => Decide(query),
        _ => throw new UnreachableException($"Unhandled property {property}"),
    };

    private ClaimResult Decide(Claim claim)
    {
        var holds = theirs?.Dequeue() ?? run.Stage("checking", () => checker.Holds(claim.Formula));
        var isMixed = !holds && !claim.Expected && theirs is null && !run.Request.Json
            && run.Stage("checking", () => checker.HoldsForSomeInput(claim.Formula));
        var result = new ClaimResult(claim, holds, null) { IsTrueForSomeInputs = isMixed };
        if (result.AsExpected && !run.Request.Explain)
            return result;
        var finding = run.Stage("explaining", () => Explainer.Explain(claim.Formula));
        if (theirs is not null && finding.Holds != holds)
            run.Report(Errors.McmasDisagrees("this formula", CheckText.Word(holds), CheckText.Word(finding.Holds), claim.Span));
        return result with { Finding = finding };
    }

    private QueryResult Decide(Query query)
    {
        var answer = run.Stage("solving", () => Solver.Solve(query));
        run.Report(answer.Diagnostics);
        return new(query, answer, IsExplained: !answer.AsExpected || run.Request.Explain);
    }
}
