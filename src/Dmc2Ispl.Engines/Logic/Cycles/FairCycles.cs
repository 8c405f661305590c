using Dmc2Ispl.Engines.StateSpace.Models;
using Dmc2Ispl.Mathematics.Diagrams;

namespace Dmc2Ispl.Engines.Logic.Cycles;

/// <summary>
/// Emerson and Lei's fixpoint on the product of the configurations and an automaton. A cycle is fair if it keeps every promise of
/// the automaton and meets every recurrence.
/// </summary>
internal sealed class FairCycles(
    ConfigurationSpace space, BackwardSteps steps, BuchiAutomaton automaton, ImmutableArray<Recurrence> recurrences)
{
    /// <summary>The nodes from which a path leads to a fair cycle, all within the set.</summary>
    public ProductSet Hull(ProductSet set)
    {
        var promises = PromisesIn(set);
        for (var trims = 1L; ; trims *= 2)
        {
            var before = set;
            foreach (var promise in promises)
                set = Reaching(Keeping(promise, set), set);
            foreach (var recurrence in recurrences)
                set = Meeting(recurrence, set);

            // Taking away dead ends is cheap and may take very many turns, while a round above may do the same at one stroke.
            // With ever more turns in a round, neither wastes much.
            for (var turn = 0; turn < trims; turn++)
            {
                var trimmed = Leaving(set, transition => transition.Guard, steps.InLoops);
                if (trimmed.SetEquals(set))
                    break;
                set = trimmed;
            }
            if (set.IsEmpty || set.SetEquals(before))
                return set;
        }
    }

    /// <summary>Those that some transition within the set puts off.</summary>
    public List<int> PromisesIn(ProductSet set) =>
        [.. Inside(set).SelectMany(transition => transition.Postponing.Keys).Distinct().Order()];

    /// <summary>The nodes with a step that stays in the set, and does not put the promise off.</summary>
    public ProductSet Keeping(int promise, ProductSet set) =>
        Leaving(set, transition => transition.Keeping(promise), steps.InLoops);

    /// <summary>The nodes that meet the recurrence, by where they are or by a step that stays in the set.</summary>
    public ProductSet Visits(Recurrence recurrence, ProductSet set)
    {
        var visits = set.Within(recurrence.Often);
        return recurrence.OrStepOf is { } agent && !visits.SetEquals(set)
            ? visits | Leaving(set, transition => transition.Guard, steps.Of(agent))
            : visits;
    }

    private ProductSet Meeting(Recurrence recurrence, ProductSet set)
    {
        var meeting = Reaching(Visits(recurrence, set), set);
        return recurrence.Unless is { } excused ? meeting | set.Within(excused) : meeting;
    }

    private ProductSet Reaching(ProductSet targets, ProductSet set) =>
        targets.SetEquals(set) ? set : new BackwardSearch(space, automaton, steps.InLoops, targets, set).Reached;

    private ProductSet Leaving(ProductSet set, Func<BuchiTransition, StateSet> guard, Saturation by) =>
        new(Inside(set).Select(each => (each.From, space.Before(set[each.To]!, set[each.From]! & guard(each), by))));

    private IEnumerable<BuchiTransition> Inside(ProductSet set)
    {
        space.Forest.Budget.Tick();
        return set.Parts.SelectMany(part => automaton.Out[part.State]).Where(transition => set[transition.To] is not null);
    }
}
