using Dmc2Ispl.Cli.Files;
using Dmc2Ispl.Core.Diagnostics.Messages;
using Dmc2Ispl.Engines.Planning;
using Dmc2Ispl.Export.Chart;
using Dmc2Ispl.Language.Networks;
using Dmc2Ispl.Language.Properties;

namespace Dmc2Ispl.Cli.Commands;

internal static class ChartCommand
{
    public static void Run(FileRun run) => run.Produce(() =>
    {
        if (run.Load() is not { } network)
            return null;
        var chosen = run.Request.Line is { } line ? PropertiesOn(line, network, run) : [];
        // The other formulae would only cost time. Without any property the network is explored, which a run needs.
        using var verifier = run.NewVerifier(
            network with { Properties = [.. chosen.OfType<ModelProperty>()] },
            run.Request.CheckOptions with { NeedsModel = true });
        if (run.HasFailed || !verifier.Validate())
            return null;
        verifier.Remark();

        // A `for` puts several on one line. One that is not as expected is the one to look at.
        var results = verifier.Network.Properties.Select(property => verifier.Decide(property)).ToList();
        var shown = results.Find(result => result is { AsExpected: false }) ?? results.FirstOrDefault();
        var why = shown is ClaimResult { Claim: var explained } ? (ModelExplanation?)verifier.Explain(explained) : null;
        if (run.HasFailed)
            return null;
        var model = why?.Model ?? (shown as QueryResult)?.Answer.Model ?? verifier.Model!;
        var story = shown switch
        {
            ClaimResult claim => ChartedRun.Of(model, claim.Claim, why!.Finding),
            QueryResult query => ChartedRun.Of(model, query.Query, query.Answer),
            _ => run.Stage("explaining", () => ChartedRun.ToAnEnd(model)),
        };
        return run.Stage("drawing", () => BufferedOutput.OfText(writer => ChartWriter.Write(model, story, writer)));
    });

    private static List<Property> PropertiesOn(int line, Network network, FileRun run)
    {
        var own = network.Properties.Where(property => network.Source.FileOf(property.Span.Start).Start == 0).ToList();
        var there = own.FindAll(property =>
            network.Source.LineOf(property.Span.Start) <= line && line <= network.Source.LineOf(property.Span.End));
        if (there.Count == 0)
            run.Report(
                Errors.NoFormulaOnLine(line, [.. own.Select(property => network.Source.LineOf(property.Span.Start)).Distinct()]));
        return there;
    }
}
