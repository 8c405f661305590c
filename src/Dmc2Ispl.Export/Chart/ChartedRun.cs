using Dmc2Ispl.Engines.Logic;
using Dmc2Ispl.Engines.Mdp;
using Dmc2Ispl.Engines.StateSpace.Models;
using Dmc2Ispl.Language.Properties;

namespace Dmc2Ispl.Export.Chart;

/// <summary>A stretch of a run, and what can be said at its end.</summary>
/// <param name="Settles">Whether that is where the formula is settled.</param>
internal sealed record RunSegment(Run Run, string? Remark, bool Settles = false);

/// <summary>The one run that a chart shows. Each chapter starts where the one before has ended.</summary>
internal sealed record ChartedRun(string Title, ImmutableArray<RunSegment> Chapters)
{
    private const string NoStepLeft = "No step is left.";

    /// <summary>A run that ends if any does, and with every agent finished if any is.</summary>
    public static ChartedRun ToAnEnd(Model model)
    {
        var (space, runs) = (model.Space, model.Runs);
        if (space.Terminal.IsEmpty)
            return new("No run ends. This one goes on for ever.",
                [new(runs.Wander(runs.Earliest(space.Initial), space.Reachable), null)]);
        var done = space.Where(space.Terminal, model.Done);
        return done.IsEmpty
            ? new("A run that ends", [new(runs.Between(space.Initial, space.Terminal), "Deadlock: no step is left.")])
            : new("A run that ends", [new(runs.Between(space.Initial, done), "Every agent has finished.")]);
    }

    public static ChartedRun Of(Model model, ReachabilityQuery query, QueryAnswer answer) => new(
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
        List<RunSegment> chapters = [];
        for (var next = FirstWithRun([finding]); next is { Run: { } run }; next = FirstWithRun(next.Because))
        {
            var facts = string.Join(", and ",
                next.Because.Select(
                    part => $"{ExplanationSentences.Quote(model, part.Formula)} is {(part.Holds ? "true" : "false")}"));
            var isOver = run.LoopFrom is null && model.Space.Terminal.Contains(run.End().AsSpan());
            chapters.Add(new(run, next.Formula is OnAllRuns ? $"On this run, {facts}.{(isOver ? $" {NoStepLeft}" : "")}"
                : run.LoopFrom is not null ? $"In this loop, {facts}."
                : $"Here {facts}.{(isOver ? $" {NoStepLeft}" : "")}"));
        }
        if (chapters.Count == 0)
            chapters.Add(
                new(new(finding.At, []), $"The start decides: the formula is {(finding.Holds ? "true" : "false")} here."));
        chapters[^1] = chapters[^1] with { Settles = true };
        // A chart with no step would show nothing of the protocol.
        if (chapters.TrueForAll(chapter => chapter.Run.Rules.IsEmpty))
            chapters.Add(new(model.Runs.Wander(finding.At, model.Space.Reachable), null));
        return new($"{claim.Text} is {(finding.Holds ? "TRUE" : "FALSE")}", [.. chapters]);
    }

    // What stands under a lookalike is about another run.
    private static Finding? FirstWithRun(ImmutableArray<Finding> findings) => findings
        .Select(finding => finding.Run is not null ? finding : finding.Lookalikes.IsEmpty ? FirstWithRun(finding.Because) : null)
        .FirstOrDefault(found => found is not null);
}
