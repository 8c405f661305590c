using Dmc2Ispl.Engines.Logic;
using Dmc2Ispl.Engines.StateSpace.Models;
using Dmc2Ispl.Language.Networks;
using Dmc2Ispl.Mathematics.Diagrams;

namespace Dmc2Ispl.Engines.Mdp;

/// <summary>
/// What graph search on the diagrams says of a target: where its probability is 0 or 1 whatever the scheduler does.
/// </summary>
internal sealed class QualitativeRegions
{
    public QualitativeRegions(Model model, FormulaChecker checker, StateSet target)
    {
        var (space, all) = (model.Space, model.Space.Reachable);
        Target = target;
        Elsewhere = all - target;
        Never = all - checker.ExistsUntil(all, target);

        // A run that misses the target ends, or stays in an end component. Steps of different agents commute, and only a choose
        // or an arm can go two ways at will. So from an end component with neither in it, no order of steps comes to an end.
        var resting = space.Terminal - target;
        if (space.HasLoops)
        {
            var endless = all - checker.ExistsUntil(all, space.Terminal);
            var chooses = model.Steps.Where(
                step => step is { Instruction: { InLoop: true, Event: Choose } } or { Kind: StepKind.Arm });
            var choosing = space.BackwardsBy(chooses).Step(all, all);
            HasEndless = !endless.IsEmpty;
            resting |= (endless | choosing) - target;
        }
        CanStall = !(resting - Never).IsEmpty;
        if (CanStall)
            resting &= checker.ExistsGlobally(Elsewhere);
        Always = all - checker.ExistsUntil(Elsewhere, resting);
        Open = all - Never - Always;
    }

    public StateSet Target { get; }

    /// <summary>The reachable configurations outside the target.</summary>
    public StateSet Elsewhere { get; }

    public StateSet Never { get; }

    /// <summary>The target is part of it.</summary>
    public StateSet Always { get; }

    /// <summary>The rest. Each of its configurations has a step.</summary>
    public StateSet Open { get; }

    /// <summary>Whether there is a configuration from which no run ends.</summary>
    public bool HasEndless { get; }

    /// <summary>If false, every scheduler leaves the open region with probability 1.</summary>
    public bool CanStall { get; }

    /// <summary>For a run that loops or has left the open region.</summary>
    public RunEnding EndingOf(Run run) => run.End().AsSpan() switch
    {
        _ when run.LoopFrom is not null => RunEnding.Looping,
        var end when Target.Contains(end) => RunEnding.AtTarget,
        var end => Always.Contains(end) ? RunEnding.SureToReach : RunEnding.OutOfReach,
    };
}
