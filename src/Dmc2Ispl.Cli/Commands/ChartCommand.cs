using Dmc2Ispl.Cli.Files;
using Dmc2Ispl.Core.Diagnostics;
using Dmc2Ispl.Core.Diagnostics.Messages;
using Dmc2Ispl.Core.Resources;
using Dmc2Ispl.Engines.Planning;
using Dmc2Ispl.Engines.Sampling;
using Dmc2Ispl.Engines.StateSpace.Exploration;
using Dmc2Ispl.Export.Chart;
using Dmc2Ispl.Language.Networks;
using Dmc2Ispl.Language.Properties;
using Dmc2Ispl.Language.Semantics;

namespace Dmc2Ispl.Cli.Commands;

/// <summary>Draws one run. Only the run that explains a formula needs all the configurations.</summary>
internal static class ChartCommand
{
    // About a tenth of a second.
    private const long StepsForExploring = 100_000_000;

    public static void Run(FileRun run) => run.Produce(() =>
    {
        if (run.Load() is not { } whole)
            return null;
        var chosen = run.Request.Line is { } line ? PropertiesOn(line, whole, run) : [];
        // The other formulae would only cost time.
        var network = whole with { Properties = [.. chosen.OfType<ModelProperty>()] };
        var charted = run.HasFailed ? null
            : network.Properties.IsEmpty ? AnyRun(network, run)
            : FromAllRuns(network, run);
        return charted is null || run.HasFailed
            ? null
            : run.Stage(
                "drawing", () => BufferedOutput.OfText(writer => ChartWriter.Write(network, charted, writer, run.Budget)));
    });

    // A small network is explored, which finds its errors and its shortest run. But a model does not keep the faults that happen
    // inside a macro or a tick, so a simulated run says more about those.
    private static ChartedRun? AnyRun(Network network, FileRun run)
    {
        var explored = run.Stage("exploring", () => Briefly(network, run.Budget));
        run.Report(explored?.Diagnostics ?? []);
        if (run.HasFailed || (explored is not null && !HasInnerNoise(network)))
            return explored?.Value;
        if (run.Stage("simulating", () => Sample(network, run.Budget)) is not { } sample)
            return explored?.Value ?? FromAllRuns(network, run);
        if (explored is not null && sample.Ending != SampleEnding.Done)
            return explored.Value;
        if (sample.Diagnostic is { } diagnostic)
            run.Report(diagnostic);
        return ChartedRun.Of(sample);
    }

    private static bool HasInnerNoise(Network network) =>
        network.Agents.SelectMany(agent => agent.Instructions).SelectMany(each => each.Event.Flatten().Skip(1))
            .Concat(network.FirstTimed is null ? [] : network.Tick.Events).Any(e => e is ApplyChannel or Flip { Site: not null });

    // Null if it takes too long, or meets a limit.
    private static Result<ChartedRun>? Briefly(Network network, Budget shared)
    {
        var budget = shared.WithOwnClock();
        Result<ChartedRun>? result = null;
        try
        {
            return Coroutine.RunInPlace(budget.Clock, Explore, StepsForExploring, moreSteps: () => null) ? result : null;
        }
        catch (LimitException)
        {
            return null;
        }

        void Explore()
        {
            var (model, diagnostics) = Explorer.Explore(network, budget);
            result = new(model is null ? null : ChartedRun.ToAnEnd(model), diagnostics);
        }
    }

    // Null if too many qubits are entangled. The flow method may need fewer at a time.
    private static SampledRun? Sample(Network network, Budget budget)
    {
        try
        {
            return RunSampler.Sample(network, budget);
        }
        catch (LimitException)
        {
            return null;
        }
    }

    private static ChartedRun? FromAllRuns(Network network, FileRun run)
    {
        using var verifier = run.NewVerifier(network, run.Request.CheckOptions with { NeedsModel = true });
        if (!verifier.Validate())
            return null;
        verifier.Remark();

        // A `for` puts several on one line. One that is not as expected is the one to look at.
        var results = network.Properties.Select(property => verifier.Decide(property)).ToList();
        var shown = results.Find(result => result is { AsExpected: false }) ?? results.FirstOrDefault();
        var why = shown is ClaimResult { Claim: var explained } ? (ModelExplanation?)verifier.Explain(explained) : null;
        if (run.HasFailed)
            return null;
        var model = why?.Model ?? (shown as QueryResult)?.Answer.Model ?? verifier.Model!;
        return shown switch
        {
            ClaimResult claim => ChartedRun.Of(model, claim.Claim, why!.Finding),
            QueryResult query => ChartedRun.Of(model, query.Query, query.Answer),
            _ => run.Stage("explaining", () => ChartedRun.ToAnEnd(model)),
        };
    }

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
