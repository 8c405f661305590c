using Dmc2Ispl.Core.Diagnostics;
using Dmc2Ispl.Core.Diagnostics.Messages;
using Dmc2Ispl.Engines.StateSpace.Models;
using Dmc2Ispl.Language.Networks;
using Dmc2Ispl.Language.Semantics;
using Dmc2Ispl.Mathematics.Diagrams;

namespace Dmc2Ispl.Engines.StateSpace.Exploration;

/// <summary>Diagnostics about reachable configurations, each with a run that gets there.</summary>
internal static class RunReports
{
    /// <summary>The errors that some run meets with, one for each place in the file.</summary>
    public static List<Diagnostic> OfFaults(Model model, List<StepFault> faults, Condition? possible)
    {
        List<Diagnostic> errors = [];
        foreach (var alike in faults.GroupBy(fault => $"{fault.Diagnostic.Code} {fault.Diagnostic.Span?.Start}"))
        {
            foreach (var fault in alike)
            {
                if (fault.Sources(model.Space, possible) is not { IsEmpty: false } sources)
                    continue;
                errors.Add(fault.Diagnostic with { Notes = Notes(model, RunTo(model, sources)) });
                break;
            }
        }
        return errors;
    }

    public static Diagnostic? OfDeadlock(Model model)
    {
        // Only an agent who waits for a partner can be stuck.
        if (!model.Network.Agents.Any(agent => agent.Instructions.Any(each => each.Event.Peer() is not null)))
            return null;
        var deadlocks = model.Space.Where(model.Space.Terminal, new Negation(model.Done));
        if (deadlocks.IsEmpty)
            return null;
        var run = RunTo(model, deadlocks);
        var end = run.End();
        int PlaceOf(Agent agent) => end[model.Layout.PlaceOf(agent.Id).Value];

        string Waiting(Agent agent)
        {
            var instruction = agent.Instructions[PlaceOf(agent)];
            var peer = model.Network[instruction.Event.Peer()!.Value];
            var remark = PlaceOf(peer) == peer.End ? ", who has finished," : "";
            return $"{agent.Name} waits for {peer.Name}{remark} at {instruction.Text}";
        }

        var stuck = model.Network.Agents.Where(agent => PlaceOf(agent) < agent.End).ToList();
        var warning = Warnings.Deadlock(
            stuck[0].Instructions[PlaceOf(stuck[0])].Span, ModelPrinter.Some(stuck.Select(Waiting), "; ", 6));
        return warning with { Notes = Notes(model, run) };
    }

    private static Run RunTo(Model model, StateSet target) => model.Runs.Between(model.Space.Initial, target);

    private static ImmutableArray<string> Notes(Model model, Run run)
    {
        var printer = new ModelPrinter(model);
        var inputs = printer.Inputs(run.Start) is { Length: > 0 } values ? $", with {values}" : "";
        return run.Rules.IsEmpty
            ? [$"This happens at the start{inputs}."] : [$"A run that gets there{inputs}:", .. printer.Lines(run)];
    }
}
