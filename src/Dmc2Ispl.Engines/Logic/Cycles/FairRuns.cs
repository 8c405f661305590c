using Dmc2Ispl.Engines.StateSpace.Models;
using Dmc2Ispl.Mathematics.Diagrams;

namespace Dmc2Ispl.Engines.Logic.Cycles;

/// <summary>The runs that the temporal operators range over. With no <c>fair</c>, that is every run.</summary>
/// <param name="recurring">For each <c>fair f</c>, where f is true.</param>
/// <param name="hasFairSteps">Whether <c>fair steps</c> is declared.</param>
internal sealed class FairRuns(Model model, ImmutableArray<StateSet> recurring, bool hasFairSteps)
{
    private readonly ConfigurationSpace space = model.Space;
    private (StateSet Set, AcceptedRuns Runs)? lastStaying;
    private ImmutableArray<Recurrence>? recurrences;

    public BackwardSteps Steps { get; } = new(model);

    /// <summary>A run that ends is fair to every agent, so without loops <c>fair steps</c> asks nothing.</summary>
    public ImmutableArray<Recurrence> Recurrences => recurrences ??=
    [
        .. recurring.Select(set => new Recurrence(set)),
        .. (hasFairSteps && space.HasLoops ? Steps.Taken.AsEnumerable() : [])
            .Select(taken => new Recurrence(Steps.Blocked(taken.Key)) { OrStepOf = taken.Key }),
    ];

    /// <summary>The configurations in which a fair run starts. Taking turns is fair to all agents from anywhere.</summary>
    public StateSet Starts => field ??= recurring.IsEmpty ? space.Reachable : Everywhere.Starts;

    private AcceptedRuns Everywhere => field ??= Accepted(BuchiAutomaton.Always(space.Reachable), []);

    public AcceptedRuns Accepted(BuchiAutomaton automaton, ImmutableArray<Recurrence> demanded) =>
        new(model, this, automaton, demanded);

    /// <summary>Where a fair run starts that stays in a part of <see cref="Starts"/> for ever.</summary>
    public StateSet Staying(StateSet set) => set.IsEmpty || set.SetEquals(Starts) ? set : RunsIn(set).Starts;

    /// <summary>Such a run: to an end if there is one, since that is easier to read than a loop.</summary>
    public Run Within(ImmutableArray<int> from, StateSet set)
    {
        if (!Recurrences.IsEmpty)
            return RunsIn(set).From(from);

        // Any run will do, and a walk finds one with no search.
        var ends = set & space.Terminal;
        return space.HasLoops && !ends.IsEmpty && space.Backwards.Closure(ends, set).Contains(from.AsSpan())
            ? model.Runs.Between(space.Only(from.AsSpan()), ends, set.SetEquals(space.Reachable) ? null : set)
            : model.Runs.Wander(from, Staying(set));
    }

    private AcceptedRuns RunsIn(StateSet set)
    {
        if (set.SetEquals(Starts))
            return Everywhere;
        // An explanation asks again for what the verdict has just needed.
        if (lastStaying is not { } last || !last.Set.SetEquals(set))
            lastStaying = last = (set, Accepted(BuchiAutomaton.Always(set), []));
        return last.Runs;
    }
}
