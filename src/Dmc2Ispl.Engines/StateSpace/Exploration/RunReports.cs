using Dmc2Ispl.Core.Diagnostics;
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
                errors.Add(Explain(fault.Diagnostic, model, RunTo(model, sources)));
                break;
            }
        }
        return errors;
    }

    public static Diagnostic? OfDeadlock(Model model)
    {
        // Only an agent who waits can be stuck.
        if (!model.Network.Agents.Any(agent => agent.Instructions.Any(each => each.Event.MayBlock())))
            return null;
        var deadlocks = model.Space.Where(model.Space.Terminal, new Negation(model.Done));
        if (deadlocks.IsEmpty)
            return null;
        var run = RunTo(model, deadlocks);
        var end = run.End();
        var places = model.Network.Agents.Select(agent => new ProgramPoint(agent.Id, end[model.Layout.PlaceOf(agent.Id).Value]));
        var stuck = places.Where(at => at.Place < model.Network[at.Agent].End);
        return Explain(RunTranscript.Deadlock(model.Network, [.. stuck]), model, run);
    }

    private static Run RunTo(Model model, StateSet target) => model.Runs.Between(model.Space.Initial, target);

    private static Diagnostic Explain(Diagnostic diagnostic, Model model, Run run)
    {
        var printer = new ModelPrinter(model);
        return printer.Transcript(run).Explain(diagnostic, printer.Inputs(run.Start));
    }
}
