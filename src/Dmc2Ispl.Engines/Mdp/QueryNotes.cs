using Dmc2Ispl.Core.Diagnostics;
using Dmc2Ispl.Core.Diagnostics.Messages;
using Dmc2Ispl.Engines.Logic;
using Dmc2Ispl.Engines.StateSpace.Models;
using Dmc2Ispl.Language.Networks;
using Dmc2Ispl.Language.Properties;
using Dmc2Ispl.Mathematics.Markov;

namespace Dmc2Ispl.Engines.Mdp;

/// <summary>Points out the queries whose value is right, but is easily taken for the answer to another question.</summary>
internal static class QueryNotes
{
    public static IEnumerable<Diagnostic> For(ReachabilityQuery query, Model model, QualitativeRegions regions)
    {
        var network = model.Network;
        if ((model.Space.Initial - regions.Target).IsEmpty && EarlyGoals.CanMislead(query.Formula, model))
            yield return Notes.TrueAtStart(query.Span, "F");
        if (query.Formula.Atoms().FirstOrDefault(atom => atom is InitAtom or StateAtom or SameStateAtom) is { } quantum
            && network.Events.Any(each => each is ApplyChannel))
        {
            yield return Notes.NotAFidelity(
                query.Span, $"P{(query.Extreme == Extreme.Min ? "min" : "max")}",
                quantum is SameStateAtom ? null : quantum.Text);
        }
        if (query.Extreme == Extreme.Max && new InformedChoices(model, query, regions.Never).Find() is var (step, seen))
        {
            var printer = new ModelPrinter(model);
            var (agent, line) = (network[step.Actor.Agent].Name, printer.LineOf(step.Actor));
            yield return Notes.ChoiceSees(query.Span, agent, step.Instruction.Text, line, printer.NameOf(seen));
        }
    }
}
