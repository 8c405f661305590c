using Dmc2Ispl.Engines.StateSpace.Models;
using Dmc2Ispl.Language.Networks;
using Dmc2Ispl.Mathematics.Diagrams;
using Dmc2Ispl.Mathematics.Markov;

namespace Dmc2Ispl.Engines.Mdp;

/// <summary>A partial-order reduction: the moves that a scheduler loses nothing by taking at once.</summary>
/// <remarks>
/// An enabled step stays enabled until it is taken, and steps of different agents commute, measurements of one system included.
/// Taking a step early only shows the scheduler its outcome early. That can harm her in three ways: the step is a <c>choose</c>,
/// which gains by waiting; it crosses the border of the target the wrong way; or it goes round a loop for ever while others wait.
/// The arms of a <c>select</c> race, so they are never taken early. They cannot disable any other step, since those who take an
/// arm have no other, and neither can a tick or a halt, which waits for all.
/// </remarks>
internal sealed class PartialOrderReduction
{
    private readonly ConfigurationSpace space;
    private readonly VariableLayout layout;
    private readonly bool mayStarve;

    // A step is harmful if it can lead from the first of these into the second.
    private readonly StateSet border, beyond;
    private readonly Dictionary<object, bool> known = new(ReferenceEqualityComparer.Instance);

    public PartialOrderReduction(Model model, QualitativeRegions regions, Extreme extreme)
    {
        (space, layout) = (model.Space, model.Layout);
        mayStarve = extreme == Extreme.Max && regions.HasEndless;
        beyond = space.Reachable - regions.Always;
        border = space.Backwards.Step(beyond, regions.Target);

        // If no run leaves Always and none can stall, Pmin is one less the greatest probability of Never, which no step leaves.
        if (extreme == Extreme.Min && (!border.IsEmpty || regions.CanStall))
            (border, beyond) = (space.Backwards.Step(regions.Target, regions.Elsewhere), regions.Target);
    }

    /// <summary>Keeps only the first eager move, if there is one.</summary>
    public void Narrow(List<Move> moves)
    {
        for (var i = 0; i < moves.Count && moves.Count > 1; i++)
        {
            if (!IsEager(moves[i]))
                continue;
            moves[0] = moves[i];
            moves.RemoveRange(1, moves.Count - 1);
        }
    }

    private bool IsEager(Move move)
    {
        space.Forest.Budget.Tick();

        // Nobody else can change how a test goes, so each of its ways counts alone. Any other step's move may change while it
        // waits.
        var step = move.Outcomes[0].Step;
        var isTest = step.Instruction.Event is Test && step.Symbolic is null;
        object subject = isTest ? move : step;
        if (known.TryGetValue(subject, out var eager))
            return eager;
        if (isTest)
        {
            step = new(step.Actor, step.Partner, step.Instruction);
            step.Add(move);
        }
        return known[subject] = !step.IsDecision
            && !(mayStarve && GoesBack(step))
            && (border.IsEmpty || space.BackwardsBy([step]).Step(beyond, border).IsEmpty);
    }

    private bool GoesBack(Step step) =>
        step.Changes.Any(change => layout[change.Variable] is PlaceVariable && change.To <= change.From);
}
