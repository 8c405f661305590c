using Dmc2Ispl.Core.Diagnostics;
using Dmc2Ispl.Core.Diagnostics.Messages;
using Dmc2Ispl.Engines.StateSpace.Models;
using Dmc2Ispl.Language.Properties;
using Dmc2Ispl.Mathematics.Diagrams;

namespace Dmc2Ispl.Engines.Logic;

/// <summary>Says where <c>fair</c> does more, or less, than its author may think.</summary>
internal static class FairnessRemarks
{
    public static IEnumerable<Diagnostic> Of(Model model, FormulaChecker checker)
    {
        var (network, space) = (model.Network, model.Space);
        if (network.Fairness.IsEmpty)
            return [];
        var lost = space.Reachable - checker.All;
        if (lost.IsEmpty)
            return network.Properties.IsEmpty || network.Properties.Any(each => each is Claim)
                ? []
                : [Notes.FairnessWithoutClaim(network.Fairness[0].Span)];

        // The likely cause is a declaration that is false where a run ends, or else one that is false in all that is lost.
        var declared = network.Fairness.Where(each => each.Recurring is not null).ToList();
        var ends = lost & space.Terminal;
        var blamed = declared.Find(each => ends.IsEmpty
            ? (lost & checker.ForQueries.Satisfying(each.Recurring!)).IsEmpty
            : !(ends - checker.ForQueries.Satisfying(each.Recurring!)).IsEmpty) ?? declared[0];
        var cure = ends.IsEmpty ? null : space.Where(ends, model.Done).IsEmpty ? "{deadlock}" : "{done}";
        if (checker.All.IsEmpty)
            return [Errors.NoFairRun(blamed.Span, cure)];
        var share = model.CountIsExact ? $"{lost.Count()} of the {model.Count}" : "some";
        return [Notes.UnfairConfigurations(blamed.Span, share, !(lost & space.Initial).IsEmpty, cure)];
    }
}
