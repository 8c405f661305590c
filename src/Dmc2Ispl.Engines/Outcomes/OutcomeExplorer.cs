using Dmc2Ispl.Core.Diagnostics;
using Dmc2Ispl.Core.Diagnostics.Messages;
using Dmc2Ispl.Core.Resources;
using Dmc2Ispl.Engines.StateSpace.Exploration;
using Dmc2Ispl.Engines.StateSpace.Models;
using Dmc2Ispl.Language.Networks;
using Dmc2Ispl.Language.Properties;
using Dmc2Ispl.Mathematics.Diagrams;

namespace Dmc2Ispl.Engines.Outcomes;

/// <summary>
/// The flow method. Its model has no qubits, and so no substate for each set of parties who have acted. One search of the circuit
/// tells which outcomes can occur together, and one more for each atom where that is true.
/// </summary>
internal static class OutcomeExplorer
{
    /// <summary>The first thing in the file that the method cannot take, if there is any.</summary>
    public static Diagnostic? WhyNot(Network network)
    {
        if (network.FirstTimed is { } timed)
            return Errors.NeedsOneOrder(timed.Span, "The flow method");
        if (network.Agents.SelectMany(agent => agent.Instructions).FirstOrDefault(each => each.InLoop) is { } loop)
            return Errors.FlowMeetsLoop(loop.Span);
        if (network.Properties.FirstOrDefault(each => each is ReachabilityQuery or RewardQuery) is { } query)
            return Errors.FlowMeetsQuery(query.Span);
        return network.ModelAtoms.OfType<SameStateAtom>().FirstOrDefault() is { } atom
            ? Errors.FlowMeetsTwoSides(atom.Span)
            : null;
    }

    public static Result<Model> Explore(Network network, Budget budget, Forest? forest = null) => WhyNot(network) is { } refusal
        ? new(null, [refusal])
        : DeepStack.Run(() =>
        {
            var abstraction = new ClassicalAbstraction(network, budget);
            var (model, diagnostics) = Explorer.Explore(network, budget, abstraction, forest);
            return new Result<Model>(
                model,
                [.. diagnostics.Concat(abstraction.Diagnostics).DistinctBy(each => (each.Code, each.Span?.Start))
                    .OrderBy(each => each.Span?.Start ?? 0)]);
        });
}
