using Dmc2Ispl.Diagrams;
using Dmc2Ispl.Exploration;
using Dmc2Ispl.Models;
using Dmc2Ispl.Networks;
using Dmc2Ispl.Resources;
using Dmc2Ispl.Text;

namespace Dmc2Ispl.Flow;

/// <summary>
/// The flow method. Its model has no qubits, and so no substate for each set of parties who have acted. One walk of the circuit
/// tells which outcomes can occur together, and one more for each atom where that is true.
/// </summary>
internal static class FlowExplorer
{
    /// <summary>The first thing in the file that the method cannot take, if there is any.</summary>
    public static Diagnostic? WhyNot(Network network)
    {
        if (network.Agents.SelectMany(agent => agent.Instructions).FirstOrDefault(each => each.InLoop) is { } loop)
            return Errors.FlowMeetsLoop(loop.Span);
        if (network.Properties.OfType<Query>().FirstOrDefault() is { } query)
            return Errors.FlowMeetsQuery(query.Span);
        return network.Formulae.SelectMany(each => each.Formula.Atoms()).OfType<SameStateAtom>().FirstOrDefault() is { } atom
            ? Errors.FlowMeetsTwoSides(atom.Span)
            : null;
    }

    public static Result<Model> Explore(Network network, Budget budget, Forest? forest = null) => WhyNot(network) is { } refusal
        ? new(null, [refusal])
        : DeepStack.Run(() =>
        {
            var skeleton = new Skeleton(network, budget);
            var (model, diagnostics) = Explorer.Explore(network, budget, skeleton, forest);
            return new Result<Model>(
                model,
                [.. diagnostics.Concat(skeleton.Warnings).DistinctBy(each => (each.Code, each.Span?.Start))
                    .OrderBy(each => each.Span?.Start ?? 0)]);
        });
}
