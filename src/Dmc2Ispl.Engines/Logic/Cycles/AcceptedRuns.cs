using Dmc2Ispl.Engines.StateSpace.Models;
using Dmc2Ispl.Mathematics.Diagrams;

namespace Dmc2Ispl.Engines.Logic.Cycles;

/// <summary>
/// The fair runs that an automaton accepts. Those that end are found first: they need no search for cycles among the
/// configurations, and are easier to read.
/// </summary>
internal sealed class AcceptedRuns
{
    private readonly Model model;
    private readonly FairRuns fair;
    private readonly BuchiAutomaton automaton;
    private readonly ImmutableArray<Recurrence> demanded;
    private readonly FairCycles cycles;
    private readonly LassoFinder lassos;
    private readonly BackwardSearch toAnEnd;
    private readonly BackwardSearch? toALoop;
    private readonly List<ProductSet> hulls = [];

    /// <param name="demanded">What the runs must meet besides being fair.</param>
    public AcceptedRuns(Model model, FairRuns fair, BuchiAutomaton automaton, ImmutableArray<Recurrence> demanded)
    {
        this.model = model;
        this.fair = fair;
        this.automaton = automaton;
        this.demanded = demanded;
        var space = model.Space;
        var recurrences = fair.Recurrences.AddRange(demanded);
        cycles = new(space, fair.Steps, automaton, recurrences);
        lassos = new(model, fair.Steps, automaton, cycles, recurrences);

        // Once the automaton accepts anything, any fair run will do, and where those start is known.
        Settled = demanded.IsEmpty ? automaton.Universal : null;
        var components = automaton.Components(space.Forest.Budget).Where(states => states[0] != Settled).ToList();
        var ends = components.SelectMany(states => cycles.Hull(Guarded(states).Within(space.Terminal)).Parts);
        toAnEnd = new(space, automaton, space.Backwards, new(Settled is { } state ? ends.Append((state, fair.Starts)) : ends));
        if (space.HasLoops)
        {
            hulls.AddRange(components.Select(states => cycles.Hull(Guarded(states) - toAnEnd.Reached)));
            toALoop = new(space, automaton, space.Backwards, new(hulls.SelectMany(hull => hull.Parts)));
        }
        Starts = (toALoop is null ? toAnEnd.Reached : toAnEnd.Reached | toALoop.Reached)[BuchiAutomaton.Start]
            ?? space.Reachable - space.Reachable;
    }

    /// <summary>The configurations in which such a run starts.</summary>
    public StateSet Starts { get; }

    private int? Settled { get; }

    /// <summary>Those of the runs that meet one more demand.</summary>
    public AcceptedRuns Meeting(Recurrence demand) => new(model, fair, automaton, demanded.Add(demand));

    /// <summary>One of the runs, from one of <see cref="Starts"/>. It ends, or closes a loop.</summary>
    public Run From(ImmutableArray<int> start)
    {
        var node = new ProductNode(BuchiAutomaton.Start, start);
        List<Rule> stem = [];
        if (!toAnEnd.Reached.Contains(node))
        {
            var entry = toALoop!.Follow(node, model.Runs, stem);
            return lassos.Find(start, entry, hulls.First(hull => hull.Contains(entry)));
        }
        var end = toAnEnd.Follow(node, model.Runs, stem);
        if (end.State != Settled)
            return new(start, [.. stem]);
        var rest = fair.Within(end.Configuration, fair.Starts);
        return new(start, [.. stem, .. rest.Rules], stem.Count + rest.LoopFrom);
    }

    // The nodes in which the automaton can stay within a component.
    private ProductSet Guarded(int[] states)
    {
        var inside = states.ToHashSet();
        return new(states.SelectMany(state => automaton.Out[state])
            .Where(transition => inside.Contains(transition.To))
            .Select(transition => (transition.From, transition.Guard)));
    }
}
