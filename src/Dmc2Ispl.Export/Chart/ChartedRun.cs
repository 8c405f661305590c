using Dmc2Ispl.Engines.Logic;
using Dmc2Ispl.Engines.Mdp;
using Dmc2Ispl.Engines.Sampling;
using Dmc2Ispl.Engines.StateSpace.Models;
using Dmc2Ispl.Language.Properties;

namespace Dmc2Ispl.Export.Chart;

/// <summary>A stretch of a run, and what can be said at its end.</summary>
/// <param name="Settles">Whether that is where the formula is settled.</param>
internal sealed record RunSegment(IReadOnlyList<ChartStep> Steps, string? Remark, bool Settles = false)
{
    /// <summary>As <see cref="Run.LoopFrom"/>.</summary>
    public int? LoopFrom { get; init; }

    /// <summary>As <see cref="Run.Cited"/>.</summary>
    public ImmutableArray<int> Cited { get; init; } = [];
}

/// <summary>The one run that a chart shows. Each segment starts where the one before has ended.</summary>
/// <param name="Inputs">Their values, in words.</param>
internal sealed record ChartedRun(string Title, string Inputs, ImmutableArray<RunSegment> Segments)
{
    private const string NoStepLeft = "No step is left.", Ends = "A run that ends";
    private const string Finished = "Every agent has finished.", Deadlock = "Deadlock: no step is left.";

    public static ChartedRun Of(SampledRun run) => new(
        run.Ending == SampleEnding.CutOff ? "The start of a simulated run" : $"{Ends}, found by simulation",
        run.Inputs,
        [new([.. run.Steps.Select(step => new SimulatedStep(step))], run.Ending switch
        {
            SampleEnding.Done => Finished,
            SampleEnding.Deadlock => Deadlock,
            _ => "The simulation stops here. The run has not ended, but it may yet.",
        })]);

    /// <summary>A run that ends if any does, and with every agent finished if any is.</summary>
    public static ChartedRun ToAnEnd(Model model)
    {
        var (space, runs) = (model.Space, model.Runs);
        if (space.Terminal.IsEmpty)
        {
            var endless = runs.Wander(runs.Earliest(space.Initial), space.Reachable);
            return Through(model, "No run ends. This one goes on for ever.", [new(endless, null)]);
        }
        var done = space.Where(space.Terminal, model.Done);
        return done.IsEmpty
            ? Through(model, Ends, [new(runs.Between(space.Initial, space.Terminal), Deadlock)])
            : Through(model, Ends, [new(runs.Between(space.Initial, done), Finished)]);
    }

    public static ChartedRun Of(Model model, ReachabilityQuery query, QueryAnswer answer) => Through(
        model,
        $"{query.Text} is {answer.Text}",
        [new(answer.Strategy.Run, answer.Strategy.Ending switch
        {
            RunEnding.AtTarget => "The formula is true here.",
            RunEnding.SureToReach => "From here, the formula comes true with probability 1.",
            RunEnding.OutOfReach => "From here, no run makes the formula true.",
            _ => "The formula never comes true.",
        }, Settles: true)]);

    /// <summary>Follows the explanation down its nested runs, as far as they continue one another.</summary>
    public static ChartedRun Of(Model model, Claim claim, Finding finding)
    {
        List<RemarkedRun> parts = [];
        for (var next = FirstWithRun([finding]); next is { Run: { } run }; next = FirstWithRun(next.Because))
        {
            var facts = string.Join(", and ",
                next.Because.Select(
                    part => $"{ExplanationSentences.Quote(model, part.Formula)} is {(part.Holds ? "true" : "false")}"));
            var isOver = run.LoopFrom is null && model.Space.Terminal.Contains(run.End().AsSpan());
            parts.Add(new(run, next.Formula is OnAllRuns ? $"On this run, {facts}.{(isOver ? $" {NoStepLeft}" : "")}"
                : run.LoopFrom is not null ? $"In this loop, {facts}."
                : $"Here {facts}.{(isOver ? $" {NoStepLeft}" : "")}"));
        }
        if (parts.Count == 0)
            parts.Add(
                new(new(finding.At, []), $"The start decides: the formula is {(finding.Holds ? "true" : "false")} here."));
        parts[^1] = parts[^1] with { Settles = true };
        // A chart with no step would show nothing of the protocol.
        if (parts.TrueForAll(part => part.Run.Rules.IsEmpty))
            parts.Add(new(model.Runs.Wander(finding.At, model.Space.Reachable), null));
        return Through(model, $"{claim.Text} is {(finding.Holds ? "TRUE" : "FALSE")}", parts);
    }

    private static ChartedRun Through(Model model, string title, List<RemarkedRun> parts)
    {
        var printer = new ModelPrinter(model);
        return new(title, printer.Inputs(parts[0].Run.Start), [.. parts.Select(part =>
            new RunSegment([.. part.Run.Rules.Select(rule => new RuleStep(model, printer, rule))], part.Remark, part.Settles)
            {
                LoopFrom = part.Run.LoopFrom,
                Cited = part.Run.Cited,
            })]);
    }

    // What stands under a lookalike is about another run.
    private static Finding? FirstWithRun(ImmutableArray<Finding> findings) => findings
        .Select(finding => finding.Run is not null ? finding : finding.Lookalikes.IsEmpty ? FirstWithRun(finding.Because) : null)
        .FirstOrDefault(found => found is not null);

    private sealed record RemarkedRun(Run Run, string? Remark, bool Settles = false);
}
