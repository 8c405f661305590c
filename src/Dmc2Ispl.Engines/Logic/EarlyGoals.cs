using Dmc2Ispl.Core.Diagnostics;
using Dmc2Ispl.Core.Diagnostics.Messages;
using Dmc2Ispl.Engines.StateSpace.Models;
using Dmc2Ispl.Language.Properties;

namespace Dmc2Ispl.Engines.Logic;

/// <summary>Finds each <c>AF</c> and <c>EF</c> that says nothing of any step, because its goal is true at the start.</summary>
internal static class EarlyGoals
{
    /// <summary>It reads only what the checker has found on the way to the claim's verdict, so it must come after that.</summary>
    public static IEnumerable<Diagnostic> In(Claim claim, Model model, FormulaChecker checker) =>
        claim.Formula is OnAllRuns linear ? InLinear(linear.Path, model, checker) : InBranching(claim, model, checker);

    private static IEnumerable<Diagnostic> InLinear(Formula path, Model model, FormulaChecker checker) =>
        path is PathPrefix { Operator: PathOperator.F, Operand: var goal } && CanMislead(goal, model) && checker.Holds(goal)
            ? [Notes.TrueAtStart(path.Span, "F")]
            : [];

    private static IEnumerable<Diagnostic> InBranching(Claim claim, Model model, FormulaChecker checker) =>
        AskedAtStart(claim.Formula)
        .Where(each => checker.WasMetAtStart(each) is not null)
        // An `all` makes many formulae of one piece of text. One of them that has to wait clears them all.
        .GroupBy(each => each.Span)
        .Where(copies => copies.All(each => checker.WasMetAtStart(each) == true && CanMislead(each.Operand, model)))
        .Select(copies => Notes.TrueAtStart(copies.Key, copies.First().Operator.ToString()));

    /// <summary>
    /// False where the start is plainly meant: the network takes no step, the goal is a constant, or it speaks of later
    /// moments itself, as in <c>AF AG f</c>.
    /// </summary>
    public static bool CanMislead(Formula goal, Model model) =>
        !model.Steps.IsEmpty && !LooksAhead(goal) && !VacuityCheck.IsConstant(goal);

    private static bool LooksAhead(Formula formula) =>
        formula is Temporal or Until or PathPrefix or PathUntil || formula.Parts().Any(LooksAhead);

    private static IEnumerable<Temporal> AskedAtStart(Formula formula)
    {
        var pending = new Stack<Formula>([formula]);
        while (pending.TryPop(out var next))
        {
            if (next is Temporal { Operator: TemporalOperator.AF or TemporalOperator.EF } eventually)
                yield return eventually;
            foreach (var part in next is Not or And or Or or Implies ? next.Parts().Reverse() : [])
                pending.Push(part);
        }
    }
}
